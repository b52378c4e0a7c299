import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from estimation import channels
from estimation.mooring.dynamic import fairleads, solver
from estimation.mooring.dynamic.lines import DynamicMooring, compile_kernels
from estimation.mooring.layout import Segment
from estimation.mooring.quasi_static import QuasiStaticMooring
from estimation.rigid_body import rotation
from estimation.series import Series
from storage.site import load_preset
from tests.estimation.mooring.dynamic.cases import (
    EVERY_WAY,
    RIG_LINE,
    STORM,
    carrying,
    chain,
    drive,
    polyester,
    rates,
    rms,
    single,
    wire,
)

TIME_S = np.arange(401) / 10
CENTRE = np.zeros(6)


@pytest.fixture(scope="module")
def oc4():
    return load_preset("oc4-turbine").mooring


def held(pose):
    return lambda time_s: np.tile(pose, (len(time_s), 1))


def catenary(mooring, pose):
    row = Series.from_rows([0.0], [dict(zip(channels.POSE, pose, strict=True))])
    return {name: column[0] for name, column in QuasiStaticMooring(mooring).loads(row).columns.items()}


def started(mooring, pose=CENTRE):
    lines = DynamicMooring(mooring)
    lines.reset(0.0, pose)
    return lines


def follow(lines, motion, time_s):
    return lines.advance(time_s, motion(time_s), rates(motion, time_s))


@pytest.mark.parametrize("preset", ["oc4-turbine", "drilling-semi"])
def test_a_still_mooring_gives_the_catenarys_loads_from_the_first_sample(preset):
    mooring, pose = load_preset(preset).mooring, np.array([11, -7, 2, 0.08, -0.1, 0.15])
    loads = drive(mooring, held(pose), TIME_S)
    for name, expected in catenary(mooring, pose).items():
        assert loads[name] == pytest.approx(expected, rel=0.005)
        assert np.ptp(loads[name]) < 5e-4 * abs(expected)


@pytest.mark.parametrize("span_m", [735, 740, 745, 750])
def test_a_clump_leaves_the_seabed_as_in_the_catenary(span_m):
    mooring = single([carrying(chain(400), 3e4, 4), chain(400)], span_m, 215)
    tension = drive(mooring, held(CENTRE), TIME_S[:1])["tension_1_N"][0]
    assert tension == pytest.approx(catenary(mooring, CENTRE)["tension_1_N"], rel=0.005)


ORDINARY = st.one_of(*(st.builds(kind, st.floats(100, 900)) for kind in (chain, wire, polyester)))


@given(
    st.lists(
        ORDINARY | st.builds(carrying, ORDINARY, st.floats(0, 1e4), st.floats(0, 5)), min_size=1, max_size=4
    ),
    st.floats(0.15, 0.7),
    st.floats(0.96, 1.005),
)
def test_any_ordinary_line_at_rest_is_a_catenary(segments, height_share, tautness):
    length_m = sum(part.length_m for part in segments)
    height_m = height_share * length_m
    mooring = single(segments, tautness * math.sqrt(length_m**2 - height_m**2), 500 + height_m, -500.0)
    tension = drive(mooring, held(CENTRE), TIME_S[:50])["tension_1_N"]
    assert tension == pytest.approx(catenary(mooring, CENTRE)["tension_1_N"], rel=0.02)


def decades(low, high):
    return st.floats(math.log(low), math.log(high)).map(math.exp)


@st.composite
def wild_segments(draw, shortest_m=0.1):
    mass, density = draw(decades(0.3, 600)), draw(st.sampled_from([900, 1025, 1380, 7800]))
    diameter_m = math.sqrt(4 * mass / (math.pi * density))
    part = Segment(draw(decades(shortest_m, 5000)), mass, diameter_m, draw(decades(1e5, 1e11)), 1e6)
    return carrying(part, draw(decades(10, 3e4)), draw(decades(0.01, 50))) if draw(st.booleans()) else part


