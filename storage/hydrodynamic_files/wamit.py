"""WAMIT's set of numeric output files, which have no dimensions. Its time factor is ours, e^{iωt}."""

import math
import re
from pathlib import Path

import numpy as np

from estimation.mooring.layout import GRAVITY_MPS2, SEA_WATER_KG_PER_M3
from estimation.series import ComplexArray, FloatArray, IndexArray
from estimation.simulation.hydrodynamics import RIGID_MODES, Hydrodynamics
from storage.errors import InputError
from storage.hydrodynamic_files.headings import DRIFT_MODES, drift_at, whole_circle
from storage.hydrodynamic_files.wamit_rows import read_rows

_NAME = re.compile(r"(.+)\.(1|2|3|hst|8|9|12d)(\.gz)?$", re.IGNORECASE)
_LOAD = "mode, modulus, phase, real part, imaginary part"
_MAX_MODES = 60
_MAX_VALUES = 20_000_000
_WEIGHT_N_PER_M3 = SEA_WATER_KG_PER_M3 * GRAVITY_MPS2


def is_named_as_wamit(path: Path) -> bool:
    return _NAME.fullmatch(path.name) is not None


def read(path: Path, length_scale_m: float) -> Hydrodynamics:
    radiation_path = _needed(path, "added mass and damping", "1")
    excitation_path = _needed(path, "wave excitation", "3", "2")
    stiffness_path = _needed(path, "hydrostatic stiffness", "hst")
    omega_radps, added_mass, damping = _radiation(radiation_path)
    modes = added_mass.shape[-1]
    if modes > RIGID_MODES and length_scale_m != 1:
        raise InputError(
            f"{path} has modes beyond the sixth, whose scale is unknown. Run WAMIT with ULEN = 1."
        )
    # A rotation takes one more power of the length than a translation.
    arms = np.where(np.arange(modes) < 3, 1.0, length_scale_m)
    mass = SEA_WATER_KG_PER_M3 * length_scale_m**3 * np.outer(arms, arms)
    force = _WEIGHT_N_PER_M3 * length_scale_m**2 * arms

    rows = read_rows(excitation_path, f"period, heading, {_LOAD}")
    own_radps, headings_deg, excitation = _loads(excitation_path, rows, modes)
    if len(own_radps) != len(omega_radps) or not np.allclose(own_radps, omega_radps, rtol=1e-4):
        raise InputError(
            f"{excitation_path} has {len(own_radps)} periods, which are not the {len(omega_radps)} of "
            f"{radiation_path.name}. Copy both again, whole and from the same run."
        )
    headings_deg, excitation = whole_circle(excitation_path, headings_deg, excitation * force)
    drift = None
    if drift_path := _sibling(path, "8", "9", "12d"):
        known_deg, known = _drift(drift_path, omega_radps)
        drift = drift_at(headings_deg, excitation, known_deg, known * force[DRIFT_MODES] / length_scale_m)
    return Hydrodynamics(
        omega_radps,
        added_mass * mass,
        damping * mass * omega_radps[:, None, None],
        np.radians(headings_deg),
        excitation,
        drift,
        _stiffness(stiffness_path, modes) * np.outer(force, arms),
    )


def _stem(path: Path) -> str:
    return _NAME.sub(r"\1", path.name)


def _sibling(path: Path, *extensions: str) -> Path | None:
    """The file that was named comes before others of its kind."""
    names = [
        f"{_stem(path)}.{spelling}{packed}"
        for extension in extensions
        for spelling in (extension, extension.upper())
        for packed in ("", ".gz", ".GZ")
    ]
    return path if path.name in names else next(filter(Path.exists, map(path.with_name, names)), None)


def _needed(path: Path, content: str, *extensions: str) -> Path:
    if found := _sibling(path, *extensions):
        return found
    names = " or ".join(f"{_stem(path)}.{extension}" for extension in extensions)
    raise InputError(f"{path} needs {names}, the {content}. Copy it into the same folder.")


def _indices(path: Path, numbers: FloatArray, modes: int) -> IndexArray:
    if (wrong := ~np.isin(numbers, np.arange(1, modes + 1))).any():
        raise InputError(
            f"{path} has mode {numbers[wrong][0]:g}, where 1 to {modes} are expected. "
            "Check that the files are of the right kinds and from the same run."
        )
    return numbers.astype(np.intp) - 1


def _frequencies(periods_s: FloatArray) -> tuple[FloatArray, IndexArray]:
    """Rising, and the place of each row among them."""
    return np.unique(math.tau / periods_s, return_inverse=True)


