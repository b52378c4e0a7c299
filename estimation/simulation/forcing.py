"""All that drives a simulated unit through one block of evenly spaced steps."""

from dataclasses import dataclass, fields, replace
from typing import TypeVar

import numpy as np

from estimation.series import ComplexArray, FloatArray
from estimation.simulation.wind import Wind


@dataclass(frozen=True)
class Waves:
    """In the site's axes. Every field's last axis is time."""

    elevation_m: FloatArray
    excitation: FloatArray
    """The first-order load on each mode."""
    drift: FloatArray
    """The slow second-order load in surge, sway and yaw."""
    water_mps: FloatArray
    """The water's velocity at each drag point, as (points, 3, time)."""


_Record = TypeVar("_Record", Waves, Wind)


@dataclass(frozen=True)
class Forcing:
    """Every array's last axis is time. `current_mps` is x + iy in the site's axes."""

    step_s: float
    waves: Waves
    wind: Wind
    current_mps: ComplexArray
    producing: FloatArray
    """One while a turbine may run, and zero while it is tripped or parked."""
    holding: FloatArray
    """Per line: one while it is whole, and zero once it has broken."""
    push: FloatArray
    """Any other load on the six rigid modes, in the site's axes."""

    def __len__(self) -> int:
        return len(self.producing)

    def steps(self, start: int, stop: int | None = None) -> "Forcing":
        def cut(record: _Record) -> _Record:
            return replace(
                record, **{f.name: getattr(record, f.name)[..., start:stop] for f in fields(record)}
            )

        part = np.s_[..., start:stop]
        return Forcing(
            self.step_s,
            cut(self.waves),
            cut(self.wind),
            self.current_mps[part],
            self.producing[part],
            self.holding[part],
            self.push[part],
        )

    def giving_way_to(self, other: "Forcing", share: FloatArray) -> "Forcing":
        """Other weather sets in as `share` goes from 0 to 1. Independent waves add by their energy."""

        def mixed(mine: _Record, theirs: _Record, by_energy: tuple[str, ...] = ()) -> _Record:
            blends = {}
            for name in (f.name for f in fields(mine)):
                power = 0.5 if name in by_energy else 1.0
                blends[name] = (1 - share) ** power * getattr(mine, name) + share**power * getattr(
                    theirs, name
                )
            return replace(mine, **blends)

        return replace(
            self,
            waves=mixed(self.waves, other.waves, ("elevation_m", "excitation", "water_mps")),
            wind=mixed(self.wind, other.wind),
            current_mps=(1 - share) * self.current_mps + share * other.current_mps,
        )
