"""From a site file's [simulator] table to the floater that the simulator runs."""

import glob
from functools import lru_cache
from pathlib import Path
from typing import Annotated

import numpy as np
from pydantic import Field

from estimation.hull import Hull
from estimation.mooring.layout import Mooring
from estimation.rigid_body import mass_matrix, rigid_lever
from estimation.series import FloatArray
from estimation.simulation.floater import DragPoints, Floater
from estimation.simulation.hydrodynamics import RIGID_MODES, Hydrodynamics
from storage.hydrodynamic_files import read_hydrodynamics
from storage.presets import preset_hydrodynamics
from storage.site.floats import FloatTable, add_floats
from storage.site.gyroscopes import GyroscopesTable, build_gyroscopes
from storage.site.problems import Place, full_path
from storage.site.table import ON_BOARD, OnBoard, Table, Text, number
from storage.site.turbine import TurbineTable, build_turbine

_Amount = Annotated[float, Field(ge=0, le=1e9)]


class DragTable(Table):
    from_m: OnBoard = Field(description=ON_BOARD)
    to_m: OnBoard | None = Field(None, description=ON_BOARD)
    points: int = number("the whole number of points that share the area", 1, 20, 1)
    area_m2: list[_Amount] = Field(
        min_length=3, max_length=3, description="drag coefficient times area for flow along [x, y, z], in m²"
    )


class SimulatorTable(Table):
    enabled: bool = Field(True, description="true or false, without quotes")
    hydrodynamics: Text = Field(description="the path of a WAMIT or Capytaine file in single quotes")
    length_scale_m: float = number("WAMIT's length scale ULEN in metres", 0.01, 1000, 1.0)
    roll_radius_m: float = number("the radius of gyration in roll in metres", 0.1, 200)
    pitch_radius_m: float = number("the radius of gyration in pitch in metres", 0.1, 200)
    damping_kN: list[_Amount] = Field(
        [0.0] * RIGID_MODES,
        min_length=RIGID_MODES,
        max_length=RIGID_MODES,
        description="six linear dampings, from surge to yaw, in kN per m/s and kN·m per rad/s",
    )
    drag: list[DragTable] = Field([], max_length=40, description="up to 40 members, each with its area")
    turbine: TurbineTable | None = Field(None, description="a [units.simulator.turbine] table")
    gyroscopes: GyroscopesTable | None = Field(None, description="a [units.simulator.gyroscopes] table")
    floats: list[FloatTable] = Field(
        [], max_length=20, description="up to 20 floats, each under a [[units.simulator.floats]] heading"
    )


def build_floater(
    table: SimulatorTable, hull: Hull, mooring: Mooring, own_file: bool, folder: Path, place: Place
) -> Floater:
    """`own_file` says that the site file names the hydrodynamics, and not the preset."""
    if own_file:
        path = full_path(table.hydrodynamics, folder, place.at("hydrodynamics"))
        # WAMIT's results lie in several files of one name.
        files = sorted(path.parent.glob(f"{glob.escape(path.stem)}*"))
        changed_ns = tuple(file.stat().st_mtime_ns for file in files if file.is_file())
        hydrodynamics = _read(path, table.length_scale_m, changed_ns)
    else:
        hydrodynamics = preset_hydrodynamics(table.hydrodynamics)
    modes = hydrodynamics.modes
    mass, damping = np.zeros((2, modes, modes))
    radii_m = table.roll_radius_m, table.pitch_radius_m, hull.yaw_radius_m
    mass[:6, :6] = mass_matrix(hull.mass_kg, hull.gravity_height_m, radii_m)
    damping[:6, :6] = np.diag(table.damping_kN) * 1e3
    stiffness = hydrodynamics.buoyancy_stiffness.copy()
    stiffness[:, (0, 1, 5)] = stiffness[(0, 1, 5), :] = 0
    stiffness[(3, 4), (3, 4)] = hull.tilt_stiffness_Nm_per_rad
    turbine = None
    if table.turbine is not None:
        if hull.rotor is None:
            raise place.at("turbine").error("needs the hub's height. Add a [units.hull.rotor] table.")
        turbine = build_turbine(table.turbine, hull.rotor.hub_height_m, folder, place.at("turbine"))
    depth_m = -min(line.anchor_m[2] for line in mooring.lines)
    machines = (build_gyroscopes(table.gyroscopes),) if table.gyroscopes else ()
    drag = _drag(table.drag, modes)
    floater = Floater(hull, hydrodynamics, mass, damping, stiffness, drag, depth_m, turbine, machines)
    return add_floats(floater, table.floats, place.at("floats"))


@lru_cache(maxsize=8)
def _read(path: Path, length_scale_m: float, _changed_ns: tuple[int, ...]) -> Hydrodynamics:
    """A farm's units share one file."""
    return read_hydrodynamics(path, length_scale_m)


def _drag(members: list[DragTable], modes: int) -> DragPoints:
    places: list[FloatArray] = [np.empty((0, 3))]
    areas: list[FloatArray] = [np.empty((0, 3))]
    for member in members:
        shares = (np.arange(member.points)[:, None] + 0.5) / member.points
        places.append(member.from_m + shares * np.subtract(member.to_m or member.from_m, member.from_m))
        areas.append(np.tile(member.area_m2, (member.points, 1)) / member.points)
    at_m = np.concatenate(places)
    lever = np.pad(rigid_lever(at_m), ((0, 0), (0, 0), (0, modes - RIGID_MODES)))
    return DragPoints(at_m, np.concatenate(areas), lever)
