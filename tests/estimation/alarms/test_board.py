import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from estimation.alarms import Condition, State
from estimation.alarms.board import AlarmBoard
from estimation.alarms.rates import rates
from estimation.alarms.transitions import alarms_at
from estimation.operator_requests import Acknowledge, Reinstate, Shelve, TakeOutOfService
from estimation.records import Priority

HIGH, WARNING = "tension_high_1", "tension_warning_1"
URGENT = ("a", HIGH, "feed_stale", "line_failure_1", "offset_high")


def on(time_s, tag="a"):
    priority = Priority.HIGH if tag in URGENT else Priority.MEDIUM
    return Condition(time_s, tag, True, priority, f"{tag} is wrong")


def off(time_s, tag="a"):
    return Condition(time_s, tag, False)


def told(events):
    return [(event.time_s, event.tag, event.event) for event in events]


def raised(events):
    return [event.tag for event in events if event.event == "raised"]


def states(board):
    return {alarm.tag: alarm.state for alarm in (*board.alarms, *board.set_aside)}


def board_with(*conditions):
    board = AlarmBoard()
    board.apply(conditions, conditions[-1].time_s)
    return board


def restarted(board, now_s):
    again = AlarmBoard()
    again.restore(json.loads(json.dumps(board.take_states())))
    again.doubt((), now_s)
    return again


@pytest.mark.parametrize(
    ("steps", "state"),
    [
        ("on", State.UNACKNOWLEDGED),
        ("on ack", State.ACKNOWLEDGED),
        ("on off", State.RETURNED),
        ("on off on", State.UNACKNOWLEDGED),
        ("on ack off", State.NORMAL),
        ("on off ack", State.NORMAL),
        ("on shelve off on", State.SHELVED),
        ("on ack shelve back", State.UNACKNOWLEDGED),
        ("on shelve off back", State.NORMAL),
        ("on out off on", State.OUT_OF_SERVICE),
        ("on ack out back", State.UNACKNOWLEDGED),
    ],
)
def test_states_follow_isa_18_2(steps, state):
    board = AlarmBoard()
    requests = {
        "ack": Acknowledge("a", 0),
        "shelve": Shelve("a", 60, "why"),
        "out": TakeOutOfService("a", "why"),
        "back": Reinstate("a"),
    }
    for time_s, step in enumerate(steps.split()):
        if step in requests:
            events, actions = board.handle(requests[step], time_s)
            assert events
            assert len(actions) == 1
        else:
            board.apply([on(time_s) if step == "on" else off(time_s)], time_s)
    assert states(board).get("a", State.NORMAL) is state


def test_a_condition_that_stays_true_raises_once():
    assert told(AlarmBoard().apply([on(1), on(2), on(3)], 3)) == [(1, "a", "raised")]


def test_acknowledging_an_earlier_occurrence_leaves_the_new_one_unacknowledged():
    assert board_with(on(1), off(2), on(3)).handle(Acknowledge("a", 1), 4) == ((), ())


def test_unacknowledged_alarms_come_first_and_then_the_higher_priority():
    board = board_with(on(1, HIGH), on(2, "a"), on(3, "b"))
    board.handle(Acknowledge(HIGH, 1), 4)
    assert [alarm.tag for alarm in board.alarms] == ["a", "b", HIGH]


def test_a_shelf_is_capped_and_its_alarm_comes_back_unacknowledged_on_time():
    board = board_with(on(0))
    board.handle(Acknowledge("a", 0), 1)
    (event,), (action,) = board.handle(Shelve("a", 1e6, " Crane lift "), 10)
    assert event.message == "Shelved for 1 h: Crane lift"
    assert (action.kind, action.message) == ("shelve", "A. Shelved for 1 h: Crane lift")
    assert told(board.apply([], 9000)) == [(3610, "a", "unshelved"), (3610, "a", "raised")]
    assert states(board) == {"a": State.UNACKNOWLEDGED}


@pytest.mark.parametrize(
    "asked",
    [Shelve("a", 60, " "), Shelve("a", np.nan, "why"), TakeOutOfService("a", ""), Shelve("b", 60, "why")],
)
def test_nothing_is_set_aside_without_a_reason_a_time_and_an_alarm(asked):
    assert board_with(on(0)).handle(asked, 1) == ((), ())


def test_a_limit_passed_while_shelved_is_logged_but_not_raised():
    board = board_with(on(0), off(1))
    board.handle(Shelve("a", 60, "why"), 2)
    assert told(board.apply([on(5)], 6)) == [(5, "a", "withheld")]


def test_shelving_the_warning_does_not_hide_the_alarm_level():
    board = board_with(on(0, WARNING))
    board.handle(Shelve(WARNING, 600, "why"), 1)
    assert raised(board.apply([on(5, HIGH)], 5)) == [HIGH]


def test_an_alarm_level_out_of_service_does_not_take_the_warning_with_it():
    board = board_with(on(0, HIGH), off(1, HIGH))
    board.handle(TakeOutOfService(HIGH, "why"), 2)
    board.apply([on(5, WARNING), on(6, HIGH)], 7)
    assert states(board)[WARNING] is State.UNACKNOWLEDGED


def test_a_peak_through_both_levels_is_one_alarm_and_its_easing_is_no_new_one():
    board = AlarmBoard()
    assert raised(board.apply([on(0, WARNING), on(0, HIGH)], 0)) == [HIGH]
    board.handle(Acknowledge(HIGH, 0), 1)
    assert raised(board.apply([off(700, HIGH)], 800)) == []
    assert states(board) == {WARNING: State.ACKNOWLEDGED}


