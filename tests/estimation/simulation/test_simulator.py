import math
from dataclasses import replace

import numpy as np
import pytest

from estimation import channels
from estimation.mooring.quasi_static import QuasiStaticMooring
from estimation.series import Series
from estimation.simulation.linear import linearise
from estimation.simulation.lines.catenary import CatenaryLines
from estimation.simulation.options import Options, SimulationError
from estimation.simulation.runs import Run
from estimation.simulation.weather import Events, Push, RegularWave, Spell, Weather, jonswap_sea
from storage.site import load_preset
from tests.estimation.simulation.decay import decay_period_s

OC4, RIG = load_preset("oc4-turbine"), load_preset("drilling-semi")
CATENARY = Options(dynamic_lines=False)


def run(unit, options=CATENARY, **changes):
    return Run(replace(unit.floater, **changes), unit.mooring, options)


def harmonic(rows, name, period_s):
    rows = rows.rows(rows.time_s > rows.time_s[-1] - 20 * period_s)
    return 2 * np.mean(rows[name] * np.exp(-1j * math.tau / period_s * rows.time_s))


def without_drag(floater):
    return replace(floater.drag, area_m2=0 * floater.drag.area_m2)


def test_in_still_water_the_unit_lies_at_rest_with_the_published_pretension():
    rows = run(OC4, Options()).whole(Weather(), 60, seed=0)
    assert max(np.abs(rows[name]).max() for name in channels.POSE) < 0.01
    assert rows[channels.tension(2)] == pytest.approx(1.104e6, rel=0.005)


@pytest.mark.parametrize(("mode", "offset", "period_s"), [(0, 3.0, 114.0), (2, 1.0, 17.35), (4, 0.05, 27.0)])
def test_free_decay_has_openfasts_periods(mode, offset, period_s):
    assert decay_period_s(OC4, mode, offset, 6 * period_s) == pytest.approx(period_s, rel=0.05)


@pytest.mark.parametrize(("period_s", "towards_deg"), [(8.0, 0), (11.0, 50), (14.0, 200)])
def test_a_small_regular_wave_gives_the_frequency_domain_response(period_s, towards_deg):
    wave = RegularWave(0.2, period_s, math.radians(towards_deg))
    damping = RIG.floater.damping + 0.01 * np.diag(np.diag(RIG.floater.mass))
    floater = replace(RIG.floater, drag=without_drag(RIG.floater), damping=damping)
    rows = Run(floater, RIG.mooring, CATENARY).whole(Weather(wave), 1500, seed=0)
    linear = linearise(floater, CatenaryLines(RIG.mooring).stiffness(), jonswap_sea(1, 10)[0])
    expected = linear.response(np.array([math.tau / period_s]), wave.towards_rad)[0]
    found = np.array([harmonic(rows, name, period_s) for name in channels.POSE])
    lever_m = np.array([1, 1, 1, 40, 40, 40])
    error = lever_m * (found / harmonic(rows, channels.WAVE_ELEVATION, period_s) - expected)
    assert np.abs(error).max() < 0.02 * np.abs(lever_m * expected).max()


def test_a_hull_with_three_like_legs_answers_alike_to_weather_turned_by_a_third():
    floater = replace(OC4.floater, turbine=None)
    first, turned = (
        Run(floater, OC4.mooring, CATENARY).whole(Weather(jonswap_sea(5, 11, a), 20, a, 0.5, a), 600, seed=3)
        for a in (0.0, math.tau / 3)
    )
    for line, its_image in ((1, 2), (2, 3), (3, 1)):
        np.testing.assert_allclose(
            turned[channels.tension(its_image)], first[channels.tension(line)], rtol=0.01
        )


def test_the_lines_balance_wind_and_current_from_the_first_row_on():
    hull, flow_mps, wind_mps = RIG.floater.hull, 0.8, 20.0
    rows = run(RIG).whole(Weather((), wind_mps, 0.0, flow_mps, 0.0), 1200, seed=1)
    current_N = 1025 / 2 * RIG.floater.drag.area_m2[:, 0].sum() * flow_mps**2
    wind_N = hull.wind_load_N((wind_mps * (hull.wind_height_m / 10) ** 0.14) ** 2)
    assert -rows["mooring_fx_N"].mean() == pytest.approx(current_N + wind_N, rel=0.03)
    assert rows[channels.SURGE][:1000].mean() == pytest.approx(rows[channels.SURGE].mean(), rel=0.2)


