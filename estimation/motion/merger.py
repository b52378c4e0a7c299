"""One motion per unit, from sensors that each report at their own rate."""

import cmath
import math
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from estimation import channels
from estimation.alarms import Condition
from estimation.motion import sensor_watch as faults
from estimation.motion.frozen import LONGEST_S, FrozenGuard, Stillness
from estimation.motion.geodesy import SiteFrame, wrap
from estimation.motion.latest import HOLD_S, LatestValues, Measurement, hold_s
from estimation.motion.lever_arm import rise_m, turned_m
from estimation.motion.plausibility import JumpGuard, angle_guards, in_range
from estimation.motion.sensor_watch import Fault, SensorWatch
from estimation.readings import TABLE_FORMAT, Reading
from estimation.series import BoolArray, FloatArray, Series
from estimation.unit import ORIGIN, Mount, Position, Unit

_WIND_TIMEOUT_S = 60.0
_PROOF_OF_LIFE_M = 0.025
_NOT_HELD = frozenset({channels.HEAVE, channels.SURGE, channels.SWAY, channels.WIND_FROM_BOW})
"""These are checked or converted first."""
_OTHER_MOTION = frozenset({channels.ROLL, channels.PITCH, channels.LATITUDE, channels.SURGE})
_AT_THE_SENSOR = frozenset({channels.HEAVE_RATE, channels.HEAVE_ACCELERATION})
"""These cannot be moved along a lever arm, as no sensor gives the angles' accelerations."""
_AT_REFERENCE = Mount()


@dataclass(frozen=True)
class MergedMotion:
    """Per row: when the operator could have seen it, and whether its heave may be used for advice.

    `measured_s` has the columns of `motion`, and says when each value was measured: a value whose time
    is that of the row before is the same measurement, held.
    """

    motion: Series
    measured_s: Series
    arrived_s: FloatArray
    trusted: BoolArray
    conditions: tuple[Condition, ...] = ()

    def rows(self, selection: slice) -> "MergedMotion":
        return MergedMotion(
            self.motion.rows(selection),
            self.measured_s.rows(selection),
            self.arrived_s[selection],
            self.trusted[selection],
        )


