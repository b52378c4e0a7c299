"""Weather, and load forecasts written by hand in place of simulated ones."""

import math
from dataclasses import replace

import numpy as np

from estimation.load_forecast import state as names
from estimation.load_forecast.job import JobNews
from estimation.load_forecast.state import Case, LoadForecast
from estimation.mooring.watch import levels
from estimation.series import Series
from storage.site import load_preset
from tests.estimation.windows.forecasts import HOUR, START, forecast

TURBINE = replace(load_preset("oc4-turbine"), heading_rad=0.0)
RIG = replace(load_preset("drilling-semi"), heading_rad=0.0)


def weather(hs_m, wind_mps, from_deg=180.0, issued_s=START):
    from_rad = math.radians(from_deg)
    return forecast(hs_m, 10.0, issued_s, wind_mps=wind_mps, wave_from_rad=from_rad, wind_from_rad=from_rad)


def loads(job, shares, offset_m=5.0, done_share=1.0):
    """Line 2's maximum is at these shares of its breaking load, hour by hour, and the others' at a fifth."""
    shares, issued_s = np.array(shares, dtype=float), job.forecast.issued_s
    time_s, ones = issued_s + HOUR * np.arange(len(shares)), np.where(np.isfinite(shares), 1.0, np.nan)
    common = {"until_s": time_s + HOUR, names.ANY_LINE: 0 * ones}
    columns = {names.DRIFTS_OFF: 0 * ones}
    for figure, ratio in zip(names.FIGURES, (0.8, 1.0, 0.95, 1.1), strict=True):
        columns[names.offset(figure)] = ratio * offset_m * ones
        for number, line in enumerate(job.mooring.lines, 1):
            share = shares if number == 2 else 0.2 * ones
            columns[names.tension(number, figure)] = ratio * share * line.breaking_load_N
            columns[names.fatigue(number)] = 1e-4 * ones
    adrift = {names.DRIFTS_OFF: ones, names.LOST_LINE: 2 * ones}
    cases = (
        Case(job.mooring, levels(job.mooring, damaged, True), Series(time_s, common | own))
        for damaged, own in ((bool(job.lost), columns), (True, adrift))
    )
    return LoadForecast("test", issued_s, job.lost, *cases, ("No current.",), done_share)


def answer(engine, shares, **more):
    job = engine.snapshot().load_job
    return engine.handle(JobNews(job, loads(job, shares, **more)))
