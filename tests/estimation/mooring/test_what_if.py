import math
from dataclasses import replace

import moorpy
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from estimation import channels
from estimation.mooring.quasi_static import QuasiStaticMooring
from estimation.mooring.what_if import what_if_lost
from estimation.series import Series
from storage.site import load_preset

RIG = load_preset("drilling-semi").mooring
TURBINE = load_preset("oc4-turbine").mooring


def poses(*values):
    columns = np.broadcast_arrays(*map(np.atleast_1d, [*values, *[0.0] * (6 - len(values))]))
    return Series(np.arange(len(columns[0]), dtype=float), dict(zip(channels.POSE, columns, strict=True)))


def calm(mooring, pose, lost=frozenset()):
    return what_if_lost(mooring, lost, pose, [0.0] * len(mooring.lines))


def without(mooring, *gone):
    return replace(mooring, lines=tuple(line for n, line in enumerate(mooring.lines) if n not in gone))


def tensions_N(mooring, pose):
    loads = QuasiStaticMooring(mooring).loads(pose)
    return np.array([loads[channels.tension(n + 1)] for n in range(len(mooring.lines))])


def in_moorpy(mooring, pose):
    system = moorpy.System(depth=200, rho=1025.0, g=9.80665)
    body = system.addBody(0, np.array(pose, dtype=float), DOFs=[0, 1, 5])
    for line in mooring.lines:
        (chain,) = line.segments
        system.addPoint(1, np.array(line.anchor_m))
        system.addPoint(1, np.array(line.fairlead_m))
        top = len(system.pointList)
        body.attachPoint(top, line.fairlead_m)
        line_type = {"name": "chain", "m": chain.mass_kg_per_m, "d_vol": chain.diameter_m}
        line_type |= {"w": chain.wet_weight_N_per_m, "EA": chain.axial_stiffness_N}
        system.addLine(chain.length_m, line_type, pointA=top - 1, pointB=top)
    system.initialize()
    return system


def six_chains():
    turned = [
        replace(
            line,
            anchor_m=(-line.anchor_m[0], *line.anchor_m[1:]),
            fairlead_m=(-line.fairlead_m[0], *line.fairlead_m[1:]),
        )
        for line in TURBINE.lines
    ]
    return replace(TURBINE, lines=(*TURBINE.lines, *turned))


@pytest.mark.parametrize(
    ("mooring", "line"), [(six_chains(), 1), (six_chains(), 2), (TURBINE, 0), (TURBINE, 1)]
)
def test_the_new_balance_is_moorpys(mooring, line):
    pose = [7.0, 2.0, 0.0, 0.0, 0.0, 0.01]
    weather = -in_moorpy(mooring, pose).bodyList[0].getForces(lines_only=True, all_DOFs=True)
    loss = calm(mooring, poses(*pose))[line]
    system = in_moorpy(
        without(mooring, line), [loss.surge_m + 3, loss.sway_m - 3, 0, 0, 0, loss.yaw_rad + 0.02]
    )
    system.bodyList[0].f6Ext = weather
    system.solveEquilibrium(tol=1e-3, maxIter=2000)
    surge_m, sway_m, *_, yaw_rad = system.bodyList[0].r6
    assert (loss.surge_m, loss.sway_m) == pytest.approx((surge_m, sway_m), abs=0.05)
    assert loss.yaw_rad == pytest.approx(yaw_rad, abs=1e-3)
    expected_N = [np.linalg.norm(each.fB) for each in system.lineList]
    assert np.delete(loss.settled_N, line) == pytest.approx(expected_N, rel=1e-3)


def test_the_highest_tension_is_that_of_an_undamped_swing():
    mooring = six_chains()
    weather_N = -QuasiStaticMooring(mooring).loads(poses(6.0))["mooring_fx_N"][0]
    surge_m = np.linspace(0, 80, 400)
    net_N = weather_N + QuasiStaticMooring(without(mooring, 1)).loads(poses(surge_m))["mooring_fx_N"]
    swing = solve_ivp(
        lambda _, y: [y[1], np.interp(y[0], surge_m, net_N) / 2e7], (0, 150), [6, 0], max_step=0.2
    )
    expected_N = tensions_N(without(mooring, 1), poses(swing.y[0])).max(axis=1)
    loss = calm(mooring, poses(6.0))[1]
    assert np.delete(loss.highest_N, 1) == pytest.approx(expected_N, rel=0.005)
    assert loss.worst_line in (3, 5)
    assert loss.worst_share == pytest.approx(expected_N.max() / 4955e3, rel=0.005)