class MotionMerger:
    """Each telegram of the heave sensor makes a row, filled with the other sensors' newest values.

    While there is no heave, positions and angles make rows, so that the moorings are still watched.
    """

    def __init__(self, unit: Unit, start_s: float) -> None:
        self.refused: Counter[str] = Counter()
        self._unit = unit
        self._frame = None
        if unit.position is not None and unit.heading_rad is not None:
            self._frame = SiteFrame(unit.position, unit.heading_rad)
        self._latest = LatestValues()
        self._frozen = FrozenGuard()
        self._heave_jumps = JumpGuard(slack_m=0.4, speed_mps=6.0)
        self._position_jumps = JumpGuard(slack_m=5.0, speed_mps=10.0)
        self._angle_jumps = angle_guards()
        self._first_heave: tuple[float, float] | None = None
        self._has_moved = False
        self._lead: tuple[str, str] | None = None
        self._lead_expires_s = start_s + HOLD_S
        self.newest_row_s = -math.inf

        self._conditions: list[Condition] = []
        self._heave = SensorWatch(faults.HEAVE_SILENT, HOLD_S, self._conditions)
        self._position = SensorWatch(faults.POSITION_LOST, hold_s(channels.SURGE), self._conditions)
        self._heading = SensorWatch(faults.HEADING_LOST, hold_s(channels.YAW), self._conditions)
        self._wind = SensorWatch(faults.WIND_LOST, _WIND_TIMEOUT_S, self._conditions)
        self._heave.expect(start_s)
        if self._frame is not None and unit.mooring is not None:
            self._position.expect(start_s)

    def expect(self, tags: Collection[str], now_s: float) -> None:
        """A sensor whose alarm stood before a restart is missed, though it has not been heard since."""
        for watch in (self._position, self._heading, self._wind):
            if watch.silence.tag in tags:
                watch.expect(now_s)

    def heave_problem(self, now_s: float) -> str:
        """Why no advice may rest on the heave just now; empty if it may."""
        if self._heave.fault is not None:
            return self._heave.fault.what
        if self._latest.get(channels.HEAVE, now_s) is None:
            return "Waiting for the motion sensor."
        return "" if self._has_moved else "Waiting to see the heave move."

    def measurements(self, now_s: float) -> dict[str, Measurement]:
        return self._latest.measurements(now_s)

    def merge(self, readings: Sequence[Reading], now_s: float) -> MergedMotion:
        """`readings` are in their order of arrival, and are all that arrived before `now_s`."""
        times, arrivals, trusted, rows, measured = [], [], [], [], []
        for reading in readings:
            self._advance(reading.arrived_s)
            self._convert(reading, self._hold(reading))
            if self._leads(reading) and reading.time_s > self.newest_row_s:
                heave = self._checked_heave(reading)
            elif self._stands_in(reading) and reading.time_s > self.newest_row_s:
                heave = {}
            else:
                continue
            row = self._latest.values(reading.arrived_s)
            row.pop(channels.HEAVE, None)
            rows.append(row | heave)
            measured.append(self._latest.times_s())
            self.newest_row_s = reading.time_s
            times.append(reading.time_s)
            arrivals.append(reading.arrived_s)
            trusted.append(bool(heave) and self._heave.fault is None and self._has_moved)
        self._advance(now_s)
        conditions = tuple(self._conditions)
        self._conditions.clear()
        return MergedMotion(
            Series.from_rows(times, rows),
            Series.from_rows(times, measured),
            np.array(arrivals, dtype=float),
            np.array(trusted, dtype=bool),
            conditions,
        )

    def _advance(self, now_s: float) -> None:
        for watch in (self._heave, self._position, self._heading, self._wind):
            watch.advance(now_s)

    def _leads(self, reading: Reading) -> bool:
        """The first sensor to give heave leads, until it falls silent."""
        source = (reading.feed, reading.format)
        gives_heave = channels.HEAVE in reading.values or channels.HEAVE in reading.invalid
        if gives_heave and (self._lead in (None, source) or reading.arrived_s > self._lead_expires_s):
            self._lead, self._lead_expires_s = source, reading.arrived_s + HOLD_S
        return source == self._lead

    def _stands_in(self, reading: Reading) -> bool:
        if reading.format == TABLE_FORMAT and self._lead is None:
            return True
        return reading.arrived_s > self._lead_expires_s and not _OTHER_MOTION.isdisjoint(reading.values)

    def _put(self, channel: str, value: float, reading: Reading, source_channel: str) -> None:
        self._latest.put(channel, value, reading, source_channel in reading.reduced)

    def _hold(self, reading: Reading) -> set[str]:
        """Returns the channels that were taken."""
        taken = set()
        for channel, value in reading.values.items():
            if channel in _NOT_HELD or self._latest.is_taken(channel, reading.feed, reading.arrived_s):
                continue
            if channel in _AT_THE_SENSOR and any(self._mount(reading).motion_sensor_m[:2]):
                continue
            jumps = self._angle_jumps.get(channel)
            if not in_range(channel, value):
                self.refused[f"impossible {_in_words(channel)}"] += 1
            elif jumps is not None and not jumps.accepts(reading.time_s, cmath.rect(1.0, value)):
                self.refused[f"jump in {_in_words(channel)}"] += 1
            else:
                self._put(channel, value, reading, channel)
                taken.add(channel)
        return taken

    def _convert(self, reading: Reading, taken: set[str]) -> None:
        """Into the site's axes."""
        values, now_s = reading.values, reading.arrived_s
        if channels.HEADING in taken and channels.YAW not in values and self._unit.heading_rad is not None:
            yaw_rad = wrap(self._unit.heading_rad - values[channels.HEADING])
            self._put(channels.YAW, yaw_rad, reading, channels.HEADING)
            self._heading.usable(now_s)
        if channels.WIND_FROM_BOW in values:
            heading_rad = self._latest.get(channels.HEADING, now_s)
            if heading_rad is not None:
                wind_from_rad = (heading_rad + values[channels.WIND_FROM_BOW]) % math.tau
                self._put(channels.WIND_FROM, wind_from_rad, reading, channels.WIND_FROM_BOW)
        if channels.WIND_SPEED in taken:
            self._wind.usable(now_s)
        if channels.SURGE in values or channels.SWAY in values:
            offset = {name: values[name] for name in (channels.SURGE, channels.SWAY) if name in values}
            self._take_offset(offset, reading, channels.SURGE)
        elif self._frame is not None and channels.LATITUDE in values and channels.LONGITUDE in values:
            x_m, y_m = self._frame.offset_m(Position(values[channels.LATITUDE], values[channels.LONGITUDE]))
            angles = (self._latest.get(name, now_s) or 0.0 for name in channels.POSE[3:])
            arm_m = turned_m(self._mount(reading).antenna_m, *angles)
            offset = {channels.SURGE: x_m - arm_m[0], channels.SWAY: y_m - arm_m[1]}
            self._take_offset(offset, reading, channels.LATITUDE)

    def _take_offset(self, offset_m: dict[str, float], reading: Reading, source_channel: str) -> None:
        if self._latest.is_taken(channels.SURGE, reading.feed, reading.arrived_s):
            return
        point_m = complex(offset_m.get(channels.SURGE, 0.0), offset_m.get(channels.SWAY, 0.0))
        if not self._position_jumps.accepts(reading.time_s, point_m):
            self.refused["jump in position"] += 1
            return
        for channel, value in offset_m.items():
            self._put(channel, value, reading, source_channel)
        if self._unit.mooring is not None:
            self._position.usable(reading.arrived_s)

    def _mount(self, reading: Reading) -> Mount:
        return self._unit.mounts.get(reading.feed, _AT_REFERENCE)

    def _checked_heave(self, reading: Reading) -> dict[str, float]:
        """Heave at the reference point and the well centre; nothing if it cannot be believed."""
        values, now_s = reading.values, reading.arrived_s
        sensed_m = values.get(channels.HEAVE)
        if sensed_m is None:
            if channels.HEAVE in reading.invalid:
                self._heave.unusable(faults.HEAVE_FLAGGED, now_s)
            return {}
        if not in_range(channels.HEAVE, sensed_m):
            return self._refuse(faults.HEAVE_IMPLAUSIBLE, "impossible heave", now_s)
        own_tilt = values.get(channels.ROLL, 0.0), values.get(channels.PITCH, 0.0)
        stillness = self._frozen.judge(reading.time_s, sensed_m, *own_tilt)
        if stillness is not Stillness.MOVING:
            fault = faults.HEAVE_FROZEN if stillness is Stillness.FROZEN else faults.HEAVE_STILL
            self._heave.trip(fault, now_s)
            return self._refuse(fault, "heave that stands still", now_s)

        heave_m = well_heave_m = sensed_m
        sensor_m, well_m = self._mount(reading).motion_sensor_m, self._unit.well_centre_m
        if not sensor_m == well_m == ORIGIN:
            roll_rad, pitch_rad = (self._latest.get(name, now_s) for name in (channels.ROLL, channels.PITCH))
            if roll_rad is None or pitch_rad is None:
                return self._refuse(faults.TILT_MISSING, "heave without roll and pitch", now_s)
            heave_m = sensed_m - rise_m(sensor_m, roll_rad, pitch_rad)
            well_heave_m = heave_m + rise_m(well_m, roll_rad, pitch_rad)
        if not self._heave_jumps.accepts(reading.time_s, well_heave_m):
            return self._refuse(faults.HEAVE_IMPLAUSIBLE, "jump in heave", now_s)
        self._heave.usable(now_s)
        self._note_movement(reading.time_s, sensed_m)
        self._put(channels.HEAVE, heave_m, reading, channels.HEAVE)
        return {channels.HEAVE: heave_m, channels.WELL_HEAVE: well_heave_m}

    def _note_movement(self, time_s: float, sensed_m: float) -> None:
        """After a restart the advisor is warm at once, but the sensor may have stuck in the meantime."""
        first_s, first_m = self._first_heave = self._first_heave or (time_s, sensed_m)
        self._has_moved |= abs(sensed_m - first_m) > _PROOF_OF_LIFE_M or time_s - first_s > LONGEST_S + HOLD_S

    def _refuse(self, fault: Fault, reason: str, now_s: float) -> dict[str, float]:
        self.refused[reason] += 1
        self._heave.unusable(fault, now_s)
        return {}


def _in_words(channel: str) -> str:
    return channel.rpartition("_")[0].replace("_", " ")
