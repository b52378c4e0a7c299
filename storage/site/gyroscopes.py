"""From a site file's [simulator.gyroscopes] table to the simulator's."""

import math

from estimation.simulation.gyroscope import Gyroscopes
from storage.site.table import Table, number


class GyroscopesTable(Table):
    flywheel_inertia_t_m2: float = number("one flywheel's inertia about its shaft in t·m²", 0.001, 1000)
    flywheel_rpm: float = number("the flywheels' speed in revolutions a minute", 0, 5000)
    precession_inertia_t_m2: float = number(
        "one unit's inertia about its precession axis in t·m²", 0.001, 5000
    )
    take_off_kNms: float = number("one take-off's damping in kN·m per rad/s", 0, 1e5)
    spring_kNm: float = number("the stiffness that rights one unit in kN·m per radian", 0, 1e5)


def build_gyroscopes(table: GyroscopesTable) -> Gyroscopes:
    return Gyroscopes(
        flywheel_inertia_kgm2=1e3 * table.flywheel_inertia_t_m2,
        flywheel_radps=table.flywheel_rpm * math.tau / 60,
        precession_inertia_kgm2=1e3 * table.precession_inertia_t_m2,
        take_off_Nms_per_rad=1e3 * table.take_off_kNms,
        spring_Nm_per_rad=1e3 * table.spring_kNm,
    )
