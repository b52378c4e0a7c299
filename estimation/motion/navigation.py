"""Position, heading and wind, in the site's axes."""

import cmath
import math
from collections import Counter
from collections.abc import Collection

from estimation import channels
from estimation.alarms import Condition
from estimation.motion import faults
from estimation.motion.geodesy import SiteFrame, wrap
from estimation.motion.latest import LatestValues, hold_s
from estimation.motion.lever_arm import turned_m
from estimation.motion.plausibility import FeedChecks
from estimation.motion.relay import Relay
from estimation.motion.sensor_watch import SensorWatch
from estimation.readings import Reading
from estimation.unit import Position, Unit

CHANNELS = frozenset(
    {channels.HEADING, channels.LATITUDE, channels.SURGE, channels.SWAY}
    | {channels.WIND_SPEED, channels.WIND_FROM_BOW}
)
"""A reading with none of these is of no concern here."""
_WIND_TIMEOUT_S = 60.0
_APART_M, _APART_RAD = 10.0, math.radians(3)


class Navigation:
    def __init__(
        self, unit: Unit, latest: LatestValues, conditions: list[Condition], refused: Counter[str]
    ) -> None:
        self._unit, self._latest, self._refused = unit, latest, refused
        self._frame = None
        if unit.position is not None and unit.heading_rad is not None:
            self._frame = SiteFrame(unit.position, unit.heading_rad)
        self._receivers = Relay(faults.RECEIVER_LOST, faults.RECEIVERS_DIFFER, _APART_M, conditions)
        self._gyros = Relay(faults.GYRO_LOST, faults.GYROS_DIFFER, _APART_RAD, conditions)
        self._position = SensorWatch(faults.POSITION_LOST, hold_s(channels.SURGE), conditions)
        self._heading = SensorWatch(faults.HEADING_LOST, hold_s(channels.YAW), conditions)
        self._wind = SensorWatch(faults.WIND_LOST, _WIND_TIMEOUT_S, conditions)
        self.watches = (self._position, self._heading, self._wind)

    def start(self, now_s: float) -> None:
        if self._frame is not None and self._unit.mooring is not None:
            self._position.expect(now_s)

    def expect(self, tags: Collection[str], now_s: float) -> None:
        for watch in self.watches:
            if watch.silence.tag in tags:
                watch.expect(now_s)

    def take(self, reading: Reading, passed: dict[str, float], checks: FeedChecks, is_stuck: bool) -> None:
        """`passed` has the values that passed the feed's checks. `is_stuck` is said of the feed's heave."""
        values, now_s, latest = reading.values, reading.arrived_s, self._latest
        if channels.HEADING in passed:
            self._take_heading(reading, passed[channels.HEADING], is_stuck)
        elif channels.HEADING in values:
            self._gyros.refuse(reading.feed, now_s)
        if channels.WIND_FROM_BOW in values and not latest.is_taken(channels.WIND_FROM, reading.feed, now_s):
            wind_from_rad = (latest.get(channels.HEADING, now_s) + values[channels.WIND_FROM_BOW]) % math.tau
            if not math.isnan(wind_from_rad):
                latest.put(channels.WIND_FROM, wind_from_rad, reading, channels.WIND_FROM_BOW)
        if channels.WIND_SPEED in passed:
            self._wind.usable(now_s)
        if channels.SURGE in values or channels.SWAY in values:
            point_m = complex(values.get(channels.SURGE, 0.0), values.get(channels.SWAY, 0.0))
            self._take_offset(reading, point_m, checks, is_stuck, channels.SURGE)
        elif self._frame is not None and channels.LATITUDE in values and channels.LONGITUDE in values:
            x_m, y_m = self._frame.offset_m(Position(values[channels.LATITUDE], values[channels.LONGITUDE]))
            angles_rad = (latest.get(name, now_s) for name in channels.POSE[3:])
            arm_m = turned_m(checks.mount.antenna_m, *(0.0 if math.isnan(a) else a for a in angles_rad))
            point_m = complex(x_m - arm_m[0], y_m - arm_m[1])
            self._take_offset(reading, point_m, checks, is_stuck, channels.LATITUDE)

    def _take_heading(self, reading: Reading, heading_rad: float, is_stuck: bool) -> None:
        given = cmath.rect(1.0, heading_rad)
        if (used := self._gyros.take(reading.feed, given, reading.arrived_s, is_stuck)) is None:
            return
        if used != given:
            heading_rad = cmath.phase(used) % math.tau
        self._latest.put(channels.HEADING, heading_rad, reading, channels.HEADING)
        if channels.YAW not in reading.values and self._unit.heading_rad is not None:
            self._latest.put(
                channels.YAW, wrap(self._unit.heading_rad - heading_rad), reading, channels.HEADING
            )
            self._heading.usable(reading.arrived_s)

    def _take_offset(
        self, reading: Reading, point_m: complex, checks: FeedChecks, is_stuck: bool, source: str
    ) -> None:
        if not checks.position_jumps.accepts(reading.time_s, point_m):
            self._refused["jump in position"] += 1
            self._receivers.refuse(reading.feed, reading.arrived_s)
            return
        if (used_m := self._receivers.take(reading.feed, point_m, reading.arrived_s, is_stuck)) is None:
            return
        for channel, value in ((channels.SURGE, used_m.real), (channels.SWAY, used_m.imag)):
            if source == channels.LATITUDE or channel in reading.values:
                self._latest.put(channel, value, reading, source)
        if self._unit.mooring is not None:
            self._position.usable(reading.arrived_s)
