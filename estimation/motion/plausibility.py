"""Values that no floating unit can give."""

import cmath
import math
from collections import Counter

from estimation import channels
from estimation.readings import Reading
from estimation.unit import Mount

_LARGEST = {
    channels.HEAVE: 20.0,
    channels.ROLL: math.radians(60),
    channels.PITCH: math.radians(60),
    channels.YAW: math.radians(361),
    channels.SURGE_RATE: 20.0,
    channels.HEAVE_RATE: 20.0,
    channels.PITCH_RATE: math.radians(90),
    channels.SURGE_ACCELERATION: 20.0,
    channels.HEAVE_ACCELERATION: 20.0,
    channels.PRECESSION: math.tau,
    channels.PRECESSION_RATE: 20.0,
    channels.FLYWHEEL_SPEED: 2000.0,
    channels.WAVE_ELEVATION: 40.0,
    channels.WIND_SPEED: 110.0,
}
_SETTLING_S = 5.0
_CHECKED_ELSEWHERE = frozenset({channels.HEAVE, channels.SURGE, channels.SWAY, channels.WIND_FROM_BOW})
_AT_THE_SENSOR = frozenset({channels.HEAVE_RATE, channels.HEAVE_ACCELERATION})
"""These cannot be moved along a lever arm, as no sensor gives the angles' accelerations."""


def in_range(channel: str, value: float) -> bool:
    return abs(value) < _LARGEST.get(channel, math.inf)


class JumpGuard:
    """Refuses a point that is further from the last than `slack_m` plus what `speed_mps` would cover.

    A lone spike costs one sample. After more than one, the points must agree with each other for
    five seconds: noise then stays refused, while a lasting step is in the end believed.
    """

    def __init__(self, slack_m: float, speed_mps: float) -> None:
        self._slack_m, self._speed_mps = slack_m, speed_mps
        self._accepted: tuple[float, complex] | None = None
        self._previous: tuple[float, complex] = (0.0, 0.0)
        self._refused = 0
        self._steady_since_s = 0.0

    def accepts(self, time_s: float, point_m: complex) -> bool:
        """`point_m` is a level, or x + iy. An angle is a point on a circle of one metre."""
        sample = (time_s, point_m)
        if self._accepted is None or (self._refused <= 1 and self._reaches(self._accepted, sample)):
            believed = True
        else:
            if not self._reaches(self._previous, sample):
                self._steady_since_s = time_s
            believed = time_s - self._steady_since_s >= _SETTLING_S
        self._previous = sample
        if believed:
            self._accepted, self._refused = sample, 0
        else:
            self._refused += 1
        return believed

    def _reaches(self, start: tuple[float, complex], end: tuple[float, complex]) -> bool:
        return abs(end[1] - start[1]) <= self._slack_m + self._speed_mps * abs(end[0] - start[0])


class FeedChecks:
    """Each feed has its own, so that a standby is known to be sound before it is needed."""

    def __init__(self, mount: Mount, refused: Counter[str]) -> None:
        self.mount, self._refused = mount, refused
        self.position_jumps = JumpGuard(slack_m=5.0, speed_mps=10.0)
        tilt, turn = (math.radians(4), math.radians(25)), (math.radians(3), math.radians(10))
        limits = {channels.ROLL: tilt, channels.PITCH: tilt, channels.YAW: turn, channels.HEADING: turn}
        self._angle_jumps = {channel: JumpGuard(*limit) for channel, limit in limits.items()}
        self._skipped = _CHECKED_ELSEWHERE | (_AT_THE_SENSOR if any(mount.motion_sensor_m[:2]) else set())

    def passed(self, reading: Reading) -> dict[str, float]:
        """Those of its values that can be believed as they stand."""
        passed = {}
        for channel, value in reading.values.items():
            if channel in self._skipped:
                continue
            jumps = self._angle_jumps.get(channel)
            if not in_range(channel, value):
                self._refused[f"impossible {_in_words(channel)}"] += 1
            elif jumps is not None and not jumps.accepts(reading.time_s, cmath.rect(1.0, value)):
                self._refused[f"jump in {_in_words(channel)}"] += 1
            else:
                passed[channel] = value
        return passed


def _in_words(channel: str) -> str:
    return channel.rpartition("_")[0].replace("_", " ")
