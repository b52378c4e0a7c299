"""Alarms for sensors that stop giving usable values."""

from estimation.alarms import Condition
from estimation.alarms.fault import Fault

_RECOVERY_SAMPLES = 3


class SensorWatch:
    """Trips `timeout_s` after the last usable value, and resets after three on time.

    It trips at that deadline whenever it is next asked, so the alarm's time does not depend on
    how often that is. It sleeps until a value has come or is expected.
    """

    def __init__(self, silence: Fault, timeout_s: float, conditions: list[Condition]) -> None:
        self.fault: Fault | None = None
        self.silence, self._timeout_s, self._conditions = silence, timeout_s, conditions
        self._cause = silence
        self._usable_s: float | None = None
        self._on_time = 0

    def expect(self, now_s: float) -> None:
        self._usable_s = now_s

    def advance(self, now_s: float) -> None:
        if self._usable_s is not None and now_s > self._usable_s + self._timeout_s:
            self._on_time = 0
            if self.fault is None:
                self.trip(self._cause, self._usable_s + self._timeout_s)

    def usable(self, now_s: float) -> None:
        self._usable_s, self._cause = now_s, self.silence
        self._on_time += 1
        if self._on_time >= _RECOVERY_SAMPLES:
            self._reset(now_s)

    def unusable(self, cause: Fault, now_s: float) -> None:
        self._cause, self._on_time = cause, 0
        if self.fault is self.silence:
            self.trip(cause, now_s)

    def trip(self, fault: Fault, now_s: float) -> None:
        self._on_time = 0
        if fault is not self.fault:
            self._reset(now_s)
            self.fault = fault
            self._conditions.append(Condition(now_s, fault.tag, True, fault.priority, fault.what))

    def _reset(self, now_s: float) -> None:
        if self.fault is not None:
            self._conditions.append(Condition(now_s, self.fault.tag, False))
            self.fault = None
