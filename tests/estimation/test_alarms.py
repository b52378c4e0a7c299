from estimation.alarms import AlarmBoard, Condition
from estimation.records import Priority


def true(time_s, tag="a", priority=Priority.HIGH):
    return Condition(time_s, tag, True, priority, f"{tag} is wrong")


def names(events):
    return [event.event for event in events]


def test_a_condition_that_stays_true_raises_once():
    board = AlarmBoard()
    assert names(board.apply([true(1), true(2), true(3)])) == ["raised"]


def test_an_alarm_that_clears_unseen_stays_listed_until_it_is_acknowledged():
    board = AlarmBoard()
    assert names(board.apply([true(1), Condition(2, "a", False)])) == ["raised", "cleared"]
    assert [(alarm.active, alarm.acknowledged) for alarm in board.alarms] == [(False, False)]
    assert names(board.acknowledge("a", 1, 3)) == ["acknowledged"]
    assert board.alarms == ()


def test_an_acknowledged_alarm_stays_listed_until_it_clears():
    board = AlarmBoard()
    board.apply([true(1)])
    board.acknowledge("a", 1, 2)
    assert [(alarm.active, alarm.acknowledged) for alarm in board.alarms] == [(True, True)]
    board.apply([Condition(3, "a", False)])
    assert board.alarms == ()


def test_acknowledging_an_earlier_occurrence_leaves_the_new_one_unacknowledged():
    board = AlarmBoard()
    board.apply([true(1), Condition(2, "a", False), true(3)])
    assert board.acknowledge("a", 1, 4) == ()
    assert not board.alarms[0].acknowledged


def test_unacknowledged_alarms_come_first_and_then_the_higher_priority():
    board = AlarmBoard()
    board.apply([true(1, "seen"), true(2, "high"), true(3, "low", Priority.LOW)])
    board.acknowledge("seen", 1, 4)
    assert [alarm.tag for alarm in board.alarms] == ["high", "low", "seen"]
