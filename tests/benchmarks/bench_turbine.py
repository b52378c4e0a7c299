"""The turbine models against OpenFAST and one another, and what they cost. All simulated.

For the time of a first start, point NUMBA_CACHE_DIR at an empty folder.
"""

import time
from pathlib import Path

import numpy as np
from scipy.signal import butter, sosfiltfilt

from estimation.simulation.turbine.models import TURBINE_MODELS
from estimation.simulation.wind import recorded_wind
from tests.estimation.simulation.turbine.stand import (
    forcing_of,
    gusty,
    nrel,
    run,
    steady,
    steady_curve,
    thrust_per_speed,
    windmoor,
)

OC4 = Path(__file__).resolve().parents[3] / "shared" / "data" / "oc4"


def seconds(function, *arguments):
    start_s = time.process_time()
    function(*arguments)
    return time.process_time() - start_s


def speed():
    print(f"setting up corrected: {seconds(TURBINE_MODELS['corrected'], nrel()):.1f} s")
    for name, make in TURBINE_MODELS.items():
        first_s = seconds(run, make(nrel()), steady(8, 1))
        costs = [
            seconds(run, make(nrel()), gusty(nrel(), 16, 1e5 * step_s, step_s)) * 10 for step_s in (0.25, 0.5)
        ]
        print(f"{name}: first block {first_s:.1f} s, µs a step of 0.25 and 0.5 s:", np.round(costs, 1))
    model, forcing, pose = TURBINE_MODELS["corrected"](nrel()), steady(8, 1), np.zeros(6)
    model.steady_load(pose, forcing)
    many_s = seconds(lambda: [model.steady_load(pose, forcing) for _ in range(10_000)])
    print(f"steady_load: {100 * many_s:.0f} µs")


def damping():
    print("damping of surge by thrust, kN per m/s:", *TURBINE_MODELS)
    for design, periods_s in ((nrel, (27, 114)), (windmoor, (31, 267))):
        for wind_mps in (8, 14, 23):
            for period_s in periods_s:
                ratios = (
                    thrust_per_speed(make(design()), wind_mps, period_s) for make in TURBINE_MODELS.values()
                )
                print(
                    design.__name__, f"{wind_mps} m/s, {period_s} s:", *(round(-r.real / 1e3) for r in ratios)
                )


def against_openfast():
    theirs = np.genfromtxt(OC4 / "rotor_curve_steady.csv.gz", delimiter=",", names=True)
    ours = steady_curve(nrel(), theirs["wind_mps"])
    for name, ratio in (
        ("thrust", ours.thrust_N / theirs["thrust_N"]),
        ("power", ours.power_W / theirs["generator_power_W"]),
    ):
        print(f"steady {name}: {ratio.min() - 1:+.1%} to {ratio.max() - 1:+.1%}")
    slow = butter(4, 0.05, fs=10, output="sos")
    for name in ("fixed_u8", "fixed_u18"):
        theirs = np.genfromtxt(OC4 / f"{name}.csv.gz", delimiter=",", names=True)
        for label, radius_m in (("estimated", 63.0), ("anemometer", 0.01)):
            forcing = forcing_of(recorded_wind(theirs["wind_mps"], 0.1, radius_m), 0.1)
            pair = np.array([run(TURBINE_MODELS["loads"](nrel()), forcing)["thrust_N"], theirs["thrust_N"]])
            pair = sosfiltfilt(slow, pair)[:, 600:]
            mean, deviation = np.divide(*pair.mean(axis=1)) - 1, np.divide(*pair.std(axis=1)) - 1
            print(
                f"{name}, {label} wind, below 0.05 Hz: mean {mean:+.1%}, "
                f"deviation {deviation:+.0%}, correlation {np.corrcoef(pair)[0, 1]:.2f}"
            )


if __name__ == "__main__":
    speed()
    damping()
    if OC4.is_dir():
        against_openfast()
