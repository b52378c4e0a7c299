import math
from dataclasses import replace

import numpy as np
import pytest

from estimation.channels import DYNAMIC_MODEL
from estimation.engine import Engine
from estimation.heave.outlook import Decision
from estimation.motion.merger import MotionMerger
from estimation.series import Series
from estimation.unit import Mount
from storage.site import load_preset
from tests.estimation.motion.test_merger import PLACED, RIG, fixes, merge
from tests.seas import in_arrival_order, irregular, readings

TIME_S = np.arange(0, 90, 0.1)
BARE = replace(RIG, mooring=None, twin=None, well=None)


def sensor(name, time_s=TIME_S, delay_s=0.0, gain=1.0, level_m=0.0, sd=0.5, **columns):
    heave_m = (gain * irregular(time_s - delay_s, sd) + level_m).round(2)
    return readings(time_s + (0.03 if name == "B" else 0.0), name, heave_m=heave_m, **columns)


def failing(how, stream, from_s):
    random = np.random.default_rng(0)
    held = next(r.values for r in stream if r.time_s >= from_s)
    spoil = {
        "silent": lambda r: None,
        "not valid": lambda r: replace(r, values={}, invalid=frozenset({"heave_m"})),
        "impossible": lambda r: replace(r, values={"heave_m": random.uniform(-30, 30)}),
        "stuck": lambda r: replace(r, values=held),
    }[how]
    return [kept for r in stream if (kept := r if r.time_s < from_s else spoil(r))]


def told(merged):
    return [(c.tag, c.active) for c in merged.conditions]


@pytest.mark.parametrize("how", ["silent", "not valid", "impossible", "stuck"])
def test_the_second_takes_over_with_no_step_though_it_has_another_delay_level_and_list(how):
    first = failing(how, sensor("A", roll_rad=0.0), 60.0)
    merged = merge(RIG, first, sensor("B", delay_s=0.2, level_m=0.4, roll_rad=0.01))
    assert told(merged) == [("motion_sensor_lost", True)]
    (alarm,) = merged.conditions
    assert how in alarm.message
    assert alarm.message.endswith("B is in use.")
    assert alarm.time_s < 65
    used = merged.motion.rows(merged.trusted)
    true_speed_mps = np.abs(np.diff(irregular(TIME_S, 0.5))).max() / 0.1
    assert (np.abs(np.diff(used["heave_m"])) <= 1.3 * true_speed_mps * np.diff(used.time_s) + 0.01).all()
    late = used.rows(used.time_s > 68)
    np.testing.assert_allclose(late["heave_m"], irregular(late.time_s - 0.23, 0.5), atol=0.04)
    np.testing.assert_allclose(used["roll_rad"], 0.0, atol=2e-4)


@pytest.mark.parametrize("how", ["silent", "stuck"])
def test_a_take_over_adds_no_load_to_the_dynamic_lines(how):
    def peak_N(*streams):
        engine = Engine(replace(load_preset("oc4-turbine"), twin=None, hull=None), 0.0)
        loads = engine.step(in_arrival_order(*streams), 90.0).streams["mooring"]
        assert loads["line_model"][-1] == DYNAMIC_MODEL
        return loads["tension_2_N"][loads.time_s > 55].max()

    still = dict.fromkeys(("surge_m", "sway_m", "roll_rad", "pitch_rad", "yaw_rad"), 0.0)
    first, second = sensor("A", **still), sensor("B", delay_s=0.2, level_m=0.4, **still)
    assert peak_N(failing(how, first, 60.0), second) == pytest.approx(peak_N(first), rel=0.01)


def test_the_choice_stays_when_the_first_comes_and_goes_and_goes_back_only_when_the_second_fails():
    first = [r for r in sensor("A") if r.time_s < 20 or r.time_s > 50 or r.time_s % 6 > 4]
    stream, merger, used = in_arrival_order(first, sensor("B", TIME_S[:750])), MotionMerger(RIG, 0.0), []
    for reading in stream:
        merger.merge([reading], reading.arrived_s)
        if (feed := merger.measurements(reading.arrived_s)["heave_m"].feed) not in used[-1:]:
            used.append(feed)
    assert used == ["A", "B", "A"]


def test_a_network_that_drops_both_is_one_alarm_and_a_dead_standby_is_noticed():
    heard_s = TIME_S[(TIME_S < 30) | (TIME_S > 40)]
    both = merge(RIG, sensor("A", heard_s), sensor("B", heard_s))
    assert told(both) == [("feed_stale", True), ("feed_stale", False)]
    (alarm,) = merge(RIG, sensor("A"), sensor("B", TIME_S[:300])).conditions
    assert alarm.message == "B is silent. A is in use."


