import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from estimation import channels
from estimation.heave.outlook import Decision
from estimation.trend import SHARES
from storage.history import History
from storage.history.summaries import LEVELS_S
from storage.history.trends import read_trend
from tests.recorded import START_S, alarm_at, recorded


@pytest.fixture
def history(tmp_path):
    with History.open(tmp_path / "h.db") as opened:
        yield opened


@pytest.mark.parametrize("level_s", LEVELS_S)
def test_statistics_equal_those_of_the_samples_across_blocks_restarts_and_late_rows(history, level_s):
    rng = np.random.default_rng(2)
    time_s = START_S + np.sort(rng.uniform(0, 8000, 3000))
    heave_m = np.where(rng.random(3000) < 0.1, np.nan, rng.normal(size=3000))
    blocks = np.split(np.arange(3000), np.sort(rng.integers(0, 3000, 12)))
    for number, rows in enumerate([*blocks[:3], *blocks[4:], blocks[3]]):
        if number % 5 == 0:
            history.begin_run(0, "live", "1")
        history.append([recorded(time_s[rows], heave_m=heave_m[rows])])
    bins = history.statistics("Rig", "motion", level_s)
    assert_array_equal(bins.start_s, np.unique(time_s // level_s) * level_s)
    groups = [
        heave_m[(time_s // level_s * level_s == start_s) & ~np.isnan(heave_m)] for start_s in bins.start_s
    ]
    for found, rule in ((bins.least, min), (bins.greatest, max), (bins.mean, np.mean), (bins.count, len)):
        assert_allclose(found(channels.HEAVE), [rule(group) for group in groups], atol=1e-12)


def test_the_work_of_closing_a_minute_does_not_grow_with_the_history(history):
    def instructions_to_append(start_s):
        with history.database.transaction() as connection:
            driver = connection.connection.driver_connection
        counted = []
        driver.set_progress_handler(lambda: counted.append(1), 1)
        history.append([recorded(START_S + start_s + np.arange(0, 120.0, 30))])
        history.statistics("Rig", "motion", 60, START_S + start_s, START_S + start_s + 60)
        driver.set_progress_handler(None, 1)
        return len(counted)

    history.append([recorded(START_S + np.arange(0, 600.0, 60))])
    young = instructions_to_append(600)
    history.append([recorded(START_S + np.arange(720, 60_000.0, 60))])
    assert 0 < instructions_to_append(60_000) < 1.5 * young


def test_every_zoom_keeps_a_single_peak_and_shows_the_one_gap(history):
    time_s = START_S + np.concatenate([np.arange(0, 7200.0, 0.5), np.arange(18_000, 21_600.0, 0.5)])
    peak = time_s == START_S + 7199
    records = recorded(time_s, heave_m=np.where(peak, 3.21, 0.1), decision=np.where(peak, 3.0, 1.0))
    history.append([records, alarm_at(START_S + 7199)])
    for half_s in (3, 300, 1777, 21_600, 4 * 86_400, 20 * 86_400, 182 * 86_400):
        from_s, to_s = START_S + 7201 - half_s, START_S + 7201 + half_s
        trend = read_trend(history, "Rig", from_s, to_s, 863)
        bins = trend.fine if len(trend.fine) else trend.coarse
        assert np.nanmax(bins.greatest(channels.HEAVE_FROM_MEAN)) == 3.21
        assert np.count_nonzero(bins.mean(SHARES[Decision.NO_GO])) == 1
        assert len(bins) <= 2 * 863
        inner = trend.gaps_s[(trend.gaps_s[:, 0] > START_S) & (trend.gaps_s[:, 0] < START_S + 21_000)]
        assert_allclose(inner - START_S, [[7200, min(18_000, to_s - START_S)]], atol=4)
        assert trend.alarms.count == 1
