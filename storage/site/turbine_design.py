"""A turbine design file: blades, drivetrain and controller."""

import math
from itertools import pairwise

from pydantic import Field

from estimation.simulation.turbine.design import Aerofoil, Control, Station, Turbine
from storage.site.problems import Place
from storage.site.table import Name, Table, number

_RADPS_PER_RPM = math.tau / 60
_INERTIA_T_PER_M3 = (3e-6, 2e-3)
"""Bounds on inertia over the radius to the fifth. Large rotors have about 4e-5."""


class AerofoilTable(Table):
    lift_slope_per_rad: float = number("the lift coefficient's slope per radian", 0, 10)
    zero_lift_deg: float = number("the angle of attack that gives no lift, in degrees", -15, 15, 0.0)
    most_lift: float = number("the greatest lift coefficient", 0.1, 3, 1.4)
    least_lift: float = number("the most negative lift coefficient", -3, -0.1, -1.0)
    stall_deg: float = number("the angle of attack at which drag starts to soar, in degrees", 3, 45, 10.0)
    least_drag: float = number("the drag coefficient at no incidence", 0.001, 2)
    stall_drag: float = number("the drag coefficient at the stall", 0.001, 2)
    broadside_drag: float = number("the drag coefficient at 90 degrees", 0.1, 2.5, 1.45)


class StationTable(Table):
    radius_m: float = number("the distance from the shaft in metres", 0.1, 200)
    chord_m: float = number("the chord in metres", 0.01, 15)
    twist_deg: float = number("the twist towards feather in degrees", -20, 45)
    aerofoil: Name = Field(description="the name of one of the file's aerofoils, in quotes")


class ControlTable(Table):
    cut_in_rpm: float = number("the rotor speed at which the generator cuts in, in rpm", 0.5, 100)
    tracking_rpm: float = number("the speed from which torque goes with its square, in rpm", 0.5, 100)
    rated_rpm: float = number("the rated rotor speed in rpm", 1, 100)
    torque_gain_kNms2: float = number("the slow shaft's torque over its speed squared, in kN·m·s²", 0.01, 1e6)
    torque_rate_kNmps: float = number("the fastest change of that torque in kN·m/s", 1, 1e6)
    proportional_s: float = number("the pitch per rotor speed error at zero pitch, in seconds", 0.01, 10)
    integral: float = number("the pitch per integrated rotor speed error at zero pitch", 0.001, 5)
    gain_halving_deg: float = number("the pitch at which both gains are halved, in degrees", 1, 1000)
    pitch_rate_degps: float = number("the fastest pitching in degrees a second", 1, 30)
    filter_hz: float = number("the corner of the speed filter in hertz", 0.05, 10)


class DesignTable(Table):
    radius_m: float = number("the rotor's radius in metres", 5, 200)
    hub_radius_m: float = number("the hub's radius in metres", 0.1, 20)
    blade_count: int = number("the number of blades, a whole number", 2, 6, 3)
    overhang_m: float = number("the hub's distance upwind of the tower's axis in metres", 0, 50)
    tilt_deg: float = number("the shaft's tilt in degrees", 0, 15)
    inertia_tm2: float = number("the rotor's and generator's inertia about the slow shaft in t·m²", 1, 1e7)
    rated_power_kW: float = number("the rated electrical power in kilowatts", 10, 50e3)
    efficiency: float = number("the electrical power over the shaft's", 0.5, 1)
    cut_in_mps: float = number("the cut-in wind speed in m/s", 1, 10)
    rated_mps: float = number("the rated wind speed in m/s", 5, 25)
    cut_out_mps: float = number("the cut-out wind speed in m/s", 10, 40)
    stations: list[StationTable] = Field(
        min_length=5, max_length=100, description="5 to 100 stations along a blade, from root to tip"
    )
    control: ControlTable = Field(description="a [control] table")
    aerofoils: dict[str, AerofoilTable] = Field(description="an [aerofoils.NAME] table for each aerofoil")


