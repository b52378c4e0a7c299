"""Keeping the log of connections."""

from collections import deque
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from estimation.connection import Connection
from estimation.heave.outlook import HeaveCriteria, HeaveOutlook
from estimation.motion.latest import HOLD_S
from estimation.records import Action, Document, Records
from estimation.series import FloatArray

OPEN_STATE = "open_connection"
LISTED = 100
_SAVE_EVERY_S = 30.0


class ConnectionLog:
    def __init__(self, unit: str) -> None:
        self._unit = unit
        self._ended: deque[Connection] = deque(maxlen=LISTED)
        self._open: Connection | None = None
        self._seen_until_s = self._saved_until_s = 0.0

    @property
    def connections(self) -> tuple[Connection, ...]:
        """The newest first, which may still be going on."""
        return (*([self._open] if self._open else []), *reversed(self._ended))

    def resume(self, ended: Sequence[Document], state: dict[str, Any] | None) -> None:
        self._ended.extend(Connection.from_stored(document.value) for document in ended)
        if state is not None:
            self._open = Connection.from_stored(state["connection"])
            self._seen_until_s = self._saved_until_s = state["seen_until_s"]

    def start(self, now_s: float, outlook: HeaveOutlook, criteria: HeaveCriteria) -> Records:
        if self._open is not None:
            return Records(self._unit)
        self._open = Connection(
            now_s,
            outlook.decision,
            outlook.reason,
            outlook.p_exceed,
            criteria.limit_m,
            criteria.job_duration_s,
            outlook.mean_level_m or 0.0,
        )
        self._seen_until_s = now_s
        action = Action(now_s, "connection_start", f"Connection started on {outlook.decision.label}.")
        return Records(self._unit, actions=(action,), states=self._state(self._open))

    def end(self, now_s: float) -> Records:
        if self._open is None:
            return Records(self._unit)
        ended, self._open = replace(self._open, end_s=now_s), None
        self._ended.append(ended)
        heave = "unknown" if ended.largest_heave_m is None else f"{ended.largest_heave_m:.2f} m"
        action = Action(now_s, "connection_end", f"Connection ended. Largest heave: {heave}.")
        return Records(
            self._unit, actions=(action,), states={OPEN_STATE: None}, documents=(ended.document(),)
        )

    def add(self, time_s: FloatArray, heave_m: FloatArray, swing_Pa: FloatArray) -> None:
        """Take trusted samples, skipping any already seen."""
        connection, new = self._open, time_s > self._seen_until_s
        if connection is None or not new.any():
            return
        steps_s = np.diff(time_s[new], prepend=self._seen_until_s)
        self._seen_until_s = float(time_s[-1])
        self._open = replace(
            connection,
            largest_heave_m=_largest(heave_m[new] - connection.mean_level_m, connection.largest_heave_m),
            largest_swing_Pa=_largest(swing_Pa[new], connection.largest_swing_Pa),
            seen_s=connection.seen_s + float(steps_s[steps_s <= HOLD_S].sum()),
        )

    def take_states(self) -> dict[str, Any]:
        """Now and then while a connection lasts, so that a restart finds what it has seen."""
        due = self._seen_until_s - self._saved_until_s > _SAVE_EVERY_S
        return self._state(self._open) if self._open is not None and due else {}

    def _state(self, connection: Connection) -> dict[str, Any]:
        self._saved_until_s = self._seen_until_s
        return {OPEN_STATE: {"connection": connection.document().value, "seen_until_s": self._seen_until_s}}


def _largest(values: FloatArray, so_far: float | None) -> float | None:
    largest = float(np.fmax.reduce(np.abs(values), initial=np.nan if so_far is None else so_far))
    return None if np.isnan(largest) else largest
