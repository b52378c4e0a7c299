import threading
import time
from types import SimpleNamespace

import pytest

from desktop.running import turns
from desktop.running.turns import Turns


@pytest.fixture
def clock(monkeypatch):
    now = SimpleNamespace(s=1000.0)
    monkeypatch.setattr(turns, "time", SimpleNamespace(monotonic=lambda: now.s))
    return now


def test_heavy_work_is_one_engines_at_a_time(clock):
    site = Turns()
    assert site.take("T01")
    assert not site.take("T02")
    site.give_back("T02")
    assert site.is_held_by("T01")
    site.give_back("T01")
    assert site.take("T02")


def test_a_turn_that_is_never_given_back_runs_out(clock):
    site = Turns()
    site.take("T01")
    clock.s += 60
    assert site.take("T02")
    assert not site.is_held_by("T01")


def test_a_rest_follows_heavy_work_in_proportion_to_it(clock):
    site = Turns()
    site.take("T01", rest_share=0.5)
    clock.s += 2.0
    site.give_back("T01")
    clock.s += 0.9
    assert not site.take("T02")
    clock.s += 0.2
    assert site.take("T02")


def test_steps_never_overlap():
    site, inside, most = Turns(), [], []

    def engine():
        for _ in range(10):
            with site.stepping():
                inside.append(1)
                time.sleep(0.001)
                most.append(len(inside))
                inside.pop()

    threads = [threading.Thread(target=engine) for _ in range(5)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join(30)
    assert most == [1] * 50


def test_an_engine_that_hangs_in_its_step_lets_the_next_one_by():
    site, stepped = Turns(), threading.Event()

    def engine():
        with site.stepping():
            stepped.set()

    with site.stepping():
        threading.Thread(target=engine, daemon=True).start()
        assert stepped.wait(30)
