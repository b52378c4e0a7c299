"""Whether a much lighter or heavier hull would explain the motion better.

Innovations hardly show a wrong mass, since the fit answers it with a higher or lower sea. What it cannot
answer is where the resonances lie, and the likelihood of the whole spectrum shows that.
"""

from copy import deepcopy
from dataclasses import replace

from estimation.simulation.weather import WaveTrain
from estimation.twin.default.frames import Habits
from estimation.twin.default.periodogram import Periodogram
from estimation.twin.default.responses import responses
from estimation.twin.default.sea_fit import SeaFit
from estimation.twin.subject import Subject

_RIVALS = {"lighter": 1 / 1.4, "heavier": 1.4}
_ROUNDS = 8
_CLEARLY = 1.5
"""In log-likelihood per segment."""


def mass_doubt(
    subject: Subject, about: tuple[WaveTrain, float], fit: SeaFit, seen: Periodogram, habits: Habits
) -> str:
    """For the operator; empty if the model's own mass will do. `about` is the sea and the yaw."""

    def likelihood(ratio: float) -> float:
        correction = replace(subject.correction, mass=ratio * subject.correction.mass)
        rival = replace(subject, correction=correction)
        return deepcopy(fit).refine(seen, responses(rival, *about), habits, _ROUNDS)

    least = likelihood(1.0) + _CLEARLY
    for word, ratio in _RIVALS.items():
        if likelihood(ratio) > least:
            return f"The unit moves like a much {word} one than its model. Check the mass in the site file."
    return ""
