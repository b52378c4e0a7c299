"""Numbers and times as the screen writes them."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, datetime

from estimation.display_units import METRIC, DisplayUnits
from estimation.display_units import UNKNOWN as UNKNOWN
from estimation.display_units import quantity as quantity
from estimation.mooring.state import Break
from estimation.windows.plan import LeadSkill, Plan


@dataclass
class _Crew:
    units: DisplayUnits = METRIC
    names: tuple[str, ...] = ()


_CREW = _Crew()


def use_units(units: DisplayUnits, names: Iterable[str] = ()) -> None:
    """For all pages built from now on. `names` are the site's own, which `sentence` leaves alone."""
    _CREW.units, _CREW.names = units, tuple(names)


def units() -> DisplayUnits:
    return _CREW.units


def sentence(text: str) -> str:
    """A reason or an alarm's message, in the crew's units. Not for what a user wrote."""
    return _CREW.units.sentence(text, _CREW.names)


def length(length_m: float | None, decimals: int = 0, signed: bool = False) -> str:
    return _CREW.units.length.text(length_m, decimals, signed)


def force(force_N: float | None) -> str:
    return _CREW.units.force.text(force_N)


def pressure(pressure_Pa: float | None) -> str:
    return _CREW.units.pressure.text(pressure_Pa, 1)


def speed(speed_mps: float | None, decimals: int = 0) -> str:
    return _CREW.units.speed.text(speed_mps, decimals)


def degrees(angle_rad: float | None, decimals: int = 1) -> str:
    return quantity(None if angle_rad is None else math.degrees(angle_rad), "°", decimals)


def bearing(angle_rad: float | None) -> str:
    return UNKNOWN if angle_rad is None else f"{round(math.degrees(angle_rad)) % 360:03d}°"


def chance(probability: float | None) -> str:
    """Never 0 % or 100 %: the sea gives no certainties."""
    if probability is None:
        return UNKNOWN
    if probability < 0.01:
        return "< 1 %"
    return "> 99 %" if probability > 0.99 else f"{100 * probability:.0f} %"


def duration(seconds: float) -> str:
    if seconds < 60:
        return f"{seconds:.0f} s"
    return f"{round(seconds / 60, 1):g} min" if seconds < 7200 else f"{round(seconds / 3600, 1):g} h"


def utc(time_s: float, pattern: str = "%H:%M:%S") -> str:
    return datetime.fromtimestamp(min(max(0.0, time_s), 1e11), UTC).strftime(pattern)


def is_dated(time_s: float) -> bool:
    """Some logs count seconds from their own start, not from 1970."""
    return 1e8 < time_s < 1e11


def moment(time_s: float) -> str:
    return utc(time_s, "%Y-%m-%d %H:%M:%S UTC") if is_dated(time_s) else f"{time_s:.1f} s"


def day_and_hour(time_s: float) -> str:
    return utc(time_s, "%a %H:%M")


def stopwatch(seconds: float) -> str:
    minutes, rest = divmod(max(0, int(seconds)), 60)
    return f"{minutes} min {rest:02d} s"


def next_window(plan: Plan, now_s: float) -> str:
    if not plan.windows:
        return "No window is long enough for the job"
    window = plan.windows[0]
    end = f"{'at least ' if window.open_ended else ''}{day_and_hour(window.end_s)}"
    if window.start_s <= now_s:
        return f"Window open until {end}"
    return f"Next window {day_and_hour(window.start_s)} to {end}"


def lead(row: LeadSkill) -> str:
    from_h, to_h = row.from_s / 3600, row.to_s / 3600
    return f"over {from_h:g} h" if math.isinf(to_h) else f"{from_h:g}–{to_h:g} h"


def came(bias: float | None) -> str:
    """Against its forecast, from the mean of ln(what came / what was forecast)."""
    if bias is None:
        return UNKNOWN
    return f"{100 * abs(math.expm1(bias)):.0f} % {'higher' if bias > 0 else 'lower'}"


def break_word(broken: Break) -> str:
    return "BROKEN" if broken.confirmed else "BROKEN?"


def life_share(share: float | None) -> str:
    if share is None:
        return UNKNOWN
    return (
        "< 0.01 %" if share < 1e-4 else f"{100 * share:,.{2 if share < 0.01 else 1 if share < 1 else 0}f} %"
    )
