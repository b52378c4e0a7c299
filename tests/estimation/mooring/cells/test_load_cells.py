import json
from copy import deepcopy
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from estimation import channels
from estimation.mooring.cells.monitor import LoadCells
from estimation.mooring.cells.state import Health
from estimation.mooring.quasi_static import QuasiStaticMooring
from estimation.series import Series
from storage.site.loader import load_preset
from tests.reference_runs import read_run
from tests.seas import irregular

TIME_S = np.arange(7200.0)
PRESETS = ["oc4-turbine", "drilling-semi"]


@cache
def moored(preset="oc4-turbine"):
    return load_preset(preset).mooring


def longer(mooring, by_m):
    first, *rest = mooring.lines
    return replace(mooring, lines=(first.with_length(first.length_m + by_m), *rest))


def ramp(start_s, end_s):
    return np.clip((TIME_S - start_s) / (end_s - start_s), 0, 1)


def sea(*moorings, **weather):
    return deepcopy(made_sea(*moorings, **weather))


@cache
def made_sea(mooring, laid=None, storm=0.0, **errors):
    """The model's loads, and noisy cells on the lines as they were laid."""
    rng = np.random.default_rng(1)
    rough = 1 + 2 * storm * ramp(1500, 4000)
    pose = dict.fromkeys(channels.POSE, np.zeros(len(TIME_S))) | {
        "surge_m": rough * irregular(TIME_S, 0.8, seed=1) + 8 * storm * ramp(1500, 4000),
        "sway_m": rough * irregular(TIME_S, 0.6, seed=2),
        "heave_m": rough * irregular(TIME_S, 0.4, seed=3),
    }
    true = QuasiStaticMooring(laid or mooring).loads(Series(TIME_S, pose))
    sensed = {name: column + errors.get(name, 0.0) * ramp(3000, 3100) for name, column in pose.items()}
    cells = {
        channels.load_cell(n): true[channels.tension(n)] + rng.normal(0, 5e3, len(TIME_S))
        for n in range(1, len(mooring.lines) + 1)
    }
    return QuasiStaticMooring(mooring).loads(Series(TIME_S, sensed)), Series(TIME_S, sensed | cells)


def run(cells, loads, measured, rows=slice(None), block=100_000):
    loads, measured = loads.rows(rows), measured.rows(rows)
    conditions, trusted = [], []
    for start in range(0, len(loads), block):
        part = slice(start, start + block)
        conditions += cells.add(loads.rows(part), measured.rows(part), loads.time_s[part])
        trusted.append(cells.trusted())
    return conditions, Series.concatenate(trusted)


def events(conditions):
    return [(c.tag, c.active) for c in conditions]


def test_a_unit_without_cells_has_nothing_to_show():
    loads, _ = sea(moored())
    cells = LoadCells(moored())
    assert run(cells, loads, Series(TIME_S, {"load_cell_1_N": TIME_S * np.nan}))[0] == []
    assert cells.cells() == (None, None, None)
    assert cells.take_state(final=True) is None


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("error", [{"surge_m": 5}, {"surge_m": -3, "sway_m": 3}, {"heave_m": 2}, {}])
def test_a_storm_a_wrong_length_and_a_position_error_flag_no_cell(preset, error):
    mooring = moored(preset)
    loads, measured = sea(mooring, longer(mooring, 2), storm=1.0, **error)
    for n in range(1, len(mooring.lines) + 1):
        # Line dynamics, which the catenary misses.
        measured[channels.load_cell(n)][:] += ramp(1500, 4000) * (irregular(TIME_S, 1.5e5, seed=n) + 2e4)
    assert run(LoadCells(mooring), loads, measured)[0] == []


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("line", [1, 2, 3])
@pytest.mark.parametrize("sign", [1, -1])
def test_the_cell_that_drifts_is_named_once(preset, line, sign):
    loads, measured = sea(moored(preset))
    measured[channels.load_cell(line)][:] *= 1 + sign * 0.25 * ramp(1000, 6000)
    cells = LoadCells(moored(preset))
    conditions, trusted = run(cells, loads, measured)
    assert events(conditions) == [(f"load_cell_drift_{line}", True)]
    assert ("higher" if sign > 0 else "lower") in conditions[0].message
    assert np.isnan(trusted[channels.load_cell(line)][-1])
    assert cells.cells()[line - 1].calibration is None


def test_a_stuck_cell_is_flagged_within_three_minutes_and_cleared_when_it_frees():
    loads, measured = sea(moored())
    measured["load_cell_2_N"][2000:4000] = measured["load_cell_2_N"][2000]
    measured["load_cell_2_N"][3000] += 9e4
    conditions, _ = run(LoadCells(moored()), loads, measured)
    assert events(conditions) == [("load_cell_stuck_2", True), ("load_cell_stuck_2", False)]
    assert 2000 < conditions[0].time_s < 2180 < 4000 < conditions[1].time_s < 4400


def test_a_coarse_cell_in_a_flat_calm_is_not_stuck():
    loads = Series(TIME_S, {"tension_1_N": 1.1e6 + irregular(TIME_S, 3e3)})
    measured = Series(TIME_S, {"load_cell_1_N": np.full(len(TIME_S), 1.1e6)})
    assert run(LoadCells(moored()), loads, measured)[0] == []


def test_a_cell_that_comes_and_goes_is_one_alarm():
    loads, measured = sea(moored())
    measured["load_cell_3_N"][(TIME_S > 1000) & (TIME_S < 3000) & (TIME_S % 100 > 40)] = np.nan
    conditions, _ = run(LoadCells(moored()), loads, measured)
    assert events(conditions) == [("load_cell_lost_3", True), ("load_cell_lost_3", False)]


