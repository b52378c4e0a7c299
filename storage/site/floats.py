"""From a site file's [[simulator.floats]] tables to the simulator's."""

import math
from typing import Annotated

import numpy as np
from pydantic import Field

from estimation.simulation.floater import Floater
from estimation.simulation.floats import HingedFloat, with_floats
from estimation.simulation.hydrodynamics import RIGID_MODES
from storage.site.problems import Place
from storage.site.table import ON_BOARD, OnBoard, Table, number

_SHORTEST_ARM_M = 0.1


class FloatTable(Table):
    hinge_m: OnBoard = Field(description=ON_BOARD)
    centre_m: OnBoard = Field(description=ON_BOARD)
    mass_t: float = number("the mass of the float and its arm in tonnes", 0.001, 1e5)
    tilt_inertia_t_m2: float = number("the inertia in roll and pitch about their centre in t·m²", 0, 1e8)
    yaw_inertia_t_m2: float = number("the inertia in yaw about their centre in t·m²", 0, 1e8)
    take_off_kNms: float = number("the take-off's damping in kN·m per rad/s", 0, 1e8)
    drag_area_m2: list[Annotated[float, Field(ge=0, le=1e5)]] = Field(
        [0.0] * 3,
        min_length=3,
        max_length=3,
        description="drag coefficient times area along [x, y, z], in m²",
    )


def build_float(table: FloatTable) -> HingedFloat:
    return HingedFloat(
        hinge_m=np.array(table.hinge_m),
        centre_m=np.array(table.centre_m),
        mass_kg=1e3 * table.mass_t,
        tilt_inertia_kgm2=1e3 * table.tilt_inertia_t_m2,
        yaw_inertia_kgm2=1e3 * table.yaw_inertia_t_m2,
        take_off_Nms_per_rad=1e3 * table.take_off_kNms,
        drag_area_m2=np.array(table.drag_area_m2),
    )


def add_floats(floater: Floater, tables: list[FloatTable], place: Place) -> Floater:
    """`place` is that of the list."""
    hinges = floater.hydrodynamics.modes - RIGID_MODES
    if len(tables) != hinges:
        raise place.error(
            f"lists {len(tables)}, but the hydrodynamics have {hinges} modes beyond the hull's six. "
            "Give one float for each, in the file's order."
        )
    for index, table in enumerate(tables):
        if math.dist(table.hinge_m[:2], table.centre_m[:2]) < _SHORTEST_ARM_M:
            problem = "is straight above or below the hinge. Give the float's centre of gravity."
            raise place.at(index).at("centre_m").bad(table.centre_m, problem)
    return with_floats(floater, tuple(map(build_float, tables))) if tables else floater
