"""Huang et al.'s control-oriented model, ẋ = θ·[x, u, 1], in surge, pitch, heave and each hinge.

That is twelve states on the hybrid and six on a plain floater. A position's rate is its velocity, so only
the velocities' rows are unknown.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.signal import cont2discrete

from estimation.series import BoolArray, FloatArray
from estimation.twin.parameters.laws import LAWS, Tuning

SURGE, PITCH, HEAVE = range(3)
_BLOCK_S = 10.0


@dataclass(frozen=True)
class Motion:
    """Each is (rows, modes). `load` is u, in any scale."""

    step_s: float
    position: FloatArray
    velocity: FloatArray
    load: FloatArray

    def rows(self, start_s: float, stop_s: float) -> "Motion":
        kept = slice(round(start_s / self.step_s), round(stop_s / self.step_s) + 1)
        return Motion(self.step_s, self.position[kept], self.velocity[kept], self.load[kept])

    @property
    def regressors(self) -> FloatArray:
        return np.column_stack([self.position, self.velocity, self.load, np.ones(len(self.load))])


def published_terms(modes: int) -> BoolArray:
    """Which of θ's entries the paper lets differ from zero, in its equations 11 and 12."""
    feels = np.eye(modes, dtype=bool)
    feels[PITCH, SURGE] = feels[HEAVE + 1 :, :HEAVE] = True
    return np.column_stack([feels, feels, np.eye(modes, dtype=bool), np.arange(modes) == HEAVE])


def coupled_terms(modes: int) -> BoolArray:
    """Those, with every coupling of the hull's modes and a steady load on each. Floats feel only the hull."""
    feels = np.eye(modes, dtype=bool)
    feels[:, : HEAVE + 1] = feels[: HEAVE + 1] = True
    return np.column_stack([feels, feels, feels, np.ones(modes, dtype=bool)])


def adapting(
    motion: Motion, terms: BoolArray, law: str, tuning: Tuning
) -> Iterator[tuple[float, FloatArray]]:
    """The time and θ after each ten seconds, starting from θ = 0."""
    laws = [LAWS[law](np.zeros(row.sum()), motion.step_s, tuning) for row in terms]
    regressors, block = motion.regressors, round(_BLOCK_S / motion.step_s)
    for start in range(0, len(regressors) - block, block):
        rows, theta = slice(start, start + block + 1), np.zeros(terms.shape)
        for mode, each in enumerate(laws):
            each.update(motion.velocity[rows, mode], regressors[rows, terms[mode]])
            theta[mode, terms[mode]] = each.theta
        yield (start + block) * motion.step_s, theta


def fitted(motion: Motion, terms: BoolArray, law: str, tuning: Tuning) -> FloatArray:
    """θ at the record's end."""
    *_, (_, theta) = adapting(motion, terms, law, tuning)
    return theta


def free_run(theta: FloatArray, motion: Motion) -> FloatArray:
    """The model's positions under these loads. Of the motion it sees only the first row."""
    modes = len(theta)
    dynamics = np.vstack([np.eye(modes, 2 * modes, modes), theta[:, : 2 * modes]])
    driven = np.vstack([np.zeros((modes, modes + 1)), theta[:, 2 * modes :]])
    system = dynamics, driven, np.eye(2 * modes), np.zeros_like(driven)
    advance, push, *_ = cont2discrete(system, motion.step_s, "bilinear")
    inputs = motion.regressors[:, 2 * modes :]
    states = [np.concatenate([motion.position[0], motion.velocity[0]])]
    with np.errstate(over="ignore", invalid="ignore"):
        for pushed in (inputs[1:] + inputs[:-1]) / 2 @ push.T:
            states.append(advance @ states[-1] + pushed)
    return np.array(states)[:, :modes]
