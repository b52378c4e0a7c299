"""The default estimator: it keeps the design up to date, refuses spikes and jumps, and says how it is doing."""

import math

import numpy as np

from estimation import channels
from estimation.quality import Quality, Status
from estimation.series import FloatArray, Series
from estimation.twin.default.designer import CHECK_FRAMES, Design, Designer
from estimation.twin.default.frames import FRAME_S, FRAME_STEPS, SENSED, Frames
from estimation.twin.default.window import LAG_STEPS, WINDOW_FRAMES, Smoothed
from estimation.twin.method import ESTIMATES, STEP_S, Method
from estimation.twin.outlook import MethodReport, SeaFromMotion
from estimation.twin.subject import Subject

_COLUMNS = (*ESTIMATES, *map(channels.deviation, ESTIMATES))
_WORDS = ("surge", "sway", "heave", "roll", "pitch", "yaw", "surge acceleration", "heave acceleration")
_OUTLIER_SCORE = 5.5
_HARMLESS_SWING = 0.15
_JUMP_REFUSALS = 3
_JUMP_DOUBT_FRAMES = 120
_MISFIT_MEMORY_S = 60.0
_MOST_MISFIT = 3.0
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
            parts.append(
                self._advance(min(self._frames.end, (self._done // CHECK_FRAMES + 1) * CHECK_FRAMES))
            )
            if not self._done % CHECK_FRAMES:
                self._design = self._designer.design(
                    self._frames, self._done, self._misfits.max() > _MOST_MISFIT
                )
        rows = np.concatenate(parts)
        self._ready = rows[len(sensed) :]
        return Series(
            sensed.time_s - LAG_STEPS * STEP_S, dict(zip(_COLUMNS, rows[: len(sensed)].T, strict=True))
        )

    @property
    def sea(self) -> SeaFromMotion | None:
        return self._design.sea if self._design else None

    @property
    def doubt(self) -> str:
        """Why no method's estimates should be trusted just now; empty if there is no such reason."""
        if self._design is None:
            return ""
        frame, channel = self._jump
        if self._done < frame + _JUMP_DOUBT_FRAMES:
            return f"The {_WORDS[channel]} reading jumped, so the waves are less certain for a minute."
        if (misfits := self._all_misfits(self._design)).max() > _MOST_MISFIT:
            return (
                f"The motion does not fit the model of the unit, least of all in {_WORDS[misfits.argmax()]}. "
                "Check the sensors' signs and places, and the unit's mass."
            )
        return self._design.sea.caveat

    def report(self) -> MethodReport:
        heard = self._heard >= self._done - _SILENT_FRAMES
        if self._design is None:
            if self._done > CHECK_FRAMES and not self._frames.live(self._done).any():
                return MethodReport(Status(Quality.UNAVAILABLE, "The twin needs motion about once a second."))
            return MethodReport(
                Status(Quality.WARMING_UP, "Learning the sea from the first minute of motion.")
            )
        if not heard.any():
            return MethodReport(Status(Quality.UNAVAILABLE, "No usable motion is coming in."))
        doubt = self.doubt
        if not doubt and self._unknown > _MOST_UNKNOWN:
            doubt = "These sensors show too little of this sea to follow single waves."
        return MethodReport(
            Status(Quality.DEGRADED, doubt) if doubt else Status(Quality.GOOD),
            ", ".join(word for word, is_heard in zip(_WORDS, heard, strict=True) if is_heard),
            misfit=float(self._all_misfits(self._design).max()),
        )

    def _all_misfits(self, design: Design) -> FloatArray:
        return np.where(
            self._heard >= self._done - WINDOW_FRAMES, np.maximum(self._misfits, design.misfits), 0.0
        )

    def _advance(self, end: int) -> FloatArray:
        """Up to `end`, or to the first frame with an outlier, which is refused and must be tried again."""
        first, design = self._done, self._design
        if design is None:
            self._done = end
            return np.full(((end - first) * FRAME_STEPS, len(_COLUMNS)), np.nan)
        if first < self._refused + _JUMP_REFUSALS:
            end = first + 1
        live = design.habits.live
        smoothed = design.window.smooth(self._frames.values(first - WINDOW_FRAMES + 1, end, design.habits))
        score = np.where(
            np.abs(smoothed.surprise) > _HARMLESS_SWING * design.window.swing, np.abs(smoothed.score), 0
        )
        wild = np.flatnonzero(score.max(axis=1) > _OUTLIER_SCORE)
        rows = self._accept(design, smoothed, int(wild[0]) if len(wild) else end - first)
        if len(wild):
            self._refuse(int(live[score[wild[0]].argmax()]))
        return rows

    def _accept(self, design: Design, smoothed: Smoothed, count: int) -> FloatArray:
        live, score = design.habits.live, smoothed.score[:count]
        if not count:
            return np.empty((0, len(_COLUMNS)))
        known = np.isfinite(score)
        number = self._done + np.arange(count)[:, None]
        heard = np.maximum(np.maximum.accumulate(np.where(known, number, -np.inf)), self._heard[live])
        kept = (1 - FRAME_S / _MISFIT_MEMORY_S) ** (known[::-1].cumsum(axis=0)[::-1])
        squares = np.where(known, np.minimum(score**2, _OUTLIER_SCORE**2), 0.0)
        share = FRAME_S / (_MISFIT_MEMORY_S - FRAME_S)
        self._misfits[live] = kept[0] * self._misfits[live] + share * (kept * squares).sum(axis=0)
        self._heard[live] = heard[-1]
        self._refusals[live[known.any(axis=0)]] = 0
        self._done += count
        self._unknown = float(smoothed.deviations[count - 1, 0, 0] / math.sqrt(design.window.prior[0]))
        rows = np.concatenate([smoothed.estimates[:count], smoothed.deviations[:count]], axis=2)
        rows[heard.max(axis=1) < number[:, 0] - _SILENT_FRAMES] = np.nan
        return rows.reshape(-1, len(_COLUMNS))

    def _refuse(self, channel: int) -> None:
        """A reading that stays away has jumped. Its past is dropped, so that its new level is not a wave."""
        frame = self._refused = self._done
        self._refusals[channel] += 1
        self._misfits[channel] += FRAME_S / _MISFIT_MEMORY_S * _OUTLIER_SCORE**2
        if self._refusals[channel] < _JUMP_REFUSALS:
            self._frames.refuse(frame, frame + 1, channel)
        else:
            self._frames.refuse(frame - WINDOW_FRAMES, frame + 1, channel)
            self._jump, self._refusals[channel] = (frame, channel), 0


DEFAULT = Method(
    "A Wiener smoother on the unit's model, designed anew as it learns the sea and the sensors.",
    lambda subject, _: WienerSmoother(subject),
)
