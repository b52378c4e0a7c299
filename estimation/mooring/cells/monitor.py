"""A unit's load cells beside its modelled tensions. Lines count from 1."""

import math
from collections import deque
from itertools import pairwise
from typing import Any
from zlib import crc32

import numpy as np

from estimation import channels
from estimation.alarms import Condition
from estimation.mooring.cells import drift, moments
from estimation.mooring.cells.calibration import calibrate
from estimation.mooring.cells.cell import SPAN_S, WINDOW_SPANS, Cell
from estimation.mooring.cells.spikes import MOST_BREAKING_LOADS
from estimation.mooring.cells.state import Calibration, Health, LineCell
from estimation.mooring.layout import Line, Mooring
from estimation.mooring.quasi_static import QuasiStaticMooring
from estimation.records import Priority
from estimation.series import FloatArray, Series

_VERSION = 1
_SPANS_PER_REVIEW = 6
_TAGS = {Health.STUCK: "load_cell_stuck", Health.DRIFTING: "load_cell_drift", Health.LOST: "load_cell_lost"}


class LoadCells:
    """A line has a cell from its first reading on. Drift is reviewed, and calibrations renewed, each minute."""

    def __init__(self, mooring: Mooring) -> None:
        self._mooring = mooring
        self._names = [channels.load_cell(n + 1) for n in range(len(mooring.lines))]
        self._modelled = [
            (channels.tension(n + 1), channels.tension_sd(n + 1)) for n in range(len(self._names))
        ]
        self._cells: dict[int, Cell] = {}
        self._lost: frozenset[int] = frozenset()
        self._baselines: dict[str, drift.Baseline] = {}
        self._is_unsaved = False
        self._span = math.nan
        self._rows: dict[int, tuple[list[float], list[float], list[float]]] = {}
        self._poses: deque[list[float]] = deque(maxlen=WINDOW_SPANS)
        self._differences_N: dict[int, float] = {}
        self._to_calibrate: dict[int, tuple[FloatArray, float]] = {}
        self._offers: dict[int, Calibration | None] = {}
        self._catenary: QuasiStaticMooring | None = None
        self._trusted = Series(np.empty(0), {})

    def add(self, loads: Series, measured: Series, seen_s: FloatArray) -> list[Condition]:
        """The three have the same rows. `seen_s` is when the operator would see each."""
        present = [i for i, name in enumerate(self._names) if i in self._cells or name in measured.columns]
        trusted: dict[int, list[float]] = {index: [] for index in present}
        conditions = []
        if present and len(loads):
            times_s = loads.time_s.tolist()
            spans = [time_s // SPAN_S for time_s in times_s]
            starts = [row for row in range(1, len(spans)) if spans[row] != spans[row - 1]]
            columns = {
                i: (measured[self._names[i]], loads[self._modelled[i][0]], loads[self._modelled[i][1]])
                for i in present
            }
            for start, stop in pairwise([0, *starts, len(spans)]):
                if spans[start] != self._span:
                    pose = [float(measured[name][start]) for name in channels.POSE]
                    conditions += self._close_span(spans[start], pose, float(seen_s[start]))
                for index, (cell_N, model_N, doubt_N) in columns.items():
                    trusted[index] += self._take(
                        index,
                        times_s[start:stop],
                        cell_N[start:stop].tolist(),
                        model_N[start:stop].tolist(),
                        doubt_N[start:stop].tolist(),
                    )
        self._trusted = Series(loads.time_s, {self._names[i]: np.array(v) for i, v in trusted.items()})
        return conditions

    def trusted(self) -> Series:
        """The rows of the last `add`, as fit to raise tension alarms: no spikes, and NaN from a faulty cell."""
        return self._trusted

    def cells(self) -> tuple[LineCell | None, ...]:
        """None for a line that has no cell."""
        return tuple(self._shown(i) if i in self._cells else None for i in range(len(self._names)))

    def set_lost(self, lost: frozenset[int]) -> None:
        """A lost line's cell is shown, but not compared with the model."""
        for number in lost ^ self._lost:
            self._begin(number - 1)
        self._lost = lost

    def set_mooring(self, mooring: Mooring) -> None:
        """The same lines, some with a new length. Those take a new baseline."""
        before, self._mooring, self._catenary = self._mooring, mooring, None
        for index, (old, new) in enumerate(zip(before.lines, mooring.lines, strict=True)):
            if old != new:
                self._is_unsaved |= self._baselines.pop(_key(old), None) is not None
                self._begin(index)

    def take_state(self, final: bool = False) -> dict[str, Any] | None:
        """The baselines as a JSON value, if they have changed or when `final`."""
        if not (self._is_unsaved or (final and self._baselines)):
            return None
        self._is_unsaved = False
        current = {_key(line) for line in self._mooring.lines}
        kept = {key: [b.difference_N, b.model_N] for key, b in self._baselines.items() if key in current}
        return {"version": _VERSION, "baselines": kept}

    def restore(self, state: Any) -> None:
        """A baseline holds only for a line that is as it was. A damaged state is passed over."""
        try:
            if state["version"] == _VERSION:
                self._baselines = {
                    key: drift.Baseline(float(difference_N), float(model_N))
                    for key, (difference_N, model_N) in state["baselines"].items()
                    if math.isfinite(difference_N + model_N)
                }
        except (AttributeError, LookupError, TypeError, ValueError, OverflowError):
            return

    def _take(
        self,
        index: int,
        times_s: list[float],
        cell_N: list[float],
        model_N: list[float],
        doubt_N: list[float],
    ) -> list[float]:
        cell = self._cells.get(index)
        if cell is None:
            if all(map(math.isnan, cell_N)):
                return cell_N
            cell = self._cells[index] = Cell(self._mooring.lines[index])
        cell.measured_N = cell_N[-1]
        passed = cell.gate.passed(times_s, cell_N, model_N)
        if index not in self._rows:
            self._rows[index] = ([], [], [])
        cells, models, doubts = self._rows[index]
        cells += cell_N
        models += model_N
        doubts += doubt_N
        return passed if cell.health is Health.OK else [math.nan] * len(passed)

    def _begin(self, index: int) -> None:
        if index in self._cells:
            self._cells[index].begin(self._mooring.lines[index])
        for kept in (self._rows, self._differences_N, self._to_calibrate, self._offers):
            kept.pop(index, None)

    def _close_span(self, next_span: float, pose: list[float], seen_s: float) -> list[Condition]:
        if not abs(next_span - self._span) <= _SPANS_PER_REVIEW:
            self._poses.clear()
            for cell in self._cells.values():
                cell.forget()
            self._rows.clear()
        is_review = next_span // _SPANS_PER_REVIEW != self._span // _SPANS_PER_REVIEW
        self._span = next_span
        if math.isfinite(pose[0] + pose[1]):
            self._poses.append([value if math.isfinite(value) else 0.0 for value in pose])
        for index, rows in self._rows.items():
            cell = self._cells[index]
            cell_N, model_N, doubt_N = np.array(rows)
            cell_N[np.abs(cell_N) > MOST_BREAKING_LOADS * cell.line.breaking_load_N] = np.nan
            sums = None if index + 1 in self._lost else moments.sums(cell_N, model_N, doubt_N)
            cell.add_span(bool(np.isfinite(cell_N).any()), sums)
        self._rows.clear()
        if is_review:
            self._review()
        return [c for index in sorted(self._cells) for c in self._conclude(index, seen_s)]

    def _review(self) -> None:
        windows = {i: now for i, cell in self._cells.items() if cell.is_reading and (now := cell.moments())}
        self._differences_N = {
            i: now.difference_N for i, cell in self._cells.items() if (now := cell.moments(least=1))
        }
        self._offers, self._to_calibrate = {}, {}
        if not windows or not self._poses:
            return
        poses = np.array(self._poses).T
        self._to_calibrate = {index: (poses, now.difference_N) for index, now in windows.items()}
        change_N, own_N = np.array([self._change_and_own_N(i, now) for i, now in windows.items()]).T
        scores = np.abs(change_N) / own_N
        if scores.max() >= drift.CLEAR_SCORE:
            self._catenary = self._catenary or QuasiStaticMooring(self._mooring)
            effects_N = drift.pose_effects_N(self._catenary, len(self._names), np.median(poses, axis=1))
            scores = drift.scores(change_N, own_N, np.nan_to_num(effects_N[list(windows)]))
        for index, score, change in zip(windows, scores.tolist(), change_N.tolist(), strict=True):
            self._cells[index].add_drift(score, change)

    def _change_and_own_N(self, index: int, now: moments.Moments) -> tuple[float, float]:
        line = self._mooring.lines[index]
        if (key := _key(line)) not in self._baselines:
            self._baselines[key], self._is_unsaved = drift.Baseline(now.difference_N, now.model_N), True
        baseline = self._baselines[key]
        return now.difference_N - baseline.difference_N, drift.own_sd_N(now, baseline, line.breaking_load_N)

    def _conclude(self, index: int, seen_s: float) -> list[Condition]:
        cell = self._cells[index]
        before = cell.health
        cell.conclude()
        if cell.health is before:
            return []
        conditions = []
        if before in _TAGS:
            conditions.append(Condition(seen_s, f"{_TAGS[before]}_{index + 1}", False))
        if cell.health in _TAGS:
            message = f"{cell.line.name} load cell: {cell.reason}"
            conditions.append(
                Condition(seen_s, f"{_TAGS[cell.health]}_{index + 1}", True, Priority.LOW, message)
            )
        return conditions

    def _shown(self, index: int) -> LineCell:
        cell = self._cells[index]
        is_healthy = cell.health is Health.OK and not cell.is_suspect
        if is_healthy and index in self._to_calibrate:
            self._offers[index] = calibrate(self._mooring, cell.line, *self._to_calibrate.pop(index))
        return LineCell(
            cell.measured_N if math.isfinite(cell.measured_N) else None,
            self._differences_N.get(index),
            cell.health,
            cell.reason,
            self._offers.get(index) if is_healthy else None,
            cell.unloaded,
        )


def _key(line: Line) -> str:
    """Of all that sets the line's tension at rest."""
    numbers = [*line.fairlead_m, *line.anchor_m]
    for segment in line.segments:
        hung_N = segment.attachment.wet_weight_N if segment.attachment else 0.0
        numbers += [segment.length_m, segment.wet_weight_N_per_m, segment.axial_stiffness_N, hung_N]
    return f"{crc32(' '.join(f'{number:z.7g}' for number in numbers).encode()):08x}"
