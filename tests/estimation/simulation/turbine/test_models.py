import cmath
import math
from dataclasses import replace

import numpy as np
import pytest

from estimation.channels import BLADE_PITCH, POWER, ROTOR_SPEED, THRUST
from estimation.simulation.turbine.models import TURBINE_MODELS
from estimation.simulation.turbine.names import DEFAULT, DESCRIPTIONS
from estimation.simulation.wind import steady_wind
from tests.estimation.simulation.turbine.stand import (
    forcing_of,
    gusty,
    held,
    nrel,
    run,
    shaken,
    steady,
    steady_curve,
    thrust_per_speed,
    windmoor,
)

each_model = pytest.mark.parametrize("name", TURBINE_MODELS)


def model(name, design=nrel):
    return TURBINE_MODELS[name](design())


def test_every_model_is_described():
    assert list(DESCRIPTIONS) == list(TURBINE_MODELS)
    assert DEFAULT in TURBINE_MODELS


@each_model
@pytest.mark.parametrize("wind_mps", [2.0, 8.0, 16.0, 25.0, 40.0])
def test_it_starts_at_its_steady_load(name, wind_mps):
    turbine, forcing = model(name, windmoor), steady(wind_mps * cmath.exp(2j), 20)
    expected = turbine.steady_load(np.zeros(6), forcing)
    result = run(turbine, forcing)
    thrust_N = steady_curve(windmoor(), np.array([wind_mps])).thrust_N[0]
    # An idling rotor hardly turns, so its load depends on where the blades stand.
    share = 0.01 if windmoor().runs_in(wind_mps) else 0.15
    assert result[THRUST] == pytest.approx(thrust_N, rel=share)
    slack_N = share * np.linalg.norm(expected[:3])
    assert result["load"].mean(axis=0)[:3] == pytest.approx(expected[:3], abs=slack_N)
    assert result["load"].mean(axis=0)[3:] == pytest.approx(expected[3:], abs=100 * slack_N)


def test_thrust_acts_along_the_leaning_shaft_of_an_off_centre_tower():
    turbine, lean_rad = windmoor(), 0.05
    load = model("disc", windmoor).steady_load(np.array([0, 0, 0, -lean_rad, 0, 0]), steady(8j, 1))
    thrust_N, dip_rad = steady_curve(turbine, np.array([8.0])).thrust_N[0], turbine.tilt_rad + lean_rad
    assert load[:3] == pytest.approx(thrust_N * np.array([0, math.cos(dip_rad), -math.sin(dip_rad)]))
    arm_m = turbine.hub_height_m - turbine.overhang_m * math.sin(turbine.tilt_rad)
    assert load[3] == pytest.approx(-thrust_N * arm_m * math.cos(turbine.tilt_rad))
    assert load[4:] == pytest.approx([-35.2 * load[2], 35.2 * load[1]])


@each_model
def test_results_do_not_depend_on_how_the_steps_are_cut(name):
    forcing = gusty(nrel(), 14, 60).giving_way_to(gusty(nrel(), 8, 60), np.linspace(0, 1, 240))
    forcing.producing[150:170] = 0
    whole = run(model(name), forcing, shaken(4, 0.02, 20))
    turbine, body = model(name), shaken(4, 0.02, 20)
    pieces = [run(turbine, forcing.steps(*cut), body) for cut in ((0, 1), (1, 77), (77, 160), (160, None))]
    for column, values in whole.items():
        assert np.array_equal(np.concatenate([piece[column] for piece in pieces]), values)


@each_model
@pytest.mark.parametrize("wind_mps", [0.0, 3.0, 11.4, 25.0, 60.0])
def test_short_and_long_steps_agree(name, wind_mps):
    short, long = (
        run(model(name), steady(wind_mps, 120, step_s, shear_exponent=0.14), shaken(0, 2.0, 20))[THRUST]
        for step_s in (0.025, 0.5)
    )
    assert long.mean() == pytest.approx(short.mean(), rel=0.02, abs=10)
    assert long.std() == pytest.approx(short.std(), rel=0.1, abs=3e3)


def test_on_a_fixed_tower_the_three_bladed_models_are_one():
    forcing = gusty(nrel(), 13, 100)
    loads, *others = (run(model(name), forcing)["load"] for name in ("loads", "corrected", "rotor"))
    for other in others:
        assert other == pytest.approx(loads, rel=1e-4, abs=100)


@pytest.mark.parametrize("wind_mps", [5, 8, 14, 22])
@pytest.mark.parametrize("period_s", [10, 27, 110])
def test_the_correction_answers_small_motions_as_the_full_rotor_does(wind_mps, period_s):
    corrected, full = (thrust_per_speed(model(name), wind_mps, period_s) for name in ("corrected", "rotor"))
    assert abs(corrected - full) < 0.15 * abs(full)


@pytest.mark.parametrize(("design", "pitch_s", "surge_s"), [(nrel, 27, 114), (windmoor, 31, 267)])
def test_above_rated_the_detuned_controller_damps_pitch_and_feeds_surge(design, pitch_s, surge_s):
    """Kvittem et al., section 2.3.1."""
    assert thrust_per_speed(model("rotor", design), 14, pitch_s).real < 0
    assert thrust_per_speed(model("rotor", design), 14, surge_s).real > 0
    assert thrust_per_speed(model("rotor", design), 8, surge_s).real < 0


