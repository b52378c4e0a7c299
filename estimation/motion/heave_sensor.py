"""One motion sensor's heave: checked, and moved along its lever arms."""

import math
from collections import deque
from typing import NamedTuple

from estimation import channels
from estimation.alarms.fault import Fault
from estimation.motion import faults
from estimation.motion.frozen import LONGEST_S, FrozenGuard, Stillness
from estimation.motion.latest import HOLD_S
from estimation.motion.lever_arm import rise_m
from estimation.motion.plausibility import JumpGuard, in_range
from estimation.readings import Reading
from estimation.series import Vector
from estimation.unit import ORIGIN

TRACK_S = 40.0
_TRACK_STEP_S = 0.09
_PROOF_OF_LIFE_M = 0.025


class Sample(NamedTuple):
    """An angle that is not known is NaN."""

    time_s: float
    heave_m: float
    well_heave_m: float
    roll_rad: float
    pitch_rad: float


class Refusal(NamedTuple):
    """`counted` is its name on the Feeds page, and `words` follow the sensor's name in an alarm."""

    fault: Fault
    counted: str
    words: str
    is_certain: bool = False


_FLAGGED = Refusal(faults.HEAVE_FLAGGED, "", "marks its heave as not valid")
_IMPOSSIBLE = Refusal(faults.HEAVE_IMPLAUSIBLE, "impossible heave", "gives impossible heave")
_JUMP = _IMPOSSIBLE._replace(counted="jump in heave")
_NO_TILT = Refusal(faults.TILT_MISSING, "heave without roll and pitch", "gives no roll and pitch")
_FROZEN = Refusal(faults.HEAVE_FROZEN, "heave that stands still", "is stuck on one value", is_certain=True)
_STILL = _FROZEN._replace(fault=faults.HEAVE_STILL, words="")


class HeaveSensor:
    """A feed is one sensor. Of its formats, the first to give heave is used until it falls silent."""

    def __init__(self, sensor_m: Vector, well_m: Vector) -> None:
        self.frozen = FrozenGuard()
        self.has_moved = False
        """After a restart the advisor is warm at once, but the sensor may have stuck in the meantime."""
        self.newest: Sample | None = None
        self.track: deque[Sample] = deque()
        self.format, self.expires_s = "", -math.inf
        self._sensor_m, self._well_m = sensor_m, well_m
        self._has_arm = not sensor_m == well_m == ORIGIN
        self._jumps = JumpGuard(slack_m=0.4, speed_mps=6.0)
        self._first: tuple[float, float] | None = None
        self._checked_s = -math.inf

    def is_new(self, reading: Reading) -> bool:
        """For a reading that gives heave or flags it."""
        if reading.format != self.format and reading.arrived_s <= self.expires_s:
            return False
        self.format, self.expires_s = reading.format, reading.arrived_s + HOLD_S
        return reading.time_s > self._checked_s

    def check(self, reading: Reading, roll_rad: float, pitch_rad: float) -> Sample | Refusal:
        """The angles have passed their own checks."""
        values, time_s = reading.values, reading.time_s
        self._checked_s = time_s
        if (sensed_m := values.get(channels.HEAVE)) is None:
            return _FLAGGED
        if not in_range(channels.HEAVE, sensed_m):
            return _IMPOSSIBLE
        own_tilt = values.get(channels.ROLL, 0.0), values.get(channels.PITCH, 0.0)
        if (stillness := self.frozen.judge(time_s, sensed_m, *own_tilt)) is not Stillness.MOVING:
            return _FROZEN if stillness is Stillness.FROZEN else _STILL
        heave_m = well_heave_m = sensed_m
        if self._has_arm:
            if math.isnan(roll_rad + pitch_rad):
                return _NO_TILT
            heave_m = sensed_m - rise_m(self._sensor_m, roll_rad, pitch_rad)
            well_heave_m = heave_m + rise_m(self._well_m, roll_rad, pitch_rad)
        if not self._jumps.accepts(time_s, well_heave_m):
            return _JUMP
        if not self.has_moved:
            first_s, first_m = self._first = self._first or (time_s, sensed_m)
            self.has_moved = (
                abs(sensed_m - first_m) > _PROOF_OF_LIFE_M or time_s - first_s > LONGEST_S + HOLD_S
            )
        self.newest = Sample(time_s, heave_m, well_heave_m, roll_rad, pitch_rad)
        return self.newest

    def would_sense_m(self, sample: Sample) -> float:
        """The heave at this sensor's place, by another's sample."""
        lift_m = rise_m(self._sensor_m, sample.roll_rad, sample.pitch_rad)
        return sample.heave_m + (0.0 if math.isnan(lift_m) else lift_m)

    def remember(self, sample: Sample) -> None:
        """For comparing it with another sensor."""
        track = self.track
        if not track or sample.time_s - track[-1].time_s >= _TRACK_STEP_S:
            track.append(sample)
            while track[0].time_s < sample.time_s - TRACK_S:
                track.popleft()
