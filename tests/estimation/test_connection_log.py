import json

import numpy as np
import pytest

from estimation.engine import Engine
from estimation.heave.outlook import Decision
from estimation.operator_requests import EndConnection, StartConnection
from estimation.past import Past
from storage.site import load_preset
from tests.seas import irregular, readings

RIG = load_preset("drilling-semi")
TIME_S = np.arange(0, 1000, 0.5)
HEAVE_M = irregular(TIME_S, sd=0.2).round(2)


def feed(engine, from_s, to_s, heave_m=HEAVE_M):
    rows = (from_s < TIME_S) & (to_s >= TIME_S)
    return engine.step(readings(TIME_S[rows], heave_m=heave_m[rows]), to_s)


@pytest.fixture
def engine():
    engine = Engine(RIG, 0.0)
    feed(engine, -1, 700)
    return engine


def test_a_connection_keeps_the_advice_at_its_start_and_the_heave_that_came(engine):
    engine.handle(StartConnection())
    feed(engine, 700, 900, HEAVE_M * np.interp(TIME_S, [700, 760], [1, 6]))
    (document,) = engine.handle(EndConnection()).documents
    (connection,) = engine.snapshot().connections
    assert (connection.start_s, connection.end_s, connection.decision) == (700, 900, Decision.GO)
    came_m = np.abs(HEAVE_M * np.interp(TIME_S, [700, 760], [1, 6]))[1401:1801].max()
    assert connection.largest_heave_m == pytest.approx(came_m, abs=0.01)
    assert connection.passed_limit is True
    assert document.value["largest_heave_m"] == connection.largest_heave_m


def test_a_connection_that_the_sensor_partly_missed_is_not_said_to_have_stayed_inside(engine):
    engine.handle(StartConnection())
    feed(engine, 700, 750)
    feed(engine, 800, 900)
    engine.handle(EndConnection())
    assert engine.snapshot().connections[0].passed_limit is None


def test_a_second_press_of_either_button_logs_nothing(engine):
    assert not engine.handle(EndConnection())
    assert engine.handle(StartConnection())
    assert not engine.handle(StartConnection())


def test_a_connection_outlives_a_restart_with_nothing_counted_twice(engine):
    engine.handle(StartConnection())
    records = feed(engine, 700, 800)
    restarted = Engine(RIG, 800.2)
    restarted.resume(Past(records.streams, json.loads(json.dumps(records.states))))
    feed(restarted, 800, 900)
    restarted.handle(EndConnection())
    (connection,) = restarted.snapshot().connections
    assert (connection.start_s, connection.passed_limit) == (700, False)
    assert connection.seen_s == pytest.approx(200, abs=3)