def test_a_cell_that_falls_to_nothing_speaks_of_a_broken_line_until_the_line_is_known_lost():
    loads, measured = sea(moored())
    measured["load_cell_1_N"][1000:] = 2e3
    cells = LoadCells(moored())
    (raised,), _ = run(cells, loads, measured, slice(2000))
    assert (raised.tag, raised.time_s, cells.cells()[0].unloaded) == ("load_cell_lost_1", 1030, True)
    assert "line or the cell may have broken" in raised.message
    cells.set_lost(frozenset({0}))
    loads["tension_1_N"][:] = 0
    assert events(run(cells, loads, measured, slice(2000, None))[0]) == [("load_cell_lost_1", False)]


def test_a_cell_that_shows_load_on_a_lost_line_says_so():
    loads, measured = sea(moored())
    cells = LoadCells(moored())
    cells.set_lost(frozenset({0}))
    loads["tension_1_N"][:] = 0
    run(cells, loads, measured, slice(100))
    assert "taken as lost" in cells.cells()[0].reason


def test_a_held_spike_is_not_trusted_but_a_real_peak_is():
    loads, measured = sea(moored())
    cell_N, model_N = measured["load_cell_1_N"], loads["tension_1_N"]
    cell_N[100:103], cell_N[150], cell_N[170] = 4e6, 0, 1e9
    cell_N[200] = model_N[200] = 3e6
    cell_N[300:305] = [2e6, 3.4e6, 3.5e6, 3.3e6, 2e6]
    trusted = run(LoadCells(moored()), loads, measured, slice(400))[1]["load_cell_1_N"]
    assert 0.9e6 < np.nanmin(trusted[:200]) < np.nanmax(trusted[:200]) < 1.3e6
    assert trusted[200] == 3e6
    assert trusted[302:304].min() >= 3.3e6


@pytest.mark.parametrize("block", [1, 37])
def test_blocks_do_not_matter(block):
    loads, measured = sea(moored())
    measured["load_cell_1_N"][900:] += 3e5
    measured["load_cell_2_N"][:55] = np.nan
    measured["load_cell_3_N"][100:400] = 1e6
    rows = np.r_[0:1900, 2100:2900]
    whole, cut = LoadCells(moored()), LoadCells(moored())
    conditions, trusted = run(whole, loads, measured, rows)
    found, found_trusted = run(cut, loads, measured, rows, block)
    assert (found, cut.cells()) == (conditions, whole.cells())
    assert conditions
    np.testing.assert_equal(found_trusted.columns, trusted.columns)


def test_the_baseline_outlives_a_restart_and_a_reordering_but_not_a_new_length():
    loads, measured = sea(moored())
    before = LoadCells(moored())
    run(before, loads, measured, slice(1000))
    state = json.loads(json.dumps(before.take_state()))
    assert before.take_state() is None
    measured["load_cell_1_N"][:] += 3e5
    after = LoadCells(moored())
    after.restore(state)
    assert events(run(after, loads, measured, slice(2000, 4000))[0]) == [("load_cell_drift_1", True)]
    after.set_mooring(longer(moored(), -1))
    assert events(run(after, loads, measured, slice(4000, None))[0]) == [("load_cell_drift_1", False)]
    reordered = LoadCells(replace(moored(), lines=moored().lines[::-1]))
    reordered.restore(state)
    assert reordered.take_state(final=True) == state


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("by_m", [-6, 0, 10])
def test_calibration_recovers_the_length_laid_and_its_pretension(preset, by_m):
    laid = longer(moored(preset), by_m)
    loads, measured = sea(moored(preset), laid)
    cells = LoadCells(moored(preset))
    run(cells, loads, measured, slice(300))
    assert cells.cells()[0].calibration is None
    run(cells, loads, measured, slice(300, 700))
    offer = cells.cells()[0].calibration
    rest = QuasiStaticMooring(laid).loads(Series.from_rows([0.0], [dict.fromkeys(channels.POSE, 0.0)]))
    assert offer.length_m == pytest.approx(laid.lines[0].length_m, abs=0.05)
    assert offer.pretension_N == pytest.approx(rest["tension_1_N"][0], rel=0.005)


@pytest.mark.parametrize("scale", [0.15, 4])
def test_an_implausible_calibration_is_not_offered(scale):
    loads, measured = sea(moored())
    measured["load_cell_1_N"][:] *= scale
    cells = LoadCells(moored())
    run(cells, loads, measured, slice(700))
    assert cells.cells()[0].calibration is None


@pytest.mark.parametrize("name", ["parked_hs5_tp11.8", "operating_u8_hs2.1_tp9.74"])
def test_calibration_recovers_openfasts_length_from_one_three_metres_out(shared_data, name):
    table = read_run(shared_data / "oc4" / f"{name}.csv.gz")
    columns = {name: table[name] for name in channels.POSE}
    columns |= {channels.load_cell(n): table[channels.tension(n)] for n in (1, 2, 3)}
    measured = Series(table["time_s"], columns)
    wrong = replace(moored(), lines=tuple(line.with_length(838.35) for line in moored().lines))
    cells = LoadCells(wrong)
    assert run(cells, QuasiStaticMooring(wrong).loads(measured), measured)[0] == []
    assert [cell.health for cell in cells.cells()] == [Health.OK] * 3
    assert [cell.calibration.length_m for cell in cells.cells()] == pytest.approx([835.35] * 3, abs=0.1)
