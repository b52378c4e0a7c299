import math

import numpy as np
import pytest

from estimation.load_forecast.conditions import step_spread
from tests.estimation.load_forecast.made_up import RIG, TURBINE, weather
from tests.estimation.windows.forecasts import forecast


def spread(hours, unit=TURBINE, heading_rad=0.0, row=0):
    return step_spread(hours, row, unit.floater, heading_rad)


def test_wind_is_raised_to_the_hub_by_the_power_law_and_left_at_ten_metres_on_a_rig():
    assert spread(weather([2], 10)).expected.wind_mps == pytest.approx(10 * 9**0.14, abs=0.13)
    assert spread(weather([2], 10), RIG).expected.wind_mps == 10


def test_weather_from_the_east_runs_to_port_of_a_unit_heading_north_and_aft_of_one_heading_east():
    for heading_deg, towards_deg in ((0, 90), (90, 180)):
        made = spread(weather([2], 10, from_deg=90), heading_rad=math.radians(heading_deg)).expected.weather()
        assert np.degrees([made.wind_towards_rad, made.waves[0].towards_rad]) == pytest.approx(towards_deg)


def test_the_rough_side_of_a_wind_above_rated_is_the_rated_wind():
    found = spread(weather([2], 10))
    assert found.rough.wind_mps == pytest.approx(11.4, abs=0.4)
    assert found.mild.wind_mps > found.expected.wind_mps


def test_a_storm_just_above_cut_out_may_still_find_the_turbine_running():
    found = spread(weather([8], 19.5))
    assert found.expected.wind_mps > 25 >= found.rough.wind_mps


@pytest.mark.parametrize("wind_mps", [math.nan, -1, 999])
def test_an_unknown_wind_is_not_a_calm(wind_mps):
    found = spread(weather([4], wind_mps), RIG)
    assert not found.has_wind
    assert 0.0246 * found.expected.wind_mps**2 == pytest.approx(4, rel=0.05)


def test_any_unknown_direction_leaves_the_way_to_be_chosen():
    assert spread(weather([2], 10), heading_rad=None).expected.towards_rad is None
    assert spread(forecast([2], wind_mps=10, wave_from_rad=1)).expected.towards_rad is None
    assert spread(forecast([2], wind_mps=10, wind_from_rad=1)).expected.towards_rad is None


def test_near_equal_hours_are_the_same_conditions_and_keep_their_height():
    hours = weather([3.01, 3.02], [9.95, 9.98])
    first, second = (spread(hours, row=row).expected for row in (0, 1))
    assert first == second
    assert first.weather().waves[0].spectrum.significant_height_m == pytest.approx(3.01, rel=0.02)