def test_the_looked_up_tensions_are_the_catenarys_even_after_a_break():
    rows = run(RIG).whole(Weather(jonswap_sea(8, 13, 0.5), 25, 0.5), 400, 2, Events(breaks_s={4: 200.0}))
    exact = QuasiStaticMooring(RIG.mooring).loads(rows.rows(slice(None, None, 20)))
    for line in (1, 4, 6):
        name = channels.tension(line)
        np.testing.assert_allclose(rows[name][::20], exact[name], rtol=0.005)
    assert ((rows[channels.tension(5)] == 0) == (rows.time_s >= 200 - 1e-6)).all()


def test_a_turbine_that_had_lost_its_upwind_line_starts_where_the_others_hold_it():
    rows = run(OC4).whole(Weather(wind_mps=10), 600, 0, Events(breaks_s={1: -math.inf}))
    assert rows[channels.SURGE].min() > 700
    assert np.ptp(rows[channels.SURGE]) < 60


def test_results_do_not_depend_on_how_the_forcing_is_cut():
    def rows(cuts):
        simulation = run(OC4, Options())
        weather = Weather(jonswap_sea(4, 10, 1.0, 4.0), 14, 0.7)
        forcing = simulation.environment.steady(weather, 60, np.random.default_rng(0))
        simulation.simulator.settle(forcing)
        return Series.concatenate([simulation.simulator.advance(forcing.steps(*cut)) for cut in cuts])

    whole, cut = rows([(0, 600)]), rows([(0, 1), (1, 77), (77, 600)])
    for name, values in whole.columns.items():
        np.testing.assert_allclose(cut[name], values, rtol=1e-9, atol=1e-9)


def test_a_seed_fixes_the_run():
    first, again, other = (run(RIG).whole(Weather(jonswap_sea(3, 10), 10), 30, seed) for seed in (1, 1, 2))
    assert (first[channels.HEAVE] == again[channels.HEAVE]).all()
    assert not np.allclose(first[channels.HEAVE], other[channels.HEAVE])


def test_a_long_run_keeps_its_sea_and_its_pace_across_blocks():
    rows = run(RIG, replace(CATENARY, longest_step_s=0.25)).whole(Weather(jonswap_sea(4, 10)), 8000, seed=0)
    np.testing.assert_allclose(rows.time_s, 0.25 * np.arange(32001), atol=1e-6)
    assert 4 * rows[channels.WAVE_ELEVATION].std() == pytest.approx(4, rel=0.03)
    rise_m = np.abs(np.diff(rows[channels.WAVE_ELEVATION]))
    assert rise_m.max() < 7 * rise_m.mean()


def test_a_capsize_stops_the_run():
    crane = Push(Spell(0, 10), (0, 0, -2e8), (0, 40, 0))
    with pytest.raises(SimulationError, match="capsized"):
        run(RIG).whole(Weather(), 100, 0, Events(pushes=(crane,)))


def test_it_follows_openfast_in_the_same_waves(shared_data):
    table = np.genfromtxt(shared_data / "oc4" / "parked_hs3.5_tp10.68.csv.gz", delimiter=",", names=True)[
        :7000
    ]
    record = Series(table["time_s"], {channels.WAVE_ELEVATION: table["wave_elevation_m"]})
    (rows,), scored = run(OC4, Options()).recorded(record), slice(3000, -600)
    for name, least in (("excitation_fx_N", 0.99), ("excitation_my_Nm", 0.99), ("heave_m", 0.97)):
        assert np.corrcoef(rows[name][scored], table[name][scored])[0, 1] > least
    assert rows["tension_2_N"][scored].std() == pytest.approx(table["tension_2_N"][scored].std(), rel=0.3)