@pytest.mark.parametrize(
    ("sd", "second", "differ"),
    [
        (1.0, {"delay_s": 0.8, "gain": 1.1, "level_m": 0.5}, False),
        (0.015, {"gain": -1.0}, False),
        (0.5, {"gain": -1.0}, True),
        (0.5, {"gain": 0.5}, True),
    ],
)
def test_a_wrong_sign_or_scale_is_an_alarm_but_a_delay_or_a_calm_is_not(sd, second, differ):
    merged = merge(RIG, sensor("A", sd=sd), sensor("B", sd=sd, **second))
    assert told(merged) == [("motion_sensors_differ", True)] * differ


def test_sensors_are_compared_after_their_lever_arms():
    pitch_rad, tilt = irregular(TIME_S, 0.02, seed=3), {"roll_rad": 0.0}
    first = sensor("A", pitch_rad=pitch_rad, **tilt)
    second = sensor("B", level_m=-40 * np.sin(pitch_rad), pitch_rad=pitch_rad, **tilt)
    assert told(merge(replace(RIG, mounts={"B": Mount((40.0, 0.0, 0.0))}), first, second)) == []
    assert told(merge(RIG, first, second)) == [("motion_sensors_differ", True)]


def decisions(stream, block):
    engine = Engine(BARE, 0.0)
    blocks = [stream[start : start + block] for start in range(0, len(stream), block)]
    steps = [engine.step(part, part[-1].arrived_s) for part in blocks]
    rows = Series.concatenate([step.streams["heave"] for step in steps if "heave" in step.streams])
    return rows, [event for step in steps for event in step.alarms], engine.snapshot().heave


def test_there_is_no_go_that_the_other_would_refuse_even_once_it_has_taken_over_whatever_the_blocks():
    time_s = np.arange(0, 330, 0.5)
    low = sensor("A", time_s[:600], sd=0.1)
    assert decisions(low, 9999)[2].decision is Decision.GO
    stream = in_arrival_order(low, sensor("B", time_s, sd=0.9))
    (whole, events, outlook), (cut, cut_events, _) = decisions(stream, 9999), decisions(stream, 7)
    assert (whole["decision"][whole.time_s > 200] == Decision.NO_GO).all()
    assert outlook.decision is Decision.NO_GO
    np.testing.assert_array_equal(cut["decision"], whole["decision"])
    assert cut_events == events


@pytest.mark.parametrize("how", ["silent", "stuck"])
def test_a_go_goes_on_through_a_take_over(how):
    time_s = np.arange(0, 260, 0.2)
    stream = in_arrival_order(
        failing(how, sensor("A", time_s, sd=0.2), 230), sensor("B", time_s, sd=0.2, level_m=1.0)
    )
    rows, events, _ = decisions(stream, 9999)
    assert (rows["decision"][rows.time_s > 200] == Decision.GO).all()
    assert [event.tag for event in events] == ["motion_sensor_lost"]


def test_a_second_receiver_and_gyro_take_over_with_no_step_and_no_gap():
    slow_s, heading_rad = np.arange(-0.5, 90), PLACED.heading_rad
    first = fixes(slow_s[:60], 4.0, 0.0) + readings(slow_s[:60], "Gyro", heading_rad=heading_rad)
    second = [replace(r, feed="GNSS 2") for r in fixes(slow_s + 0.3, 6.0, 0.0)]
    second += readings(slow_s + 0.3, "Gyro 2", heading_rad=heading_rad + math.radians(1))
    merged = merge(PLACED, sensor("A"), first, second)
    assert sorted(told(merged)) == [("gyro_lost", True), ("receiver_lost", True)]
    np.testing.assert_allclose(merged.motion["surge_m"], 4.0, atol=0.11)
    np.testing.assert_allclose(merged.motion["yaw_rad"], 0.0, atol=math.radians(0.06))


def test_receivers_far_apart_are_an_alarm():
    far = [replace(r, feed="GNSS 2") for r in fixes(np.arange(0.3, 90), 30.0, 0.0)]
    assert told(merge(PLACED, sensor("A"), fixes(np.arange(90.0), 4.0, 0.0), far)) == [
        ("receivers_differ", True)
    ]


@pytest.mark.parametrize(
    ("dying", "raised"),
    [("GNSS", "position_stale"), ("Gyro", "heading_stale"), ("A GNSS Gyro", "feed_stale")],
)
def test_a_silent_sensor_is_one_alarm_within_five_seconds(dying, raised):
    slow_s = np.arange(20.0)
    gyro = readings(slow_s, "Gyro", heading_rad=PLACED.heading_rad)
    stream = in_arrival_order(sensor("A", TIME_S[:200]), fixes(slow_s, 0.0, 0.0), gyro)
    heard = [r for r in stream if r.time_s < 10.95 or r.feed not in dying.split()]
    events = Engine(replace(PLACED, twin=None), 0.0, dynamic=False).step(heard, 20.0).alarms
    assert [(e.tag, e.time_s < 15) for e in events if e.event == "raised"] == [(raised, True)]
