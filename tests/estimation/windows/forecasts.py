"""Made-up forecasts and responses, and a unit that lives through forecasts with known errors."""

import math

import numpy as np

from estimation.heave.outlook import HeaveCriteria
from estimation.rao.rao import Rao
from estimation.series import Series
from estimation.unit import Unit
from estimation.waves.forecast import Forecast
from estimation.well.well import Mud, Well, WellSection
from estimation.windows.planner import WindowPlanner

HOUR = 3600.0
START = 490_008 * HOUR
CRITERIA = HeaveCriteria(limit_m=1.0, job_duration_s=300.0)
UNIT = Unit("Rig", CRITERIA)
FLAT = Rao(np.array([0.01, 2.0]), np.ones((1, 2)))


def forecast(hs_m, tp_s=10.0, issued_s=START, hours=None, **columns):
    """`hours` count from the issue, and default to one for each Hs."""
    hours = np.arange(len(hs_m)) if hours is None else np.array(hours)
    columns = {"hs_m": hs_m, "tp_s": tp_s, **columns}
    full = {name: np.broadcast_to(values, len(hours)).astype(float) for name, values in columns.items()}
    return Forecast("test", issued_s, Series(issued_s + HOUR * hours, full))


def semi_rao(step_deg=15):
    """A resonance at 21 s, a hump at 13 s, and a response that differs on every side."""
    frequency_hz = np.linspace(0.02, 0.5, 241)
    heading_rad = np.radians(np.arange(0, 360, step_deg))
    x = 21 * frequency_hz
    amplitude = np.abs((1 - 1.15 * x**2) / (1 - x**2 + 0.12j * x)) * np.exp(-((9 * frequency_hz) ** 2))
    by_heading = 1 - 0.3 * np.cos(2 * heading_rad) + 0.2 * np.sin(heading_rad) + 0.1 * np.cos(heading_rad)
    return Rao(frequency_hz, np.outer(by_heading, amplitude), heading_rad)


def well(pore_bar, fracture_bar):
    """Resonant near 16 s."""
    return Well(
        (WellSection(4000, 0.2159, 0.127),), Mud(1500, 1.5e9, 0.03), 1e5 * pore_bar, 1e5 * fracture_bar
    )


def heave(from_s, to_s, significant_m, step_s=1.0):
    time_s = np.arange(from_s, to_s, step_s)
    return time_s, significant_m / math.sqrt(8) * np.sin(math.tau * (time_s - START) / 10)


def live_through(days, bias, scatter_at, seed=0, every_h=12):
    """ln(true / forecast) has that bias, a deviation `scatter_at(lead_h)`, and a memory of 6 h.

    Returns the planner and, for each hour of each forecast: the day, the lead in hours, whether the band was
    the record's, and whether the heave that came lay in it.
    """
    random, planner, kept = np.random.default_rng(seed), WindowPlanner(UNIT), math.exp(-1 / 6)
    true_m = 2 * np.exp(0.4 * np.sin(np.arange(24 * days + 49) / 17))
    error = np.zeros(len(true_m))
    for hour in range(len(error)):
        error[hour] = kept * error[hour - 1] + math.sqrt(1 - kept**2) * random.normal()
    leads, outcomes = np.arange(48), []
    for issue in range(0, 24 * days, every_h):
        now_s, ahead = START + issue * HOUR, slice(issue, issue + 48)
        said_m = true_m[ahead] * np.exp(-bias - scatter_at(leads) * error[ahead])
        planner.set_forecast(forecast(said_m, issued_s=now_s), now_s)
        hours = planner.plan(now_s, CRITERIA, FLAT).hours
        low, high = hours["significant_heave_low_m"], hours["significant_heave_high_m"]
        inside = (low <= true_m[ahead]) & (true_m[ahead] <= high)
        is_set = [planner.skill().rows[lead // 12].sets_band for lead in leads]
        outcomes += zip(np.full(48, issue / 24), leads, is_set, inside, strict=True)
        for hour in range(issue, issue + every_h):
            planner.add_heave(*heave(START + hour * HOUR, START + (hour + 1) * HOUR, true_m[hour], 2.0))
    return planner, np.array(outcomes, dtype=float)
