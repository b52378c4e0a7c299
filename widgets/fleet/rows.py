"""Each unit of a site in one line, and how much it needs the operator."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum
from re import split

from estimation import channels
from estimation.alarms.catalogue import Kind
from estimation.heave.outlook import Decision
from estimation.records import Priority
from estimation.snapshot import Snapshot
from estimation.unit import Position
from widgets import wording

TITLES = ("Unit", "State", "Job now", "Heave", "Line load", "Offset", "Wind", "Why")


class Standing(IntEnum):
    """Worst first. A unit that cannot be seen may be in any state, so it comes before a warning."""

    ALARM = 0
    NO_DATA = 1
    WARNING = 2
    CAUTION = 3
    NORMAL = 4

    @property
    def label(self) -> str:
        return "Normal" if self is Standing.NORMAL else self.name.replace("_", " ")


STANDING_PRIORITY = {
    Standing.ALARM: Priority.HIGH,
    Standing.WARNING: Priority.MEDIUM,
    Standing.CAUTION: Priority.LOW,
}
_OF_PRIORITY = {priority: standing for standing, priority in STANDING_PRIORITY.items()}
_DECISIONS = (Decision.NO_DATA, Decision.NO_GO, Decision.MARGINAL, Decision.GO)


@dataclass(frozen=True)
class FleetRow:
    """`load_share` is the most loaded line's peak of the last ten minutes, of its breaking load."""

    name: str
    position: Position | None
    standing: Standing
    decision: Decision
    heave_m: float | None
    load_share: float | None
    offset_m: float | None
    wind_mps: float | None
    why: str

    @property
    def cells(self) -> tuple[str, ...]:
        return (
            self.name,
            self.standing.label,
            self.decision.label,
            wording.UNKNOWN if self.heave_m is None else f"±{wording.length(self.heave_m, 1)}",
            wording.quantity(None if self.load_share is None else 100 * self.load_share, "%"),
            wording.length(self.offset_m, 1),
            wording.speed(self.wind_mps),
            self.why,
        )


def fleet_row(snapshot: Snapshot) -> FleetRow:
    mooring, wind = snapshot.mooring, snapshot.measured.get(channels.WIND_SPEED)
    shares = [
        (load.peak_N or load.tension_N) / load.line.breaking_load_N
        for load in (mooring.lines if mooring else ())
        if load.tension_N is not None and load.broken is None
    ]
    offset = mooring.offset if mooring else None
    standing, why = _standing(snapshot)
    return FleetRow(
        snapshot.unit.name,
        snapshot.unit.position,
        standing,
        snapshot.heave.decision,
        None if snapshot.heave.decision is Decision.NO_DATA else snapshot.heave.largest_recent_m,
        max(shares, default=None),
        None if offset is None else offset.distance_m,
        None if wind is None else wind.value,
        wording.sentence(why),
    )


def _standing(snapshot: Snapshot) -> tuple[Standing, str]:
    """Acknowledging or shelving an alarm does not make a unit well, so whatever is true counts."""
    heave, mooring = snapshot.heave, snapshot.mooring
    blind = heave.reason if heave.decision is Decision.NO_DATA else None
    if blind is None and mooring and snapshot.unit.position and mooring.offset is None:
        blind = mooring.status.reason
    findings = [] if blind is None else [(Standing.NO_DATA, blind)]
    set_aside = [alarm for alarm in snapshot.alarms_aside if alarm.set_aside_by_operator]
    for alarm in (*snapshot.alarms, *set_aside):
        if alarm.active:
            # The alarm that reports the loss of data must not pass for trouble at sea.
            least = (
                Standing.NO_DATA if blind is not None and alarm.entry.kind is Kind.SYSTEM else Standing.ALARM
            )
            findings.append((max(least, _OF_PRIORITY[alarm.priority]), alarm.message))
    findings.append((Standing.NORMAL, "" if heave.decision is Decision.GO else heave.reason))
    return min(findings, key=lambda finding: finding[0])


def in_order(rows: Iterable[FleetRow], column: int, reverse: bool) -> list[FleetRow]:
    """By a column of `TITLES`: names in counting order, all else worst first. Unknown is worst."""

    def key(row: FleetRow) -> tuple[object, ...]:
        name = [
            int(part) if odd % 2 else part for odd, part in enumerate(split(r"(\d+)", row.name.casefold()))
        ]
        worst = row.standing, _DECISIONS.index(row.decision)
        figures = (row.heave_m, row.load_share, row.offset_m, row.wind_mps)
        keys = (
            name,
            worst,
            worst[::-1],
            *(-math.inf if v is None else -v for v in figures),
            (not row.why, row.why),
        )
        return keys[column], name

    return sorted(rows, key=key, reverse=reverse)
