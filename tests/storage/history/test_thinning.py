import csv

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from desktop import main
from estimation import channels
from storage.history import History
from storage.history.disk import DiskWatch, Space, measure
from storage.history.thinning import Thinner
from storage.history.trends import read_trend
from storage.retention import Retention
from storage.site import load_site
from tests.recorded import START_S, alarm_at, heave_at, recorded

OLD_S = START_S + np.arange(0, 3600.0, 0.25)
NEW_S = START_S + 3600 + np.arange(0, 88_200.0, 1800)
"""A day and half an hour, with a sample in each half hour."""
NOW_S = NEW_S[-1] + 1800
ONE_DAY = Retention(full_rate_days=1, around_alarms_s=120)


@pytest.fixture
def history(tmp_path):
    with History.open(tmp_path / "h.db") as opened:
        opened.append([recorded(OLD_S), recorded(NEW_S), alarm_at(START_S + 1830)])
        opened.append([recorded([NOW_S])])
        yield opened


def thin(history, retention, now_s=NOW_S):
    thinner, steps = Thinner(history.database, retention), 0
    while thinner.step(now_s):
        steps += 1
    return steps


def test_nothing_is_thinned_unless_the_site_says_so(history, tmp_path):
    site = tmp_path / "site.toml"
    site.write_text('[[units]]\nname = "Rig"\npreset = "iswec"\n')
    assert thin(history, load_site(site).retention, NOW_S + 1e9) == 0
    site.write_text(f"[history]\nfull_rate_days = 1\naround_alarms_min = 2\n{site.read_text()}")
    assert load_site(site).retention == ONE_DAY


@pytest.mark.parametrize("clock_ahead_s", [0, 1e9])
def test_old_samples_go_in_small_steps_but_peaks_alarms_and_the_last_day_stay(history, clock_ahead_s):
    before = history.statistics("Rig", "motion", 60)
    assert thin(history, ONE_DAY, NOW_S + clock_ahead_s) >= 6
    near = OLD_S[(OLD_S >= START_S + 1680) & (OLD_S < START_S + 1980)]
    for stream in history.streams("Rig"):
        assert_array_equal(history.read("Rig", stream).time_s, [*near, *NEW_S, NOW_S])
    assert_array_equal(history.statistics("Rig", "motion", 60).table, before.table)
    assert history.thinned("Rig") == [(START_S, START_S + 1680), (START_S + 1980, START_S + 3600)]
    assert history.span("Rig") == (START_S, NOW_S)
    trend = read_trend(history, "Rig", START_S + 1500, START_S + 2100, 1000)
    assert (trend.thinned, len(trend.gaps_s)) == (True, 0)
    assert (trend.coarse.start_s - START_S).tolist() == [1500, 1560, 1620, 1980, 2040, 2100]


def test_the_space_that_thinning_frees_is_used_again(history):
    full_bytes = measure(history.database).file_bytes
    thin(history, ONE_DAY)
    history.append([recorded(NOW_S + 1 + OLD_S[:6000] - START_S)])
    assert measure(history.database).file_bytes <= full_bytes


def test_an_export_says_what_was_thinned_and_gives_its_statistics(history, tmp_path, capsys):
    thin(history, ONE_DAY)
    export = ["export", "--db", str(tmp_path / "h.db"), "--out", str(out := tmp_path / "out.csv")]
    for arguments, thinned in (
        (export[:3], True),
        (export, True),
        ([*export, "--from", str(NEW_S[0])], False),
    ):
        assert main(arguments) == 0
        assert ("thinned" in "".join(capsys.readouterr()).lower()) is thinned
    assert main([*export, "--table", "statistics"]) == 0
    rows = list(csv.DictReader(out.read_text().splitlines()))
    assert len(rows) == 60 + len(NEW_S) + 1
    for word, rule in (("min", np.min), ("max", np.max), ("mean", np.mean)):
        assert float(rows[0][f"{word}_{channels.HEAVE}"]) == pytest.approx(rule(heave_at(OLD_S[:240])))
    assert [rows[0][name] for name in ("heave_m_count", "max_decision", "share_go")] == ["240", "GO", "1"]


def test_days_left_are_the_room_over_the_growth_and_the_warning_does_not_flicker():
    watch, a_day = DiskWatch(warning_days=7), 24e8

    def after(hours, free_days):
        return watch.update(3600 * hours, Space(int(1e8 * hours), 0, int(free_days * a_day)))

    assert (after(0, 9).days_left, after(1, 9).days_left) == (None, pytest.approx(9))
    assert [after(2 + n, days).low for n, days in enumerate((7.1, 6.9, 7.1, 9))] == [False, True, True, False]
    assert DiskWatch(7).update(0, Space(0, 0, 100_000_000)).low
