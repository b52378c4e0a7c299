"""One heave from any number of motion sensors."""

import math
from collections import Counter
from collections.abc import Iterator

from estimation.alarms import Condition
from estimation.alarms.fault import Notice
from estimation.motion import faults
from estimation.motion.choice import Choice
from estimation.motion.comparison import Splice, is_left_behind, misfit, splice
from estimation.motion.heave_sensor import HeaveSensor, Refusal, Sample
from estimation.readings import Reading
from estimation.series import Vector

_REVIEW_S = 2.0
_AGREES_AGAIN = 0.7
_GONE_S = 30.0
"""A sensor in dispute keeps its say through a silence this long."""
_HEEDED_S = 600.0
"""The advice remembers a sea for about this long, so a dispute has its effect for as long again."""


class HeaveSensors:
    """All are checked all the time. One is used, and the others are compared with it."""

    def __init__(self, well_m: Vector, conditions: list[Condition], refused: Counter[str]) -> None:
        self.by_feed: dict[str, HeaveSensor] = {}
        self.choice = Choice(faults.MOTION_SENSOR_LOST, conditions)
        self.splice: Splice | None = None
        self._well_m, self._refused = well_m, refused
        self._notice = Notice(faults.MOTION_SENSORS_DIFFER, conditions)
        self._disputing: set[str] = set()
        self._heeded_until_s: dict[str, float] = {}
        self._review_s = -math.inf

    def take(
        self, reading: Reading, sensor_m: Vector, roll_rad: float, pitch_rad: float
    ) -> Sample | Refusal | None:
        """For a reading that gives heave or flags it. None unless it is news from the sensor in use."""
        feed, now_s, choice = reading.feed, reading.arrived_s, self.choice
        if (sensor := self.by_feed.get(feed)) is None:
            sensor = self.by_feed[feed] = HeaveSensor(sensor_m, self._well_m)
        if not sensor.is_new(reading):
            return None
        checked = sensor.check(reading, roll_rad, pitch_rad)
        if isinstance(checked, Refusal):
            if checked.counted:
                self._refused[checked.counted] += 1
            choice.unusable(feed, checked.words, now_s, checked.is_certain)
            is_replaced = checked.is_certain and choice.has_standby(feed, now_s)
            return checked if feed == choice.lead and not is_replaced else None
        before = choice.lead
        choice.usable(feed, now_s)
        if len(self.by_feed) == 1:
            return checked
        sensor.remember(checked)
        for other in self.by_feed.values():
            if not other.frozen.is_frozen and is_left_behind(other, sensor, checked.time_s):
                other.frozen.condemn()
        if feed != choice.lead:
            return None
        if before is not None and before != feed:
            self._take_over(self.by_feed[before], feed, sensor)
        if now_s >= self._review_s:
            self._review(sensor, checked.time_s, now_s)
        return checked if self.splice is None else self.splice.applied(checked)

    def witnesses(self, time_s: float) -> Iterator[tuple[str, Sample, bool]]:
        """The newest sample of each sensor that may give a second opinion, and whether that is heeded.

        One that took over during a dispute is among them: the advice still rests on the other's past.
        """
        for feed, sensor in self.by_feed.items():
            if sensor.newest is not None and time_s - sensor.newest.time_s < _GONE_S:
                is_heeded = time_s < self._heeded_until_s.get(feed, -math.inf)
                if is_heeded or feed != self.choice.lead:
                    yield feed, sensor.newest, is_heeded

    def _take_over(self, old: HeaveSensor, feed: str, new: HeaveSensor) -> None:
        given = [self.splice.applied(sample) if self.splice else sample for sample in old.track]
        self.splice = splice(given, new.track, agreed=feed not in self._disputing)
        self._disputing.clear()
        # Its last seconds are those of its failure, and must not pass for a dispute.
        old.track.clear()

    def _review(self, lead: HeaveSensor, time_s: float, now_s: float) -> None:
        self._review_s = now_s + _REVIEW_S
        for feed, sensor in self.by_feed.items():
            if sensor is lead or sensor.newest is None:
                continue
            if sensor.frozen.is_frozen:
                sensor.track.clear()
            if (silent_s := time_s - sensor.newest.time_s) >= _GONE_S:
                self._disputing.discard(feed)
            elif silent_s < _REVIEW_S and (ratio := misfit(lead.track, sensor.track)) is not None:
                is_apart = ratio > (_AGREES_AGAIN if feed in self._disputing else 1.0)
                (self._disputing.add if is_apart else self._disputing.discard)(feed)
        self._heeded_until_s |= dict.fromkeys(self._disputing, time_s + _HEEDED_S)
        others = " and ".join(sorted(self._disputing))
        words = f"{self.choice.lead} and {others} disagree on the heave. The worse advice is shown."
        self._notice.say(others and words, now_s)
