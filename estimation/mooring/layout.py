"""A unit's mooring as it was laid."""

import math
from dataclasses import dataclass, replace

from estimation.series import Vector

GRAVITY_MPS2 = 9.80665
SEA_WATER_KG_PER_M3 = 1025.0


@dataclass(frozen=True)
class Attachment:
    """A buoy or clump weight. `drag_area_m2` is its drag coefficient times its area."""

    mass_kg: float
    volume_m3: float
    drag_area_m2: float = 0.0
    added_mass: float = 0.5

    @property
    def wet_weight_N(self) -> float:
        """Negative for a buoy."""
        return (self.mass_kg - SEA_WATER_KG_PER_M3 * self.volume_m3) * GRAVITY_MPS2


@dataclass(frozen=True)
class Segment:
    """A uniform stretch of line. `diameter_m` is that of a cylinder of the same volume.

    The coefficients are MoorDyn's, on that diameter: drag across the line acts on d·l, and along it on
    π·d·l. `attachment` hangs at the end that is nearer the anchor. `kind` is a name from the site file's
    kinds of line, and with `nominal_diameter_m` it picks the fatigue curves.
    """

    length_m: float
    mass_kg_per_m: float
    diameter_m: float
    axial_stiffness_N: float
    breaking_load_N: float
    drag_across: float = 1.2
    drag_along: float = 0.2
    added_mass_across: float = 1.0
    added_mass_along: float = 0.0
    attachment: Attachment | None = None
    kind: str | None = None
    nominal_diameter_m: float | None = None

    @property
    def wet_weight_N_per_m(self) -> float:
        """Negative for a segment that floats."""
        displaced_kg_per_m = SEA_WATER_KG_PER_M3 * math.pi * self.diameter_m**2 / 4
        return (self.mass_kg_per_m - displaced_kg_per_m) * GRAVITY_MPS2


@dataclass(frozen=True)
class Line:
    """Segments run from the fairlead to the anchor.

    The fairlead is in the unit's axes. The anchor is in the site's: those of the unit when it lies
    at its position and heading, with z = 0 at the still water level. `fatigue_used_before` is the share
    of its fatigue life that was gone before the count began.
    """

    name: str
    fairlead_m: Vector
    anchor_m: Vector
    segments: tuple[Segment, ...]
    fatigue_used_before: float = 0.0

    @property
    def breaking_load_N(self) -> float:
        return min(segment.breaking_load_N for segment in self.segments)

    @property
    def length_m(self) -> float:
        return sum(segment.length_m for segment in self.segments)

    def with_length(self, length_m: float) -> "Line":
        """Paid out or hauled in at the fairlead, to this whole length."""
        top, *rest = self.segments
        return replace(self, segments=(replace(top, length_m=top.length_m + length_m - self.length_m), *rest))


@dataclass(frozen=True)
class Mooring:
    """Tension levels are shares of each line's breaking load; offset levels are watch circle radii.

    The damaged levels hold while a line is lost. `fatigue_curves` is `dnv` (S-N) or `api` (T-N), and
    the damage that they give is multiplied by `fatigue_factor`.
    """

    lines: tuple[Line, ...]
    warning_share: float
    alarm_share: float
    offset_warning_m: float
    offset_alarm_m: float
    damaged_warning_share: float = 0.7
    damaged_alarm_share: float = 0.8
    slack_share: float = 0.02
    fatigue_curves: str = "dnv"
    fatigue_factor: float = 1.0