@given(st.lists(wild_segments(), max_size=3), wild_segments(50), st.floats(0.2, 0.9), st.floats(0, 1.01))
def test_any_line_stays_finite_and_within_reach_in_a_storm(segments, last, height_share, tautness):
    length_m = sum(part.length_m for part in [*segments, last])
    height_m = height_share * length_m
    lines = started(single([*segments, last], tautness * math.sqrt(length_m**2 - height_m**2), 15 + height_m))
    assert np.isfinite(follow(lines, EVERY_WAY, TIME_S)["tension_1_N"]).all()
    (shape,) = lines.shapes()
    assert len(shape) < 50
    assert shape[:, 2].max() < 0.05 * length_m


def test_a_short_stiff_link_changes_nothing_on_a_long_rope():
    link = replace(chain(0.1), axial_stiffness_N=1e11)
    plain = drive(single([polyester(5000)], 4600, 2100), STORM, TIME_S)["tension_1_N"]
    linked = drive(single([link, polyester(2000), link, polyester(2999.8)], 4600, 2100), STORM, TIME_S)
    assert linked["tension_1_N"] == pytest.approx(plain, rel=0.002)


def test_a_large_buoy_floats_at_the_surface():
    lines = started(single([carrying(wire(200), 2e3, 64), chain(500)], 600, 100))
    assert 0 < lines.shapes()[0][:, 2].max() < 2
    follow(lines, STORM, TIME_S)
    assert 0 < lines.shapes()[0][:, 2].max() < 2


def test_a_slack_line_weighs_more_where_it_hangs_in_air():
    part = chain(300)
    tension = drive(single([part], 100, 50, 30.0), held(CENTRE), TIME_S)["tension_1_N"]
    assert tension == pytest.approx(30 * 140 * 9.80665 + 50 * part.wet_weight_N_per_m, rel=0.02)


def test_a_line_let_go_faster_than_it_sinks_goes_slack_and_recovers():
    def lunge(time_s):
        return np.outer(-12 * np.exp(-(((time_s - 8) / 1.5) ** 2)), np.eye(6)[0])

    tension = drive(RIG_LINE, lunge, np.arange(1500) / 10)["tension_1_N"]
    assert tension.min() < 0.05 * tension[0]
    assert tension[-1] == pytest.approx(tension[0], rel=0.005)


def test_a_start_in_mid_storm_shows_no_false_peak(oc4):
    time_s = np.arange(1200) / 10
    whole = drive(oc4, STORM, time_s)["tension_2_N"]
    for start in range(300, 1000, 37):
        late = drive(oc4, STORM, time_s[start : start + 200])["tension_2_N"]
        assert late.max() < 1.02 * whole[start - 60 : start + 200].max()
        assert late[100:] == pytest.approx(whole[start + 100 : start + 200], abs=0.05 * whole.std())


def test_results_do_not_depend_on_blocks(oc4):
    time_s = np.cumsum(np.random.default_rng(0).choice([0.01, 0.02, 0.1, 0.7], 300))
    whole, lines = follow(started(oc4), EVERY_WAY, time_s), started(oc4)
    cuts = [0, 0, 1, 2, 5, 140, 141, 300]
    pose, rate = EVERY_WAY(time_s), rates(EVERY_WAY, time_s)
    parts = Series.concatenate([lines.advance(time_s[a:b], pose[a:b], rate[a:b]) for a, b in pairwise(cuts)])
    for name, column in whole.columns.items():
        np.testing.assert_allclose(parts[name], column, rtol=1e-12, equal_nan=False)


@pytest.mark.parametrize(
    ("spacings_s", "share"), [([0.01], 0.02), ([0.01, 0.03, 0.2, 0.5], 0.02), ([2], 0.1)]
)
def test_the_spacing_of_samples_hardly_matters(oc4, spacings_s, share):
    time_s = np.cumsum([0, *np.random.default_rng(0).choice(spacings_s, round(60 / np.mean(spacings_s)))])
    even_s = np.arange(0, time_s[-1] + 1, 0.05)
    expected = np.interp(time_s, even_s, drive(oc4, EVERY_WAY, even_s)["tension_2_N"])
    assert rms(drive(oc4, EVERY_WAY, time_s)["tension_2_N"] - expected) < share * expected.std()


