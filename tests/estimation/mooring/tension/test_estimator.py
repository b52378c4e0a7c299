import math
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from estimation import channels
from estimation.mooring.dynamic.lines import DynamicMooring
from estimation.mooring.quasi_static import QuasiStaticMooring
from estimation.mooring.tension.estimator import TensionEstimator
from estimation.quality import Quality
from estimation.series import Series
from storage.site import load_preset
from tests.benchmarks import bench_tension
from tests.estimation.mooring.tension import trial
from tests.estimation.mooring.tension.trial import Sensors, errors_N, estimate, joined, merge, per_line, run

OC4 = load_preset("oc4-turbine").mooring
DURATION_S = 180
POSE = trial.hull(DURATION_S)
SHIP = Sensors(10, 0.01, 1, 0.02, gnss_after_s=0.03)


@pytest.fixture(scope="module")
def truth():
    return trial.true_loads(OC4, POSE, DURATION_S)


@pytest.fixture(scope="module")
def merged():
    return merge(Sensors().readings(POSE, DURATION_S))


@pytest.fixture(scope="module")
def missed_N(truth, merged):
    """The catenary's largest error."""
    return np.abs(errors_N(run(TensionEstimator(OC4, dynamic=False), merged).loads, truth, OC4)).max()


def adding(axes, amount, from_s=90.0, to_s=math.inf):
    def fault(time_s, pose):
        pose[(time_s >= from_s) & (time_s < to_s), axes] += amount
        return pose

    return fault


def between(loads, from_s, to_s):
    return loads.rows((loads.time_s >= from_s) & (loads.time_s < to_s))


def feed(estimator, merged, start, stop):
    block = merged.rows(slice(start, stop))
    return estimator.update(block, block.arrived_s[-1])


def status_after(sent, dynamic=True):
    estimator = TensionEstimator(OC4, dynamic)
    feed(estimator, merge(sent), 0, None)
    return estimator.status()


class TestAccuracy:
    def test_noisy_motion_gives_openfast_s_tension_and_fatigue(self, shared_data):
        pose, truth = bench_tension.record("parked_hs4.5")
        rms_kN, peak, fatigue, covered, dynamic = bench_tension.score(OC4, pose, truth, Sensors(), seed=0)
        assert (rms_kN < 8, abs(peak) < 1, abs(fatigue) < 5, 90 < covered < 99.5, dynamic) == (
            *[True] * 4,
            100,
        )

    @pytest.mark.parametrize("preset", ["oc4-turbine", "drilling-semi"])
    @pytest.mark.parametrize("dynamic", [True, False])
    def test_the_band_holds_the_error_without_being_idle(self, preset, dynamic, merged):
        mooring = load_preset(preset).mooring
        loads = between(run(TensionEstimator(mooring, dynamic), merged).loads, 40, 176)
        error = errors_N(loads, trial.true_loads(mooring, POSE, DURATION_S), mooring)
        scaled = error / per_line(loads, mooring, channels.tension_sd)
        assert np.mean(np.abs(scaled) < 1.96) > 0.9
        assert scaled.std() > 0.3

    def test_the_tensions_do_not_depend_on_the_axes(self, truth):
        mooring, pose = trial.turned(OC4, POSE, math.radians(70))
        loads = between(estimate(mooring, Sensors().readings(pose, DURATION_S)).loads, 40, 176)
        assert errors_N(loads, truth, mooring).std() < 6e3