def _table(path: Path, places: tuple[IndexArray, ...], values: ComplexArray, least: int) -> ComplexArray:
    """Values by place, with NaN where there is no row. The last axis has at least `least` places."""
    shape = [int(place.max()) + 1 for place in places]
    shape[-1] = max(shape[-1], least)
    if math.prod(shape) > _MAX_VALUES:
        raise InputError(f"{path}: the rows do not form a table. Check that it is the right kind of file.")
    table = np.full(shape, np.nan, complex)
    table[places] = values
    if not np.allclose(table[places], values, rtol=1e-3):
        raise InputError(f"{path} gives some coefficients twice, with different values. Keep one run only.")
    return table


def _require_whole_end(path: Path, table: ComplexArray, last: tuple[int, ...]) -> None:
    """WAMIT leaves out zeros, so an entry counts as lost only if every other block of rows has it."""
    present = ~np.isnan(table)
    blocks = present.reshape(-1, *present[last].shape)
    if len(blocks) > 2 and (~present[last] & (blocks.sum(axis=0) == len(blocks) - 1)).any():
        raise InputError(f"{path} ends before its last period is complete. Copy it again.")


def _radiation(path: Path) -> tuple[FloatArray, FloatArray, FloatArray]:
    rows = read_rows(path, "period, mode, mode, added mass, damping")
    omega_radps, at = _frequencies(rows[:, 0])
    i, j = _indices(path, rows[:, 1:3], _MAX_MODES).T
    modes = max(RIGID_MODES, i.max() + 1, j.max() + 1)
    table = np.full((len(omega_radps), modes, modes), np.nan, complex)
    table[:, : i.max() + 1] = _table(path, (at, i, j), rows[:, 3] + 1j * rows[:, 4], modes)
    _require_whole_end(path, table, (at[-1],))
    # A body of revolution has nothing in yaw.
    if (absent := np.isnan(table.diagonal(axis1=1, axis2=2)[:, :5])).any():
        frequency, mode = np.argwhere(absent)[0]
        raise InputError(
            f"{path} has no added mass for mode {mode + 1} at {math.tau / omega_radps[frequency]:g} s. "
            "Copy it again, or run WAMIT with all six modes."
        )
    table = np.nan_to_num(table)
    return omega_radps, table.real, table.imag


def _loads(path: Path, rows: FloatArray, modes: int) -> tuple[FloatArray, FloatArray, ComplexArray]:
    """Frequencies, headings, and loads as (headings, frequencies, modes), from rows like a .3 file's."""
    omega_radps, at = _frequencies(rows[:, 0])
    headings_deg, towards = np.unique(rows[:, 1], return_inverse=True)
    places = (towards, at, _indices(path, rows[:, 2], modes))
    table = _table(path, places, rows[:, -2] + 1j * rows[:, -1], modes)
    if (absent := np.isnan(table).all(axis=-1)).any():
        heading, frequency = np.argwhere(absent)[0]
        raise InputError(
            f"{path} has no rows for heading {headings_deg[heading]:g}° at "
            f"{math.tau / omega_radps[frequency]:g} s. Copy it again."
        )
    _require_whole_end(path, table, (towards[-1], at[-1]))
    return omega_radps, headings_deg, np.nan_to_num(table)


def _drift(path: Path, omega_radps: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Headings, and the drift at them. It falls as ω² below the file's frequencies, and is held above."""
    if _NAME.sub(r"\2", path.name).lower() == "12d":
        rows = read_rows(path, f"period, period, heading, heading, {_LOAD}")
        rows = rows[rows[:, 0] == rows[:, 1], 1:]
    else:
        rows = read_rows(path, f"period, heading, heading, {_LOAD}")
    rows = rows[(rows[:, 1] == rows[:, 2]) & np.isin(rows[:, 3] - 1, DRIFT_MODES)]
    if not len(rows):
        raise InputError(f"{path} has no mean drift in surge, sway or yaw. Compute it, or remove the file.")
    own_radps, headings_deg, loads = _loads(path, np.delete(rows, 1, axis=1), RIGID_MODES)
    drift = np.apply_along_axis(
        lambda d: np.interp(omega_radps, own_radps, d), 1, loads.real[..., DRIFT_MODES]
    )
    return headings_deg, drift * np.minimum(omega_radps / own_radps[0], 1)[:, None] ** 2


def _stiffness(path: Path, modes: int) -> FloatArray:
    rows = read_rows(path, "mode, mode, stiffness")
    i, j = _indices(path, rows[:, :2], modes).T
    if not {3, 4, 5} <= set(i[i == j] + 1):
        raise InputError(f"{path} lacks the stiffness in heave, roll or pitch. Copy it again.")
    stiffness = np.zeros((modes, modes))
    stiffness[i, j] = rows[:, 2]
    return stiffness
