"""The default estimator: it smooths each frame, refuses spikes and jumps, and says how it is doing."""

import math

import numpy as np

from estimation import channels
from estimation.quality import Quality, Status
from estimation.series import BoolArray, FloatArray, Series
from estimation.twin.default.designer import CHECK_FRAMES, Design, Designer
from estimation.twin.default.frames import FRAME_S, FRAME_STEPS, Frames
from estimation.twin.default.sensors import SENSED, SENSORS
from estimation.twin.default.window import LAG_STEPS, WINDOW_FRAMES, Smoothed
from estimation.twin.method import ESTIMATES, STEP_S, Method
from estimation.twin.outlook import MethodReport, SeaFromMotion
from estimation.twin.subject import Subject

_COLUMNS = (*ESTIMATES, *map(channels.deviation, ESTIMATES))
_WORDS = tuple(sensor.words for sensor in SENSORS)
_OUTLIER_SCORE = 5.5
_HARMLESS_SWING = 0.15
_JUMP_REFUSALS = 3
_JUMP_DOUBT_FRAMES = 120
_MISFIT_KEPT = 1 - FRAME_S / 60.0
_UNSETTLED_MISFIT = 4.0
_HIGHEST_HS_M = 25.0
_URGENT_MISFIT, _MOST_MISFIT = 1.7, 3.0
_SILENT_FRAMES = 6
_MOST_UNKNOWN = 0.7
"""Of the waves' own standard deviation."""


