import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize

from estimation import channels
from estimation.mooring.layout import Attachment, Line, Mooring, Segment
from estimation.mooring.quasi_static import QuasiStaticMooring
from estimation.series import Series
from storage.site import load_preset
from tests.estimation.mooring import moorpy_oracle


def segment(length_m, wet_N_per_m, stiffness_N):
    return Segment(length_m, 1025 * math.pi / 4 + wet_N_per_m / 9.80665, 1.0, stiffness_N, 6e6)


def chain(length_m):
    return segment(length_m, 1100, 6e8)


def wire(length_m):
    return segment(length_m, 280, 3.3e8)


def polyester(length_m):
    return segment(length_m, 45, 1.1e8)


def floats(length_m):
    return segment(length_m, -600, 3e8)


def carrying(part, mass_kg, volume_m3):
    return replace(part, attachment=Attachment(mass_kg, volume_m3))


def poses(rows):
    rows = np.array(rows, dtype=float).reshape(-1, 6)
    return Series(np.arange(len(rows), dtype=float), dict(zip(channels.POSE, rows.T, strict=True)))


def surges(surge_m):
    return poses([[surge, 0, 0, 0, 0, 0] for surge in surge_m])


def single(segments, depth_m, top_m=0):
    """Its anchor lies under the origin, so the surge is the span."""
    line = Line("A", (0, 0, top_m), (0, 0, top_m - depth_m), tuple(segments))
    return QuasiStaticMooring(Mooring((line,), 0.4, 0.5, 10, 20))


def assert_matches_moorpy(segments, span_m, depth_m):
    loads = single(segments, depth_m).loads(surges([span_m]))
    force = moorpy_oracle.line_force_N(segments, (span_m, 0, 0), (0, 0, -depth_m))
    tension = np.linalg.norm(force)
    assert loads["tension_1_N"][0] == pytest.approx(tension, rel=0.005)
    assert [loads["mooring_fx_N"][0], loads["mooring_fz_N"][0]] == pytest.approx(
        force[::2], abs=tension / 200
    )


@pytest.mark.filterwarnings("ignore::RuntimeWarning:moorpy")
class TestAgainstMoorPy:
    @pytest.mark.parametrize("span_m", [300, 650, 720, 770, 776, 785])
    def test_a_chain_from_slack_to_taut(self, span_m):
        assert_matches_moorpy([chain(800)], span_m, 200)

    @pytest.mark.parametrize("span_m", [1100, 1200, 1240, 1255, 1275])
    def test_chain_wire_chain_with_touchdown_in_wire_or_chain(self, span_m):
        assert_matches_moorpy([chain(100), wire(600), chain(600)], span_m, 300)

    @pytest.mark.parametrize("span_m", [1370, 1400, 1440])
    def test_taut_polyester(self, span_m):
        assert_matches_moorpy([chain(100), polyester(1500), chain(100)], span_m, 1000)

    def test_a_lazy_wave(self):
        assert_matches_moorpy([chain(350), floats(150), chain(400)], 780, 300)

    @pytest.mark.parametrize("span_m", [760, 800, 830, 850])
    def test_a_buoy_and_a_clump(self, span_m):
        assert_matches_moorpy(
            [carrying(chain(150), 9e3, 1), carrying(wire(300), 2e3, 18), chain(450)], span_m, 300
        )

    @pytest.mark.parametrize("span_m", [700, 725, 750, 778])
    def test_a_clump_from_lying_on_the_seabed_to_lifted(self, span_m):
        assert_matches_moorpy([carrying(chain(400), 3e4, 4), chain(400)], span_m, 200)

    @pytest.mark.parametrize("seed", range(12))
    def test_random_lines(self, seed):
        rng = np.random.default_rng(seed)
        kinds = [*rng.choice([chain, wire, polyester], rng.integers(0, 3)), chain]
        segments = [kind(rng.uniform(150, 700)) for kind in kinds]
        length = sum(part.length_m for part in segments)
        depth = length * rng.uniform(0.15, 0.5)
        assert_matches_moorpy(segments, math.sqrt(length**2 - depth**2) * rng.uniform(0.95, 1.01), depth)

    @pytest.mark.parametrize("preset", ["oc4-turbine", "drilling-semi"])
    def test_a_whole_mooring_in_six_degrees(self, preset):
        mooring = load_preset(preset).mooring
        pose = np.array([11, -7, 2, 0.08, -0.1, 0.15])
        loads = QuasiStaticMooring(mooring).loads(poses(pose))
        found = {name: column[0] for name, column in loads.columns.items()}
        assert found == pytest.approx(moorpy_oracle.loads(mooring, pose), rel=0.005)


