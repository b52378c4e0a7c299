import pytest

from desktop.clock import SteadyClock


def clock_with_dials():
    dials = {"wall": 1000.0, "monotonic": 5.0}
    return SteadyClock(lambda: dials["wall"], lambda: dials["monotonic"]), dials


def test_a_clock_set_forward_is_followed_at_once():
    clock, dials = clock_with_dials()
    dials.update(wall=5000.0, monotonic=6.0)
    assert clock() == 5000.0


def test_a_clock_set_back_slows_time_a_little_until_the_two_agree():
    clock, dials = clock_with_dials()
    dials.update(wall=1000.0 - 60 + 10, monotonic=15.0)
    assert clock() == pytest.approx(1009.9)
    dials.update(wall=1000.0 - 60 + 10_000, monotonic=10_005.0)
    assert clock() == dials["wall"]
