"""One motion per unit, from sensors that each report at their own rate."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence

import numpy as np

from estimation import channels
from estimation.alarms import Condition
from estimation.channels import HEAVE, PITCH, ROLL
from estimation.motion import navigation
from estimation.motion.faults import HEAVE_SILENT
from estimation.motion.heave_sensor import Refusal, Sample
from estimation.motion.heave_sensors import HeaveSensors
from estimation.motion.latest import HOLD_S, LatestValues, Measurement
from estimation.motion.merged import MergedMotion, Witness
from estimation.motion.plausibility import FeedChecks
from estimation.motion.sensor_watch import SensorWatch
from estimation.readings import TABLE_FORMAT, Reading
from estimation.series import Series
from estimation.unit import Mount, Unit

_OTHER_MOTION = frozenset({ROLL, PITCH, channels.LATITUDE, channels.SURGE})
_WITH_THE_HEAVE = frozenset(
    {ROLL, PITCH, *channels.RATES, channels.SURGE_ACCELERATION, channels.HEAVE_ACCELERATION}
)
"""These come from the motion sensor in use, if it gives them."""


class MotionMerger:
    """Each telegram of the heave sensor makes a row, filled with the other sensors' newest values.

    While there is no heave, positions and angles make rows, so that the moorings are still watched.
    """

    def __init__(self, unit: Unit, start_s: float) -> None:
        self.refused: Counter[str] = Counter()
        self.newest_row_s = -math.inf
        self._unit = unit
        self._conditions: list[Condition] = []
        self._latest = LatestValues()
        self._checks: dict[str, FeedChecks] = {}
        self._sensors = HeaveSensors(unit.well_centre_m, self._conditions, self.refused)
        self._navigation = navigation.Navigation(unit, self._latest, self._conditions, self.refused)
        self._heave = SensorWatch(HEAVE_SILENT, HOLD_S, self._conditions)
        self._watches = (self._heave, *self._navigation.watches)
        self._heard_until_s = start_s + HOLD_S
        self._has_moved = False
        self._heave.expect(start_s)
        self._navigation.start(start_s)

    def expect(self, tags: Collection[str], now_s: float) -> None:
        """A sensor whose alarm stood before a restart is missed, though it has not been heard since."""
        self._navigation.expect(tags, now_s)

    def heave_problem(self, now_s: float) -> str:
        """Why no advice may rest on the heave just now; empty if it may."""
        if self._heave.fault is not None:
            return self._heave.fault.what
        if math.isnan(self._latest.get(HEAVE, now_s)):
            return "Waiting for the motion sensor."
        return "" if self._has_moved else "Waiting to see the heave move."

    def measurements(self, now_s: float) -> dict[str, Measurement]:
        return self._latest.measurements(now_s)

    def merge(self, readings: Sequence[Reading], now_s: float) -> MergedMotion:
        """`readings` are in their order of arrival, and are all that arrived before `now_s`."""
        times, arrivals, trusted, measured = [], [], [], []
        rows: list[dict[str, float]] = []
        seen = defaultdict(list)
        for reading in readings:
            self._advance(reading.arrived_s)
            heave = self._take(reading)
            if reading.time_s <= self.newest_row_s or (heave is None and not self._stands_in(reading)):
                continue
            is_usable = heave is not None and self._use(heave, reading)
            row = self._latest.values(reading.arrived_s)
            if isinstance(heave, Sample):
                row[channels.WELL_HEAVE] = heave.well_heave_m
            else:
                row.pop(HEAVE, None)
            if len(self._sensors.by_feed) > 1:
                for feed, sample, is_heeded in self._sensors.witnesses(reading.time_s):
                    seen[feed].append((len(rows), sample.time_s, sample.well_heave_m, is_heeded))
            rows.append(row)
            measured.append(self._latest.times_s())
            self.newest_row_s = reading.time_s
            times.append(reading.time_s)
            arrivals.append(reading.arrived_s)
            trusted.append(is_usable)
        self._advance(now_s)
        conditions = tuple(self._conditions)
        self._conditions.clear()
        return MergedMotion(
            Series.from_rows(times, rows),
            Series.from_rows(times, measured),
            np.array(arrivals, dtype=float),
            np.array(trusted, dtype=bool),
            conditions,
            {feed: Witness(*map(np.array, zip(*held, strict=True))) for feed, held in seen.items()},
        )

    def _advance(self, now_s: float) -> None:
        for watch in self._watches:
            watch.advance(now_s)

    def _take(self, reading: Reading) -> Sample | Refusal | None:
        """Holds its other values, and gives its heave if it is from the sensor in use."""
        feed, now_s, latest, sensors = reading.feed, reading.arrived_s, self._latest, self._sensors
        if (checks := self._checks.get(feed)) is None:
            checks = self._checks[feed] = FeedChecks(self._unit.mounts.get(feed, Mount()), self.refused)
        passed, heave = checks.passed(reading), None
        if HEAVE in reading.values or HEAVE in reading.invalid:
            roll_rad = passed[ROLL] if ROLL in passed else latest.get(ROLL, now_s)
            pitch_rad = passed[PITCH] if PITCH in passed else latest.get(PITCH, now_s)
            heave = sensors.take(reading, checks.mount.motion_sensor_m, roll_rad, pitch_rad)
            if heave is not None:
                self._heard_until_s = now_s + HOLD_S
        leads = feed == sensors.choice.lead
        is_stuck = feed in sensors.by_feed and sensors.by_feed[feed].frozen.is_frozen
        if leads and sensors.splice is not None:
            passed = sensors.splice.tilted(passed, reading.time_s)
        for channel, value in passed.items():
            if channel in _WITH_THE_HEAVE:
                is_free = leads or not (is_stuck or latest.is_taken(channel, feed, now_s))
            else:
                is_free = channel != channels.HEADING and not latest.is_taken(channel, feed, now_s)
            if is_free:
                latest.put(channel, value, reading, channel)
        if not navigation.CHANNELS.isdisjoint(reading.values):
            self._navigation.take(reading, passed, checks, is_stuck)
        return heave

    def _stands_in(self, reading: Reading) -> bool:
        """Whether it makes a row though it brings no heave."""
        lead = self._sensors.choice.lead
        if lead is None and reading.format == TABLE_FORMAT:
            return True
        if reading.feed == lead and reading.format == self._sensors.by_feed[reading.feed].format:
            return HEAVE not in reading.values
        return reading.arrived_s > self._heard_until_s and not _OTHER_MOTION.isdisjoint(reading.values)

    def _use(self, heave: Sample | Refusal, reading: Reading) -> bool:
        """Says whether advice may rest on it."""
        if isinstance(heave, Refusal):
            if heave.is_certain:
                self._heave.trip(heave.fault, reading.arrived_s)
            self._heave.unusable(heave.fault, reading.arrived_s)
            return False
        self._heave.usable(reading.arrived_s)
        self._latest.put(HEAVE, heave.heave_m, reading, HEAVE)
        self._has_moved = self._sensors.by_feed[reading.feed].has_moved
        return self._has_moved and self._heave.fault is None
