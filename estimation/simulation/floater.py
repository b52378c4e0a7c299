"""A unit as the simulator knows it."""

from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING, Protocol

from estimation.hull import Hull
from estimation.series import FloatArray
from estimation.simulation.hydrodynamics import Hydrodynamics
from estimation.simulation.radiation import Radiation, fit_radiation
from estimation.simulation.turbine.design import Turbine

if TYPE_CHECKING:
    from estimation.simulation.part import Component

_POOR_FIT = 0.25
_fitted = lru_cache(maxsize=16)(fit_radiation)


class Machine(Protocol):
    """Something on board with dynamics of its own, such as a gyroscope."""

    def start(self) -> "Component": ...


@dataclass(frozen=True, eq=False)
class DragPoints:
    """Morison's drag on the flow past each point: ½ρ·CdA·|v|·v, level and vertical apart."""

    at_m: FloatArray
    """(points, 3)."""
    area_m2: FloatArray
    """CdA along x, y and z, as (points, 3)."""
    lever: FloatArray
    """Each point's velocity per unit of each mode's, as (points, 3, modes)."""


@dataclass(frozen=True, eq=False)
class Floater:
    """The matrices are (modes, modes), without the water's inertia, wave damping or the lines.

    `hinges` names the modes after the sixth. Each is an angle.
    """

    hull: Hull
    hydrodynamics: Hydrodynamics
    mass: FloatArray
    damping: FloatArray
    stiffness: FloatArray
    drag: DragPoints
    depth_m: float
    turbine: Turbine | None = None
    machines: tuple[Machine, ...] = ()
    hinges: tuple[str, ...] = ()

    @property
    def radiation(self) -> Radiation:
        return _fitted(self.hydrodynamics)

    @property
    def cautions(self) -> list[str]:
        """What its hydrodynamics lack, in the user's words."""
        notes = []
        if self.hydrodynamics.drift is None:
            notes.append("The hydrodynamics have no mean drift, so offsets and tensions in waves read low.")
        if self.radiation.misfit > _POOR_FIT:
            notes.append(
                f"The fitted wave damping is up to {self.radiation.misfit:.0%} from the file's. "
                "Check that for spikes at irregular frequencies."
            )
        return notes

    @property
    def wind_height_m(self) -> float:
        """Where this unit's wind speeds are given."""
        return self.turbine.hub_height_m if self.turbine else 10.0

    @property
    def gust_radius_m(self) -> float:
        """Half the breadth over which gusts even out."""
        return self.turbine.radius_m if self.turbine else self.hull.yaw_radius_m
