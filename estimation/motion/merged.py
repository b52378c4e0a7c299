"""A unit's motion, as the estimators get it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from estimation.alarms import Condition
from estimation.series import BoolArray, FloatArray, IndexArray, Series


@dataclass(frozen=True)
class Witness:
    """Another motion sensor's newest heave at the well centre, at each of `rows`, with its own times."""

    rows: IndexArray
    time_s: FloatArray
    heave_m: FloatArray
    heeded: BoolArray


@dataclass(frozen=True)
class MergedMotion:
    """Per row: when the operator could have seen it, and whether its heave may be used for advice.

    `measured_s` has the columns of `motion`, and says when each value was measured: a value whose time
    is that of the row before is the same measurement, held. `witnesses` is keyed by feed.
    """

    motion: Series
    measured_s: Series
    arrived_s: FloatArray
    trusted: BoolArray
    conditions: tuple[Condition, ...] = ()
    witnesses: Mapping[str, Witness] = field(default_factory=dict)

    def rows(self, selection: slice) -> "MergedMotion":
        return MergedMotion(
            self.motion.rows(selection),
            self.measured_s.rows(selection),
            self.arrived_s[selection],
            self.trusted[selection],
        )