@pytest.mark.parametrize(("name", "wind_mps"), [("loads", 8), ("corrected", 11.4), ("corrected", 30)])
def test_motion_changes_nothing_without_the_correction(name, wind_mps):
    forcing = gusty(nrel(), wind_mps, 40)
    assert np.array_equal(
        run(model(name), forcing, shaken(0, 2, 20))[THRUST], run(model(name), forcing)[THRUST]
    )


def test_the_disc_damps_by_twice_its_thrust_over_the_wind():
    thrust_N = steady_curve(nrel(), np.array([18.0])).thrust_N[0]
    assert thrust_per_speed(model("disc"), 18, 27) == pytest.approx(-2 * thrust_N / 18, rel=0.02)


@pytest.mark.parametrize("wind_mps", [23, 46])
def test_only_the_full_rotor_drives_yaw_when_the_tower_is_upwind(wind_mps):
    """Kvittem et al., sections 2.3.2 and 4.2.1."""

    def moment_per_yaw(name, wind):
        yawed = (run(model(name, windmoor), steady(wind, 60), held([0] * 5 + [yaw])) for yaw in (0.1, -0.1))
        return np.subtract(*(result["load"][:, 5].mean() for result in yawed)) / 0.2

    driving = moment_per_yaw("rotor", -wind_mps)
    assert driving > 0 > moment_per_yaw("rotor", wind_mps)
    assert abs(moment_per_yaw("corrected", -wind_mps)) < 0.01 * driving


def test_a_gust_on_one_side_or_shear_pushes_that_side_downwind():
    forcing = steady(8, 20)
    even = run(model("rotor"), forcing)["load"].mean(axis=0)
    sheared = run(model("rotor"), steady(8, 20, shear_exponent=0.14))["load"].mean(axis=0)
    forcing.wind.gradient_per_s[0] = 0.01
    assert run(model("rotor"), forcing)["load"][:, 5].mean() < even[5] - 1e5
    assert sheared[4] - 90 * sheared[0] > even[4] - 90 * even[0] + 1e5


def test_the_air_damps_the_rotor_planes_swinging_and_its_spin_turns_that_into_a_nod():
    turbine = replace(nrel(), overhang_m=0.0, tilt_rad=0.0)
    body = held()
    body.rate[5] = 1e-3
    result = run(TURBINE_MODELS["rotor"](turbine), steady(8, 2), body)
    spin = turbine.inertia_kgm2 * result[ROTOR_SPEED].mean()
    load = result["load"].mean(axis=0)
    assert load[5] < 0
    assert load[4] - 90 * load[0] == pytest.approx(-1e-3 * spin, rel=0.25)


@each_model
@pytest.mark.parametrize("wind_mps", [4, 12, 25])
def test_a_trip_feathers_the_blades_at_their_rate_and_a_restart_regains_full_power(name, wind_mps):
    forcing = steady(wind_mps, 600, 0.5)
    forcing.producing[20:300] = 0
    result = run(model(name), forcing)
    assert np.diff(result[BLADE_PITCH]).max() <= 0.5 * nrel().control.pitch_rate_radps * (1 + 1e-9)
    assert result[BLADE_PITCH][45:300] == pytest.approx(math.pi / 2)
    assert (result[POWER][30:300] == 0).all()
    assert abs(result[THRUST][299]) < 0.1 * result[THRUST][0]
    assert result[ROTOR_SPEED].max() < 1.15 * nrel().control.rated_radps
    assert result[POWER][-1] == pytest.approx(result[POWER][0], rel=0.01)


@each_model
def test_it_follows_a_wind_that_rises_from_a_calm_to_a_storm_and_veers(name):
    wind_mps, wind = np.linspace(0, 30, 20_000), steady_wind(20_000, 0, 0.0)
    wind.mean_mps[:] = wind_mps * np.exp(0.1j * wind_mps)
    result = run(
        model(name), forcing_of(replace(wind, overall_mps=wind.mean_mps, at_point_mps=wind.mean_mps), 0.5)
    )
    steps = np.searchsorted(wind_mps, [2, 6, 10, 14, 24, 29])
    curve = steady_curve(nrel(), wind_mps[steps])
    assert result[THRUST][steps] == pytest.approx(curve.thrust_N, rel=0.03)
    assert result[POWER][steps] == pytest.approx(curve.power_W, rel=0.03)
    force = result["load"][steps, 0] + 1j * result["load"][steps, 1]
    assert np.angle(force)[1:-1] == pytest.approx(0.1 * wind_mps[steps[1:-1]], abs=0.03)


@each_model
def test_a_calm_gives_no_load(name):
    assert run(model(name), steady(0, 10))["load"] == pytest.approx(0, abs=1e-3)


def test_a_pose_that_is_not_a_number_gives_loads_that_are_not():
    assert np.isnan(run(model("rotor"), steady(8, 2), held([np.nan] * 6))[THRUST]).all()
