"""Mooring lines as horizontal springs, for fairleads that keep their height."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from estimation.mooring.catenary import Spread
from estimation.mooring.equilibrium import Equilibrium
from estimation.mooring.layout import Line
from estimation.series import FloatArray

_KNOTS = 240
_SURVEY_POINTS = 600
_MOST_STRAIN = 0.6


@dataclass(frozen=True)
class Stretch:
    """`energy_J` is the work done on a line since its span was zero."""

    horizontal_N: FloatArray
    stiffness_N_per_m: FloatArray
    energy_J: FloatArray
    tension_N: FloatArray


class Springs:
    """Tables of (lines, knots), linear between the knots and beyond the last."""

    def __init__(self, span_m: FloatArray, horizontal_N: FloatArray, tension_N: FloatArray) -> None:
        width_m = np.diff(span_m)
        work_J = width_m * (horizontal_N[:, 1:] + horizontal_N[:, :-1]) / 2
        self.known = np.isfinite(tension_N).all(axis=1)
        # The lines' tables lie end to end, so that one look-up serves them all.
        self._last_m = span_m[:, -2]
        self._shift_m = 2 * span_m.max() * np.arange(len(span_m))
        self._key_m = (span_m[:, :-1] + self._shift_m[:, None]).ravel()
        columns = (
            span_m[:, :-1],
            horizontal_N[:, :-1],
            np.diff(horizontal_N) / width_m,
            np.cumsum(work_J, axis=1) - work_J,
            tension_N[:, :-1],
            np.diff(tension_N) / width_m,
        )
        self._table = np.nan_to_num(np.reshape(columns, (len(columns), -1)))

    def at(self, span_m: FloatArray) -> Stretch:
        """The last axis runs over the lines. The figures of a line that is not `known` mean nothing."""
        key_m = np.minimum(span_m, self._last_m) + self._shift_m
        knot = np.searchsorted(self._key_m, key_m, side="right") - 1
        start_m, horizontal_N, stiffness, energy_J, tension_N, tension_N_per_m = self._table[:, knot]
        more_m = span_m - start_m
        return Stretch(
            horizontal_N=horizontal_N + stiffness * more_m,
            stiffness_N_per_m=stiffness,
            energy_J=energy_J + (horizontal_N + stiffness * more_m / 2) * more_m,
            tension_N=tension_N + tension_N_per_m * more_m,
        )


class SpringMaker:
    """Solves the catenaries at spans that lie closest where the tension changes fastest."""

    def __init__(self, lines: Sequence[Line]) -> None:
        spread = Spread(lines)
        height_m = np.array([line.fairlead_m[2] - line.anchor_m[2] for line in lines])
        self._equilibrium = Equilibrium(spread, height_m)
        breaking_N = np.array([[line.breaking_load_N] for line in lines])
        longest_m = spread.length_m + np.minimum(
            3 * breaking_N * spread.stretch_m_per_N, _MOST_STRAIN * spread.length_m
        )
        span_m = longest_m * np.linspace(0, 1, _SURVEY_POINTS)
        horizontal_N = self._equilibrium.pull(span_m, height_m[:, None] + 0 * span_m).horizontal_N
        rise = np.log(np.fmax.accumulate(np.nan_to_num(horizontal_N), axis=1) + 0.01 * breaking_N)
        progress = rise + span_m / longest_m
        self._span_m = np.array(
            [np.interp(np.linspace(p[0], p[-1], _KNOTS), p, s) for p, s in zip(progress, span_m, strict=True)]
        )

    def springs(self, height_m: FloatArray) -> Springs:
        """For these heights of the fairleads above their anchors."""
        pull = self._equilibrium.pull(self._span_m, height_m[:, None] + 0 * self._span_m)
        return Springs(self._span_m, pull.horizontal_N, pull.tension_N)
