import json

import numpy as np

from estimation.alarms import State
from estimation.alarms.rates import FLOOD, rates
from estimation.engine import Engine
from estimation.heave.outlook import Decision
from estimation.operator_requests import Shelve, TakeOutOfService
from estimation.past import Past
from storage.site import load_preset
from tests import storm
from tests.seas import irregular, pose_readings

TURBINE = load_preset("oc4-turbine")
OUTSIDE_M = TURBINE.mooring.offset_warning_m + 1


def play(engine, from_s, to_s, **columns):
    time_s = np.arange(from_s, to_s, 0.5)
    return engine.step(pose_readings(time_s, heave_m=irregular(time_s, 0.1), **columns), time_s[-1])


def restarted(records, now_s):
    engine = Engine(TURBINE, now_s, dynamic=False)
    engine.resume(Past(states=json.loads(json.dumps({"alarms": records.states["alarms"]}))))
    return engine


def told(records, tag):
    return [(event.event, round(event.time_s, -1)) for event in records.alarms if event.tag == tag]


def test_setting_a_dead_feed_aside_leaves_no_data():
    engine = Engine(TURBINE, 0.0, dynamic=False)
    play(engine, 0, 400)
    assert engine.snapshot().heave.decision is Decision.GO
    engine.step([], 420.0)
    for request in (Shelve("feed_stale", 900, "why"), TakeOutOfService("feed_stale", "why")):
        assert engine.handle(request).states["alarms"]
        engine.step([], 430.0)
        snapshot = engine.snapshot()
        assert (snapshot.alarms, snapshot.heave.decision) == ((), Decision.NO_DATA)


def test_a_passed_limit_stands_through_a_restart_and_a_dead_feed_until_it_is_seen_to_ease():
    engine = restarted(play(Engine(TURBINE, 0.0, dynamic=False), 0, 20, surge_m=OUTSIDE_M), 100.0)
    assert told(engine.step([], 2000.0), "offset_warning") == []
    assert told(play(engine, 2000, 2020, surge_m=OUTSIDE_M), "offset_warning") == []
    engine = restarted(engine.handle(Shelve("offset_warning", 7200, "why")), 3000.0)
    assert told(play(engine, 3000, 3620), "offset_warning") == [("cleared", 3600)]
    assert [alarm.state for alarm in engine.snapshot().alarms_aside] == [State.SHELVED]


def test_a_sensor_alarm_stands_after_a_restart_only_if_the_sensor_is_still_dead():
    engine = Engine(TURBINE, 0.0, dynamic=False)
    play(engine, 0, 5, wind_mps=9.0)
    before = play(engine, 5, 70)
    assert told(before, "wind_stale") == [("raised", 60)]
    assert play(restarted(before, 100.0), 100, 200).alarms == ()
    assert told(play(restarted(before, 100.0), 100, 200, wind_mps=9.0), "wind_stale") == [("cleared", 170)]


def test_a_short_storm_gives_no_flood_or_chatter_and_hides_no_limit():
    events, loads = storm.play(TURBINE, storm.simulate(TURBINE, storm.PEAKS["oc4-turbine"], 2700))
    passed = storm.passed_limits(TURBINE, loads)
    assert {"offset_high", "tension_high_2"} <= passed.keys()
    assert storm.hidden(passed, events) == []
    assert storm.hidden(passed, [event for event in events if event.tag != "offset_high"])
    assert storm.chattering(events) == []
    raised = [event for event in events if event.event == "raised"]
    assert rates([event.time_s for event in raised], 2700, 3000).peak <= FLOOD
    assert {event.tag for event in raised if event.tag.endswith("stale")} == {"feed_stale"}
