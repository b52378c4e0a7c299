import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from estimation.motion.geodesy import SiteFrame
from estimation.unit import Position


def at(latitude_deg, longitude_deg):
    return Position(math.radians(latitude_deg), math.radians(longitude_deg))


def test_a_thousandth_of_a_degree_at_60_north_has_the_lengths_of_wgs_84():
    frame = SiteFrame(at(60, 5), heading_rad=0)
    assert frame.offset_m(at(60.001, 5)) == pytest.approx((111.412, 0), abs=0.002)
    assert frame.offset_m(at(60, 5.001)) == pytest.approx((0, -55.800), abs=0.002)


def test_north_is_to_port_of_a_unit_that_heads_east():
    surge_m, sway_m = SiteFrame(at(60, 5), math.radians(90)).offset_m(at(60.001, 5))
    assert (surge_m, sway_m) == pytest.approx((0, 111.412), abs=0.002)


def test_an_offset_across_the_date_line_is_small():
    assert SiteFrame(at(0, 179.9999), math.radians(90)).offset_m(at(0, -179.9999))[0] == pytest.approx(
        22.26, abs=0.01
    )


@given(
    st.floats(-80, 80), st.floats(-180, 180), st.floats(0, 6.28), st.floats(-500, 500), st.floats(-500, 500)
)
def test_position_and_offset_undo_each_other(latitude_deg, longitude_deg, heading_rad, x_m, y_m):
    frame = SiteFrame(at(latitude_deg, longitude_deg), heading_rad)
    assert frame.offset_m(frame.position(x_m, y_m)) == pytest.approx((x_m, y_m), abs=1e-6)
