"""The parameters that the operator has given to the twin."""

import math
from dataclasses import astuple, dataclass, field, replace
from typing import Any

from estimation.twin.outlook import Correction

_MOST_UNDOS = 10
_PLAUSIBLE = (0.1, 10.0)


@dataclass
class Acceptances:
    """Oldest first. Each has the key of the lines that it was made for."""

    made: list[tuple[Correction, str]] = field(default_factory=list)

    def in_force(self, lines: str) -> Correction | None:
        """A new length may be the very reason for a changed stiffness, which must not count twice."""
        if not self.made:
            return None
        correction, made_for = self.made[-1]
        return correction if made_for == lines else replace(correction, mooring_stiffness=1.0)

    def add(self, correction: Correction, lines: str) -> None:
        self.made = [*self.made[1 - _MOST_UNDOS :], (correction, lines)]

    def to_state(self) -> list[Any]:
        return [[list(astuple(correction)), lines] for correction, lines in self.made]

    @classmethod
    def from_state(cls, state: Any) -> "Acceptances":
        """Raises ValueError or TypeError if it is damaged."""
        made = [(Correction(*map(float, ratios)), str(lines)) for ratios, lines in state]
        if not all(is_plausible(correction) for correction, _ in made):
            raise ValueError("accepted")
        return cls(made)


def is_plausible(correction: Correction) -> bool:
    return all(_PLAUSIBLE[0] < ratio < _PLAUSIBLE[1] for ratio in astuple(correction))


def corrected(before: Correction, ratios: dict[str, float], own_shares: tuple[float, float]) -> Correction:
    """`ratios` are by field, as logarithms. Stiffnesses were found at the site file's mass, so they are
    rescaled to keep the measured periods. `own_shares` is the hull's part of the inertia in surge and pitch.
    """
    found = {name: math.exp(ratio) for name, ratio in ratios.items()}
    mass = found.get("mass", before.mass)
    for name, share in zip(("mooring_stiffness", "tilt_stiffness"), own_shares, strict=True):
        at_site_mass = found.get(name, getattr(before, name) / (1 + share * (before.mass - 1)))
        found[name] = at_site_mass * (1 + share * (mass - 1))
    return replace(before, **found)


def describe(correction: Correction) -> str:
    return ", ".join(
        f"{name.replace('_', ' ')} {100 * ratio:.0f} %" for name, ratio in vars(correction).items()
    )
