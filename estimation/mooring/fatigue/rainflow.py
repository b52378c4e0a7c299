"""Rainflow counting of a stream, by the three-point rule of ASTM E1049."""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from estimation.series import FloatArray

MOST_OPEN = 256
"""Only a swing that shrinks in every cycle leaves so many reversals open. The oldest is then closed."""


class Cycle(NamedTuple):
    """`weight` is 1 for a whole cycle and 0.5 for a half."""

    range_N: float
    mean_N: float
    weight: float


@dataclass
class Rainflow:
    """`reversals` are those still open. `newest` is not yet known to be one."""

    reversals: list[float] = field(default_factory=list)
    newest: float | None = None

    def add(self, values: FloatArray) -> list[Cycle]:
        """The cycles that these finite values close."""
        if not len(values):
            return []
        if self.newest is None:
            self.newest = float(values[0])
            self.reversals = [self.newest]
        path = np.concatenate(((self.reversals[-1], self.newest), values))
        steps = path[1:] - path[:-1]
        moves = steps.nonzero()[0]
        rising = steps[moves] > 0
        self.newest = float(path[-1])
        return _stack_up(self.reversals, path[moves[1:][rising[1:] != rising[:-1]]].tolist())

    def open_cycles(self) -> list[Cycle]:
        """What would be added to the count if the record ended here."""
        if self.newest is None or self.newest == self.reversals[-1]:
            return []
        left = self.reversals.copy()
        closed = _stack_up(left, [self.newest])
        return closed + [_cycle(first, second, 0.5) for first, second in pairwise(left)]

    def end(self) -> list[Cycle]:
        """End the record, so that the step to the next value makes no cycle."""
        cycles = self.open_cycles()
        self.reversals, self.newest = [], None
        return cycles


def _stack_up(stack: list[float], reversals: list[float]) -> list[Cycle]:
    cycles = []
    for point in reversals:
        while len(stack) > 1 and abs(point - stack[-1]) >= abs(stack[-1] - stack[-2]):
            if len(stack) == 2:
                cycles.append(_cycle(stack.pop(0), stack[0], 0.5))
            else:
                cycles.append(_cycle(stack.pop(), stack.pop(), 1.0))
        stack.append(point)
        if len(stack) > MOST_OPEN:
            cycles.append(_cycle(stack.pop(0), stack[0], 0.5))
    return cycles


def _cycle(first_N: float, second_N: float, weight: float) -> Cycle:
    return Cycle(abs(first_N - second_N), 0.5 * (first_N + second_N), weight)
