"""A load forecast as a CSV table, and as text for a terminal."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from desktop.commands.forecast_steps import ISO_TIME, MOST_PRINTED, step_time, unprinted_lines
from estimation.load_forecast import state as names
from estimation.load_forecast.state import Case, LoadForecast
from estimation.mooring.layout import Mooring
from estimation.windows.plan import BAND_PROBABILITY
from widgets.forecast import load_wording
from widgets.wording import UNKNOWN

_ONE_LOST = "lost_"


def table_columns(mooring: Mooring) -> list[str]:
    moored, one_lost = _columns(mooring)
    return ["time", *moored, *(f"{_ONE_LOST}{name}" for name in one_lost)]


def table_rows(forecast: LoadForecast) -> Iterator[Sequence[str]]:
    cases = zip((forecast.moored, forecast.one_lost), _columns(forecast.moored.mooring), strict=True)
    table = np.array([case.hours[name] for case, columns in cases for name in columns]).T
    for time_s, values in zip(forecast.moored.hours.time_s.tolist(), table.tolist(), strict=True):
        yield (
            step_time(time_s, ISO_TIME),
            *(f"{value:.7g}" if math.isfinite(value) else "" for value in values),
        )


def summary_lines(forecast: LoadForecast) -> list[str]:
    moored = forecast.moored
    peaks = load_wording.peaks(moored, forecast.lost, step_time)
    return [
        *forecast.notes,
        "",
        load_wording.headline(moored, step_time)[0],
        load_wording.loss_words(forecast.one_lost, step_time),
        "",
        *_aligned([load_wording.TITLES, *(peak.cells for peak in peaks)]),
        "Likely peak: the most probable maximum of the worst hour. "
        f"Could reach: the top of its {100 * BAND_PROBABILITY:.0f} % band.",
        "Tensions are in % of breaking load, and fatigue in % of life.",
        f"Levels: {load_wording.level_words(moored)}.",
    ]


def hour_lines(forecast: LoadForecast) -> list[str]:
    """Of each step's most loaded line."""
    moored, count = forecast.moored, len(forecast.moored.hours)
    titles = (
        "Time (UTC)",
        "Hs, m",
        "Wind, m/s",
        "Line",
        "Mean, kN",
        "Max, kN",
        "Band, kN",
        "Offset, m",
        "One lost",
        "",
    )
    rows = [_hour_cells(moored, forecast.one_lost, row) for row in range(min(count, MOST_PRINTED))]
    return [
        "The most loaded line of each step. The wind is that at the hub, or else at 10 m.",
        *_aligned([titles, *rows]),
        *unprinted_lines(count),
    ]


def _hour_cells(moored: Case, one_lost: Case, row: int) -> Sequence[str]:
    hours, shares = moored.hours, moored.shares(names.MAX)[:, row]
    time = step_time(float(hours.time_s[row]))
    if (line := load_wording.highest_row(shares)) is None:
        return time, *[UNKNOWN] * 8, "NO DATA"
    mean, peak, low, high = (f"{hours[names.tension(line + 1, f)][row] / 1e3:,.0f}" for f in names.FIGURES)
    offset_m = hours[names.offset(names.MAX)][row]
    adrift = one_lost.hours[names.DRIFTS_OFF][row] == 1
    return (
        time,
        f"{hours[names.HS][row]:.1f}",
        f"{hours[names.WIND][row]:.0f}",
        moored.line_name(line, row),
        mean,
        peak,
        f"{low} to {high}",
        f"{offset_m:.1f}",
        "drifts off" if adrift else load_wording.percent(one_lost.highest_share(names.MAX)[row]),
        load_wording.LEVEL_WORDS[max(moored.tension_level(shares[line]), moored.offset_level(offset_m))],
    )


def _columns(mooring: Mooring) -> tuple[list[str], list[str]]:
    numbers = range(1, len(mooring.lines) + 1)
    loads = [
        *(names.tension(number, figure) for number in numbers for figure in names.FIGURES),
        *map(names.offset, names.FIGURES),
        *map(names.fatigue, numbers),
        names.DRIFTS_OFF,
    ]
    return [names.HS, names.WIND, names.ANY_LINE, *loads], [names.LOST_LINE, *loads]


def _aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.rjust, row, widths)).rstrip() for row in rows]
