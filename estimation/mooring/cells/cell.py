"""One cell's health, judged every ten seconds."""

import math
from collections import deque

from estimation.mooring.cells.drift import CLEAR_SCORE, RAISE_SCORE
from estimation.mooring.cells.moments import Moments
from estimation.mooring.cells.spikes import SpikeGate
from estimation.mooring.cells.state import Health
from estimation.mooring.layout import Line

SPAN_S = 10.0
WINDOW_SPANS = 60
_LEAST_SPANS = 48
_STUCK_SPANS = 12
_SILENT_SPANS = 3
_UNLOADED_SPANS = 2
_RECOVERY_SPANS = 12
_UNLOADED_SHARE_OF_MODEL = 0.1
_LOADED_SHARE = 0.02
_HOLDING_SHARE = 0.08
"""Of the breaking load: more than the hanging end of a broken line usually weighs."""
_MOVING_SHARE = 0.002
"""Of the breaking load, as a standard deviation: several steps of a coarse cell from trough to crest."""
_STUCK_BELOW, _FREE_ABOVE = 0.1, 0.3
"""The cell's standard deviation over the model's."""
_DRIFT_JUDGEMENTS = 5


class _Latch:
    """Changes only after so many judgements in a row say that it should."""

    def __init__(self, to_raise: int, to_clear: int) -> None:
        self.active = False
        self._needed, self._run = (to_raise, to_clear), 0

    @property
    def is_turning(self) -> bool:
        return self._run > 0

    def judge(self, bad: bool, good: bool) -> None:
        self._run = self._run + 1 if (good if self.active else bad) else 0
        if self._run >= self._needed[self.active]:
            self.active, self._run = not self.active, 0


class Cell:
    def __init__(self, line: Line) -> None:
        self.line = line
        self.gate = SpikeGate(line.breaking_load_N)
        self.measured_N = math.nan
        self.health, self.reason = Health.OK, ""
        self._silent = _Latch(_SILENT_SPANS, _RECOVERY_SPANS)
        # Longer to clear than one glitch stays among the spans that are judged.
        self._stuck = _Latch(1, _STUCK_SPANS + _SILENT_SPANS)
        self._spans: deque[list[float] | None] = deque(maxlen=WINDOW_SPANS)
        self.begin(line)

    def begin(self, line: Line) -> None:
        """Forget what was compared with a model that no longer holds."""
        self.line = line
        self._spans.clear()
        self._unloaded = _Latch(_UNLOADED_SPANS, _RECOVERY_SPANS)
        self._drifting = _Latch(_DRIFT_JUDGEMENTS, _DRIFT_JUDGEMENTS)
        self._drift_N = 0.0

    def forget(self) -> None:
        """After a gap in the data. Its faults stand until readings clear them."""
        self._spans.clear()

    @property
    def is_suspect(self) -> bool:
        """A fault is showing, but has not yet lasted long enough to be flagged."""
        return self._drifting.is_turning or self._unloaded.is_turning or self._silent.is_turning

    @property
    def unloaded(self) -> bool:
        return self._unloaded.active

    @property
    def is_reading(self) -> bool:
        """It follows the tension, if perhaps with an offset."""
        return not (self._silent.active or self._stuck.active or self.unloaded)

    def moments(self, spans: int = WINDOW_SPANS, least: int = _LEAST_SPANS) -> Moments | None:
        known = [span for span in list(self._spans)[-spans:] if span]
        return Moments.of(known) if len(known) >= least else None

    def add_span(self, heard: bool, sums: list[float] | None) -> None:
        was_reading = self.is_reading
        self._spans.append(sums)
        self._silent.judge(not heard, heard)
        strength_N = self.line.breaking_load_N
        if now := self.moments(1, 1):
            empty = now.cell_N < _UNLOADED_SHARE_OF_MODEL * now.model_N
            self._unloaded.judge(empty and now.model_N > _LOADED_SHARE * strength_N, not empty)
        if recent := self.moments(_STUCK_SPANS, _STUCK_SPANS - 1):
            moves = recent.model_sd_N > max(_MOVING_SHARE * strength_N, 2 * recent.doubt_N)
            self._stuck.judge(
                moves and not self.unloaded and recent.cell_sd_N < _STUCK_BELOW * recent.model_sd_N,
                recent.cell_sd_N > _FREE_ABOVE * recent.model_sd_N,
            )
        if self.is_reading and not was_reading:
            # What it read while faulty must reach no baseline or calibration.
            self._spans.clear()

    def add_drift(self, score: float, change_N: float) -> None:
        self._drifting.judge(score >= RAISE_SCORE, score < CLEAR_SCORE)
        self._drift_N = change_N

    def conclude(self, line_is_lost: bool) -> None:
        if self.unloaded:
            self.health = Health.LOST
            self.reason = (
                "Its reading fell to almost nothing under load. The line or the cell may have broken."
            )
        elif self._silent.active:
            self.health, self.reason = Health.LOST, "No steady readings. Check the cell and its cable."
        elif self._stuck.active:
            self.health = Health.STUCK
            self.reason = (
                "Its reading stands still while the unit moves. Check the cell, and the chain stopper."
            )
        elif self._drifting.active:
            self.health = Health.DRIFTING
            self.reason = (
                f"It reads {abs(self._drift_N) / 1e3:,.0f} kN {'higher' if self._drift_N > 0 else 'lower'} "
                "against the model than it did. Check the cell, the length paid out and the anchor."
            )
        elif line_is_lost and self.measured_N > _HOLDING_SHARE * self.line.breaking_load_N:
            self.health, self.reason = Health.OK, "It still shows load, though the line is taken as lost."
        else:
            self.health, self.reason = Health.OK, ""
