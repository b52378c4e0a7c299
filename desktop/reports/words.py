"""The handover in sentences, for the first page and for the terminal."""

from collections import Counter
from collections.abc import Iterator

from desktop.reports.briefing import EVERY_S, Briefing, ComingLoad
from desktop.reports.content import Report, UnitReport
from desktop.reports.figure_tables import DECISIONS, line_condition
from desktop.reports.figures import SWING
from desktop.reports.log_tables import notes, standing_alarms
from desktop.reports.shifts import Period
from desktop.reports.times import day_and_hour, elapsed, period_words, when, zone_words
from estimation import channels
from estimation.mooring.state import Level

_LISTED = 3
_MARKS = {"SIMULATED": "SIMULATED data: not for operations.", "REPLAY": "REPLAY of recorded logs."}


def title(report: Report) -> str:
    names = [report.setup.site, report.units[0].name if len(report.units) == 1 else ""]
    return " · ".join(dict.fromkeys(filter(None, names))) or f"{len(report.units)} units"


def cautions(report: Report) -> list[str]:
    found = [words for mark, words in _MARKS.items() if mark in report.mark]
    if not any(unit.figures.sample_count for unit in report.units):
        found.append("The history holds no samples of this period.")
    if thinned_s := max(unit.thinned_s for unit in report.units):
        found.append(
            f"The samples of {elapsed(thinned_s)} have been thinned away. That time counts as NO DATA "
            "and as a gap, and its peaks and fatigue are left out."
        )
    examples = dict.fromkeys(unit.setup.example_note.rstrip(".") for unit in report.units)
    return [*found, *(f"{note}." for note in examples if note)]


def limits(report: Report, unit: UnitReport) -> str:
    if unit.briefing is None:
        return "The limits in force are not on record."
    criteria, levels = unit.briefing.criteria, unit.briefing.levels
    limit = report.setup.display.length.text(criteria.limit_m, 2)
    words = f"Limits in force: heave ±{limit} for a job of {elapsed(criteria.job_duration_s)}"
    if levels:
        words += f"; tension warning at {100 * levels.warning_share:.0f} %"
        words += f" and alarm at {100 * levels.alarm_share:.0f} % of breaking load"
    return f"{words}."


def connections(report: Report, unit: UnitReport) -> str:
    made, units = unit.connections, report.setup.display
    advice = Counter(each.decision for each in made)
    parts = ["None was marked."]
    if made:
        counts = ", ".join(f"{advice[each]} on {each.label}" for each in DECISIONS if advice[each])
        passed = sum(each.passed_limit is True for each in made)
        parts = [f"{len(made)} started: {counts}. The limit was passed in {passed or 'none'}."]
    if unknown := sum(each.passed_limit is None and each.end_s is not None for each in made):
        parts.append(f"Heave is missing for {unknown}.")
    for each in made:
        if each.end_s is None or each.end_s > report.period.to_s:
            parts.append(f"One is going on, since {when(report, each.start_s)}.")
    if swing := unit.figures.largest(SWING):
        pressure = units.pressure.text(swing.value, 1, signed=True)
        parts.append(f"Largest downhole swing: {pressure}, {when(report, swing.time_s)}.")
    return " ".join(parts)


def advised(report: Report, briefing: Briefing | None) -> str:
    if briefing is None:
        return ""
    is_old = briefing.time_s < report.period.to_s - 2 * EVERY_S
    return f"{'OLD: last' if is_old else 'as'} advised {day_and_hour(report, briefing.time_s)}"