def test_a_dead_feed_is_one_alarm_though_its_sensors_go_and_return_in_any_order():
    starts = {"heading_stale": 2.2, "position_stale": 2.9, "feed_stale": 3, "wind_stale": 60}
    ends = {"feed_stale": 100, "heading_stale": 102, "position_stale": 103, "wind_stale": 110}
    conditions = [on(s, tag) for tag, s in starts.items()] + [off(s, tag) for tag, s in ends.items()]
    assert raised(AlarmBoard().apply(conditions, 500)) == ["feed_stale"]


def test_a_sensor_that_stays_dead_or_dies_by_itself_has_its_own_alarm():
    stays = [on(3, "feed_stale"), on(4, "position_stale"), off(100, "feed_stale")]
    assert told(AlarmBoard().apply(stays, 500))[-1] == (115, "position_stale", "raised")
    later = [on(3, "feed_stale"), on(400, "position_stale")]
    assert raised(AlarmBoard().apply(later, 500)) == ["feed_stale", "position_stale"]


def test_a_broken_line_gives_no_shower_and_hides_no_other_line_or_alarm_circle():
    board = board_with(on(0, "load_cell_lost_1"), on(5, WARNING), on(20, "line_failure_1"))
    following = [on(40, "offset_warning"), on(50, "line_slack_2"), on(60, "tension_warning_3")]
    board.apply([*following, on(70, "offset_high")], 80)
    assert [alarm.tag for alarm in board.alarms] == ["line_failure_1", "offset_high", "tension_warning_3"]


def test_a_flapping_feed_is_raised_twice_and_clears_five_minutes_after_it_settles():
    flaps = [c for s in range(0, 600, 12) for c in (on(s, "feed_stale"), off(s + 4, "feed_stale"))]
    events = AlarmBoard().apply(flaps, 2000)
    assert [(e.time_s, e.event) for e in events] == [
        (0, "raised"),
        (4, "cleared"),
        (12, "raised"),
        (892, "cleared"),
    ]


def test_every_state_and_the_log_survive_a_restart_and_nothing_is_raised_twice():
    tags = ("a", "b", "c", "d", HIGH, WARNING)
    board = board_with(*(on(0, tag) for tag in tags), on(0, "e"), off(1, "e"))
    for request in (Acknowledge("b", 0), Shelve("c", 900, "why"), TakeOutOfService("d", "why")):
        board.handle(request, 2)
    again = restarted(board, 100)
    assert again.apply([on(101, tag) for tag in tags], 800) == ()
    assert (again.alarms, set(again.set_aside), again.log) == (board.alarms, set(board.set_aside), board.log)
    assert len(set(states(again).values())) == 6
    assert told(again.apply([], 10_000)) == [(902, "c", "unshelved"), (902, "c", "raised")]


def test_a_restored_alarm_clears_only_once_its_watch_has_had_the_data_to_find_it():
    again = restarted(board_with(on(0, "fatigue_high_1"), on(0, "feed_stale")), 100)
    events = again.apply([on(103, "feed_stale"), off(5000, "feed_stale")], 9000)
    assert told(events) == [(5000, "feed_stale", "cleared"), (5060, "fatigue_high_1", "cleared")]


@pytest.mark.parametrize("state", [7, {}, {"alarms": [{"tag": "a"}], "events": [], "raised_s": []}])
def test_a_damaged_state_is_passed_over(state):
    board = AlarmBoard()
    board.restore({"alarms": state})
    assert raised(board.apply([on(0)], 0)) == ["a"]


TAGS = st.sampled_from([HIGH, WARNING, "line_failure_1", "feed_stale", "position_stale", "heading_stale"])
STEPS = st.lists(st.tuples(st.sampled_from([0.5, 3, 20, 400]), TAGS, st.integers(0, 7)), max_size=40)


@given(STEPS)
def test_the_stored_events_tell_the_states_at_any_time_however_often_the_board_was_asked(steps):
    board, busy, events, busy_events, seen, now_s = AlarmBoard(), AlarmBoard(), [], [], {}, 0.0
    for wait_s, tag, choice in steps:
        busy_events += busy.apply([], now_s + wait_s / 2)
        now_s += wait_s
        raised_s = next((alarm.raised_s for alarm in board.alarms if alarm.tag == tag), 0)
        asked = [Acknowledge(tag, raised_s), Shelve(tag, 60, "x"), TakeOutOfService(tag, "x"), Reinstate(tag)]
        for each, log in ((board, events), (busy, busy_events)):
            if choice < 4:
                log += each.handle(asked[choice], now_s)[0]
            else:
                log += each.apply([on(now_s, tag) if choice < 7 else off(now_s, tag)], now_s)
            log += each.apply([], now_s + 0.1)
        seen[now_s] = states(board)
    assert events == busy_events
    for time_s, expected in seen.items():
        assert {alarm.tag: alarm.state for alarm in alarms_at(events, time_s)} == expected


def test_the_worst_ten_minutes_are_found_across_the_edge_of_a_period():
    found = rates([-5, 590, 595, 605, 610, 1500], to_s=1800, span_s=1800)
    assert (found.counts, found.peak) == ((2, 2, 1), 4)
