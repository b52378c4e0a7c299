"""Follows MoorDyn's lines through their free points, from each fairlead to its anchor."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from storage.moordyn.points import Role, carrier_of, role_of
from storage.moordyn.sections import Row

_ONE_PATH = "Each line must run from one fairlead to one anchor."


@dataclass(frozen=True)
class Route:
    """Both run from the fairlead: line n lies between points n and n + 1."""

    lines: tuple[Row, ...]
    points: tuple[Row, ...]


def find_routes(lines: Sequence[Row], points: Mapping[str, Row]) -> list[Route]:
    """In the order in which the file first mentions a part of each."""
    ends = {line.line_number: [_end(line, end, points) for end in ("AttachA", "AttachB")] for line in lines}
    meeting: dict[int, list[Row]] = defaultdict(list)
    for line in lines:
        for point in ends[line.line_number]:
            meeting[point.line_number].append(line)
    used = [point for point in points.values() if point.line_number in meeting]
    for point in used:
        _check_joint(point, len(meeting[point.line_number]))

    def follow(fairlead: Row, line: Row) -> Route:
        passed, reached = [line], [fairlead]
        while True:
            a, b = ends[passed[-1].line_number]
            reached.append(b if a is reached[-1] else a)
            if role_of(reached[-1]) is not Role.JOINT:
                return Route(tuple(passed), tuple(reached))
            passed.append(next(n for n in meeting[reached[-1].line_number] if n is not passed[-1]))

    fairleads = [point for point in used if role_of(point) is Role.FAIRLEAD]
    routes = [follow(point, line) for point in fairleads for line in meeting[point.line_number]]
    _check_routes(routes, lines)
    return sorted(routes, key=lambda route: min(line.line_number for line in route.lines))


def _end(line: Row, column: str, points: Mapping[str, Row]) -> Row:
    name = line.cells[column]
    if re.fullmatch(r"r(od)?[0-9]+[ab]", name.lower()):
        raise line.bad(column, "is the end of a rod, and rods are not modelled. End the line at a point.")
    point = points.get(name) or points.get(re.sub(r"(?i)^(point|con|p|c)?0*", "", name))
    if point is None:
        raise line.bad(column, "is not in the POINTS table. Give a point's ID.")
    return point


def _check_joint(point: Row, lines: int) -> None:
    if role_of(point) is not Role.JOINT or lines == 2:
        return
    if lines == 1:
        raise point.error(f"only one line ends at this free point, so it hangs loose. {_ONE_PATH}")
    raise point.error(f"{lines} lines meet at this free point, and a bridle is not modelled. {_ONE_PATH}")


def _check_routes(routes: Sequence[Route], lines: Sequence[Row]) -> None:
    for route in routes:
        if role_of(route.points[-1]) is Role.FAIRLEAD:
            raise route.lines[0].error(
                f"this line joins two fairleads, and a shared line is not modelled. {_ONE_PATH}"
            )
    on_board = [route.points[0] for route in routes if carrier_of(route.points[0])]
    for fairlead in on_board:
        if carrier_of(fairlead) != carrier_of(on_board[0]):
            raise fairlead.bad("Attachment", "is a second floating body. Give each unit a file of its own.")
    followed = {line.line_number for route in routes for line in route.lines}
    for line in lines:
        if line.line_number not in followed:
            raise line.error(f"this line leads to no fairlead (a Coupled, Vessel or Body point). {_ONE_PATH}")
