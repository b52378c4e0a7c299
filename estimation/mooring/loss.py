"""What would follow if one mooring line failed now."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Loss:
    """Tensions are at the fairleads, one for each line of the mooring, and NaN for a line that is gone.

    The settled place is in the site's axes. `highest_N` estimates each line's highest tension on the way
    there. `worst_line` is the index, from 0, of the line for which that is the largest share of its
    breaking load. A unit that nothing would hold has no settled place and no worst line: its figures are NaN.
    """

    drifts_off: bool
    settled_N: tuple[float, ...]
    highest_N: tuple[float, ...]
    surge_m: float = math.nan
    sway_m: float = math.nan
    yaw_rad: float = math.nan
    worst_line: int | None = None
    worst_share: float = math.nan

    @property
    def offset_m(self) -> float:
        return math.hypot(self.surge_m, self.sway_m)
