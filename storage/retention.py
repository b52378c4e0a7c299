"""How long a site keeps its samples, and when it wants to hear that the disk is filling."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Retention:
    """Without `full_rate_days`, nothing is ever thinned."""

    full_rate_days: float | None = None
    around_alarms_s: float = 1800.0
    disk_warning_days: float = 7.0
