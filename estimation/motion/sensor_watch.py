"""Alarms for sensors that stop giving usable values."""

from dataclasses import dataclass

from estimation.alarms import Condition
from estimation.records import Priority

_RECOVERY_SAMPLES = 3


@dataclass(frozen=True)
class Fault:
    tag: str
    priority: Priority
    what: str = ""


HEAVE_SILENT = Fault("feed_stale", Priority.HIGH, "No heave from the motion sensor.")
HEAVE_FLAGGED = Fault("heave_invalid", Priority.HIGH, "The motion sensor marks its heave as not valid.")
HEAVE_IMPLAUSIBLE = Fault("heave_implausible", Priority.HIGH, "The motion sensor gives impossible heave.")
HEAVE_FROZEN = Fault("heave_frozen", Priority.HIGH, "The motion sensor is stuck on one value.")
HEAVE_STILL = Fault(
    "heave_still",
    Priority.MEDIUM,
    "The motion has not changed for two minutes: a flat calm, or a stuck sensor.",
)
TILT_MISSING = Fault(
    "attitude_stale", Priority.HIGH, "No roll and pitch, so heave cannot be moved to the well centre."
)
POSITION_LOST = Fault("position_stale", Priority.MEDIUM, "No usable position: mooring loads are unknown.")
HEADING_LOST = Fault("heading_stale", Priority.LOW, "No heading.")
WIND_LOST = Fault("wind_stale", Priority.LOW, "No wind reading.")
MOTION_SENSOR_LOST = Fault("motion_sensor_lost", Priority.MEDIUM)
MOTION_SENSORS_DIFFER = Fault("motion_sensors_differ", Priority.MEDIUM)
RECEIVER_LOST = Fault("receiver_lost", Priority.LOW)
RECEIVERS_DIFFER = Fault("receivers_differ", Priority.MEDIUM)
GYRO_LOST = Fault("gyro_lost", Priority.LOW)
GYROS_DIFFER = Fault("gyros_differ", Priority.LOW)


class Notice:
    """An alarm that stands for as long as there is something to say."""

    def __init__(self, fault: Fault, conditions: list[Condition]) -> None:
        self.words = ""
        self._fault, self._conditions = fault, conditions

    def say(self, words: str, now_s: float) -> None:
        if words != self.words:
            self.words = words
            self._conditions.append(
                Condition(now_s, self._fault.tag, bool(words), self._fault.priority, words)
            )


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
