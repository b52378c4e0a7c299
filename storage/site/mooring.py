"""Builds a mooring from its table, and refuses one that could not have been laid."""

import math
from collections.abc import Mapping
from dataclasses import replace

from estimation import channels
from estimation.mooring.layout import Line, Mooring, Segment
from estimation.mooring.quasi_static import QuasiStaticMooring
from estimation.series import Series
from storage.site.line_types import one_metre_of
from storage.site.problems import Place
from storage.site.schema import LineTable, MooringTable

_OR_OFF = "or set enabled = false"


def build_mooring(table: MooringTable, place: Place) -> Mooring:
    if not table.lines:
        raise place.at("lines").error(f"is missing. Add a [[units.mooring.lines]] for each line, {_OR_OFF}.")
    if table.offset_warning_m is None or table.offset_alarm_m is None:
        key = "offset_warning_m" if table.offset_warning_m is None else "offset_alarm_m"
        raise place.at(key).error(f"is missing. Give the watch circle's radius in metres, {_OR_OFF}.")
    check_below(table, "warning_share", "alarm_share", place)
    check_below(table, "offset_warning_m", "offset_alarm_m", place)
    types = {name: one_metre_of(t, place.at("line_types", name)) for name, t in table.line_types.items()}
    lines: list[Line] = []
    for index, entry in enumerate(table.lines):
        line = _line(entry, index, types, table.water_depth_m, place)
        if any(line.name.casefold() == other.name.casefold() for other in lines):
            raise place.at("lines", index, "name").bad(line.name, "is used twice. Give each line its own.")
        lines.append(line)
    return Mooring(
        tuple(lines), table.warning_share, table.alarm_share, table.offset_warning_m, table.offset_alarm_m
    )


def check_below(table: object, lower_key: str, upper_key: str, place: Place) -> None:
    lower, upper = getattr(table, lower_key), getattr(table, upper_key)
    if lower > upper:
        raise place.at(lower_key).bad(lower, f"is above {upper_key} = {upper:g}. Lower it, or raise that.")


def check_at_rest(mooring: Mooring, place: Place) -> None:
    rest = Series.from_rows([0.0], [dict.fromkeys(channels.POSE, 0.0)])
    loads = QuasiStaticMooring(mooring).loads(rest)
    for index, line in enumerate(mooring.lines):
        if not loads[channels.tension(index + 1)][0] < line.breaking_load_N:
            distance_m = math.dist(line.fairlead_m, line.anchor_m)
            raise place.at("lines", index).error(
                f"would break with the unit at rest: it is {line.length_m:g} m long, its anchor is "
                f"{distance_m:.0f} m away, and it breaks at {line.breaking_load_N / 1e3:.0f} kN. "
                "Check its segments' length_m, its anchor_m, water_depth_m and the line types."
            )


def _line(
    table: LineTable, index: int, types: Mapping[str, Segment], depth_m: float | None, mooring: Place
) -> Line:
    place = mooring.at("lines", index)
    if len(table.anchor_m) == 3:
        x, y, z = table.anchor_m
    elif depth_m is not None:
        x, y, z = *table.anchor_m, -depth_m
    else:
        raise mooring.at("water_depth_m").error("is missing. Give it in metres, or give each anchor a z.")
    forward, port, up = table.fairlead_m
    if z >= min(up, 0.0):
        raise place.at("anchor_m").bad(
            [x, y, z],
            f"is not below the surface and the fairlead (z = {up:g}). "
            "z points up, so an anchor's is negative. Check it, or water_depth_m.",
        )
    segments = []
    for number, segment in enumerate(table.segments):
        if segment.type not in types:
            key = place.at("segments", number, "type")
            if types:
                raise key.unknown(segment.type, "one of the mooring's line_types", types)
            raise key.bad(segment.type, f"is not defined. Add [units.mooring.line_types.{segment.type}].")
        segments.append(replace(types[segment.type], length_m=segment.length_m))
    return Line(table.name or f"Line {index + 1}", (forward, port, up), (x, y, z), tuple(segments))