def test_the_waves_present_excess_is_added_to_the_highest_only():
    pose = poses(6.0, 3.0)
    rough = what_if_lost(RIG, frozenset(), pose, tensions_N(RIG, pose)[:, 0] + 3e5)[3]
    still = calm(RIG, pose)[3]
    assert np.delete(np.subtract(rough.highest_N, still.highest_N), 3) == pytest.approx([3e5] * 7, rel=0.005)
    assert (rough.offset_m, rough.drifts_off) == (still.offset_m, False)


def test_a_line_already_lost_is_as_good_as_absent():
    losses = calm(RIG, poses(5.0, -2.0), frozenset({0}))
    assert losses[0] is None
    for loss, expected in zip(losses[1:], calm(without(RIG, 0), poses(5.0, -2.0)), strict=True):
        assert math.isnan(loss.highest_N[0])
        assert loss.highest_N[1:] == pytest.approx(expected.highest_N, rel=1e-3, nan_ok=True)


def test_a_unit_that_loses_its_last_line_drifts_off_with_no_figures():
    *_, loss = calm(TURBINE, poses(-50.0, 60.0), frozenset({0, 1}))
    assert (loss.drifts_off, loss.worst_line) == (True, None)
    assert math.isnan(loss.offset_m)


@pytest.mark.parametrize(
    "pose", [poses(math.nan), poses(0.0, 0.0, -400.0), poses(1e5), poses(0.0).rows(slice(0))]
)
def test_an_unknown_or_impossible_pose_gives_no_answer(pose):
    assert calm(RIG, pose) == (None,) * 8


def test_an_unknown_peak_gives_no_answer_where_that_line_would_remain():
    losses = what_if_lost(TURBINE, frozenset(), poses(7.0), [math.nan, 2e6, 1e6])
    assert [loss is None for loss in losses] == [False, True, True]


@settings(max_examples=25)
@given(st.sampled_from([RIG, TURBINE]), st.tuples(*[st.floats(-1, 1)] * 6))
def test_the_catenaries_balance_the_weather_at_each_settled_place(mooring, shares):
    pose = np.array(shares) * [15, 15, 1, 0.05, 0.05, 0.02]
    before_N = QuasiStaticMooring(mooring).loads(poses(*pose))["mooring_fx_N"][0]
    loss = calm(mooring, poses(*pose))[1]
    if loss.worst_line is not None:
        after = poses(loss.surge_m, loss.sway_m, *pose[2:5], loss.yaw_rad)
        after_N = QuasiStaticMooring(without(mooring, 1)).loads(after)["mooring_fx_N"][0]
        assert after_N == pytest.approx(before_N, abs=3e3)
        assert (np.delete(loss.highest_N, 1) >= np.delete(loss.settled_N, 1)).all()
    else:
        assert (mooring, loss.drifts_off) == (TURBINE, True)


def test_openfasts_turbine_drifts_towards_the_settled_place_and_stays_below_the_highest(shared_data):
    run = np.genfromtxt(
        shared_data / "oc4" / "failure_line2_u10_hs2.5_tp9.63.csv.gz", delimiter=",", names=True
    )
    before, after = run[run["time_s"] < 400], run[run["time_s"] > 400]
    mean = [before[name].mean() for name in channels.POSE[:3]]
    mean += [np.radians(before[name.replace("_rad", "_deg")].mean()) for name in channels.POSE[3:]]
    peaks_N = [before[channels.tension(n)].max() for n in (1, 2, 3)]
    loss = what_if_lost(TURBINE, frozenset(), poses(*mean), peaks_N)[1]
    assert loss.drifts_off
    # The run ends with the turbine still under way, and short of the anchors' reach.
    assert after["surge_m"][-1] < loss.surge_m < 418.8 + math.sqrt(835.35**2 - 690**2)
    assert after["tension_1_N"].max() < loss.highest_N[0]
