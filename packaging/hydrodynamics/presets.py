"""Computes presets' coefficients and heave RAOs: python packaging/hydrodynamics/presets.py [PRESET ...]"""

import math
import sys
from pathlib import Path

import capytaine
import drilling_semi
import iswec
import motions
import numpy as np
import oc4_hybrid
import oc4_turbine
import windmoor_turbine
from export import write_coefficients
from hull import Hull
from potential_flow import HEADINGS_RAD, Flow, solve

from estimation.rao.rao import Rao
from estimation.series import FloatArray
from storage.rao_files import write_rao

HULLS = {
    each.HULL.preset: each.HULL for each in (drilling_semi, iswec, oc4_hybrid, oc4_turbine, windmoor_turbine)
}
PRESETS = Path(__file__).parents[2] / "storage" / "presets"


def listed_periods_s(natural_period_s: float) -> FloatArray:
    """Falling, and a quarter of a second apart round the resonance."""
    resonance_s = round(natural_period_s) + np.arange(-2.5, 2.6, 0.25)
    elsewhere_s = [*np.arange(3, 13, 0.5), *range(13, 29), 30, 33, 36, 40, 45, 50]
    return np.unique(np.concatenate([resonance_s, elsewhere_s]))[::-1]


def write_heave_rao(path: Path, hull: Hull, flow: Flow) -> None:
    """The phase is heave's lead over the wave at the origin, as in WAMIT."""
    period_s = motions.natural_period_s(hull, flow, motions.HEAVE)
    frequency_hz = 1 / listed_periods_s(period_s)
    listed = np.degrees(HEADINGS_RAD).round() <= (90 if hull.symmetry == "quarter" else 180)
    heave = motions.response(hull, flow, math.tau * frequency_hz)[:, listed, motions.HEAVE].T
    phase_rad = np.radians(-np.angle(heave, deg=True).round())
    write_rao(path, Rao(frequency_hz, np.abs(heave).round(4), HEADINGS_RAD[listed], phase_rad))
    added_kg = np.interp(
        math.tau / period_s, flow.omega_radps, flow.added_mass[:, motions.HEAVE, motions.HEAVE]
    )
    comment = (
        f"# An example, not your unit: {hull.description}.\n"
        f"# Made by packaging/hydrodynamics/presets.py with Capytaine {capytaine.__version__}: "
        f"{hull.mesh().nb_faces} panels, deep water, no mooring.\n"
        f"# Natural period {period_s:.1f} s; added mass there {added_kg / 1000:.0f} t. "
        f"Viscous damping is assumed: {100 * hull.damping_ratio:g} % of critical.\n"
        "# 180 is a head sea. The other headings follow by symmetry.\n"
    )
    path.write_text(comment + path.read_text(encoding="utf-8"), encoding="utf-8", newline="\n")


def write_preset(hull: Hull, flow: Flow) -> None:
    write_coefficients(PRESETS / f"{hull.preset}-hydrodynamics.nc", hull, flow)
    write_heave_rao(PRESETS / f"{hull.preset}-rao.csv", hull, flow)


if __name__ == "__main__":
    for name in sys.argv[1:] or HULLS:
        write_preset(HULLS[name], solve(HULLS[name]))