class TestTiming:
    def test_blocks_do_not_matter_even_through_faults(self):
        def faults(time_s, pose):
            return adding(slice(None), np.nan, 70, 76)(time_s, adding(0, 3.0, 50)(time_s, pose))

        merged = merge(SHIP.readings(POSE, 110, fault=faults))
        whole, cut = TensionEstimator(OC4, dynamic=True), TensionEstimator(OC4, dynamic=True)
        for estimator in (whole, cut):
            estimator.set_lost(frozenset({2}), 44.44)
        edges = np.cumsum(np.random.default_rng(0).integers(1, 8, 400))
        edges = [0, *edges[edges < len(merged.motion)]]
        parts = [feed(cut, merged, *span) for span in zip(edges, [*edges[1:], None], strict=True)]
        ours, expected = joined([*parts, cut.finish()]), run(whole, merged)
        assert ours.loads.time_s.tolist() == merged.motion.time_s.tolist()
        assert ours.seen_s.tolist() == expected.seen_s.tolist()
        np.testing.assert_array_equal(ours.motion[channels.SURGE], merged.motion[channels.SURGE])
        for name, column in expected.loads.columns.items():
            np.testing.assert_allclose(ours.loads[name], column, rtol=1e-7, err_msg=name)

    def test_a_row_rests_on_less_than_three_seconds_of_later_ones(self, merged):
        whole, head = (run(TensionEstimator(OC4, True), merged.rows(slice(n))).loads for n in (None, 1000))
        np.testing.assert_array_equal(per_line(head, OC4)[:, :971], per_line(whole, OC4)[:, :971])

    @pytest.mark.parametrize(("dynamic", "columns"), [(False, "channels.POSE"), (True, "[channels.HEAVE]")])
    def test_numba_is_not_imported_until_it_is_of_use(self, dynamic, columns):
        script = f"""
import sys
import numpy as np
from estimation import channels
from estimation.mooring.tension.estimator import TensionEstimator
from estimation.motion.merged import MergedMotion
from estimation.series import Series
from storage.site import load_preset
time_s = np.arange(9.0)
motion = Series(time_s, dict.fromkeys({columns}, time_s / 100))
estimator = TensionEstimator(load_preset("oc4-turbine").mooring, {dynamic})
assert len(estimator.update(MergedMotion(motion, motion, time_s, time_s > 0), 99.0).loads) == 9
estimator.status(), estimator.shapes()
assert "numba" not in sys.modules
"""
        subprocess.run([sys.executable, "-c", script], check=True)


@pytest.mark.parametrize("sensors", [Sensors(), SHIP], ids=["10 Hz", "1 Hz"])
class TestFaults:
    @pytest.mark.parametrize(
        "fault",
        [
            adding(0, 3.0, 90, 90.05),
            adding(0, 1.0),
            adding(1, 4.0),
            adding(0, 3.0, 90, 105),
            adding(2, 0.35),
            adding(5, 0.04),
            adding(slice(None), np.nan, 90, 91.5),
        ],
        ids=["spike", "jump", "jump in sway", "jump and back", "heave", "heading", "short gap"],
    )
    def test_a_spike_a_jump_or_a_short_gap_gives_no_load(self, sensors, fault, truth):
        loads = between(estimate(OC4, sensors.readings(POSE, 125, fault=fault)).loads, 80, 119)
        assert (loads["line_model"] == 2).all()
        assert np.abs(errors_N(loads, truth, OC4)).max() < 35e3

    @pytest.mark.parametrize(
        "fault",
        [
            adding(0, 20.0, 90, 110),
            adding(slice(2), np.nan, 90, 97),
            adding(slice(None), np.nan, 90, 110),
            adding(2, np.nan, 90, 100),
            lambda t, pose: (
                pose
                + np.random.default_rng(1).normal(0, 0.6, pose.shape)
                * np.outer(abs(t - 95) < 10, [1, 1, 0, 0, 0, 0])
            ),
        ],
        ids=["gross jump and back", "no position", "silence", "no heave", "noise"],
    )
    def test_worse_faults_cost_no_more_than_the_catenary_misses(self, sensors, fault, truth, missed_N):
        loads = between(estimate(OC4, sensors.readings(POSE, DURATION_S, fault=fault)).loads, 80, 176)
        assert np.nanmax(np.abs(errors_N(loads, truth, OC4))) < 1.2 * missed_N
        assert loads["line_model"][-1] == 2


