"""The thread that runs one unit's engine."""

import math
import queue
import threading
import time
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from typing import Protocol, TypeVar

from desktop.log_file import log_failure
from desktop.running.clock import SteadyClock
from desktop.running.turns import STEP_LEASE_S, Turns
from estimation.alarms import Alarm, Condition
from estimation.engine import DynamicsReady, Engine, Message
from estimation.parts.guard import PROOF_S, BackOff
from estimation.past import Past
from estimation.readings import Reading
from estimation.records import Priority, Records
from estimation.snapshot import Snapshot
from estimation.unit import Unit
from estimation.waves.forecast import Forecast

STALL_S = 2.5
_START_GRACE_S = 30.0
_STEP_S = 0.1
_HURRY_S = 1.0
_FARM_REST_SHARE = 0.5
"""After a turn at heavy work, so that the steps that queued behind it can catch up."""
_BEHIND_S = 0.3
"""A step that is this late shows that the site has not caught up, so heavy work must wait."""
_QUEUE_BATCHES = 20_000
_LONGEST_WAIT_S = 30.0
_STALLED = "The calculations have stopped. Restart Heavewatch if this lasts."

_Item = TypeVar("_Item")


class Recorder(Protocol):
    """Where a worker's records go, and what it takes up from an earlier run."""

    def submit(self, records: Records) -> None: ...

    def past(self, unit: str, now_s: float) -> Past | None:
        """None if it cannot be read just now."""

    def owes_past(self, unit: str) -> bool:
        """Whether a past that could not be read can be now."""

    def conditions(self, unit: str, now_s: float) -> list[Condition]: ...


