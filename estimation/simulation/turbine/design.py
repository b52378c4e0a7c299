"""A turbine's blades, drivetrain and controller. Speeds and torques are those of the slow shaft."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from estimation.series import BoolArray, FloatArray

_ROUNDING_MPS = 1e-9


@dataclass(frozen=True)
class Aerofoil:
    """Drag rises from `least_drag` at no incidence through `stall_drag` to `broadside_drag`."""

    lift_slope_per_rad: float
    zero_lift_rad: float
    most_lift: float
    least_lift: float
    stall_rad: float
    least_drag: float
    stall_drag: float
    broadside_drag: float


@dataclass(frozen=True)
class Station:
    radius_m: float
    chord_m: float
    twist_rad: float
    aerofoil: Aerofoil


class Control(NamedTuple):
    """Torque rises from nothing at `cut_in_radps`, follows `torque_gain_Nms2`·Ω² from `tracking_radps`,
    and is constant above rated. The pitch loop's gains are divided by 1 + pitch/`gain_halving_rad`.
    """

    cut_in_radps: float
    tracking_radps: float
    rated_radps: float
    torque_gain_Nms2: float
    rated_torque_Nm: float
    torque_rate_Nmps: float
    proportional_s: float
    integral: float
    gain_halving_rad: float
    pitch_rate_radps: float
    filter_radps: float


@dataclass(frozen=True)
class Turbine:
    """An upwind rotor that turns clockwise as seen from upwind. `tower_m` is in the hull's axes."""

    hub_height_m: float
    radius_m: float
    cut_in_mps: float
    cut_out_mps: float
    rated_mps: float
    tower_m: tuple[float, float]
    overhang_m: float
    tilt_rad: float
    hub_radius_m: float
    blade_count: int
    stations: tuple[Station, ...]
    inertia_kgm2: float
    efficiency: float
    control: Control

    def runs_in(self, mean_mps: FloatArray | float) -> BoolArray:
        """Whether it produces in these mean winds. Both limits count as inside."""
        speed_mps = np.asarray(mean_mps)
        return (speed_mps > self.cut_in_mps - _ROUNDING_MPS) & (speed_mps < self.cut_out_mps + _ROUNDING_MPS)
