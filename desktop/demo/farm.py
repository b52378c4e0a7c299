"""The demo's wind farm: fifty turbines that share two simulated runs, a few of them in trouble."""

import math
from dataclasses import replace

from desktop.demo.scenarios import Scenario
from desktop.demo.truth import Truth
from desktop.demo.units import TURBINE, DemoUnit
from estimation.motion.geodesy import SiteFrame
from estimation.unit import Position
from storage.site import load_preset

_ROWS, _IN_A_ROW, _SPACING_M = 10, 5, 1100.0
_ROW_BEARING_RAD = math.radians(100)
_DELAYS_S = (0.0, 190.0, 380.0, 570.0)
_BREAKS, _FALLS_SILENT, _TIGHT_CIRCLE = 23, 8, 41
_HEAVE_LIMITS_M = {14: 0.3, 37: 0.3}
"""Keyed by the turbines that have a delicate job on."""


def farm_units(scenario: Scenario) -> list[DemoUnit]:
    """They run without a twin, and their sensors are slow, so that one small computer can play both sides."""
    preset = replace(load_preset(TURBINE.preset), twin=None, heading_rad=math.radians(TURBINE.heading_deg))
    corner = Position(math.radians(TURBINE.latitude_deg), math.radians(TURBINE.longitude_deg))
    grid = SiteFrame(corner, _ROW_BEARING_RAD)
    sound = Truth(preset, scenario, TURBINE.seed)
    breaking = Truth(preset, replace(scenario, turbine_line_breaks_s=30.0), TURBINE.seed + 1)
    units = []
    for number in range(1, _ROWS * _IN_A_ROW + 1):
        row, place = divmod(number - 1, _IN_A_ROW)
        position = grid.position(1.5 * _SPACING_M * (place + row % 2 / 2), -_SPACING_M * row)
        design = replace(
            TURBINE,
            name=f"T{number:02d}",
            latitude_deg=math.degrees(position.latitude_rad),
            longitude_deg=math.degrees(position.longitude_rad),
            delay_s=0.0 if number == _BREAKS else _DELAYS_S[number % len(_DELAYS_S)],
            ticks_apart=5,
        )
        unit = preset
        if number in _HEAVE_LIMITS_M:
            unit = replace(unit, criteria=replace(unit.criteria, limit_m=_HEAVE_LIMITS_M[number]))
        if number == _TIGHT_CIRCLE and unit.mooring is not None:
            unit = replace(unit, mooring=replace(unit.mooring, offset_warning_m=3.0))
        own = replace(scenario, motion_lost_s=(8.0, math.inf)) if number == _FALLS_SILENT else scenario
        units.append(DemoUnit(design, own, unit, breaking if number == _BREAKS else sound))
    return units
