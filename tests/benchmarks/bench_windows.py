"""How fast a forecast becomes windows, and whether the bands cover when the errors are known."""

import time
import timeit
from dataclasses import replace

import numpy as np

from estimation.windows.hourly_decisions import make_plan
from estimation.windows.planner import WindowPlanner
from tests.estimation.windows.forecasts import (
    CRITERIA,
    START,
    UNIT,
    forecast,
    heave,
    live_through,
    semi_rao,
    well,
)

ERRORS = {
    "no bias, scatter 0.08 to 0.13": (0.0, lambda lead_h: 0.08 + lead_h / 960),
    "heave 22 % over the forecast, scatter 0.2 to 0.3": (0.2, lambda lead_h: 0.2 + lead_h / 480),
    "heave 18 % under the forecast, scatter 0.2 to 0.3": (-0.2, lambda lead_h: 0.2 + lead_h / 480),
}


def two_part_forecast(hours):
    hs_m = 2.5 + np.sin(np.arange(hours) / 9)
    turning_rad = np.arange(hours) / 20
    wind_sea = {"wind_sea_hs_m": 0.6 * hs_m, "wind_sea_tp_s": 7, "wind_sea_from_rad": turning_rad}
    return forecast(hs_m, 12, **wind_sea, swell_hs_m=0.7 * hs_m, swell_tp_s=12, swell_from_rad=5)


def best_ms(call, number=1, repeat=5):
    return 1e3 * min(timeit.repeat(call, timer=time.process_time, number=number, repeat=repeat)) / number


def speed():
    rao, short, long = semi_rao(), two_part_forecast(67), two_part_forecast(2208)
    rao = replace(rao, uncertainty_m_per_m=0.05 * rao.amplitude_m_per_m)
    with_well = replace(UNIT, well=well(10, 15))
    print(f"66 hours: {best_ms(lambda: make_plan(short, rao, UNIT, CRITERIA)):.0f} ms")
    print(f"66 hours with a well: {best_ms(lambda: make_plan(short, rao, with_well, CRITERIA)):.0f} ms")
    print(f"3 months: {best_ms(lambda: make_plan(long, rao, UNIT, CRITERIA), repeat=2):.0f} ms")
    planner, samples = WindowPlanner(UNIT), heave(START, START + 2, 1.0)
    planner.set_forecast(short, START)
    print(f"unchanged plan: {1e3 * best_ms(lambda: planner.plan(START, CRITERIA, rao), 1000):.1f} µs")
    print(f"two samples: {1e3 * best_ms(lambda: planner.add_heave(*samples), 1000):.1f} µs")


def coverage():
    for name, (bias, scatter_at) in ERRORS.items():
        runs = [live_through(60, bias, scatter_at, seed)[1] for seed in range(4)]
        _, _, is_set, inside = np.concatenate(runs).T
        print(
            f"{name}: {inside[is_set == 0].mean():.0%} in the assumed band, "
            f"{inside[is_set == 1].mean():.0%} in the record's"
        )


if __name__ == "__main__":
    speed()
    coverage()
