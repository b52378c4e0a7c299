import math
from dataclasses import replace

import numpy as np
import pytest
import waveresponse

from estimation.heave.outlook import Decision
from estimation.rao.response import heave_spectrum
from estimation.waves.sea import forecast_sea
from estimation.windows.alpha import ALPHA_TABLES
from estimation.windows.hourly_decisions import make_plan
from tests.estimation.windows.forecasts import CRITERIA, FLAT, HOUR, START, UNIT, forecast, semi_rao, well

CALM, ROUGH = 0.5, 3.0


def plan(hs_m, tp_s=10.0, rao=FLAT, criteria=CRITERIA, hours=None, **unit):
    return make_plan(forecast(hs_m, tp_s, hours=hours), rao, replace(UNIT, **unit), criteria)


def spans(made):
    return [((w.start_s - START) / HOUR, (w.end_s - START) / HOUR, w.open_ended) for w in made.windows]


@pytest.mark.parametrize(("hs", "tp"), [(1.0, 3.0), (1.5, 4.0), (2.0, 6.0), (6.0, 14.0)])
def test_a_hull_that_follows_the_waves_heaves_as_waveresponse_says_also_in_a_short_sea(hs, tp):
    frequency_hz, density = waveresponse.Torsethaugen(np.linspace(0.01, 2, 4000), freq_hz=True)(hs, tp)
    expected = 4 * math.sqrt(np.trapezoid(density, frequency_hz))
    assert plan([hs], tp).hours["significant_heave_m"][0] == pytest.approx(expected, rel=0.005)


@pytest.mark.parametrize("hs", [1.4, 1.8, 2.2])
def test_the_risk_is_the_share_of_simulated_jobs_that_pass_the_limit(hs):
    rao, random = semi_rao(), np.random.default_rng(1)
    made = plan([hs], 12.0, rao)
    frequency_hz = np.fft.rfftfreq(4096, 0.5)
    density = heave_spectrum(rao, forecast_sea(made.forecast, START), None).at(frequency_hz)
    noise = random.normal(size=(2, 1500, len(density)))
    records = 2048 * np.fft.irfft(np.sqrt(density * frequency_hz[1]) * (noise[0] + 1j * noise[1]))
    largest_m = np.abs(records[:, :3600]).reshape(-1, 600).max(axis=1)
    level = np.exp(math.hypot(0.12, 0.06) * random.normal(size=len(largest_m)))
    share = np.mean(level * largest_m > CRITERIA.limit_m)
    assert 0.01 < share < 0.99
    # Vanmarcke's rate is itself about a fifth low for so narrow a response.
    assert made.hours["p_exceed"][0] == pytest.approx(share, rel=0.3)


@pytest.mark.parametrize("unit", [{}, {"alpha_table": "base"}, {"well": well(6, 7)}])
def test_an_hour_is_go_just_while_its_heave_is_under_the_limit_drawn(unit):
    hours = plan(np.linspace(0.1, 3.0, 66), rao=semi_rao(), **unit).hours
    is_go = hours["decision"] == Decision.GO
    assert is_go.tolist() == (hours["significant_heave_m"] < hours["significant_heave_limit_m"]).tolist()
    assert set(hours["decision"]) == {Decision.GO, Decision.MARGINAL, Decision.NO_GO}


def test_a_flat_calm_is_go_and_finite():
    hours = plan([0.0, 0.3], 4.0, semi_rao(), well=well(10, 10)).hours
    assert all(np.isfinite(column).all() for column in hours.columns.values())
    assert hours["decision"].tolist() == [Decision.GO] * 2


def test_the_band_widens_with_lead_and_then_no_further():
    hours = plan([1.0] * 4, hours=[0, 48, 1000, 3000]).hours
    reach = hours["significant_heave_high_m"] / hours["significant_heave_m"]
    assert reach[0] < reach[1] < reach[2] == pytest.approx(reach[3])
    assert reach[0] == pytest.approx(math.exp(1.645 * 0.12), rel=1e-3)


def test_an_uncertain_rao_raises_a_small_risk_and_leaves_the_heave():
    sure, unsure = (
        plan([0.9], rao=r).hours for r in (FLAT, replace(FLAT, uncertainty_m_per_m=np.full((1, 2), 0.2)))
    )
    assert unsure["p_exceed"][0] > 2 * sure["p_exceed"][0]
    assert unsure["significant_heave_m"] == sure["significant_heave_m"]


def test_no_window_crosses_a_rough_hour_an_unknown_one_or_a_hole():
    made = plan([CALM, CALM, ROUGH, CALM, math.nan, CALM, CALM, CALM], hours=[0, 1, 2, 3, 4, 5, 8, 9])
    assert spans(made) == [(0, 2, False), (3, 4, False), (5, 6, False), (8, 10, True)]
    assert made.hours["decision"][4] == Decision.NO_DATA
    assert math.isnan(made.hours["p_exceed"][4])


def test_a_run_shorter_than_the_job_is_no_window():
    made = plan([CALM] * 2 + [ROUGH] + [CALM] * 3, criteria=replace(CRITERIA, job_duration_s=3 * HOUR))
    assert spans(made) == [(3, 6, True)]
    assert made.windows[0].p_exceed == made.hours["p_exceed"][3:].max()


def test_the_plan_says_when_it_takes_the_worst_heading():
    directed = forecast([1.0], wave_from_rad=1.0)
    units = (UNIT, replace(UNIT, heading_rad=0.0))
    notes = [" ".join(make_plan(directed, semi_rao(), unit, CRITERIA).notes) for unit in units]
    assert ["worst" in text for text in notes] == [True, False]


@pytest.mark.parametrize(
    ("table", "hs", "hours", "alpha"),
    [
        ("base", 3.5, 12, 0.7825),
        ("base", 9, 13, 0.78),
        ("monitored", 0.5, 3, 0.9),
        ("monitored", 2, 30, 0.71),
    ],
)
def test_alpha_is_interpolated_in_height_from_the_row_that_covers_the_period(table, hs, hours, alpha):
    assert ALPHA_TABLES[table].alpha(hs, hours * HOUR) == pytest.approx(alpha)


def test_alpha_takes_the_place_of_the_forecasts_scatter():
    limits_m = plan([2.0] * 66, alpha_table="base").hours["significant_heave_limit_m"]
    assert limits_m[[11, 12, 65]] / limits_m[0] == pytest.approx([1, 0.73 / 0.76, 0.63 / 0.76], rel=1e-4)


def test_the_well_binds_near_its_resonance_and_heave_away_from_it():
    hours = plan([1.2, 0.5], [15.0, 28.0], semi_rao(), well=well(8, 12)).hours
    assert hours["downhole_binds"].tolist() == [1, 0]
    assert hours["decision"].tolist() == [Decision.NO_GO, Decision.GO]
    assert hours["p_exceed"][0] < CRITERIA.marginal_risk
    assert hours["pressure_swing_Pa"][0] > 5e5