class TestStatus:
    def test_it_is_good_only_when_dynamic_and_healthy(self):
        assert status_after(Sensors().readings(POSE, 50)).quality is Quality.GOOD
        assert status_after(Sensors().readings(POSE, 20)).quality is Quality.WARMING_UP
        assert status_after(Sensors().readings(POSE, 50), dynamic=False).quality is Quality.WARMING_UP

    @pytest.mark.parametrize(
        ("sensors", "fault", "words"),
        [
            (Sensors(), adding(0, 2.0, 50), "position reading jumped"),
            (Sensors(), adding(2, np.nan, 0), "No heave"),
            (Sensors(), adding(5, np.nan, 0), "No heading"),
            (replace(SHIP, gnss_noise_m=1.0), adding(0, 0.0), "noisy"),
            (replace(SHIP, gnss_hz=0.26), adding(0, 0.0), "slow"),
        ],
    )
    def test_it_says_what_is_wrong(self, sensors, fault, words):
        status = status_after(sensors.readings(POSE, 70, fault=fault))
        assert status.quality is Quality.DEGRADED
        assert words in status.reason

    @pytest.mark.parametrize("fault", [adding(1, np.nan, 0), adding(0, 900.0, 0)])
    def test_no_position_or_one_beyond_the_lines_gives_no_loads(self, fault):
        sent = Sensors().readings(POSE, 10, fault=fault)
        loads = estimate(OC4, sent).loads
        assert np.isnan([*per_line(loads, OC4), loads["line_model"], loads[channels.tension_sd(1)]]).all()
        assert status_after(sent).quality is Quality.UNAVAILABLE


class TestChanges:
    def test_dynamics_come_in_without_a_step(self, merged, truth, missed_N):
        estimator = TensionEstimator(OC4, dynamic=False)
        before = feed(estimator, merged, 0, 500)
        estimator.enable_dynamics()
        loads = joined([before, feed(estimator, merged, 500, None)]).loads
        assert loads["line_model"][[500, -1]].tolist() == [1, 2]
        assert np.abs(errors_N(loads, truth, OC4)).max() < 1.1 * missed_N
        catenary = run(TensionEstimator(OC4, dynamic=False), merged).loads
        ours, plain = (np.abs(np.diff(errors_N(between(s, 51, 176), truth, OC4))) for s in (loads, catenary))
        assert ours.max() < plain.max()

    @pytest.mark.parametrize("dynamic", [True, False])
    def test_a_lost_line_carries_nothing_until_it_is_put_back(self, merged, dynamic):
        estimator = TensionEstimator(OC4, dynamic)
        estimator.set_lost(frozenset({1}), 60.0)
        estimator.set_lost(frozenset(), 90.0)
        loads, intact = (run(e, merged).loads for e in (estimator, TensionEstimator(OC4, dynamic)))
        lost = (loads.time_s >= 60) & (loads.time_s < 90)
        np.testing.assert_array_equal(loads[channels.tension(2)] == 0, lost)
        np.testing.assert_allclose(loads[channels.tension(1)], intact[channels.tension(1)], rtol=1e-5)
        assert (loads["mooring_fx_N"] - intact["mooring_fx_N"])[lost].min() > 5e5

    def test_a_new_length_gives_its_own_loads_at_once(self, merged, missed_N):
        longer = replace(OC4, lines=tuple(line.with_length(line.length_m + 5) for line in OC4.lines))
        estimator = TensionEstimator(OC4, dynamic=True)
        feed(estimator, merged, 0, 900)
        estimator.set_mooring(longer)
        loads = feed(estimator, merged, 900, None).loads
        assert np.abs(errors_N(loads, trial.true_loads(longer, POSE, DURATION_S), longer)).max() < missed_N
        assert estimator.is_dynamic

    def test_lines_that_cannot_be_solved_give_way_to_the_catenary(self, merged, monkeypatch):
        def unsolved(self, time_s, pose, rate):
            return Series(time_s, {})

        monkeypatch.setattr(DynamicMooring, "advance", unsolved)
        estimator = TensionEstimator(OC4, dynamic=True)
        final = run(estimator, merged)
        np.testing.assert_allclose(
            per_line(final.loads, OC4), per_line(QuasiStaticMooring(OC4).loads(final.pose), OC4)
        )
        assert "could not be solved" in estimator.status().reason

    @pytest.mark.parametrize("dynamic", [True, False])
    def test_shapes_end_at_the_anchors_and_a_lost_line_has_none(self, merged, dynamic):
        estimator = TensionEstimator(OC4, dynamic)
        estimator.set_lost(frozenset({0}), 0.0)
        feed(estimator, merged, 0, 500)
        lost, *kept = estimator.shapes()
        assert np.isnan(lost).all()
        np.testing.assert_allclose([s[-1] for s in kept], [line.anchor_m for line in OC4.lines[1:]], atol=0.1)
