"""A unit's mooring as it was laid."""

import math
from dataclasses import dataclass

from estimation.series import Vector

GRAVITY_MPS2 = 9.80665
SEA_WATER_KG_PER_M3 = 1025.0


@dataclass(frozen=True)
class Segment:
    """A uniform stretch of line. `diameter_m` is that of a cylinder of the same volume."""

    length_m: float
    mass_kg_per_m: float
    diameter_m: float
    axial_stiffness_N: float
    breaking_load_N: float

    @property
    def wet_weight_N_per_m(self) -> float:
        """Negative for a segment that floats."""
        displaced_kg_per_m = SEA_WATER_KG_PER_M3 * math.pi * self.diameter_m**2 / 4
        return (self.mass_kg_per_m - displaced_kg_per_m) * GRAVITY_MPS2


@dataclass(frozen=True)
class Line:
    """Segments run from the fairlead to the anchor.

    The fairlead is in the unit's axes. The anchor is in the site's: those of the unit when it lies
    at its position and heading, with z = 0 at the still water level.
    """

    name: str
    fairlead_m: Vector
    anchor_m: Vector
    segments: tuple[Segment, ...]

    @property
    def breaking_load_N(self) -> float:
        return min(segment.breaking_load_N for segment in self.segments)

    @property
    def length_m(self) -> float:
        return sum(segment.length_m for segment in self.segments)


@dataclass(frozen=True)
class Mooring:
    """Tension levels are shares of each line's breaking load; offset levels are watch circle radii."""

    lines: tuple[Line, ...]
    warning_share: float
    alarm_share: float
    offset_warning_m: float
    offset_alarm_m: float
