import json
import math
from dataclasses import replace

import numpy as np
import pytest

from estimation import channels
from estimation.operator_requests import AcceptParameters, NewBaseline, UndoParameters
from estimation.records import Priority
from estimation.series import Series
from estimation.simulation.options import Options
from estimation.simulation.runs import Run
from estimation.simulation.weather import Events, Weather, jonswap_sea
from estimation.twin.outlook import Correction
from estimation.twin.parameters.state import Tracking
from estimation.twin.parameters.watch import ParameterWatch
from estimation.twin.subject import Subject
from estimation.twin.training import with_noise
from storage.site import load_preset
from tests.estimation.twin.parameters.voyage import HOUR_S, NOISE, a_day, as_built, paid_out, sail, without

SEED, LOSS_S = 7, 2.5 * HOUR_S
SEA = Weather(jonswap_sea(4.0, 11.0, 0.5), 15.0, 0.8)


@pytest.fixture(scope="module")
def unit():
    return load_preset("drilling-semi")


@pytest.fixture(scope="module")
def sensed(unit):
    """A rising, turning sea, in which the lines creep."""
    return Series.concatenate(list(sail(unit, a_day(SEED, 6), 4.5, SEED, LOSS_S / HOUR_S, pay_out=True)))


@pytest.fixture(scope="module")
def saved(unit, sensed):
    """The state from before the loss, and from the end."""
    watch = fed(unit, between(sensed, 0, LOSS_S - 100))
    before = json.dumps(watch.take_state(), allow_nan=False)
    watch.update(between(sensed, LOSS_S - 100, math.inf), 0.0)
    return json.loads(before), json.loads(json.dumps(watch.take_state(), allow_nan=False))


def between(rows, start_s, stop_s):
    return rows.rows((rows.time_s >= start_s) & (rows.time_s < stop_s))


def fed(unit, rows=None, state=None, law="adaptive"):
    watch = ParameterWatch(Subject(unit.floater, unit.mooring), law)
    if state is not None:
        watch.restore(state)
    watch.update(rows or Series(np.empty(0), {}), 0.0)
    return watch


def shown(watch):
    return {parameter.name: parameter for parameter in watch.outlook().parameters}


def simulated(floater, mooring, events=None):
    truth = Run(floater, mooring, Options(dynamic_lines=False)).whole(SEA, 1801, 3, events or Events())
    return with_noise(truth, NOISE | dict.fromkeys(floater.hinges, 1e-3), np.random.default_rng(3))


def test_a_fifth_of_the_stiffness_lost_is_reported_within_two_hours_from_motion_alone(unit, sensed):
    watch = fed(unit, without(sensed, channels.WAVE_ELEVATION))
    (advisory,) = watch.take_conditions()
    assert (advisory.tag, advisory.priority) == ("drift_mooring_stiffness", Priority.LOW)
    assert LOSS_S < advisory.time_s <= LOSS_S + 2 * HOUR_S
    assert "below its baseline" in advisory.message
    assert "motion alone" in watch.outlook().basis
    mass = shown(watch)["Mass"]
    assert (mass.tracking, mass.value) == (Tracking.NOT_OBSERVABLE, None)


def test_a_logged_change_of_length_is_no_drift(unit, sensed, saved):
    watch = fed(unit, state=saved[0])
    watch.set_mooring(paid_out(unit.mooring, 0.8), frozenset())
    watch.update(between(sensed, LOSS_S, math.inf), 0.0)
    assert not watch.take_conditions()
    stiffness = shown(watch)["Mooring stiffness"]
    built = as_built(unit, SEED)[1].lines[0].segments[0].axial_stiffness_N
    true = 100 * built / unit.mooring.lines[0].segments[0].axial_stiffness_N
    assert stiffness.value == pytest.approx(true, abs=3 * stiffness.sd)


def test_a_known_lost_line_is_left_out_of_the_model(unit):
    watch = fed(unit)
    watch.set_mooring(unit.mooring, frozenset({3}))
    watch.update(simulated(unit.floater, unit.mooring, Events(breaks_s={3: -math.inf})), 0.0)
    assert shown(watch)["Mooring stiffness"].value == pytest.approx(100, abs=6)


def test_a_break_that_is_taken_back_leaves_the_baseline(unit, saved):
    watch = fed(unit, state=saved[0])
    baseline = shown(watch)["Mooring stiffness"].baseline
    watch.set_mooring(unit.mooring, frozenset({3}))
    assert shown(watch)["Mooring stiffness"].baseline is None
    watch.set_mooring(unit.mooring, frozenset())
    assert shown(watch)["Mooring stiffness"].baseline == baseline > 0


@pytest.mark.parametrize("law", ["adaptive", "gradient"])
def test_a_wave_sensor_reveals_the_mass(unit, law):
    heavy = replace(unit.floater, mass=1.15 * unit.floater.mass)
    mass = shown(fed(unit, simulated(heavy, unit.mooring), law=law))["Mass"]
    assert mass.value == pytest.approx(heavy.mass[2, 2] / 1e3, rel=0.04)


