"""Between the hull and its lines: where the fairleads are, and what their pulls add up to."""

from typing import NamedTuple

import numpy as np

from estimation import channels
from estimation.compiler import part
from estimation.mooring.dynamic.fairleads import add_up, trace
from estimation.mooring.layout import Mooring
from estimation.series import FloatArray
from estimation.simulation.loop import turn, turn_level
from estimation.simulation.part import Moment


class Rigging(NamedTuple):
    """`pose` to `pulls_N` hold the present step, in the shapes that `fairleads` works on."""

    fairleads_m: FloatArray
    holding: FloatArray
    noted: FloatArray
    pose: FloatArray
    rate: FloatArray
    paths: FloatArray
    pulls_N: FloatArray
    total: FloatArray

    def columns(self) -> dict[str, FloatArray]:
        names = (*(channels.tension(n + 1) for n in range(len(self.paths))), *channels.MOORING_TOTALS)
        return dict(zip(names, self.noted[..., 0].T, strict=True))


def rig(mooring: Mooring, holding: FloatArray) -> Rigging:
    """`holding` is (lines, steps)."""
    count, steps = holding.shape
    shapes = ((steps, count + 3, 1), (1, 6), (1, 6), (count, 1, 6), (count, 1, 3), (6,))
    fairleads_m = np.array([line.fairlead_m for line in mooring.lines], dtype=float)
    return Rigging(fairleads_m, holding.T.copy(), *map(np.zeros, shapes))


@part
def place_fairleads(rigging: Rigging, now: Moment) -> None:
    for k in range(6):
        rigging.pose[0, k], rigging.rate[0, k] = now.pose[k], now.velocity[k]
    turn_level(rigging.rate[0], now.pose[5])
    trace(rigging.fairleads_m, rigging.pose, rigging.rate, rigging.paths)


@part
def apply_pulls(rigging: Rigging, now: Moment) -> None:
    total = rigging.total
    for k in range(6):
        total[k] = 0.0
    for line in range(len(rigging.paths)):
        pull, at = rigging.pulls_N[line, 0], rigging.paths[line, 0]
        for k in range(3):
            pull[k] = pull[k] if rigging.holding[now.step, line] else 0.0
        for k in range(3):
            a, b = (k + 1) % 3, (k + 2) % 3
            total[k] += pull[k]
            total[k + 3] += (at[a] - now.pose[a]) * pull[b] - (at[b] - now.pose[b]) * pull[a]
    turn(total, -now.pose[5])
    for k in range(6):
        now.load[k] += total[k]
    add_up(rigging.pose, rigging.paths, rigging.pulls_N, rigging.noted[now.step])
