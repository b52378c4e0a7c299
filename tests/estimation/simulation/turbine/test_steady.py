import math
from dataclasses import replace

import numpy as np
import pytest

from estimation.hull import AIR_KG_PER_M3
from estimation.simulation.turbine.polar import lift_and_drag
from tests.estimation.simulation.turbine.stand import nrel, steady_curve, windmoor


def test_thrust_and_power_are_within_five_per_cent_of_openfast_at_every_wind(shared_data):
    theirs = np.genfromtxt(shared_data / "oc4" / "rotor_curve_steady.csv.gz", delimiter=",", names=True)
    ours = steady_curve(nrel(), theirs["wind_mps"])
    assert ours.thrust_N == pytest.approx(theirs["thrust_N"], rel=0.05)
    assert ours.power_W == pytest.approx(theirs["generator_power_W"], rel=0.05)
    assert ours.rotor_radps * 30 / math.pi == pytest.approx(theirs["rotor_rpm"], rel=0.01)
    assert np.degrees(ours.blade_pitch_rad) == pytest.approx(theirs["blade_pitch_deg"], abs=0.5)


def test_windmoor_reaches_12_MW_and_its_greatest_thrust_at_its_rated_wind():
    curve = steady_curve(windmoor(), np.arange(4.0, 25.01, 0.1))
    assert curve.wind_mps[curve.thrust_N.argmax()] == pytest.approx(10.6, abs=0.15)
    rated = curve.wind_mps > 10.65
    assert curve.power_W[rated] == pytest.approx(12e6, rel=0.002)
    assert curve.rotor_radps[rated] * 30 / math.pi == pytest.approx(7.8, rel=0.002)
    assert curve.power_W[curve.wind_mps < 10.45].max() < 11.8e6


@pytest.mark.parametrize("design", [nrel, windmoor])
def test_no_rotor_beats_the_ideal_disc_of_the_same_thrust(design):
    turbine = design()
    curve = steady_curve(turbine, np.arange(7.0, 25.0))
    pressure_N = AIR_KG_PER_M3 / 2 * math.pi * turbine.radius_m**2 * curve.wind_mps**2
    through_mps = curve.wind_mps * (1 + np.sqrt(1 - curve.thrust_N / pressure_N)) / 2
    assert (curve.torque_Nm * curve.rotor_radps < curve.thrust_N * through_mps).all()


def test_outside_its_limits_it_idles_with_a_drag_that_goes_with_the_winds_square():
    curve = steady_curve(nrel(), np.array([0.0, 2.0, 26.0, 52.0]))
    assert (curve.power_W == 0).all()
    assert curve.blade_pitch_rad == pytest.approx(math.pi / 2)
    assert curve.thrust_N[0] == 0
    assert curve.thrust_N[3] == pytest.approx(4 * curve.thrust_N[2])
    assert 0 < curve.thrust_N[2] < 0.1 * steady_curve(nrel(), np.array([25.0])).thrust_N[0]


def test_a_light_drivetrain_settles_at_the_same_points():
    wind_mps = np.array([5.0, 9.0, 40.0])
    light = replace(nrel(), inertia_kgm2=nrel().inertia_kgm2 / 8, cut_out_mps=12.0)
    assert steady_curve(light, wind_mps).thrust_N == pytest.approx(
        steady_curve(nrel(), wind_mps).thrust_N, 0.02
    )


def test_a_polar_has_its_slope_and_drags_and_closes_on_itself():
    aerofoil = nrel().stations[-1].aerofoil
    angles_rad = np.array(
        [aerofoil.zero_lift_rad + 0.01, 0, aerofoil.stall_rad, math.pi / 2, math.pi, -math.pi]
    )
    lift, drag = lift_and_drag(aerofoil, angles_rad)
    assert lift[0] == pytest.approx(0.01 * aerofoil.lift_slope_per_rad)
    assert drag[1:4] == pytest.approx([aerofoil.least_drag, aerofoil.stall_drag, aerofoil.broadside_drag])
    assert lift[3:] == pytest.approx(0, abs=1e-12)
    assert drag[4] == drag[5]
