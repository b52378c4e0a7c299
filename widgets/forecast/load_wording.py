"""A load forecast in words, for the screen and the terminal alike."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from estimation.load_forecast import state as names
from estimation.load_forecast.state import Case
from estimation.mooring.state import Level
from estimation.series import FloatArray
from widgets import wording

TITLES = ("", "When, UTC", "Tension", "Likely peak", "Could reach", "Adds fatigue")
LEVEL_CELL = 3
LEVEL_WORDS = {Level.NORMAL: "", Level.WARNING: "WARNING", Level.ALARM: "ALARM"}
When = Callable[[float], str]


@dataclass(frozen=True)
class Peak:
    """The worst hour of a line or of the offset: a cell for each of `TITLES`."""

    cells: tuple[str, ...]
    level: Level = Level.NORMAL


def highest_row(values: FloatArray) -> int | None:
    return int(np.nanargmax(values)) if np.isfinite(values).any() else None


def percent(share: float) -> str:
    return wording.quantity(100 * share, "%")


def line_peak(case: Case, index: int, is_lost: bool, when: When) -> Peak:
    hours, line = case.hours, case.mooring.lines[index]
    peak_N, high_N = (hours[names.tension(index + 1, figure)] for figure in (names.MAX, names.HIGH))
    if (row := highest_row(peak_N)) is None:
        return Peak((line.name, "BROKEN" if is_lost else wording.UNKNOWN, *[wording.UNKNOWN] * 4))
    share, could = peak_N[row] / line.breaking_load_N, float(np.nanmax(high_N)) / line.breaking_load_N
    fatigue = hours[names.fatigue(index + 1)]
    used = wording.life_share(float(np.nansum(fatigue)) if np.isfinite(fatigue).any() else None)
    level = case.tension_level(share)
    sizes = _with_levels(percent(share), level, percent(could), case.tension_level(could))
    return Peak((line.name, when(hours.time_s[row]), wording.force(peak_N[row]), *sizes, used), level)


def offset_peak(case: Case, when: When) -> Peak:
    peak_m, high_m = (case.hours[names.offset(figure)] for figure in (names.MAX, names.HIGH))
    if (row := highest_row(peak_m)) is None:
        return Peak(("Offset", *[wording.UNKNOWN] * 5))
    level, could_m = case.offset_level(peak_m[row]), float(np.nanmax(high_m))
    most, could = (wording.length(value_m, 1) for value_m in (peak_m[row], could_m))
    sizes = _with_levels(most, level, could, case.offset_level(could_m))
    return Peak(("Offset", when(case.hours.time_s[row]), "", *sizes, ""), level)


def peaks(case: Case, lost: frozenset[int], when: When) -> list[Peak]:
    lines = (line_peak(case, index, index in lost, when) for index in range(len(case.mooring.lines)))
    return [*lines, offset_peak(case, when)]


def headline(case: Case, when: When) -> tuple[str, bool]:
    """What matters most, and whether it is abnormal."""
    hours, shares = case.hours, case.shares(names.MAX)
    if (hours[names.DRIFTS_OFF] == 1).any():
        return "The lines that are left do not hold the unit on station: it drifts off.", True
    if (row := highest_row(case.highest_share(names.MAX))) is None:
        return "No loads are known.", True
    line, unknown = int(np.nanargmax(shares[:, row])), int(np.isnan(hours[names.offset(names.MAX)]).sum())
    level = case.tension_level(shares[line, row])
    words = f"{case.line_name(line, row)}: up to {percent(shares[line, row])} of breaking load"
    words += f", {when(hours.time_s[row])}"
    words += f", past its {LEVEL_WORDS[level].lower()} level." if level else "."
    if circle := case.offset_level(float(np.nanmax(hours[names.offset(names.MAX)]))):
        words += f" Offset passes the {LEVEL_WORDS[circle].lower()} circle."
    if unknown:
        words += f" {unknown} of {len(hours)} steps are unknown."
    return words, bool(level or circle or unknown)


def loss_words(case: Case, when: When) -> str:
    """Of `LoadForecast.one_lost`."""
    hours, shares = case.hours, case.shares(names.MAX)

    def lost(row: int) -> str:
        number = hours[names.LOST_LINE][row]
        return "the worst line" if math.isnan(number) else case.mooring.lines[int(number) - 1].name

    if len(adrift := np.flatnonzero(hours[names.DRIFTS_OFF] == 1)):
        numbers = set(np.nan_to_num(hours[names.LOST_LINE][adrift]).tolist())
        which = lost(adrift[0]) if len(numbers) == 1 else "the worst line"
        start = (
            "in any of these hours"
            if len(adrift) == len(hours)
            else f"first at {when(hours.time_s[adrift[0]])}"
        )
        return f"If {which} were lost, the unit would drift off station, {start}."
    if (row := highest_row(case.highest_share(names.MAX))) is None:
        return "What would follow the loss of a line is unknown."
    line, offset_m = int(np.nanargmax(shares[:, row])), float(np.nanmax(hours[names.offset(names.MAX)]))
    level = case.tension_level(shares[line, row])
    offset = wording.length(offset_m).replace(" ", "\N{NO-BREAK SPACE}")
    past = f", past its {LEVEL_WORDS[level].lower()} level" if level else ""
    name = "another" if hours[names.ANY_LINE][row] == 1 else case.mooring.lines[line].name
    return (
        f"If {lost(row)} were lost, {name} would reach {percent(shares[line, row])} of breaking load{past}, "
        f"{when(hours.time_s[row])}. Offset up to {offset}."
    )


def level_words(case: Case) -> str:
    levels, mooring, length = case.levels, case.mooring, wording.units().length
    return (
        f"warning {percent(levels.warning_share)} or {length.brief(mooring.offset_warning_m)}, "
        f"alarm {percent(levels.alarm_share)} or {length.brief(mooring.offset_alarm_m)}"
    )


def _with_levels(likely: str, level: Level, could: str, could_level: Level) -> tuple[str, str]:
    return f"{likely} {LEVEL_WORDS[level]}".strip(), f"{could} {LEVEL_WORDS[could_level].lower()}".strip()
