"""Limits that were changed: by the crew at the console, or in the site file between two starts."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from desktop.reports.briefing import Briefing
from desktop.reports.setup import Setup
from estimation.records import Action

_CREW_KINDS = ("heave_limit", "job_duration", "line_length")
_CRITERIA = {
    "limit_m": ("Heave limit", "m", "heave_limit"),
    "job_duration_s": ("Job duration", "s", "job_duration"),
    "marginal_risk": ("MARGINAL risk", "%", ""),
    "no_go_risk": ("NO-GO risk", "%", ""),
}
_MOORING = {
    "warning_share": ("Tension warning level", "%"),
    "alarm_share": ("Tension alarm level", "%"),
    "damaged_warning_share": ("Tension warning level with a line lost", "%"),
    "damaged_alarm_share": ("Tension alarm level with a line lost", "%"),
    "slack_share": ("Slack level", "%"),
    "offset_warning_m": ("Offset warning circle", "m"),
    "offset_alarm_m": ("Offset alarm circle", "m"),
}


@dataclass(frozen=True)
class LimitChange:
    time_s: float
    where: str
    message: str


def by_crew(actions: Sequence[Action]) -> list[LimitChange]:
    return [LimitChange(a.time_s, "Console", a.message) for a in actions if a.kind in _CREW_KINDS]


def criteria_edits(old: Briefing, new: Briefing, between: Sequence[Action]) -> Iterator[LimitChange]:
    """Those that none of the operator's actions between the two accounts for."""
    done = {action.kind for action in between}
    for key, (name, symbol, kind) in _CRITERIA.items():
        if kind not in done:
            yield from _edit(new.time_s, name, symbol, getattr(old.criteria, key), getattr(new.criteria, key))


def mooring_edits(old: Setup, new: Setup) -> Iterator[LimitChange]:
    if old.mooring and new.mooring:
        for key, (name, symbol) in _MOORING.items():
            yield from _edit(new.time_s, name, symbol, getattr(old.mooring, key), getattr(new.mooring, key))


def _edit(time_s: float, name: str, symbol: str, before: float, after: float) -> Iterator[LimitChange]:
    if before != after:
        first, second = (f"{value * (100 if symbol == '%' else 1):g} {symbol}" for value in (before, after))
        yield LimitChange(time_s, "Site file", f"{name} changed from {first} to {second}.")
