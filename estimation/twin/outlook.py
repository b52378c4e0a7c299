"""The twin as the screen shows it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from estimation.quality import Status
from estimation.series import Series

TRACE_SPAN_S = 120.0
WEIGHTS_SPAN_S = 1800.0


@dataclass(frozen=True)
class Correction:
    """Accepted ratios of the hull's parameters to those of its site file."""

    mooring_stiffness: float = 1.0
    mass: float = 1.0
    tilt_stiffness: float = 1.0
    damping: float = 1.0


@dataclass(frozen=True)
class MethodReport:
    """`sensors` names what it is working from. `weights` are those of its models, by name, and add to one.

    `misfit` is its innovations' recent mean square over what the model expects: one if all is well.
    """

    status: Status
    sensors: str = ""
    weights: Mapping[str, float] = field(default_factory=dict)
    misfit: float | None = None


@dataclass(frozen=True)
class SeaFromMotion:
    """`from_bow_rad` is where the waves come from, clockwise. `caveat` says what the hull cannot feel."""

    hs_m: float
    hs_sd_m: float
    tp_s: float
    tp_sd_s: float
    from_bow_rad: float | None = None
    caveat: str = ""


@dataclass(frozen=True)
class TwinOutlook:
    """`trace` holds the last estimates with their deviations, and `weights` a column for each model."""

    method: str
    report: MethodReport
    sea: SeaFromMotion | None
    trace: Series
    weights: Series
