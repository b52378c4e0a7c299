"""A mooring's lines from a MoorDyn file, with the strength that only the site file can give."""

import math
import re
from dataclasses import replace
from pathlib import Path

from estimation.mooring.layout import SEA_WATER_KG_PER_M3, Line, Segment
from storage.errors import InputError
from storage.moordyn.reader import LineType, read_moordyn
from storage.site.line_types import one_metre_of
from storage.site.mooring_schema import MOST_LINES, MOST_SEGMENTS, LineTypeTable, MooringTable
from storage.site.problems import Place, shown


def import_lines(path: Path, table: MooringTable, place: Place) -> list[Line]:
    if table.lines:
        raise place.at("moordyn").error("is given beside lines. Remove one or the other.")
    try:
        imported = read_moordyn(path, table.water_depth_m)
    except InputError as problem:
        raise place.at("moordyn").error(f"cannot be used. {problem}") from None
    if len(imported) > MOST_LINES:
        raise place.at("moordyn").error(f"has {len(imported)} lines. Give at most {MOST_LINES}.")
    used = {piece.line_type.name: piece.line_type for line in imported for piece in line.pieces}
    _check_strengths(list(used), table, place)
    types = {
        name: _one_metre(line_type, table.line_types[name], place.at("line_types", name))
        for name, line_type in used.items()
    }
    lines = []
    for number, line in enumerate(imported, 1):
        if len(line.pieces) > MOST_SEGMENTS:
            raise place.at("moordyn").error(
                f"cannot be used. {path}, line {line.line_number}: this begins a mooring line of "
                f"{len(line.pieces)} parts. Join some, to leave at most {MOST_SEGMENTS}."
            )
        segments = tuple(
            replace(types[piece.line_type.name], length_m=piece.length_m, attachment=piece.attachment)
            for piece in line.pieces
        )
        lines.append(Line(f"Line {number}", line.fairlead_m, line.anchor_m, segments))
    return lines


def _check_strengths(names: list[str], table: MooringTable, place: Place) -> None:
    headings = [
        f"[units.mooring.line_types.{name if re.fullmatch('[A-Za-z0-9_-]+', name) else shown(name)}]"
        for name in names
        if not ((own := table.line_types.get(name)) and (own.kind or own.breaking_load_kN))
    ]
    if headings:
        raise place.at("line_types").error(
            f"lacks a breaking load, which a MoorDyn file does not hold. Add {' and '.join(headings)}, with "
            "breaking_load_kN, or with kind, nominal_diameter_mm and a chain's grade. Fatigue needs the kind."
        )


def _one_metre(imported: LineType, own: LineTypeTable, place: Place) -> Segment:
    """The site file's own figures come first, then the MoorDyn file's, and last the kind's."""
    mass = own.mass_kg_per_m or imported.mass_kg_per_m
    figures = {
        "mass_kg_per_m": mass,
        "wet_mass_kg_per_m": mass - SEA_WATER_KG_PER_M3 * math.pi * imported.diameter_m**2 / 4,
        "axial_stiffness_kN": imported.axial_stiffness_N / 1e3,
        "drag_across": imported.drag_across,
        "drag_along": imported.drag_along,
        "added_mass_across": imported.added_mass_across,
        "added_mass_along": imported.added_mass_along,
    }
    return one_metre_of(own.model_copy(update=figures | own.model_dump(exclude_none=True)), place)
