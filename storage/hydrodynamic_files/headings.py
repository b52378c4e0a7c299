"""Carries wave loads round the whole circle of headings."""

from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from estimation.series import ComplexArray, FloatArray
from estimation.simulation.hydrodynamics import RIGID_MODES
from storage.errors import InputError

DRIFT_MODES = [0, 1, 5]

_WIDEST_GAP_DEG = 90.0
_ASYMMETRY = 0.01
"""What an uneven mesh of a symmetric hull may leave: the mean over frequency, as a share of the peak load."""

_Load = TypeVar("_Load", np.float64, np.complex128)


@dataclass(frozen=True)
class _Mirror:
    """A vertical plane of symmetry, and the sign that each rigid mode takes in it."""

    name: str
    along_deg: float
    signs: tuple[int, ...]

    def images_deg(self, headings_deg: FloatArray) -> FloatArray:
        return _wrapped(2 * self.along_deg - headings_deg)

    def is_implied_by(self, headings_deg: FloatArray) -> bool:
        """The headings start in the plane and keep to one side of it."""
        side = np.sin(np.radians(headings_deg - self.along_deg)).round(6)
        return bool((side == 0).any() and (side.min() >= 0 or side.max() <= 0))

    def holds_for(self, headings_deg: FloatArray, excitation: ComplexArray) -> bool:
        own, image = np.nonzero(headings_deg[:, None] == self.images_deg(headings_deg))
        rigid = excitation[..., :RIGID_MODES]
        # A moment is given at least the force's size, since a sphere has none but rounding.
        sizes = np.repeat([np.abs(rigid[..., :3]).max(), np.abs(rigid).max()], 3)
        differences = np.abs(rigid[own] - rigid[image] * self.signs)
        return len(own) > 0 and bool((differences.mean(axis=1) <= _ASYMMETRY * sizes).all())


_MIRRORS = (
    _Mirror("port and starboard", 0.0, (1, -1, 1, -1, 1, -1)),
    _Mirror("fore and aft", 90.0, (-1, 1, 1, 1, -1, -1)),
)


def whole_circle(
    path: Path, headings_deg: FloatArray, excitation: ComplexArray
) -> tuple[FloatArray, ComplexArray]:
    """Rising headings in [0°, 360°), and the excitation (headings, frequencies, modes) at them."""
    given = f"{path} has headings from {headings_deg.min():g}° to {headings_deg.max():g}°"
    headings_deg, excitation = _in_order(headings_deg, excitation)
    for mirror in _MIRRORS:
        if not mirror.is_implied_by(headings_deg) or excitation.shape[-1] > RIGID_MODES:
            continue
        if len(headings_deg) > 1 and not mirror.holds_for(headings_deg, excitation):
            raise InputError(
                f"{given}, but its loads show that the hull is not the same {mirror.name}. "
                "Compute headings round the whole circle."
            )
        headings_deg, excitation = _mirrored(mirror, headings_deg, excitation, list(range(RIGID_MODES)))
    if _widest_gap_deg(headings_deg) > _WIDEST_GAP_DEG:
        raise InputError(
            f"{given}, which leaves a gap of {_widest_gap_deg(headings_deg):g}°. Compute headings round the "
            "whole circle. For a symmetric hull with no hinged parts, 0° to 180° or 0° to 90° will do."
        )
    return headings_deg, excitation


def drift_at(
    headings_deg: FloatArray, excitation: ComplexArray, known_deg: FloatArray, known: FloatArray
) -> FloatArray:
    """Mean drift at the excitation's headings, from (known headings, frequencies, 3).

    It is mirrored where the excitation shows symmetry, then interpolated in axes that turn with the waves.
    If it is known on only part of the circle, just the force along the waves is carried to the rest.
    """
    known_deg, known = _in_order(known_deg, known)
    for mirror in _MIRRORS:
        if mirror.holds_for(headings_deg, excitation):
            known_deg, known = _mirrored(mirror, known_deg, known, DRIFT_MODES)
    shares = np.array([np.interp(headings_deg, known_deg, one, period=360) for one in np.eye(len(known_deg))])
    in_wave_axes = np.tensordot(shares.T, _turned(known, -known_deg), 1)
    if _widest_gap_deg(known_deg) > _WIDEST_GAP_DEG:
        in_wave_axes[~np.isin(headings_deg, known_deg), :, 1:] = 0
    return _turned(in_wave_axes, headings_deg)


def _turned(drift: FloatArray, angles_deg: FloatArray) -> FloatArray:
    force = (drift[..., 0] + 1j * drift[..., 1]) * np.exp(1j * np.radians(angles_deg))[:, None]
    return np.stack([force.real, force.imag, drift[..., 2]], axis=-1)


def _wrapped(headings_deg: FloatArray) -> FloatArray:
    """Rounded, so that a heading stored in single precision equals its mirror image's image."""
    return np.asarray((headings_deg.round(3) % 360).round(3))


def _in_order(headings_deg: FloatArray, loads: NDArray[_Load]) -> tuple[FloatArray, NDArray[_Load]]:
    rising_deg, first = np.unique(_wrapped(headings_deg), return_index=True)
    return rising_deg, loads[first]


def _mirrored(
    mirror: _Mirror, headings_deg: FloatArray, loads: NDArray[_Load], modes: list[int]
) -> tuple[FloatArray, NDArray[_Load]]:
    images = loads * np.array(mirror.signs)[modes]
    return _in_order(np.append(headings_deg, mirror.images_deg(headings_deg)), np.vstack([loads, images]))


def _widest_gap_deg(rising_deg: FloatArray) -> float:
    return float(np.diff(rising_deg, append=rising_deg[0] + 360).max())
