"""The few particulars that say how a unit answers a slow force."""

import math
from dataclasses import dataclass

import numpy as np

from estimation.mooring.layout import GRAVITY_MPS2
from estimation.series import FloatArray

AIR_KG_PER_M3 = 1.225
_ADDED_MASS_DEPTH = 0.65
"""As a share of the draught: pontoons and footings put it below half way."""


@dataclass(frozen=True)
class Rotor:
    """`thrust_N` is the steady aerodynamic thrust at each of `wind_mps`, from cut-in to cut-out."""

    hub_height_m: float
    wind_mps: tuple[float, ...]
    thrust_N: tuple[float, ...]


@dataclass(frozen=True)
class Hull:
    """Heights are from the still water level, where the reference point lies. Pairs are roll, then pitch.

    `wind_area_m2` includes the drag coefficient and leaves out a turning rotor. `largest_push_N` is the
    most that thrusters or a vessel alongside can exert.
    """

    mass_kg: float
    draught_m: float
    gravity_height_m: float
    metacentric_heights_m: tuple[float, float]
    tilt_periods_s: tuple[float, float]
    yaw_radius_m: float
    added_mass_share: float
    wind_area_m2: float
    wind_height_m: float
    largest_push_N: float
    rotor: Rotor | None = None

    @property
    def tilt_stiffness_Nm_per_rad(self) -> FloatArray:
        """m·g·GM."""
        return np.array([self.mass_kg * GRAVITY_MPS2 * gm_m for gm_m in self.metacentric_heights_m])

    @property
    def inertia(self) -> FloatArray:
        """The 5 × 5 matrix for surge, sway, roll, pitch and yaw, with added mass, about the reference point.

        A free hull tilts about the centre of its mass and added mass, with an inertia of K·(T/2π)².
        """
        share = self.added_mass_share
        mass_kg = self.mass_kg * (1 + share)
        centre_m = (self.gravity_height_m - share * _ADDED_MASS_DEPTH * self.draught_m) / (1 + share)
        tilting = self.tilt_stiffness_Nm_per_rad * (np.array(self.tilt_periods_s) / math.tau) ** 2
        lever = level_force(centre_m)
        turning: FloatArray = np.diag([0.0, 0.0, *tilting, mass_kg * self.yaw_radius_m**2])
        return turning + mass_kg * (lever @ lever.T)

    def wind_load_N(self, squared_speed_m2ps2: float) -> float:
        return 0.5 * AIR_KG_PER_M3 * self.wind_area_m2 * squared_speed_m2ps2


def level_force(height_m: float) -> FloatArray:
    """(Fx, Fy, Mx, My, Mz) of a unit force along x and of one along y, at this height: shape (5, 2)."""
    return np.array([[1.0, 0.0], [0.0, 1.0], [0.0, -height_m], [height_m, 0.0], [0.0, 0.0]])
