"""When to learn the sea again, and the smoother that follows from it."""

import math
from dataclasses import dataclass

import numpy as np

from estimation import channels
from estimation.motion.geodesy import wrap
from estimation.series import FloatArray
from estimation.simulation.weather import WaveTrain
from estimation.twin.default.frames import KEPT_FRAMES, SLOPE_FRAMES, Frames, Habits
from estimation.twin.default.mass_check import mass_doubt
from estimation.twin.default.periodogram import periodogram
from estimation.twin.default.responses import responses
from estimation.twin.default.sea_fit import SeaFit
from estimation.twin.default.sea_state import sea_state, wave_train
from estimation.twin.default.sensors import SENSED
from estimation.twin.default.window import WINDOW_FRAMES, Window
from estimation.twin.outlook import SeaFromMotion
from estimation.twin.subject import Subject

CHECK_FRAMES = 32
_SETTLING_FRAMES, _LONGEST_FRAMES = 192, 384
_FIRST_ROUNDS, _EARLY_ROUNDS, _ROUNDS = 16, 6, 3
_MASS_SPAN_S, _MASS_FRAMES = 450.0, 7200
_DRAG_CHANGE = 0.2
_TURN_RAD = math.radians(3)
_YAW = SENSED.index(channels.YAW)


@dataclass(frozen=True)
class Design:
    """`misfits` is per channel. Until it is `settled` it rests on too short a record to be sure of itself."""

    habits: Habits
    window: Window
    sea: SeaFromMotion
    misfits: FloatArray
    settled: bool
    mass_doubt: str


class Designer:
    """It designs often while the record is short, then every three minutes, and when something changes."""

    def __init__(self, subject: Subject) -> None:
        self._subject, self._fit = subject, SeaFit()
        self._linear_about = wave_train(self._fit), 0.0
        self._responses = responses(subject, *self._linear_about)
        self._design: Design | None = None
        self._span_s = 0.0
        self._first = self._last = self._mass_due = 0
        self._mass_doubt = ""

    def design(self, frames: Frames, end: int, urgent: bool) -> Design | None:
        """The one to use from frame `end` on."""
        live = np.flatnonzero(frames.live(end))
        wait = min((end - self._first) // 3, _LONGEST_FRAMES)
        same = self._design is not None and np.array_equal(live, self._design.habits.live)
        if not len(live) or (same and end < self._last + (min(wait, 2 * CHECK_FRAMES) if urgent else wait)):
            return self._design
        habits = frames.habits(end)
        values = frames.values(end - KEPT_FRAMES + SLOPE_FRAMES, end, habits)
        level = np.ma.masked_invalid(values[-WINDOW_FRAMES:]).mean(axis=0).filled(0.0)
        if (seen := periodogram(values, habits)) is not None:
            yaw_rad = float(level[live == _YAW][0]) if _YAW in live else self._linear_about[1]
            if self._design is None:
                self._first = end - 3 * CHECK_FRAMES
                self._follow(wave_train(self._fit), yaw_rad)
                self._fit.refine(seen, self._responses, habits, _FIRST_ROUNDS)
            self._follow(wave_train(self._fit), yaw_rad)
            rounds = _ROUNDS if wait == _LONGEST_FRAMES and same and not urgent else _EARLY_ROUNDS
            self._fit.refine(seen, self._responses, habits, rounds)
            self._span_s = seen.span_s
            if seen.span_s > _MASS_SPAN_S and end >= self._mass_due and not urgent:
                self._mass_doubt = mass_doubt(self._subject, self._linear_about, self._fit, seen, habits)
                self._mass_due = end + (_LONGEST_FRAMES if self._mass_doubt else _MASS_FRAMES)
        elif self._design is None:
            return None
        window = Window(self._fit, self._responses, habits, level)
        sea, settled = sea_state(self._fit, self._span_s), end >= self._first + _SETTLING_FRAMES
        self._design = Design(habits, window, sea, self._fit.misfits.copy(), settled, self._mass_doubt)
        self._last = end
        return self._design

    def _follow(self, sea: WaveTrain, yaw_rad: float) -> None:
        """Linearises again if the hull has turned, or the water's speed, and so the drag, has changed."""
        old_sea, old_rad = self._linear_about
        speeds = math.sqrt(sea.spectrum.moment(2) / old_sea.spectrum.moment(2))
        if abs(math.log(speeds)) > _DRAG_CHANGE or abs(wrap(yaw_rad - old_rad)) > _TURN_RAD:
            self._linear_about = sea, yaw_rad
            self._responses = responses(self._subject, sea, yaw_rad)