class WienerSmoother:
    lag_steps = LAG_STEPS

    def __init__(self, subject: Subject) -> None:
        self._frames, self._designer = Frames(), Designer(subject)
        self._design: Design | None = None
        self._done = 0
        self._ready = np.full((FRAME_STEPS - 1, len(_COLUMNS)), np.nan)
        """Estimates made and not yet given."""
        self._refusals = np.zeros(len(SENSED), dtype=int)
        self._misfits = np.ones(len(SENSED))
        self._heard = np.full(len(SENSED), -math.inf)
        self._jump = (-math.inf, 0)
        self._refused = -math.inf
        self._unknown = 0.0

    def update(self, sensed: Series) -> Series:
        self._frames.add(sensed)
        parts = [self._ready]
        while self._done < self._frames.end:
            rows = self._advance(min(self._frames.end, (self._done // CHECK_FRAMES + 1) * CHECK_FRAMES))
            parts.append(rows * np.nan if self._is_absurd else rows)
            if not self._done % CHECK_FRAMES:
                self._redesign()
        rows = np.concatenate(parts)
        self._ready = rows[len(sensed) :]
        return Series(
            sensed.time_s - LAG_STEPS * STEP_S, dict(zip(_COLUMNS, rows[: len(sensed)].T, strict=True))
        )

    @property
    def sea(self) -> SeaFromMotion | None:
        return self._design.sea if self._design and self._design.settled and not self._is_absurd else None

    @property
    def _is_absurd(self) -> bool:
        return self._design is not None and not self._design.sea.hs_m <= _HIGHEST_HS_M

    @property
    def doubt(self) -> str:
        """Why no method's estimates should be trusted just now; empty if there is no such reason."""
        if self._design is None or not self._design.settled:
            return ""
        if self._is_absurd:
            return "No real sea would move this hull so. Check that the site file describes this unit."
        if (misfits := self._all_misfits(self._design)).max() > _MOST_MISFIT:
            return (
                f"The motion does not fit the model of the unit, least of all in {_WORDS[misfits.argmax()]}. "
                "Unless the sea is changing fast, check the sensors, their signs and the lines."
            )
        frame, channel = self._jump
        if self._done < frame + _JUMP_DOUBT_FRAMES:
            return f"The {_WORDS[channel]} reading jumped, so the waves are less certain for a minute."
        return self._design.mass_doubt or self._design.sea.caveat

    def report(self) -> MethodReport:
        heard = self._is_heard(_SILENT_FRAMES)
        if self._design is None or not self._design.settled:
            if self._done > CHECK_FRAMES and not self._frames.live(self._done).any():
                return MethodReport(Status(Quality.UNAVAILABLE, "The twin needs motion about once a second."))
            return MethodReport(
                Status(Quality.WARMING_UP, "Learning the sea from the first minutes of motion.")
            )
        if not heard.any():
            return MethodReport(Status(Quality.UNAVAILABLE, "No usable motion is coming in."))
        doubt = self.doubt
        if self._is_absurd:
            return MethodReport(Status(Quality.UNAVAILABLE, doubt))
        if not doubt and self._unknown > _MOST_UNKNOWN:
            doubt = "These sensors show too little of this sea to follow single waves."
        return MethodReport(
            Status(Quality.DEGRADED, doubt) if doubt else Status(Quality.GOOD),
            ", ".join(word for word, is_heard in zip(_WORDS, heard, strict=True) if is_heard),
            misfit=float(self._all_misfits(self._design).max()),
        )

    def _is_heard(self, within_frames: int) -> BoolArray:
        return self._heard >= self._done - within_frames

    def _all_misfits(self, design: Design) -> FloatArray:
        return np.where(self._is_heard(WINDOW_FRAMES), np.maximum(self._misfits, design.misfits), 0.0)

    def _redesign(self) -> None:
        urgent = self._misfits[self._is_heard(WINDOW_FRAMES)].max(initial=0.0) > _URGENT_MISFIT
        old, self._design = self._design, self._designer.design(self._frames, self._done, bool(urgent))
        if old is not self._design and old is not None and not old.settled:
            self._misfits[:] = 1.0

    def _advance(self, end: int) -> FloatArray:
        """Up to `end`, or to the first frame with an outlier, which is refused and must be tried again.

        An outlier is judged against the recent innovations, or a rising sea would be refused for ever.
        """
        first, design = self._done, self._design
        if design is None:
            self._done = end
            return np.full(((end - first) * FRAME_STEPS, len(_COLUMNS)), np.nan)
        if first < self._refused + _JUMP_REFUSALS:
            end = first + 1
        live = design.habits.live
        smoothed = design.window.smooth(self._frames.values(first - WINDOW_FRAMES + 1, end, design.habits))
        squares = np.where(np.isnan(smoothed.score), 1.0, smoothed.score**2)
        misfits = _running_mean(self._misfits[live], squares)
        limit = _OUTLIER_SCORE**2 * np.maximum(misfits[:-1], 1.0 if design.settled else _UNSETTLED_MISFIT)
        excess = squares / limit * (np.abs(smoothed.surprise) > _HARMLESS_SWING * design.window.swing)
        wild = np.flatnonzero(excess.max(axis=1) > 1)
        count = int(wild[0]) if len(wild) else end - first
        self._misfits[live] = misfits[count]
        rows = self._accept(design, smoothed, misfits[1 : count + 1])
        if len(wild):
            self._refuse(int(live[excess[count].argmax()]))
        return rows

    def _accept(self, design: Design, smoothed: Smoothed, misfits: FloatArray) -> FloatArray:
        """The first frames, one for each row of `misfits`. A misfit widens the deviations."""
        live, count = design.habits.live, len(misfits)
        if not count:
            return np.empty((0, len(_COLUMNS)))
        known, number = np.isfinite(smoothed.score[:count]), self._done + np.arange(count)[:, None]
        heard = np.maximum(np.maximum.accumulate(np.where(known, number, -np.inf)), self._heard[live])
        self._heard[live] = heard[-1]
        self._refusals[live[known.any(axis=0)]] = 0
        self._done += count
        self._unknown = float(smoothed.deviations[count - 1, 0, 0] / math.sqrt(design.window.prior[0]))
        widening = np.sqrt(np.maximum(misfits.mean(axis=1), 1.0))[:, None, None]
        rows = np.concatenate([smoothed.estimates[:count], widening * smoothed.deviations[:count]], axis=2)
        rows[heard.max(axis=1) < number[:, 0] - _SILENT_FRAMES] = np.nan
        return rows.reshape(-1, len(_COLUMNS))

    def _refuse(self, channel: int) -> None:
        """A reading that stays away has jumped. Its past is dropped, so that its new level is not a wave."""
        frame = self._refused = self._done
        self._refusals[channel] += 1
        self._misfits[channel] += (1 - _MISFIT_KEPT) * _OUTLIER_SCORE**2 * max(self._misfits[channel], 1.0)
        if self._refusals[channel] < _JUMP_REFUSALS:
            self._frames.refuse(frame, frame + 1, channel)
        else:
            self._frames.refuse(frame - WINDOW_FRAMES, frame + 1, channel)
            self._jump, self._refusals[channel] = (frame, channel), 0


def _running_mean(before: FloatArray, squares: FloatArray) -> FloatArray:
    """Before the first row, and after each."""
    kept = _MISFIT_KEPT ** np.arange(len(squares) + 1.0)[:, None]
    return np.asarray(kept * np.cumsum(np.vstack([before, (1 - _MISFIT_KEPT) * squares]) / kept, axis=0))


DEFAULT = Method(
    "A Wiener smoother on the unit's model, designed anew as it learns the sea and the sensors.",
    lambda subject, _: WienerSmoother(subject),
)
