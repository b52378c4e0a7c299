"""A plan as a CSV file, and as text for a terminal."""

import math
from pathlib import Path

from desktop.commands.forecast_steps import ISO_TIME, MOST_PRINTED, step_time, unprinted_lines
from estimation.heave.outlook import Decision
from estimation.windows import plan as names
from estimation.windows.plan import BAND_PROBABILITY, Plan
from storage.tables import TableWriter
from widgets.wording import UNKNOWN, chance, duration

_PA_PER_BAR = 1e5
_COLUMNS = (
    names.HEAVE,
    names.P_EXCEED,
    names.DECISION,
    names.HEAVE_LOW,
    names.HEAVE_HIGH,
    names.HEAVE_LIMIT,
    names.HS,
    names.TP,
    names.PRESSURE_SWING,
    names.P_EXCEED_DOWNHOLE,
    names.DOWNHOLE_BINDS,
)


def write_plan(path: Path, plan: Plan) -> None:
    hours = plan.hours
    columns = [name for name in _COLUMNS if name in hours.columns]
    cells = [[_cell(name, value) for value in hours[name].tolist()] for name in columns]
    times = [step_time(time_s, ISO_TIME) for time_s in hours.time_s.tolist()]
    with TableWriter(path, ["time", *(name.replace("_Pa", "_bar") for name in columns)]) as table:
        table.write_rows(zip(times, *cells, strict=True))


def window_lines(plan: Plan) -> list[str]:
    if not plan.windows:
        return ["No window is long enough for the job."]
    return ["Windows (UTC):"] + [
        f"  {step_time(window.start_s)} to {step_time(window.end_s)}"
        f"  {duration(window.end_s - window.start_s):>8}"
        f"  worst risk {chance(window.p_exceed)}{', and open at the end' if window.open_ended else ''}"
        for window in plan.windows
    ]


def hour_lines(plan: Plan) -> list[str]:
    hours = plan.hours
    has_well = names.PRESSURE_SWING in hours.columns
    band = f"{100 * BAND_PROBABILITY:.0f} % band, m"
    heads = ["Hs, m", "Tp, s", "Sig. heave, m", band, "GO under, m", "  Risk"]
    heads += ["Downhole, bar", "Its risk"] if has_well else []
    lines = ["  ".join(["Time (UTC)".ljust(16), *heads, "Decision"])]
    for row in range(min(len(hours), MOST_PRINTED)):
        value = {name: float(hours[name][row]) for name in _COLUMNS}
        decision = Decision(int(value[names.DECISION]))
        cells = [_figure(value[names.HS]), _figure(value[names.TP])]
        if decision is Decision.NO_DATA:
            cells += [UNKNOWN] * (len(heads) - len(cells))
        else:
            cells += [
                f"{value[names.HEAVE]:.2f}",
                f"{value[names.HEAVE_LOW]:.2f} to {value[names.HEAVE_HIGH]:.2f}",
                f"{value[names.HEAVE_LIMIT]:.2f}",
                chance(value[names.P_EXCEED]),
            ]
            if has_well:
                swing_bar = value[names.PRESSURE_SWING] / _PA_PER_BAR
                cells += [f"±{swing_bar:.1f}", chance(value[names.P_EXCEED_DOWNHOLE])]
        is_downhole = value[names.DOWNHOLE_BINDS] == 1 and decision is not Decision.GO
        verdict = f"{decision.label} (downhole)" if is_downhole else decision.label
        padded = [cell.rjust(len(head)) for cell, head in zip(cells, heads, strict=True)]
        lines.append("  ".join([step_time(float(hours.time_s[row])), *padded, verdict]))
    return lines + unprinted_lines(len(hours))


def _cell(name: str, value: float) -> str:
    if name == names.DECISION:
        return Decision(int(value)).label
    if not math.isfinite(value):
        return ""
    return f"{value / _PA_PER_BAR if name.endswith('_Pa') else value:.6g}"


def _figure(value: float) -> str:
    return f"{value:.1f}" if math.isfinite(value) else UNKNOWN