def test_a_weak_take_off_shows_on_its_own_float():
    hybrid = load_preset("oc4-hybrid")
    damping = hybrid.floater.damping.copy()
    damping[7, 7] *= 0.6
    found = shown(fed(hybrid, simulated(replace(hybrid.floater, damping=damping), hybrid.mooring)))
    floats = [found[f"Float {n} damping"] for n in (1, 2, 3)]
    assert all(
        abs(each.value - true) < 2 * each.sd for each, true in zip(floats, (100, 60, 100), strict=True)
    )
    assert floats[1].value < 0.75 * min(floats[0].value, floats[2].value)
    assert found["Pitch period"].reason == "the rotor is working"


def test_results_do_not_depend_on_block_cuts(unit, sensed):
    rows, watch = between(sensed, 0, 2800), fed(unit)
    cuts = np.sort(np.random.default_rng(0).integers(0, len(rows), 200))
    for start, stop in zip([0, *cuts], [*cuts, len(rows)], strict=True):
        watch.update(rows.rows(slice(start, stop)), 0.0)
    assert watch.outlook() == fed(unit, rows).outlook()
    assert shown(watch)["Mooring stiffness"].value > 0


def test_a_baseline_survives_a_restart(unit, sensed, saved):
    watch = fed(unit, between(sensed, LOSS_S, math.inf), saved[0])
    assert [each.tag for each in watch.take_conditions()] == ["drift_mooring_stiffness"]


def test_an_advisory_is_raised_again_after_a_restart_and_cleared_by_a_new_baseline(unit, saved):
    watch = fed(unit, state=saved[1])
    watch.handle(NewBaseline(), 5.0)
    assert [each.active for each in watch.take_conditions()] == [True, False]
    assert all(each.baseline is None for each in watch.outlook().parameters)


def test_accepted_parameters_reach_the_twin_survive_a_restart_and_can_be_undone(unit, sensed, saved):
    watch = fed(unit, state=saved[1])
    assert watch.handle(AcceptParameters(), 0.0) == watch.handle(UndoParameters(), 0.0) == ()
    watch.update(between(sensed, 4 * HOUR_S - 900, math.inf), 0.0)
    (action,) = watch.handle(AcceptParameters(), 1.0)
    assert "mooring stiffness" in action.message
    assert 0.65 < watch.correction.mooring_stiffness < 0.9
    again = fed(unit, state=json.loads(json.dumps(watch.take_state())))
    assert again.correction == again.outlook().accepted == watch.correction
    again.set_mooring(paid_out(unit.mooring, 0.8), frozenset())
    assert again.correction.mooring_stiffness == 1
    again.handle(UndoParameters(), 2.0)
    assert again.correction == Correction()


@pytest.mark.parametrize(
    "damage",
    [
        {"version": 0},
        {"hull": [1.0] * 12},
        {"evidence": {"": {"mass": 3}}},
        {"accepted": [[[-1, 1, 1, 1], ""]]},
    ],
)
def test_a_damaged_state_is_passed_over(unit, saved, damage):
    assert fed(unit, state=saved[1] | damage).outlook() == fed(unit).outlook()


@pytest.mark.parametrize("stop_s", [1300, 4000])
def test_a_gap_freezes_and_keeps_the_last_value(unit, sensed, saved, stop_s):
    watch = fed(unit, between(sensed, 0, 1000), saved[0])
    before = shown(watch)["Mooring stiffness"].value
    watch.update(between(sensed, stop_s, stop_s + 600), 0.0)
    after = shown(watch)["Mooring stiffness"]
    assert (after.tracking, after.reason, after.value) == (Tracking.FROZEN, "gaps in the data", before)


def test_with_no_position_the_mooring_is_not_observable(unit, sensed):
    found = shown(fed(unit, without(between(sensed, 0, 1801), channels.SURGE, channels.SWAY)))
    assert found["Mooring stiffness"].reason == "needs a position"
    assert found["Pitch period"].value == pytest.approx(unit.hull.tilt_periods_s[1], rel=0.1)


@pytest.mark.parametrize("scale", [0.0, 1.0, 1e3, math.inf])
def test_noise_alone_gives_no_value(unit, scale):
    still = Series(np.arange(18_001) / 10, dict.fromkeys(NOISE, np.zeros(18_001)))
    noise = with_noise(still, {name: scale * sd for name, sd in NOISE.items()}, np.random.default_rng(1))
    assert all(each.value is None and each.reason for each in fed(unit, noise).outlook().parameters)


def test_openfast_s_periods_are_those_of_its_free_decay(shared_data):
    table = np.genfromtxt(shared_data / "oc4" / "parked_hs4.5_tp11.47.csv.gz", delimiter=",", names=True)
    columns = {name: table[name] for name in (*channels.POSE[:3], channels.WAVE_ELEVATION)}
    columns |= {name: np.radians(table[name.replace("_rad", "_deg")]) for name in channels.POSE[3:]}
    found = shown(fed(load_preset("oc4-turbine"), Series(table["time_s"], columns)))
    periods_s = [found[f"{mode} period"].value for mode in ("Surge", "Heave", "Pitch")]
    assert periods_s == pytest.approx([114, 17.35, 27.0], rel=0.04)
