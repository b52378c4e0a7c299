"""A line's fatigue as the screen shows it."""

from dataclasses import dataclass

YEAR_S = 365.25 * 86_400.0
WARNING_SHARE = 0.5
HIGH_SHARE = 0.8


@dataclass(frozen=True)
class LineFatigue:
    """Shares are of the life of the line's worst segment, with the fatigue factor. None is unknown.

    The three times add up to the time since the count began: under the dynamic model, under the
    catenary, and with no tension at all. Rates come from the first alone. `note` says why the figures
    are unknown, or that a curve is from the other family.
    """

    used_share: float | None
    recent_share_per_year: float | None
    life_left_years: float | None
    observed_s: float
    catenary_s: float
    unobserved_s: float
    curve: str | None
    note: str = ""