class UnitWorker:
    """Readings and messages are queued from any thread; no caller ever waits for the engine."""

    def __init__(self, unit: Unit, clock: Callable[[], float], recorder: Recorder | None) -> None:
        self.unit = unit
        self._clock, self._recorder = clock, recorder
        self._engine = Engine(unit, clock(), dynamic=False)
        self._readings: queue.Queue[list[Reading]] = queue.Queue(_QUEUE_BATCHES)
        self._messages: queue.SimpleQueue[Message] = queue.SimpleQueue()
        self._published = self._engine.snapshot(), time.monotonic() + _START_GRACE_S
        self._fault: Alarm | None = None
        self._back_off = BackOff(_STEP_S, _LONGEST_WAIT_S)
        self._needs_restart = False
        self._leap_s = -math.inf
        self._heavy: queue.SimpleQueue[Message] = queue.SimpleQueue()
        self._turns, self._rest_s = Turns(), _STEP_S
        self._hurried_until_s = 0.0
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._run, name=f"engine {unit.name}", daemon=True)

    def start(self, turns: Turns | None = None, rest_s: float = _STEP_S) -> None:
        """`turns` is shared by the site's workers. `rest_s` lies between steps, unless it is hurried."""
        self._turns, self._rest_s = turns or self._turns, max(_STEP_S, rest_s)
        self._thread.start()

    def stop(self) -> None:
        """Ask it to finish what is queued; `join` waits for that."""
        self._stopping.set()

    def join(self, timeout_s: float) -> None:
        if self._thread.is_alive():
            self._thread.join(timeout_s)

    def deliver(self, readings: list[Reading]) -> bool:
        try:
            self._readings.put_nowait(readings)
        except queue.Full:
            return False
        return True

    def post(self, message: Message) -> None:
        (self._heavy if isinstance(message, Forecast | DynamicsReady) else self._messages).put(message)

    def hurry(self) -> None:
        """For the next second, step as often as the screen is drawn."""
        self._hurried_until_s = time.monotonic() + _HURRY_S

    def latest(self) -> Snapshot:
        """The newest snapshot; or, once that is old, one that says so and advises nothing."""
        (snapshot, published_s), fault = self._published, self._fault
        if self._needs_restart and fault is not None:
            return snapshot.withdrawn(fault)
        if not self._is_overdue(published_s):
            return snapshot
        return snapshot.withdrawn(Alarm("engine_stalled", Priority.HIGH, _STALLED, snapshot.time_s))

    def _run(self) -> None:
        while not self._turns.take(self) and not self._stopping.wait(_STEP_S):
            self._published = self._published[0], time.monotonic() + _START_GRACE_S
        with self._in_turn():
            self._guarded(self._resume)
            self._guarded(self._step)
        while not self._stopping.wait(_STEP_S if self._turns.is_held_by(self) else self._pause_s()):
            with self._in_turn():
                self._guarded(self._step)
        with self._in_turn():
            self._guarded(self._step)
            self._guarded(lambda: self._record(self._engine.finish()))

    def _in_turn(self) -> AbstractContextManager[None]:
        return self._turns.stepping() if self._is_in_background() else nullcontext()

    def _resume(self) -> None:
        if self._recorder and (past := self._recorder.past(self.unit.name, self._clock())) is not None:
            self._engine.resume(past)

    def _step(self) -> None:
        is_behind = time.monotonic() - self._published[1] > self._rest_s + _BEHIND_S
        if self._recorder and self._recorder.owes_past(self.unit.name):
            self._resume()
        # The clock is read first, so that whatever arrived before then is in the queue.
        now_s = self._clock()
        if isinstance(self._clock, SteadyClock) and self._clock.unfollowed_leap_s > self._leap_s:
            # A virtual machine that was paused looks the same, and then the sea is no longer the one learnt.
            self._leap_s = self._clock.unfollowed_leap_s
            self._record(self._engine.restart(self._clock.condition()))
        readings = [reading for batch in _drain(self._readings) for reading in batch]
        self._record(self._engine.step(readings, now_s))
        self._record(self._engine.report(self._own_faults(now_s)))
        # A turn lasts until here, through the first step that uses what came with it.
        self._turns.give_back(self)
        rest_share = _FARM_REST_SHARE if self._rest_s > _STEP_S else 0.0
        my_turn = not self._heavy.empty() and (
            self._stopping.is_set() or (not is_behind and self._turns.take(self, rest_share))
        )
        if my_turn:
            self._publish()  # So that the wait for this step and the heavy work do not add up to a stall.
        for message in _drain(self._messages) + (_drain(self._heavy) if my_turn else []):
            if not (isinstance(message, DynamicsReady) and self._stopping.is_set()):
                self._record(self._engine.handle(message))
        self._publish(is_behind)
        for failure in self._engine.take_failures():
            log_failure(self.unit.name, failure)

    def _publish(self, is_behind: bool = False) -> None:
        brief = self._is_in_background()
        self._published = self._engine.snapshot(brief, pressed=brief and is_behind), time.monotonic()

    def _is_overdue(self, published_s: float) -> bool:
        """A longer rest than the usual step is no stall, nor is a wait in the queue behind heavy work."""
        queued_s = STEP_LEASE_S if self._is_in_background() else 0.0
        return time.monotonic() - published_s > STALL_S + self._rest_s - _STEP_S + queued_s

    def _is_in_background(self) -> bool:
        """The unit on the screen is not, nor are those of a small site."""
        return self._pause_s() > _STEP_S

    def _pause_s(self) -> float:
        return _STEP_S if time.monotonic() < self._hurried_until_s else self._rest_s

    def _record(self, records: Records) -> None:
        if self._recorder and records:
            self._recorder.submit(records)

    def _own_faults(self, now_s: float) -> list[Condition]:
        conditions = self._recorder.conditions(self.unit.name, now_s) if self._recorder else []
        if isinstance(self._clock, SteadyClock):
            conditions.append(replace(self._clock.condition(), time_s=now_s))
        snapshot, published_s = self._published
        if self._fault is None and self._is_overdue(published_s) and not self._stopping.is_set():
            conditions.append(Condition(snapshot.time_s, "engine_stalled", True, Priority.HIGH, _STALLED))
            conditions.append(Condition(now_s, "engine_stalled", False))
        if self._fault is not None and time.monotonic() > self._back_off.retry_s + PROOF_S:
            conditions.append(Condition(now_s, "engine_fault", False))
            self._fault = None
        return conditions

    def _guarded(self, work: Callable[[], None]) -> None:
        """A failure outside the engine's parts must not end the thread: the unit starts afresh, and says so.

        While it waits to do so, its readings stay in the queue.
        """
        try:
            if self._needs_restart and (fault := self._fault) is not None:
                if time.monotonic() < self._back_off.retry_s and not self._stopping.is_set():
                    return
                condition = Condition(self._clock(), "engine_fault", True, fault.priority, fault.message)
                self._record(self._engine.restart(condition))
                self._published = self._engine.snapshot(), time.monotonic()
                self._needs_restart = False
            work()
        except Exception as error:
            self._turns.give_back(self)
            words = f"The calculations failed ({type(error).__name__}), and start afresh."
            raised_s = self._fault.raised_s if self._fault else self._clock()
            self._fault, self._needs_restart = Alarm("engine_fault", Priority.HIGH, words, raised_s), True
            log_failure(self.unit.name, self._back_off.fail(words, error, time.monotonic()))


def _drain(source: "queue.Queue[_Item] | queue.SimpleQueue[_Item]") -> list[_Item]:
    return [source.get_nowait() for _ in range(source.qsize())]
