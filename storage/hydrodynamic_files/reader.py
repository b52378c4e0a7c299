"""Reads a hull's coefficients from whichever kind of file it is given."""

import math
import os
from pathlib import Path

import numpy as np

from estimation.simulation.hydrodynamics import Hydrodynamics
from storage.errors import InputError
from storage.hydrodynamic_files import capytaine, wamit

_MIN_FREQUENCIES = 5
_MAX_MAGNITUDE = 1e20


def read_hydrodynamics(path: Path, length_scale_m: float = 1.0) -> Hydrodynamics:
    """`length_scale_m` is WAMIT's ULEN. Capytaine's results have dimensions already."""
    if not os.path.isfile(path):  # noqa: PTH113 (Path's can raise)
        raise InputError(f"{path} is not a file. Check the path.")
    if not 1e-3 <= length_scale_m <= 1e4:
        raise InputError(f"{path}: the length scale is {length_scale_m:g} m. Give the WAMIT run's ULEN.")
    # What overflows is refused below.
    with np.errstate(over="ignore", invalid="ignore"):
        if wamit.is_named_as_wamit(path):
            hull = wamit.read(path, length_scale_m)
        elif path.suffix.lower() in (".nc", ".nc4"):
            hull = capytaine.read(path)
        else:
            raise InputError(
                f"{path} is not named as a file of hydrodynamic coefficients. "
                "Give WAMIT's .1, .3 or .hst file, or Capytaine's .nc file."
            )
    _check(path, hull)
    return hull


def _check(path: Path, hull: Hydrodynamics) -> None:
    if len(hull.omega_radps) < _MIN_FREQUENCIES:
        raise InputError(
            f"{path} has too few frequencies to simulate with: {len(hull.omega_radps)}. "
            "Compute 30 or more, from about 0.1 to 2.5 rad/s."
        )
    if (repeats := np.diff(hull.omega_radps) <= 0).any():
        period_s = math.tau / hull.omega_radps[repeats.argmax()]
        raise InputError(f"{path} has the period {period_s:g} s twice. Export each period once.")
    for values in (hull.added_mass, hull.damping, hull.excitation, hull.drift, hull.buoyancy_stiffness):
        if values is not None and not (np.abs(values) < _MAX_MAGNITUDE).all():
            raise InputError(f"{path}: some coefficients are too large for any hull. Export them again.")
    if not (np.median(hull.added_mass, axis=0).diagonal()[:3] > 0).all():
        raise InputError(
            f"{path}: the added mass in surge, sway or heave is not positive. "
            "Check that the mesh's normals point the way that the solver expects, and run it again."
        )
