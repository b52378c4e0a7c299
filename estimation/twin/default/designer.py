"""When to learn the sea again, and the smoother that follows from it."""

import math
from dataclasses import dataclass

import numpy as np

from estimation.series import FloatArray
from estimation.simulation.weather import WaveTrain, jonswap_sea
from estimation.twin.default.frames import KEPT_FRAMES, SLOPE_FRAMES, Frames, Habits
from estimation.twin.default.periodogram import periodogram
from estimation.twin.default.responses import responses
from estimation.twin.default.sea_fit import SeaFit
from estimation.twin.default.sea_state import sea_state, wave_train
from estimation.twin.default.window import WINDOW_FRAMES, Window
from estimation.twin.outlook import SeaFromMotion
from estimation.twin.subject import Subject

CHECK_FRAMES = 32
_LONGEST_FRAMES = 256
_FIRST_ROUNDS, _EARLY_ROUNDS, _ROUNDS = 20, 8, 4
_DRAG_CHANGE = 0.15


@dataclass(frozen=True)
class Design:
    habits: Habits
    window: Window
    sea: SeaFromMotion
    misfits: FloatArray


class Designer:
    """It designs often while the record is short, then every two minutes, and when the sensors change."""

    def __init__(self, subject: Subject) -> None:
        self._subject, self._fit = subject, SeaFit()
        self._drag_sea = jonswap_sea(2.0, 9.0)[0]
        self._responses = responses(subject, wave_train(self._fit))
        self._design: Design | None = None
        self._span_s = 0.0
        self._first = self._last = 0

    def design(self, frames: Frames, end: int, urgent: bool) -> Design | None:
        """The one to use from frame `end` on."""
        live = np.flatnonzero(frames.live(end))
        wait = min((end - self._first) // 3, _LONGEST_FRAMES)
        same = self._design is not None and np.array_equal(live, self._design.habits.live)
        if not len(live) or (same and end < self._last + (min(wait, 2 * CHECK_FRAMES) if urgent else wait)):
            return self._design
        habits = frames.habits(end)
        values = frames.values(end - KEPT_FRAMES + SLOPE_FRAMES, end, habits)
        if (seen := periodogram(values, habits)) is not None:
            rounds = _ROUNDS if wait == _LONGEST_FRAMES else _EARLY_ROUNDS
            if self._design is None:
                self._first = end - 3 * CHECK_FRAMES
                self._fit.refine(seen, self._responses, habits, _FIRST_ROUNDS)
            self._follow_drag(wave_train(self._fit))
            self._fit.refine(seen, self._responses, habits, rounds)
            self._span_s = seen.span_s
        elif self._design is None:
            return None
        level = np.nan_to_num(np.ma.masked_invalid(values[-WINDOW_FRAMES:]).mean(axis=0).filled(0.0))
        window = Window(self._fit, self._responses, habits, level)
        sea = sea_state(self._fit, self._span_s, 0.0)
        self._design, self._last = Design(habits, window, sea, self._fit.misfits.copy()), end
        return self._design

    def _follow_drag(self, sea: WaveTrain) -> None:
        """The drag goes with the water's speed."""
        ratio = math.sqrt(sea.spectrum.moment(2) / self._drag_sea.spectrum.moment(2))
        if abs(math.log(ratio)) > _DRAG_CHANGE:
            self._drag_sea, self._responses = sea, responses(self._subject, sea)
