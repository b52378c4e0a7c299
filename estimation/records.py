"""What the engine hands to the history and to output files."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

from estimation.series import Series

MOTION_STREAM = "motion"
HEAVE_STREAM = "heave"
MOORING_STREAM = "mooring"
DOWNHOLE_STREAM = "downhole"
TWIN_STREAM = "twin"
ESTIMATE_STREAMS = (HEAVE_STREAM, DOWNHOLE_STREAM, MOORING_STREAM, TWIN_STREAM)
NOTE = "note"
"""The kind of action whose message is a note from the crew, as it was typed."""
READINGS_PREFIX = "readings/"
"""Followed by `format/feed`: the readings of one sensor, each at its own time."""


class Priority(StrEnum):
    HIGH = "high"
    MEDIUM = "medium"
    LOW = "low"


@dataclass(frozen=True)
class AlarmEvent:
    """`event` is a word of `estimation.alarms.Event`; `time_s` is when the operator would see it."""

    time_s: float
    tag: str
    event: str
    priority: Priority
    message: str


@dataclass(frozen=True)
class Action:
    """Something that the operator did. `kind` is for programs and `message` for people."""

    time_s: float
    kind: str
    message: str


@dataclass(frozen=True)
class Document:
    """A JSON value that is kept for good: a forecast, a measured spectrum or a connection."""

    time_s: float
    kind: str
    value: Any


@dataclass(frozen=True)
class Records:
    """All that one step of a unit's engine adds.

    The motion stream has a row per motion sample. Each estimate stream has a row for each of those,
    with the same `time_s`, in this step or a later one. `states` holds JSON values that must outlive
    a restart; each replaces the one stored under its key.
    """

    unit: str
    streams: Mapping[str, Series] = field(default_factory=dict)
    alarms: tuple[AlarmEvent, ...] = ()
    actions: tuple[Action, ...] = ()
    states: Mapping[str, Any] = field(default_factory=dict)
    documents: tuple[Document, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.streams or self.alarms or self.actions or self.states or self.documents)