def build_design(
    table: DesignTable, hub_height_m: float, tower_m: tuple[float, float], file: Place
) -> Turbine:
    _check_rising(table, ("cut_in_mps", "rated_mps", "cut_out_mps"), file)
    least, most = (ratio * table.radius_m**5 for ratio in _INERTIA_T_PER_M3)
    if not least <= table.inertia_tm2 <= most:
        raise file.at("inertia_tm2").bad(
            table.inertia_tm2,
            f"does not suit this radius. Give it in t·m² about the slow shaft: {least:.3g} to {most:.3g}.",
        )
    return Turbine(
        hub_height_m=hub_height_m,
        radius_m=table.radius_m,
        cut_in_mps=table.cut_in_mps,
        cut_out_mps=table.cut_out_mps,
        rated_mps=table.rated_mps,
        tower_m=tower_m,
        overhang_m=table.overhang_m,
        tilt_rad=math.radians(table.tilt_deg),
        hub_radius_m=table.hub_radius_m,
        blade_count=table.blade_count,
        stations=_stations(table, file),
        inertia_kgm2=1e3 * table.inertia_tm2,
        efficiency=table.efficiency,
        control=_control(table.control, 1e3 * table.rated_power_kW / table.efficiency, file.at("control")),
    )


def _check_rising(table: Table, keys: tuple[str, ...], place: Place) -> None:
    for lower_key, upper_key in pairwise(keys):
        lower, upper = getattr(table, lower_key), getattr(table, upper_key)
        if lower >= upper:
            raise place.at(lower_key).bad(
                lower, f"is not below {upper_key} = {upper:g}. Lower it, or raise that."
            )


def _stations(table: DesignTable, file: Place) -> tuple[Station, ...]:
    stations, inner_m = [], table.hub_radius_m
    for index, station in enumerate(table.stations):
        place = file.at("stations", index)
        if not inner_m < station.radius_m < table.radius_m:
            raise place.at("radius_m").bad(
                station.radius_m,
                f"is not between {inner_m:g} and {table.radius_m:g}. "
                "List the stations from root to tip, outside the hub and short of the tip.",
            )
        if station.aerofoil not in table.aerofoils:
            raise place.at("aerofoil").unknown(station.aerofoil, "an aerofoil of this file", table.aerofoils)
        aerofoil, inner_m = _aerofoil(table.aerofoils[station.aerofoil]), station.radius_m
        stations.append(Station(station.radius_m, station.chord_m, math.radians(station.twist_deg), aerofoil))
    return tuple(stations)


def _aerofoil(table: AerofoilTable) -> Aerofoil:
    return Aerofoil(
        zero_lift_rad=math.radians(table.zero_lift_deg),
        stall_rad=math.radians(table.stall_deg),
        **table.model_dump(exclude={"zero_lift_deg", "stall_deg"}),
    )


def _control(table: ControlTable, shaft_power_W: float, place: Place) -> Control:
    _check_rising(table, ("cut_in_rpm", "tracking_rpm", "rated_rpm"), place)
    rated_radps = table.rated_rpm * _RADPS_PER_RPM
    return Control(
        cut_in_radps=table.cut_in_rpm * _RADPS_PER_RPM,
        tracking_radps=table.tracking_rpm * _RADPS_PER_RPM,
        rated_radps=rated_radps,
        torque_gain_Nms2=1e3 * table.torque_gain_kNms2,
        rated_torque_Nm=shaft_power_W / rated_radps,
        torque_rate_Nmps=1e3 * table.torque_rate_kNmps,
        proportional_s=table.proportional_s,
        integral=table.integral,
        gain_halving_rad=math.radians(table.gain_halving_deg),
        pitch_rate_radps=math.radians(table.pitch_rate_degps),
        filter_radps=math.tau * table.filter_hz,
    )
