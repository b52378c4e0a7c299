"""One part of the engine: dropped when it fails, and built again ever less often."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from estimation.alarms import Condition
from estimation.alarms.fault import Fault
from estimation.quality import Quality, Status

FIRST_WAIT_S, LONGEST_WAIT_S = 2.0, 600.0
PROOF_S = 60.0
"""A part that has been built again must run this long before its alarm clears."""

_Part = TypeVar("_Part")
_Result = TypeVar("_Result")


class DivergenceError(ArithmeticError):
    """An estimator gave what cannot be true."""


@dataclass(frozen=True)
class Failure:
    """`is_repeat` if it has failed in this way since it last ran well."""

    time_s: float
    what: str
    error: Exception
    is_repeat: bool


class BackOff:
    """Each failure doubles the wait, until the longest wait has passed with none."""

    def __init__(self, first_s: float, longest_s: float) -> None:
        self.retry_s = -math.inf
        self._first_s, self._longest_s = first_s, longest_s
        self._wait_s = first_s
        self._kinds: set[type] = set()

    def fail(self, what: str, error: Exception, now_s: float) -> Failure:
        if now_s > self.retry_s + self._longest_s:
            self._wait_s, self._kinds = self._first_s, set()
        self.retry_s, self._wait_s = now_s + self._wait_s, min(2 * self._wait_s, self._longest_s)
        failure = Failure(now_s, what, error, type(error) in self._kinds)
        self._kinds.add(type(error))
        return failure


class Guard(Generic[_Part]):
    """`part` is None until it is built, while it is down, and for a unit that has no such part."""

    def __init__(self, fault: Fault, conditions: list[Condition], failures: list[Failure]) -> None:
        self.part: _Part | None = None
        self.is_down = False
        self.status = Status(Quality.UNAVAILABLE, fault.what)
        """What is shown while it is down."""
        self._fault, self._conditions, self._failures = fault, conditions, failures
        self._back_off = BackOff(FIRST_WAIT_S, LONGEST_WAIT_S)
        self._proven_s = math.inf

    def build(self, make: Callable[[], _Part | None], now_s: float) -> None:
        try:
            self.part = make()
        except Exception as error:
            self._fail(error, now_s)
        else:
            self._proven_s = now_s + PROOF_S if self.is_down else self._proven_s
            self.is_down = False

    def is_due(self, now_s: float) -> bool:
        return self.is_down and now_s >= self._back_off.retry_s

    def call(self, work: Callable[[_Part], _Result], now_s: float) -> _Result | None:
        """None if there is no part, or if it fails now."""
        if self.part is None:
            return None
        try:
            result = work(self.part)
        except Exception as error:
            self._fail(error, now_s)
            return None
        if now_s >= self._proven_s:
            self._conditions.append(Condition(now_s, self._fault.tag, False))
            self._proven_s = math.inf
        return result

    def _fail(self, error: Exception, now_s: float) -> None:
        self.part, self.is_down, self._proven_s = None, True, math.inf
        cause = str(error) if isinstance(error, DivergenceError) else type(error).__name__
        words = f"{self._fault.what} Cause: {cause}."
        self._conditions.append(Condition(now_s, self._fault.tag, True, self._fault.priority, words))
        self._failures.append(self._back_off.fail(self._fault.what, error, now_s))
