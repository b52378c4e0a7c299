from dataclasses import replace

import numpy as np
import pytest

from estimation import channels
from estimation.engine import DynamicsReady, Engine
from estimation.quality import Quality
from estimation.series import Series
from estimation.twin.methods import METHODS
from estimation.validation.scoring import correlation
from tests.estimation.twin.parked import parked_readings

SCORED = slice(1500, -40)


def estimates(engine, readings, block=4001):
    blocks = [readings[first : first + block] for first in range(0, len(readings), block)]
    records = [*(engine.step(part, part[-1].time_s) for part in blocks), engine.finish()]
    return Series.concatenate([each.streams["twin"] for each in records if "twin" in each.streams])


@pytest.mark.parametrize("method", METHODS)
def test_every_method_finds_the_waves_for_every_row_from_the_presets_models(method):
    unit, readings, truth = parked_readings(method)
    rows = estimates(Engine(unit, 0.0), readings)
    np.testing.assert_array_equal(rows.time_s, truth.time_s)
    for name in (channels.WAVE_ELEVATION, channels.EXCITATION[0]):
        assert correlation(truth[name][SCORED], rows[name][SCORED]) > 0.8
    assert ("twin_mooring_fx_N" in rows.columns) == METHODS[method].gives_totals
    assert "mooring_fx_N" not in rows.columns


def test_the_estimates_depend_neither_on_the_blocks_nor_on_motion_over_three_seconds_later():
    unit, readings, _ = parked_readings("default")
    whole, cut = estimates(Engine(unit, 0.0), readings), estimates(Engine(unit, 0.0), readings[:3000], 77)
    for name in (channels.WAVE_ELEVATION, *channels.EXCITATION):
        np.testing.assert_allclose(cut[name][:-30], whole[name][:2970], atol=1e-4 * np.nanstd(whole[name]))


def test_waves_from_motion_never_teach_the_rao_learner():
    unit, readings, _ = parked_readings("default")
    hour = [
        replace(r, time_s=r.time_s + lap, arrived_s=r.time_s + lap)
        for lap in range(0, 2800, 400)
        for r in readings[:-1:5]
    ]
    engine = Engine(unit, 0.0)
    engine.step(hour, hour[-1].time_s)
    snapshot = engine.snapshot()
    assert snapshot.twin.sea.hs_m > 2
    assert (snapshot.prospect.learning.hours_learnt, snapshot.prospect.learning.wave_spectrum) == (0, None)


def test_the_twin_waits_for_the_compiler_and_then_takes_up_the_motion_so_far():
    unit, readings, _ = parked_readings("default")
    engine = Engine(unit, 0.0, dynamic=False)
    engine.step(readings, readings[-1].time_s)
    assert (engine.snapshot().twin.report.status.quality, engine.snapshot().drift) == (
        Quality.WARMING_UP,
        None,
    )
    engine.handle(DynamicsReady())
    assert engine.snapshot().twin.sea.hs_m == pytest.approx(4, rel=0.2)


def test_the_default_stands_in_for_an_untrained_method_and_says_so():
    unit, readings, _ = parked_readings("yung")
    engine = Engine(replace(unit, twin=replace(unit.twin, models={})), 0.0)
    engine.step(readings, readings[-1].time_s)
    twin = engine.snapshot().twin
    assert (twin.method, twin.report.status.quality) == ("default", Quality.DEGRADED)
    assert "heavewatch train" in twin.report.status.reason
