"""How a unit's twin is set up."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from estimation.series import FloatArray

SeaState = tuple[float, float]
"""Hs in metres and Tp in seconds."""

BANK_SEAS: tuple[SeaState, ...] = ((2.0, 8.93), (3.0, 10.2), (4.0, 11.1), (5.0, 11.8))
"""West of Barra's sea states 1, 3, 5 and 7: the bank of Yung et al."""


@dataclass(frozen=True, eq=False)
class TwinSettings:
    """`models` holds what training gave, by method. `law` names the way that parameters are tracked."""

    method: str = "default"
    law: str = "adaptive"
    training_seas: tuple[SeaState, ...] = BANK_SEAS
    models: Mapping[str, Mapping[str, FloatArray]] = field(default_factory=dict)