def test_a_slack_line_pulls_with_the_weight_of_what_hangs():
    loads = single([chain(50), wire(900)], 200).loads(surges([0, 100, 700]))
    assert loads["tension_1_N"] == pytest.approx(50 * 1100 + 150 * 280, rel=1e-3)
    assert np.abs(loads["mooring_fx_N"]).max() < 0.1


@pytest.mark.parametrize("span_m", [0, 300])
def test_a_neutral_line_is_a_spring(span_m):
    length = math.hypot(span_m, 400) / 1.02
    loads = single([segment(length, 0, 1e8)], 400).loads(surges([span_m]))
    assert loads["tension_1_N"][0] == pytest.approx(0.02 * 1e8, rel=1e-5)


def test_a_buoyant_line_hangs_as_a_heavy_one_upside_down():
    heavy = single([segment(520, 600, 3e8)], 300).loads(surges([422]))
    light = single([floats(520)], 300).loads(surges([422]))
    assert light["mooring_fx_N"] == pytest.approx(heavy["mooring_fx_N"], rel=1e-6)
    assert light["mooring_fz_N"] == pytest.approx(heavy["mooring_fz_N"] + 520 * 600, rel=1e-6)


@pytest.mark.parametrize("span_m", [800, 860])
def test_an_arch_beyond_touchdown_matches_a_least_energy_chain_of_links(span_m):
    segments = [chain(480), floats(120), wire(300)]
    loads = single(segments, 100).loads(surges([span_m]))
    horizontal = -loads["mooring_fx_N"][0]
    link = 5.0
    counts = [round(part.length_m / link) for part in segments]
    weight = np.repeat([part.wet_weight_N_per_m for part in segments], counts) * link
    stiffness = np.repeat([part.axial_stiffness_N for part in segments], counts)
    above = np.cumsum(weight) - weight / 2

    def complementary_energy(scaled):
        """By the fairlead's vertical force, and the seabed's push on each joint of links."""
        vertical = 1e4 * np.cumsum(scaled) - above
        tension = np.hypot(horizontal, vertical)
        slope = np.cumsum((link * vertical * (1 / tension + 1 / stiffness))[::-1])[::-1]
        slope[0] -= 100
        return (link * (tension + tension**2 / (2 * stiffness))).sum() / 1e4 - 100 * scaled[0], slope

    options = {"ftol": 0, "gtol": 1e-6, "maxiter": 5000}
    bounds = [(0, None)] * len(above)
    forces = minimize(complementary_energy, 0 * above, jac=True, bounds=bounds, options=options).x
    tension = np.hypot(horizontal, 1e4 * np.cumsum(forces) - above)
    assert (link * horizontal * (1 / tension + 1 / stiffness)).sum() == pytest.approx(span_m, abs=0.2)
    assert -loads["mooring_fz_N"][0] == pytest.approx(1e4 * forces[0], rel=0.005)


def test_a_buoy_at_the_surface_bears_only_what_hangs_from_it():
    """The span between fairlead and buoy is level, so each holds half its weight."""
    rope = Segment(200, 34, 0.072, 3.8e8, 6e6)
    mooring = single([carrying(rope, 2e3, 64), Segment(500, 140, 0.151, 6e8, 7e6)], 100)
    spans = surges([600, 630, 660])
    assert -mooring.loads(spans)["mooring_fz_N"] == pytest.approx(100 * rope.wet_weight_N_per_m, rel=0.05)
    (profile,) = mooring.profiles(spans)
    assert 0 < profile[:, 2].max() < 2
    assert profile[-1] == pytest.approx([0, 0, -100], abs=1e-6)


BARE = st.builds(
    segment, st.floats(5, 900), st.sampled_from([-900, -40, 0, 2, 45, 280, 3000]), st.floats(3e7, 3e9)
)
SEGMENTS = BARE | st.builds(carrying, BARE, st.floats(0, 2e4), st.floats(0, 20))


