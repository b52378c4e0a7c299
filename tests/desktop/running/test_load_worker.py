import threading
import time
from contextlib import ExitStack
from dataclasses import replace

import numpy as np
import pytest

from desktop.running.load_worker import LoadWorker
from desktop.running.unit_worker import UnitWorker
from estimation.quality import Quality
from tests.estimation.load_forecast.made_up import TURBINE, weather
from tests.estimation.windows.forecasts import START


def wait_for(condition, timeout_s=180):
    end_s = time.monotonic() + timeout_s
    while not condition():
        assert time.monotonic() < end_s
        time.sleep(0.05)


@pytest.fixture
def site():
    with ExitStack() as stack:

        def start(units, hours, ready):
            engines = [UnitWorker(unit, lambda: START, None) for unit in units]
            for engine in engines:
                engine.post(hours)
                engine.start()
                stack.callback(engine.stop)
            worker = LoadWorker(engines, [ready])
            worker.start()
            stack.callback(worker.stop)
            return worker, engines

        yield start


def test_one_units_failure_is_shown_and_the_next_unit_still_gets_its_forecast(site):
    ready = threading.Event()
    ready.set()
    faulty = replace(TURBINE, floater=replace(TURBINE.floater, mass=np.zeros((2, 2))))
    _, (failing, sound) = site([faulty, TURBINE], weather([3, 3], 10), ready)
    wait_for(lambda: sound.latest().loads_ahead.status.quality is Quality.GOOD)
    assert len(sound.latest().loads_ahead.forecast.moored.hours) == 2
    assert "failed" in failing.latest().loads_ahead.status.reason


def test_it_does_nothing_until_the_console_is_up_and_stops_at_once(site):
    worker, (engine,) = site([TURBINE], weather([3], 10), threading.Event())
    wait_for(lambda: engine.latest().load_job is not None)
    worker.stop()
    assert engine.latest().loads_ahead.forecast is None
    assert "load forecast" not in [thread.name for thread in threading.enumerate()]
