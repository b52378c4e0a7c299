"""Reads the lines of a MoorDyn input file. Its origin is the unit's reference point at rest."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from estimation.mooring.layout import Attachment
from estimation.series import Vector
from storage.moordyn.points import anchor_m, attachment_at, fairlead_m
from storage.moordyn.routes import Route, find_routes
from storage.moordyn.sections import Row, Sections


@dataclass(frozen=True)
class LineType:
    """The diameter and the coefficients are as in `Segment`."""

    name: str
    diameter_m: float
    mass_kg_per_m: float
    axial_stiffness_N: float
    drag_across: float
    drag_along: float
    added_mass_across: float
    added_mass_along: float


@dataclass(frozen=True)
class Piece:
    """One of MoorDyn's lines, with what hangs at its end nearer the anchor."""

    line_type: LineType
    length_m: float
    attachment: Attachment | None


@dataclass(frozen=True)
class ImportedLine:
    """`line_number` is where the file gives the first piece, which is the one at the fairlead."""

    fairlead_m: Vector
    anchor_m: Vector
    pieces: tuple[Piece, ...]
    line_number: int


def read_moordyn(path: Path, water_depth_m: float | None = None) -> tuple[ImportedLine, ...]:
    """Raises InputError. The depth serves anchors that are put on the seabed of a file that has none."""
    sections = Sections(path)
    if rods := list(sections.table("RODS", required=False).values()):
        raise rods[0].error("rods are not modelled. Replace this one with a line, or with a point's mass.")
    types, points = sections.table("LINE TYPES"), sections.table("POINTS")
    routes = find_routes(list(sections.table("LINES").values()), points)
    bodies = sections.table("BODIES", required=False)
    depth = sections.option("WtrDpth", "WtrDepth", "depth")
    # A depth that is no number names a seabed map. The seabed is then level with each anchor.
    file_depth_m = depth.number("WtrDpth", 0, 12e3) if depth and depth.is_number("WtrDpth") else None
    lines = []
    for route in routes:
        fairlead = fairlead_m(route.points[0], bodies)
        anchor = anchor_m(route.points[-1], file_depth_m or None, water_depth_m)
        if anchor[2] >= fairlead[2]:
            raise route.points[-1].bad("Z", f"is not below the fairlead, at {fairlead[2]:g} m. Check both.")
        lines.append(ImportedLine(fairlead, anchor, _pieces(route, types), route.lines[0].line_number))
    return tuple(lines)


def _pieces(route: Route, types: Mapping[str, Row]) -> tuple[Piece, ...]:
    attachments = [*map(attachment_at, route.points[1:-1]), None]
    return tuple(
        Piece(_line_type(line, types), line.number("UnstrLen", 0.1, 20e3), attachment)
        for line, attachment in zip(route.lines, attachments, strict=True)
    )


def _line_type(line: Row, types: Mapping[str, Row]) -> LineType:
    row = types.get(line.cells["LineType"])
    if row is None:
        raise line.bad("LineType", f"is not in the LINE TYPES table. Give one of: {', '.join(types)}.")
    if "|" in row.cells["EA"]:
        raise row.bad("EA", "is a static and a dynamic stiffness, but a line has only one here. Keep one.")
    if not row.is_number("EA") and row.cells["EA"].strip("\"'")[-1:].isalpha():
        raise row.bad("EA", "names a table of nonlinear stiffness, which is not modelled. Give one EA in N.")
    return LineType(
        name=row.cells["ID"],
        diameter_m=row.number("Diam", 0.001, 3),
        mass_kg_per_m=row.number("Mass/m", 0.01, 10e3),
        axial_stiffness_N=row.number("EA", 10e3, 20e9),
        drag_across=row.number("Cd", 0, 20),
        drag_along=row.number("CdAx", 0, 20),
        added_mass_across=row.number("Ca", 0, 20),
        added_mass_along=row.number("CaAx", 0, 20),
    )