def test_a_heading_that_wraps_and_a_late_clock_change_nothing(oc4):
    pose, rate = EVERY_WAY(TIME_S), rates(EVERY_WAY, TIME_S)
    pose[:, 5] %= 2 * np.pi
    lines = DynamicMooring(oc4)
    lines.reset(1.8e9, pose[0], rate[0])
    tension = lines.advance(1.8e9 + TIME_S, pose, rate)["tension_1_N"]
    assert tension == pytest.approx(drive(oc4, EVERY_WAY, TIME_S)["tension_1_N"], rel=1e-4)


def test_a_lost_line_carries_nothing_and_comes_back_at_the_present_pose(oc4):
    lines = started(oc4)
    lines.set_lost(frozenset({1}))
    loads = follow(lines, EVERY_WAY, TIME_S)
    others = drive(replace(oc4, lines=oc4.lines[::2]), EVERY_WAY, TIME_S)
    assert not loads["tension_2_N"].any()
    assert np.isnan(lines.shapes()[1]).all()
    for name in channels.MOORING_TOTALS:
        assert loads[name] == pytest.approx(others[name], rel=1e-4)
    lines.set_lost(frozenset())
    back = follow(lines, EVERY_WAY, TIME_S[-1:])["tension_2_N"][0]
    assert back == pytest.approx(catenary(oc4, EVERY_WAY(TIME_S)[-1])["tension_2_N"], rel=0.005)


@pytest.mark.parametrize("bad", [np.nan, np.inf, 1e200])
@pytest.mark.parametrize("part", ["time", "pose", "rate"])
def test_after_a_senseless_sample_all_is_unknown_until_a_reset(oc4, part, bad):
    samples = {"time": TIME_S[:9].copy(), "pose": np.zeros((9, 6)), "rate": np.zeros((9, 6))}
    samples[part][4] = -bad
    lines = started(oc4)
    for column in lines.advance(*samples.values()).columns.values():
        assert np.isnan(column).tolist() == [False] * 4 + [True] * 5
    assert np.isnan(lines.shapes()).all()
    lines.reset(0.0, CENTRE)
    np.testing.assert_allclose(
        follow(lines, STORM, TIME_S)["tension_2_N"],
        follow(started(oc4), STORM, TIME_S)["tension_2_N"],
        equal_nan=False,
    )


def test_all_is_unknown_before_a_reset_and_with_a_fairlead_under_the_seabed(oc4):
    assert np.isnan(follow(DynamicMooring(oc4), STORM, TIME_S)["tension_1_N"]).all()
    assert np.isnan(drive(oc4, held([0, 0, -300.0, 0, 0, 0]), TIME_S)["tension_1_N"]).all()
    assert np.isnan(drive(oc4, held([5000.0, 0, 0, 0, 0, 0]), TIME_S)["tension_1_N"]).all()


def test_a_shape_runs_from_the_moved_fairlead_to_the_anchor(oc4):
    lines, pose = started(oc4), EVERY_WAY(TIME_S)[-1]
    follow(lines, EVERY_WAY, TIME_S)
    for line, shape in zip(oc4.lines, lines.shapes(), strict=True):
        assert shape[0] == pytest.approx(pose[:3] + rotation(*pose[3:]) @ line.fairlead_m)
        assert shape[-1] == pytest.approx(line.anchor_m)
        assert np.linalg.norm(np.diff(shape, axis=0), axis=1).sum() == pytest.approx(line.length_m, rel=0.004)


def test_no_input_needs_a_second_compilation(oc4):
    compile_kernels()
    lines = DynamicMooring(oc4)
    lines.reset(0, np.zeros(6, int))
    lines.advance(np.arange(4)[::2], np.zeros((6, 2), np.float32).T, np.broadcast_to(0.0, (2, 6)))
    for kernel in (solver.settle, solver.follow, fairleads.trace, fairleads.add_up):
        assert len(kernel.signatures) == 1
