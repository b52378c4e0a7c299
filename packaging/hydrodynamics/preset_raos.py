"""Computes the presets' heave RAOs: python packaging/hydrodynamics/preset_raos.py"""

import math
from dataclasses import replace
from pathlib import Path

import capytaine
import drilling_semi
import heave
import numpy as np
import oc4_turbine
from hull import Hull

from estimation.series import FloatArray
from storage.rao_files import write_rao

HULLS = (drilling_semi.HULL, oc4_turbine.HULL)
PRESETS = Path(__file__).parents[2] / "storage" / "presets"

SOLVED_PERIODS_S = np.concatenate(
    [[50, 36, 28, 23, 19, 16, 14, 12.5, 11, 10, 9], np.arange(8.5, 6, -0.5), np.arange(6, 2.9, -0.25)]
)
"""The coefficients are smooth, and are interpolated between these. The RAO is not."""


def listed_periods_s(natural_period_s: float) -> FloatArray:
    """Falling, and a quarter of a second apart round the resonance."""
    resonance_s = round(natural_period_s) + np.arange(-2.5, 2.6, 0.25)
    elsewhere_s = [*np.arange(3, 13, 0.5), *range(13, 29), 30, 33, 36, 40, 45, 50]
    return np.unique(np.concatenate([resonance_s, elsewhere_s]))[::-1]


def write_preset(hull: Hull) -> str:
    """Returns the comment at the head of the file."""
    coefficients = heave.solve(hull, math.tau / SOLVED_PERIODS_S)
    period_s = heave.natural_period_s(hull, coefficients)
    rao = heave.response(hull, coefficients, 1 / listed_periods_s(period_s))
    assert rao.phase_rad is not None
    rounded = replace(
        rao,
        amplitude_m_per_m=rao.amplitude_m_per_m.round(4),
        phase_rad=np.radians(np.degrees(rao.phase_rad).round()),
    )
    comment = (
        f"# An example, not your unit: {hull.description}.\n"
        f"# Made by packaging/hydrodynamics/preset_raos.py with Capytaine {capytaine.__version__}: "
        f"{hull.mesh().nb_faces} panels, deep water, no mooring.\n"
        f"# Natural period {period_s:.1f} s; added mass there "
        f"{coefficients.added_mass_kg(math.tau / period_s) / 1000:.0f} t. "
        f"Viscous damping is assumed: {100 * hull.heave_damping_ratio:g} % of critical.\n"
        "# 180 is a head sea. The other headings follow by symmetry.\n"
    )
    path = PRESETS / f"{hull.preset}-rao.csv"
    write_rao(path, rounded)
    path.write_text(comment + path.read_text(encoding="utf-8"), encoding="utf-8", newline="\n")
    return comment


if __name__ == "__main__":
    for each in HULLS:
        print(write_preset(each))
