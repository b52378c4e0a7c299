"""Builds a mooring from its table, and refuses one that could not have been laid."""

import math
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from estimation import channels
from estimation.mooring.layout import Attachment, Line, Mooring, Segment
from estimation.mooring.quasi_static import QuasiStaticMooring
from estimation.series import Series
from storage.site.imported_lines import import_lines
from storage.site.line_types import one_metre_of
from storage.site.mooring_schema import LineTable, MooringTable, SegmentTable
from storage.site.problems import Place, check_below, full_path

_OR_OFF = "or set enabled = false"


def build_mooring(table: MooringTable, folder: Path, place: Place) -> Mooring:
    if not table.lines and not table.moordyn:
        raise place.at("lines").error(
            f"is missing. Add a [[units.mooring.lines]] for each, name a moordyn file, {_OR_OFF}."
        )
    if table.offset_warning_m is None or table.offset_alarm_m is None:
        key = "offset_warning_m" if table.offset_warning_m is None else "offset_alarm_m"
        raise place.at(key).error(f"is missing. Give the watch circle's radius in metres, {_OR_OFF}.")
    check_below(table, "warning_share", "alarm_share", place)
    check_below(table, "damaged_warning_share", "damaged_alarm_share", place)
    check_below(table, "slack_share", "warning_share", place)
    check_below(table, "offset_warning_m", "offset_alarm_m", place)
    if table.moordyn:
        lines = import_lines(full_path(table.moordyn, folder, place.at("moordyn")), table, place)
    else:
        lines = _typed_lines(table, place)
    return Mooring(
        lines=tuple(lines),
        warning_share=table.warning_share,
        alarm_share=table.alarm_share,
        offset_warning_m=table.offset_warning_m,
        offset_alarm_m=table.offset_alarm_m,
        damaged_warning_share=table.damaged_warning_share,
        damaged_alarm_share=table.damaged_alarm_share,
        slack_share=table.slack_share,
        fatigue_curves=table.fatigue_curves,
        fatigue_factor=table.fatigue_factor,
    )


def check_at_rest(mooring: Mooring, place: Place) -> None:
    rest = Series.from_rows([0.0], [dict.fromkeys(channels.POSE, 0.0)])
    loads = QuasiStaticMooring(mooring).loads(rest)
    for index, line in enumerate(mooring.lines):
        if not loads[channels.tension(index + 1)][0] < line.breaking_load_N:
            distance_m = math.dist(line.fairlead_m, line.anchor_m)
            raise place.at("lines", index).error(
                f"would break with the unit at rest: it is {line.length_m:g} m long, its anchor is "
                f"{distance_m:.0f} m away, and it breaks at {line.breaking_load_N / 1e3:.0f} kN. "
                "Check its segments' lengths, its anchor, water_depth_m and the line types."
            )


def _typed_lines(table: MooringTable, place: Place) -> list[Line]:
    types = {name: one_metre_of(t, place.at("line_types", name)) for name, t in table.line_types.items()}
    lines: list[Line] = []
    for index, entry in enumerate(table.lines):
        line = _line(entry, index, types, table.water_depth_m, place)
        if any(line.name.casefold() == other.name.casefold() for other in lines):
            raise place.at("lines", index, "name").bad(line.name, "is used twice. Give each line its own.")
        lines.append(line)
    return lines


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
    if table.segments[-1].attachment:
        raise place.at("segments", len(table.segments) - 1, "attachment").error(
            "would lie at the anchor. Give it to the segment that ends at it, coming from the fairlead."
        )
    segments = tuple(_segment(s, types, place.at("segments", n)) for n, s in enumerate(table.segments))
    name = table.name or f"Line {index + 1}"
    return Line(name, (forward, port, up), (x, y, z), segments, table.fatigue_used_before)


def _segment(table: SegmentTable, types: Mapping[str, Segment], place: Place) -> Segment:
    if not types:
        raise place.at("type").bad(
            table.type, f"is not defined. Add [units.mooring.line_types.{table.type}]."
        )
    if table.type not in types:
        raise place.at("type").unknown(table.type, "one of the mooring's line_types", types)
    attachment = Attachment(**table.attachment.model_dump()) if table.attachment else None
    return replace(types[table.type], length_m=table.length_m, attachment=attachment)
