"""The presets' natural periods, and their loads in a storm: python -m tests.benchmarks.bench_presets"""

import math

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.linalg import eig

from estimation import channels
from estimation.simulation.lines.catenary import CatenaryLines
from estimation.simulation.options import Options
from estimation.simulation.runs import Run
from estimation.simulation.weather import Weather, jonswap_sea
from storage.site import load_preset, preset_names

OBLIQUE_RAD = math.radians(20)
STORMS = {
    name: Weather(jonswap_sea(hs_m, tp_s, OBLIQUE_RAD), wind_mps, OBLIQUE_RAD, 0.5, OBLIQUE_RAD)
    for name, hs_m, tp_s, wind_mps in [
        ("iswec", 4.0, 8.5, 20.0),
        ("oc4-hybrid", 6.02, 11.38, 25.0),
        ("windmoor-turbine", 11.8, 11.7, 46.0),
    ]
}
"""Ours for ISWEC, and the hardest of Huang's and of Kvittem's cases."""


def natural_periods_s(unit):
    """Moored and undamped, each with the added mass at its own frequency. A period is named for the mode
    that takes most part in it, and a rigid mode's hinges swing as they will."""
    floater, known = unit.floater, unit.floater.hydrodynamics
    stiffness = floater.stiffness.copy()
    stiffness[:6, :6] += CatenaryLines(unit.mooring).stiffness()
    added_mass = CubicSpline(known.omega_radps, known.added_mass)
    omega = np.ones(known.modes)
    for mode in list(range(known.modes)) * 8:
        mass = floater.mass + added_mass(np.clip(omega[mode], *known.omega_radps[[0, -1]]))
        squared, shapes = eig(stiffness, mass)
        omega[mode] = math.sqrt(squared[np.abs(shapes[mode] * np.linalg.inv(shapes)[:, mode]).argmax()].real)
    return math.tau / omega


def storm(name, duration_s, dynamic_lines=True):
    unit = load_preset(name)
    return Run(unit.floater, unit.mooring, Options(dynamic_lines=dynamic_lines)).whole(
        STORMS[name], duration_s, 1
    )


def largest_share(rows, mooring):
    lines = enumerate(mooring.lines, 1)
    return max(rows[channels.tension(number)].max() / line.breaking_load_N for number, line in lines)


if __name__ == "__main__":
    for name in preset_names():
        print(f"{name}: periods from surge on, in s:", natural_periods_s(load_preset(name)).round(1).tolist())
    for name in STORMS:
        for dynamic_lines in (False, True):
            rows = storm(name, 1800, dynamic_lines)
            print(
                f"{name}, {'dynamic' if dynamic_lines else 'catenary'} lines: largest offset "
                f"{np.hypot(rows[channels.SURGE], rows[channels.SWAY]).max():.1f} m, tilt "
                f"{np.degrees(np.hypot(rows[channels.ROLL], rows[channels.PITCH]).max()):.1f}°, tension "
                f"{largest_share(rows, load_preset(name).mooring):.0%} of the breaking load"
            )
