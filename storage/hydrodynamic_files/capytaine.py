"""The NetCDF file of `capytaine.export_dataset`. Its time factor is e^{-iωt}, the opposite of ours."""

import math
from pathlib import Path

import numpy as np

from estimation.mooring.layout import GRAVITY_MPS2, SEA_WATER_KG_PER_M3
from estimation.series import ComplexArray, FloatArray
from estimation.simulation.hydrodynamics import Hydrodynamics
from storage.errors import InputError
from storage.hydrodynamic_files.headings import drift_at, whole_circle
from storage.netcdf.dataset import Dataset, open_netcdf, values

_RIGID = ("surge", "sway", "heave", "roll", "pitch", "yaw")
_MATRIX = ("influenced_dof", "radiating_dof")
_PAIR = ("wave_direction_k", "wave_direction_l")
_DRIFTS = ("drift_force_surge", "drift_force_sway", "drift_force_yaw")
_FREQUENCY = "frequency"


class _Results:
    """Gives variables with rising frequencies, our order of modes, and axes in the order asked for."""

    def __init__(self, path: Path, dataset: Dataset) -> None:
        self.path, self._variables = path, dataset.variables
        self.require("added_mass")
        self._frequency_axis, omega_radps = self._frequencies()
        order = np.argsort(omega_radps)
        order = order[(omega_radps[order] > 0) & np.isfinite(omega_radps[order])]
        if not len(order) or np.isnan(omega_radps).any():
            raise InputError(f"{path} has no usable frequencies. Compute 30 or more, from 0.1 to 2.5 rad/s.")
        self.omega_radps = omega_radps[order]
        influenced, radiating = map(self._labels, _MATRIX)
        modes = [*_RIGID, *(name for name in influenced if name not in _RIGID)]
        if absent := [name for name in modes if name not in influenced or name not in radiating]:
            raise InputError(
                f"{path} has no radiation results for {', '.join(absent)}. Solve for one body with "
                "the degrees of freedom Surge, Sway, Heave, Roll, Pitch and Yaw, and for any others it has."
            )
        self._orders = {
            self._frequency_axis: list(order),
            "influenced_dof": list(map(influenced.index, modes)),
            "radiating_dof": list(map(radiating.index, modes)),
        }

    def __contains__(self, name: str) -> bool:
        return name in self._variables

    def require(self, name: str) -> None:
        if name not in self:
            raise InputError(
                f"{self.path} has no {name}. Give a file from capytaine.export_dataset, "
                "with radiation, diffraction and hydrostatics."
            )

    def axes(self, name: str) -> tuple[str, ...]:
        self.require(name)
        return self._variables[name].dimensions

    def real(self, name: str, *axes: str) -> FloatArray:
        """Of a variable for pairs of headings, only the pairs of like headings."""
        own, array = list(self.axes(name)), values(self._variables[name], {})
        if set(_PAIR) <= set(own):
            array = array.diagonal(0, own.index(_PAIR[0]), own.index(_PAIR[1]))
            own = [*(axis for axis in own if axis not in _PAIR), _PAIR[0]]
        wanted = [self._frequency_axis if axis == _FREQUENCY else axis for axis in axes]
        others = [axis for axis in own if axis not in wanted]
        for axis, size in zip(own, array.shape, strict=True):
            if axis in others and size != 1:
                raise InputError(f"{self.path}: {name} has {size} values of {axis}. Export one only.")
        if absent := [axis for axis in wanted if axis not in own]:
            raise InputError(f"{self.path}: {name} does not vary with {absent[0]}. Compute several values.")
        array = array.transpose([own.index(axis) for axis in others + wanted])[(0,) * len(others)]
        for position, axis in enumerate(wanted):
            if axis in self._orders:
                array = array.take(self._orders[axis], position)
        if not np.isfinite(array).all():
            raise InputError(
                f"{self.path}: {name} has missing or infinite values. "
                "Solve those problems again, or leave their frequencies out."
            )
        return np.asarray(array)

    def conjugate(self, name: str, *axes: str) -> ComplexArray:
        if "complex" not in self.axes(name):
            return self.real(name, *axes).astype(complex)
        parts = dict(zip(self._labels("complex"), self.real(name, "complex", *axes), strict=True))
        return np.asarray(parts["re"] - 1j * parts["im"])

    def number(self, name: str, default: float) -> float:
        return float(self.real(name)) if name in self else default

    def _labels(self, name: str) -> list[str]:
        self.require(name)
        labels = np.atleast_1d(self._variables[name][...])
        # The classic format stores a string as a row of characters.
        return [(b"".join(np.ma.compressed(x)).decode() if np.ndim(x) else str(x)).lower() for x in labels]

    def _frequencies(self) -> tuple[str, FloatArray]:
        for name, factor, power in (("omega", 1.0, 1), ("freq", math.tau, 1), ("period", math.tau, -1)):
            if name in self and len(self.axes(name)) == 1:
                with np.errstate(divide="ignore"):
                    return self.axes(name)[0], factor * values(self._variables[name], {}) ** power
        raise InputError(
            f"{self.path} has no range of omega, freq or period. Compute 30 or more frequencies."
        )


