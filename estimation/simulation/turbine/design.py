"""A turbine's blades, drivetrain and controller."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Turbine:
    hub_height_m: float
    radius_m: float
    cut_in_mps: float
    cut_out_mps: float
