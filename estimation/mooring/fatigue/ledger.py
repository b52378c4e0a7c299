"""The fatigue of all of a unit's lines, kept across restarts. A line is given by its index, from 0."""

import logging
import math
from itertools import pairwise
from typing import Any

import numpy as np

from estimation import channels
from estimation.alarms import Condition
from estimation.mooring.fatigue.account import CATENARY, DYNAMIC, MARK_EVERY_S, UNSEEN, Account
from estimation.mooring.fatigue.identity import Identity, match
from estimation.mooring.fatigue.state import HIGH_SHARE, WARNING_SHARE, LineFatigue
from estimation.mooring.layout import Mooring
from estimation.records import Priority
from estimation.series import FloatArray, Series
from estimation.stored_numbers import finite

_VERSION = 1
_COUNT_EVERY_S = 10.0
_SAVE_EVERY_S = 60.0
_LONGEST_STEP_S = 3.0
_MOST_BREAKING_LOADS = 2.0
"""No line carries more, and one such value would use up its whole life."""
_ABSENT_LINES_KEPT = 32
_LEVELS = (("fatigue_warning", WARNING_SHARE, Priority.LOW), ("fatigue_high", HIGH_SHARE, Priority.MEDIUM))

_log = logging.getLogger(__name__)


class FatigueLedger:
    """Rows wait until the data's time passes a multiple of ten seconds, and are then counted together."""

    def __init__(self, mooring: Mooring) -> None:
        self._mooring = mooring
        self._accounts: list[Account] = []
        self._absent: list[Account] = []
        self._lost: frozenset[int] = frozenset()
        self._waiting: list[FloatArray] = []
        self._counted_s = self._due_s = self._save_due_s = -math.inf
        self._raised: set[str] = set()
        self._lines: tuple[LineFatigue, ...] | None = None
        self._is_judged = self._is_unsaved = False
        self._assign([])

    def add(self, loads: Series) -> None:
        """Rows no later than one that came before are passed over."""
        if not len(loads):
            return
        self._waiting.append(np.array([loads.time_s, *(loads[name] for name in self._columns)]))
        if (newest_s := float(loads.time_s[-1])) >= self._due_s:
            self._due_s = _next_multiple(newest_s, _COUNT_EVERY_S)
            self._count(before_s=self._due_s - _COUNT_EVERY_S)
        elif newest_s <= self._counted_s and loads.time_s.max() <= self._counted_s:
            self._waiting.pop()

    def set_lost(self, lost: frozenset[int]) -> None:
        """A lost line's time is not observed."""
        if lost != self._lost:
            self._count()
            self._lost = lost

    def set_mooring(self, mooring: Mooring) -> None:
        """The step in tension that a new length gives the model is not a cycle."""
        self._count()
        for account, line in zip(self._accounts, self._mooring.lines, strict=True):
            if line not in mooring.lines:
                account.interrupt()
        self._mooring = mooring
        self._assign(self._accounts + self._absent)

    def renew(self, line: int) -> None:
        """The line was replaced: its count starts again."""
        self._count()
        self._accounts[line] = self._accounts[line].renewed(self._mooring.lines[line], self._mooring)
        self._changed()
        self._save_due_s = -math.inf

    def lines(self) -> tuple[LineFatigue, ...]:
        if self._lines is None:
            self._lines = tuple(account.summary(self._counted_s) for account in self._accounts)
        return self._lines

    def conditions(self, now_s: float) -> list[Condition]:
        """Those that have changed. One segment past a level raises it, even if another has no curve."""
        if self._is_judged:
            return []
        self._is_judged = True
        standing = {}
        for number, (account, fatigue) in enumerate(zip(self._accounts, self.lines(), strict=True), 1):
            used = account.least_used_share() if fatigue.used_share is None else fatigue.used_share
            for stem, share, priority in _LEVELS:
                if used >= share:
                    message = f"{account.identity.name} has used {100 * used:.0f} % of its fatigue life."
                    standing[f"{stem}_{number}"] = Condition(
                        now_s, f"{stem}_{number}", True, priority, message
                    )
        cleared = [Condition(now_s, tag, False) for tag in sorted(self._raised - standing.keys())]
        raised = [condition for tag, condition in standing.items() if tag not in self._raised]
        self._raised = set(standing)
        return cleared + raised

    def take_state(self, final: bool = False) -> dict[str, Any] | None:
        """A JSON value, once a minute of data, after a renewal, and when `final`; else None."""
        if final:
            self._count()
        elif not self._is_unsaved or self._counted_s < self._save_due_s:
            return None
        counted = math.isfinite(self._counted_s)
        self._is_unsaved = False
        self._save_due_s = self._counted_s + _SAVE_EVERY_S
        return {
            "version": _VERSION,
            "counted_s": self._counted_s if counted else None,
            "lines": [account.to_state() for account in self._accounts + self._absent],
        }

    def restore(self, state: Any) -> None:
        """A damaged state is logged and passed over: the count, and its observed time, then start afresh."""
        if state is None:
            return
        try:
            if state["version"] != _VERSION:
                raise ValueError("another version")
            counted_s = -math.inf if state["counted_s"] is None else finite(state["counted_s"])
            accounts = [Account.from_state(line) for line in state["lines"]]
        except (AttributeError, LookupError, TypeError, ValueError, OverflowError) as error:
            _log.warning("The stored fatigue count cannot be read (%r), so it starts afresh.", error)
            return
        self._counted_s, self._due_s, self._waiting = counted_s, -math.inf, []
        self._assign(accounts)
        self._is_unsaved = False

    def _assign(self, accounts: list[Account]) -> None:
        identities = [Identity.of(line) for line in self._mooring.lines]
        pairs = match(identities, [account.identity for account in accounts])
        self._accounts = [
            accounts[pairs[i]] if i in pairs else Account(new) for i, new in enumerate(identities)
        ]
        self._absent = [a for j, a in enumerate(accounts) if j not in pairs.values()][:_ABSENT_LINES_KEPT]
        for account, line in zip(self._accounts, self._mooring.lines, strict=True):
            account.describe(line, self._mooring)
        self._columns = [channels.LINE_MODEL, *(channels.tension(n + 1) for n in range(len(identities)))]
        self._most_N = _MOST_BREAKING_LOADS * np.array(
            [[line.breaking_load_N] for line in self._mooring.lines]
        )
        self._lines, self._is_judged = None, False

    def _count(self, before_s: float = math.inf) -> None:
        if not self._waiting:
            return
        table = np.concatenate(self._waiting, axis=1)
        latest_s = np.fmax.accumulate(np.concatenate(([self._counted_s], table[0, :-1])))
        table = table[:, table[0] > latest_s]
        ready = int(np.searchsorted(table[0], before_s))
        self._waiting = [table[:, ready:].copy()] if ready < table.shape[1] else []
        if ready:
            starts = np.diff(table[0, :ready] // MARK_EVERY_S).nonzero()[0] + 1
            for start, stop in pairwise([0, *starts.tolist(), ready]):
                self._count_between_marks(table[:, start:stop])
            self._changed()

    def _count_between_marks(self, table: FloatArray) -> None:
        time_s, model, tensions_N = table[0], table[1], table[2:]
        step_s = np.diff(time_s, prepend=self._counted_s)
        step_s[step_s > _LONGEST_STEP_S] = 0.0
        known = (np.abs(tensions_N) <= self._most_N) & ((model == CATENARY) | (model == DYNAMIC))
        models = np.where(known, model, UNSEEN).astype(np.intp)
        passes_mark = time_s[0] // MARK_EVERY_S * MARK_EVERY_S > self._counted_s
        for index, account in enumerate(self._accounts):
            if index in self._lost:
                models[index] = UNSEEN
            if account.since_s is None:
                account.since_s = float(time_s[0] - step_s[0])
            if passes_mark:
                account.mark()
            account.add(tensions_N[index], models[index], step_s)
        self._counted_s = float(time_s[-1])

    def _changed(self) -> None:
        self._lines, self._is_judged, self._is_unsaved = None, False, True


def _next_multiple(time_s: float, interval_s: float) -> float:
    return (time_s // interval_s + 1) * interval_s