def windows(report: Report, unit: UnitReport, most: int = _LISTED) -> str:
    if unit.briefing is None or unit.briefing.planned is None:
        return f"No windows were advised. {unit.briefing.plan_problem if unit.briefing else ''}".strip()
    planned, end_s = unit.briefing.planned, report.period.to_s
    if not planned.steps or planned.steps[-1][1] <= end_s:
        return "The last advice has run out."
    spans = [
        f"{'open' if w.start_s <= end_s else day_and_hour(report, w.start_s)} until "
        f"{'at least ' if w.open_ended else ''}{day_and_hour(report, w.end_s)}"
        for w in planned.windows
        if w.end_s > end_s
    ]
    more = f"; and {len(spans) - most} more" if len(spans) > most else ""
    listed = f"GO: {'; '.join(spans[:most])}{more}." if spans else "No window is long enough for the job."
    return f"{listed} {unit.briefing.plan_problem}".strip()


def loads(report: Report, unit: UnitReport) -> str:
    briefing, units = unit.briefing, report.setup.display
    if briefing is None or briefing.moored is None:
        return f"No loads were forecast. {briefing.load_problem if briefing else ''}".strip()

    def peak(load: ComingLoad) -> str:
        level = f", over its {Level(load.level).name} level" if load.level else ""
        return (
            f"{load.line}, {units.force.text(load.tension_N)} ({100 * load.share:.0f} % of breaking load"
            f"{level}), from {day_and_hour(report, load.time_s)}."
        )

    parts = [f"Highest forecast load: {peak(briefing.moored)}"]
    parts += [f"With one line lost: {peak(briefing.one_lost)}"] if briefing.one_lost else []
    return " ".join([*parts, briefing.load_problem]).strip()


def gaps(report: Report, unit: UnitReport) -> str:
    def listed(what: str, found: list[Period]) -> str:
        longest = max(found, key=lambda gap: gap.duration_s)
        start = when(report, longest.from_s)
        if len(found) == 1:
            return f"No {what} for {elapsed(longest.duration_s)}, from {start}."
        return (
            f"No {what} for {elapsed(sum(gap.duration_s for gap in found))} in {len(found)} gaps; "
            f"the longest, {elapsed(longest.duration_s)}, from {start}."
        )

    kinds = ("heave", unit.figures.heave_gaps), ("tensions", unit.figures.tension_gaps)
    return " ".join(listed(what, found) for what, found in kinds if found) or "None."


def summary(report: Report) -> Iterator[str]:
    units = report.setup.display
    yield f"Shift report: {title(report)}"
    yield f"{period_words(report)}. {zone_words(report)}."
    yield from cautions(report)
    for unit in report.units:
        figures, load = unit.figures, unit.most_loaded
        yield f"\n{unit.name}: {figures.last_decision.label} at the end. {limits(report, unit)}"
        yield "  Decision     " + ", ".join(f"{d.label} {elapsed(figures.decision_s[d])}" for d in DECISIONS)
        for name, words in (
            (channels.HEAVE_FROM_MEAN, "from the mean level"),
            (channels.HEAVE, "as measured"),
        ):
            if peak := figures.largest(name):
                heave = units.length.text(peak.value, 2, signed=True)
                yield f"  Heave        {heave} {words}, {when(report, peak.time_s)}"
        if load:
            line, peak = load
            share = f"{100 * peak.value / line.breaking_load_N:.0f} % of breaking load"
            tension = units.force.text(peak.value)
            yield f"  Tension      {line.name}, {tension} ({share}), {when(report, peak.time_s)}"
        for line, _ in unit.lines:
            if condition := line_condition(unit, line.name):
                yield f"  Line         {line.name} is {condition}"
        yield f"  Connections  {connections(report, unit)}"
        yield f"  Windows      {windows(report, unit)}"
        if unit.lines:
            yield f"  Loads        {loads(report, unit)}"
        yield f"  Data gaps    {gaps(report, unit)}"
    for table in (standing_alarms(report), notes(report)):
        yield f"\n{table.title}{'' if table.rows else ': none'}"
        for row in table.rows:
            cells = zip(table.columns, row, strict=True)
            yield "  " + "  ".join(" ".join(column.text(cell, report).split()) for column, cell in cells)
