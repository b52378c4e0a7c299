"""An identified model at the filter's step, in the form that is cheapest to propagate."""

import numpy as np
from scipy import linalg

from estimation.series import FloatArray
from estimation.twin.yung.n4sid import StateSpace

_RADII = (0.05, 0.9999)
"""Of the poles at the identified step: none is unstable, and none too fast to have a root."""


def modal(model: StateSpace, steps: int, order: int, fading: float) -> StateSpace:
    """The same process at 1/`steps` of the step, with `order` states and a transition of 2×2 blocks.

    Each short step takes the share `fading` off its correlations, which broadens its spectrum.
    """
    poles, shapes = np.linalg.eig(model.transition)
    paired, single = poles.imag > 0, poles.imag == 0
    pairs = np.stack([shapes[:, paired].real, shapes[:, paired].imag], axis=2).reshape(len(poles), -1)
    basis = np.hstack([pairs, shapes[:, single].real])
    radii = np.clip(np.abs(poles), *_RADII)

    def power(exponent: float) -> FloatArray:
        turning = radii[paired] ** exponent * np.exp(1j * exponent * np.angle(poles[paired]))
        blocks = [np.array([[pole.real, pole.imag], [-pole.imag, pole.real]]) for pole in turning]
        return linalg.block_diag(*blocks, np.diag(radii[single] ** exponent))

    # The noise of one long step is shared among the short ones, as if it came half-way through.
    back = power((1 / steps - 1) / 2) @ np.linalg.inv(basis)
    transition, process = power(1 / steps), back @ model.process @ back.T / steps
    process = (1 - fading) ** 2 * process + (1 - (1 - fading) ** 2) * linalg.solve_discrete_lyapunov(
        transition, process
    )
    spare = (0, order - len(poles))
    return StateSpace(
        np.pad((1 - fading) * transition, spare),
        np.pad((process + process.T) / 2, spare),
        np.pad(model.output @ basis, ((0, 0), spare)),
        model.rest,
    )