def read(path: Path) -> Hydrodynamics:
    with open_netcdf(path) as dataset:
        return _hydrodynamics(_Results(path, dataset))


def _hydrodynamics(results: _Results) -> Hydrodynamics:
    if results.number("forward_speed", 0.0):
        raise InputError(f"{results.path} is for a hull under way. Solve with no forward speed.")
    density_kg_per_m3 = results.number("rho", SEA_WATER_KG_PER_M3)
    if not 900 < density_kg_per_m3 < 1300:
        raise InputError(f"{results.path}: rho is {density_kg_per_m3:g}. Solve in SI units, with rho = 1025.")
    to_sea_water = SEA_WATER_KG_PER_M3 / density_kg_per_m3
    added_mass = results.real("added_mass", _FREQUENCY, *_MATRIX)
    centre_m = (
        results.real("rotation_center", "space_coordinate") if "rotation_center" in results else np.zeros(3)
    )
    # The file's modes in terms of ours: its centre moves by u + θ × c.
    shift = np.eye(added_mass.shape[-1])
    shift[:3, 3:6] = np.cross(np.eye(3), centre_m).T
    excitation = _excitation(results) @ shift * to_sea_water
    headings_deg, excitation = whole_circle(
        results.path, _headings_deg(results, "wave_direction"), excitation
    )
    drift = None
    if any(name in results for name in _DRIFTS):
        drift = drift_at(headings_deg, excitation, *_drift(results)) * to_sea_water
    return Hydrodynamics(
        results.omega_radps,
        shift.T @ added_mass @ shift * to_sea_water,
        shift.T @ results.real("radiation_damping", _FREQUENCY, *_MATRIX) @ shift * to_sea_water,
        np.radians(headings_deg),
        excitation,
        drift,
        _buoyancy_stiffness(results, shift, centre_m) * to_sea_water,
    )


def _headings_deg(results: _Results, axis: str) -> FloatArray:
    headings_deg = np.degrees(results.real(axis, axis))
    if np.abs(headings_deg).max() > 720:
        raise InputError(f"{results.path}: {axis} seems to be in degrees. Solve again with radians.")
    return headings_deg


def _excitation(results: _Results) -> ComplexArray:
    axes = ("wave_direction", _FREQUENCY, "influenced_dof")
    if "excitation_force" not in results and "diffraction_force" in results:
        return results.conjugate("diffraction_force", *axes) + results.conjugate("Froude_Krylov_force", *axes)
    return results.conjugate("excitation_force", *axes)


def _drift(results: _Results) -> tuple[FloatArray, FloatArray]:
    """The far-field yaw moment is about the origin, wherever the rotation centre is."""
    axis = _PAIR[0] if _PAIR[0] in results.axes(_DRIFTS[0]) else "wave_direction"
    parts = [results.conjugate(name, axis, _FREQUENCY).real for name in _DRIFTS]
    return _headings_deg(results, axis), np.stack(parts, axis=-1)


def _buoyancy_stiffness(results: _Results, shift: FloatArray, centre_m: FloatArray) -> FloatArray:
    gravity_mps2, displaced_kg = results.number("g", GRAVITY_MPS2), results.number("disp_mass", 0.0)
    if "buoyancy_stiffness" in results:
        stiffness = results.real("buoyancy_stiffness", *_MATRIX)
    else:
        stiffness = results.real("hydrostatic_stiffness", *_MATRIX)
        if "center_of_mass" in results:
            mass_kg = (
                results.real("inertia_matrix", *_MATRIX)[0, 0]
                if "inertia_matrix" in results
                else displaced_kg
            )
            arm_m = results.real("center_of_mass", "space_coordinate") - centre_m
            stiffness[3:6, 3:6] -= _tilting(-mass_kg * gravity_mps2, arm_m)
    stiffness = shift.T @ stiffness @ shift
    stiffness[3:6, 3:6] += _tilting(displaced_kg * gravity_mps2, centre_m)
    return np.asarray(stiffness)


def _tilting(upward_N: float, arm_m: FloatArray) -> FloatArray:
    """The stiffness in roll, pitch and yaw of a steady vertical force at a point of the body."""
    x, y, z = upward_N * arm_m
    return np.array([[z, 0, -x], [0, z, -y], [0, 0, 0]], dtype=np.float64)
