import pytest

from desktop.running.clock import SteadyClock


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


NOW_S, YEAR_S = 1.8e9, 31_557_600.0


@pytest.mark.parametrize("step_s", [3 * YEAR_S, -3 * YEAR_S])
def test_a_step_of_years_is_not_followed_and_leaves_no_trace_once_corrected(step_s):
    dials = {"wall": NOW_S, "monotonic": 5.0}
    clock = SteadyClock(lambda: dials["wall"], lambda: dials["monotonic"])
    dials.update(wall=NOW_S + 9000 + step_s, monotonic=9005.0)
    assert clock() == pytest.approx(NOW_S + 9000, abs=1e-3)
    assert "3 years" in clock.condition().message
    dials.update(wall=NOW_S + 9100, monotonic=9105.0)
    assert clock() == pytest.approx(NOW_S + 9100, abs=1e-3)
    dials.update(wall=NOW_S + 9200, monotonic=9205.0)
    assert not clock.condition().active


def test_a_computer_that_started_without_the_date_is_followed_when_it_learns_it():
    clock, dials = clock_with_dials()
    dials.update(wall=NOW_S, monotonic=6.0)
    assert clock() == pytest.approx(NOW_S, abs=1e-3)
