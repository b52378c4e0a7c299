"""A rig or turbine, as the engine knows it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from estimation.heave.outlook import HeaveCriteria
from estimation.hull import Hull
from estimation.mooring.layout import Mooring
from estimation.rao.rao import Rao
from estimation.series import Vector
from estimation.simulation.floater import Floater
from estimation.twin.settings import TwinSettings
from estimation.well.well import Well

ORIGIN: Vector = (0.0, 0.0, 0.0)


@dataclass(frozen=True)
class Position:
    """On the WGS 84 ellipsoid."""

    latitude_rad: float
    longitude_rad: float


@dataclass(frozen=True)
class Mount:
    """Where the sensors of one feed sit, from the unit's reference point, in its axes."""

    motion_sensor_m: Vector = ORIGIN
    antenna_m: Vector = ORIGIN


@dataclass(frozen=True)
class Unit:
    """`position` and `heading_rad` are where the reference point and the bow lie at rest.

    `example_note` is set while the unit uses a preset's figures in place of its own, and says so.
    `rao_note` is a caution about the design RAO, if it needs one.
    `mounts` is keyed by feed name; a feed with no entry measures at the reference point.
    """

    name: str
    criteria: HeaveCriteria
    mooring: Mooring | None = None
    position: Position | None = None
    heading_rad: float | None = None
    well_centre_m: Vector = ORIGIN
    mounts: Mapping[str, Mount] = field(default_factory=dict)
    example_note: str = ""
    design_rao: Rao | None = None
    rao_note: str = ""
    rao_method: str = "pooled"
    predictor: str = "adaptive"
    alpha_table: str | None = None
    well: Well | None = None
    forecast_old_s: float = 20 * 3600.0
    hull: Hull | None = None
    floater: Floater | None = None
    twin: TwinSettings | None = None