@given(st.lists(SEGMENTS, min_size=1, max_size=4), st.floats(0.03, 0.95))
def test_any_line_is_solved_and_pulls_harder_the_further_it_is_drawn(segments, depth_share):
    length = sum(part.length_m for part in segments)
    depth = depth_share * length
    spans = np.linspace(0, 1.1, 40) * math.sqrt(length**2 - depth**2)
    mooring = single(segments, depth, -length)
    horizontal = -mooring.loads(surges(spans))["mooring_fx_N"]
    assert (np.diff(horizontal) > -1e-3).all()
    for span in spans[[20, 35, 39]]:
        (profile,) = mooring.profiles(surges([span]))
        profile[:, 2] += length
        assert profile[0] == pytest.approx([span, 0, 0], abs=1e-9)
        assert profile[-1] == pytest.approx([0, 0, -depth], abs=1e-4 * length)
        assert profile[:, 2].min() > -depth - 1e-4 * length


@pytest.mark.parametrize("stiffness_N", [687760636.0, 3e9])
def test_a_short_weightless_line_drawn_taut_is_a_straight_spring(stiffness_N):
    spans = np.linspace(5.05, 5.5, 200)
    loads = single([segment(5, 0, stiffness_N)], 0.15).loads(surges(spans))
    assert loads["tension_1_N"] == pytest.approx(stiffness_N * (np.hypot(spans, 0.15) / 5 - 1), rel=1e-3)


def test_a_row_does_not_depend_on_its_block():
    mooring = QuasiStaticMooring(load_preset("drilling-semi").mooring)
    pose = poses(np.random.default_rng(2).normal(0, [60, 60, 3, 0.1, 0.1, 0.3], (900, 6)))
    whole = mooring.loads(pose)
    cuts = [0, 1, 2, 9, 500, 900]
    parts = Series.concatenate([mooring.loads(pose.rows(slice(a, b))) for a, b in pairwise(cuts)])
    np.testing.assert_array_equal(whole.time_s, pose.time_s)
    for name, column in whole.columns.items():
        np.testing.assert_allclose(parts[name], column, rtol=1e-9, equal_nan=False)


def test_lines_of_different_makes_do_not_disturb_each_other():
    makes = [(chain(900),), (chain(350), floats(150), chain(400)), (wire(500), chain(380))]
    lines = tuple(Line("A", (0, 0, 0), (0, 0, -300), make) for make in makes)
    together = QuasiStaticMooring(Mooring(lines, 0.4, 0.5, 10, 20)).loads(surges([600, 790]))
    for number, make in enumerate(makes, 1):
        alone = single(make, 300).loads(surges([600, 790]))
        assert together[channels.tension(number)] == pytest.approx(alone["tension_1_N"], rel=1e-7)


@pytest.mark.parametrize("unknown", [np.nan, np.inf])
def test_any_unknown_part_of_a_pose_makes_its_row_unknown(unknown):
    mooring = QuasiStaticMooring(load_preset("oc4-turbine").mooring)
    pose = poses([np.zeros(6), *np.where(np.eye(6), unknown, 0.0)])
    for column in mooring.loads(pose).columns.values():
        assert np.isnan(column).tolist() == [False] + [True] * 6
    assert all(np.isnan(profile).all() for profile in mooring.profiles(pose))


def test_impossible_places_are_unknown():
    loads = single([chain(800)], 200).loads(poses([[700, 0, -201, 0, 0, 0], [1e7, 0, 0, 0, 0, 0]]))
    assert np.isnan(loads["tension_1_N"]).all()


def test_an_empty_block_gives_empty_columns_and_unknown_profiles():
    mooring = single([chain(800)], 200)
    assert len(mooring.loads(poses([]))["tension_1_N"]) == 0
    assert np.isnan(mooring.profiles(poses([]))[0]).all()


def test_a_profile_runs_from_the_moved_fairlead_to_the_anchor_at_the_lines_length():
    mooring = load_preset("drilling-semi").mooring
    mooring = replace(mooring, lines=mooring.lines[:1])
    (line,) = mooring.lines
    (profile,) = QuasiStaticMooring(mooring).profiles(poses([np.zeros(6), [5, -3, 1, 0, 0, 0]]))
    assert profile[0] == pytest.approx(np.add(line.fairlead_m, [5, -3, 1]))
    assert profile[-1] == pytest.approx(line.anchor_m, abs=1e-3)
    assert np.linalg.norm(np.diff(profile, axis=0), axis=1).sum() == pytest.approx(1.002 * 1300, rel=0.002)
