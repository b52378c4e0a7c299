"""The points that a MoorDyn file's lines end at: fairleads, anchors, and free joints between."""

import math
import re
from collections.abc import Mapping
from enum import Enum

from estimation.mooring.layout import Attachment
from estimation.series import Vector
from storage.moordyn.sections import Row

_BODY_AT_REST_M = 1.0
_BODY_AT_REST_DEG = 1.0
_ON_SEABED_M = 2.0
_ON_SEABED_SHARE = 0.02


class Role(Enum):
    """Each value is the pattern of MoorDyn's words for it."""

    ANCHOR = r"fix(ed)?|anch(or)?"
    JOINT = r"free|con(nect(ion)?)?|point"
    FAIRLEAD = r"ves(sel)?|coupled|cpld|fair(lead)?|(body|b|turbine|t)[0-9]{1,6}"


def role_of(point: Row) -> Role:
    for role in Role:
        if re.fullmatch(role.value, point.cells["Attachment"].lower()):
            return role
    raise point.bad("Attachment", "is not a known kind of point. Give Fixed, Free, Coupled or Body1.")


def carrier_of(fairlead: Row) -> str:
    """Such as b1 for Body1 and t2 for Turbine2, and empty for a point that is simply coupled."""
    found = re.fullmatch(r"([bt])[a-z]*([0-9]+)", fairlead.cells["Attachment"].lower())
    return f"{found[1]}{int(found[2])}" if found else ""


def fairlead_m(point: Row, bodies: Mapping[str, Row]) -> Vector:
    x, y, z = (point.number(axis, -500, 500) for axis in "XYZ")
    carrier = carrier_of(point)
    body = bodies.get(carrier[1:]) if carrier.startswith("b") else None
    if body is None:
        return x, y, z
    away_m = math.hypot(body.number("X0"), body.number("Y0"))
    if away_m > _BODY_AT_REST_M or any(abs(body.number(a)) > _BODY_AT_REST_DEG for a in ("r0", "p0", "y0")):
        raise body.error(
            "the body is moved or turned from the origin. Set X0, Y0, r0, p0 and y0 to 0, "
            "and give the anchors from the unit at rest."
        )
    return x, y, z + body.number("Z0", -200, 200)


def anchor_m(point: Row, file_depth_m: float | None, site_depth_m: float | None) -> Vector:
    x, y = (point.number(axis, -20e3, 20e3) for axis in "XY")
    if point.cells["Z"].lower() in ("seabed", "depth"):
        if (depth_m := file_depth_m or site_depth_m) is None:
            raise point.bad("Z", "needs a depth. Add WtrDpth to OPTIONS, or water_depth_m to the site file.")
        return x, y, -depth_m
    z = point.number("Z", -20e3, -1)
    if file_depth_m and abs(z + file_depth_m) > max(_ON_SEABED_M, _ON_SEABED_SHARE * file_depth_m):
        raise point.bad(
            "Z", f"is not on the seabed, at {-file_depth_m:g} m, as an anchor must be. Correct it or WtrDpth."
        )
    return x, y, z


def attachment_at(joint: Row) -> Attachment | None:
    for column in ("FX", "FY", "FZ"):
        if column in joint.cells and joint.number(column):
            raise joint.bad(column, "is an outside force, which is not modelled. Give a Mass or a Volume.")
    mass_kg, volume_m3 = joint.number("Mass", 0, 1e6), joint.number("Volume", 0, 1000)
    drag_area_m2 = joint.number("CdA", 0, 1000)
    if not (mass_kg or volume_m3 or drag_area_m2):
        return None
    return Attachment(mass_kg, volume_m3, drag_area_m2, joint.number("Ca", 0, 20))
