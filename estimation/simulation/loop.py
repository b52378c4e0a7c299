"""The equations of motion, stepped by the leapfrog method, which adds no damping of its own."""

import math
import sys
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple, cast

from numba.extending import overload

from estimation.compiler import PART_OPTIONS, fingerprint, kernel, part
from estimation.series import FloatArray
from estimation.simulation.part import Moment, Part


class Body(NamedTuple):
    """M·a = load − B·v − C·x in the hull's level axes. The state vectors are in the site's."""

    inverse_mass: FloatArray
    damping: FloatArray
    stiffness: FloatArray
    pose: FloatArray
    rate: FloatArray
    """Half a step behind the pose."""
    acceleration: FloatArray
    velocity: FloatArray
    load: FloatArray


def advance(body: Body, parts: tuple[Part, ...], step_s: float, loads: FloatArray, path: FloatArray) -> None:
    """Takes a step for each row of `loads` (site's axes), and notes pose and acceleration in `path`."""
    _compiled(tuple(type(each).__module__ for each in parts))(body, parts, step_s, loads, path)


def act(each: Part, now: Moment) -> None:
    each.act(now)


@overload(act, jit_options=cast(Any, PART_OPTIONS), strict=False)
def _act(each: Any, now: Any) -> Any:
    return each.instance_class.act


def _act_all(parts: tuple[Part, ...], now: Moment) -> None:
    for each in parts:
        act(each, now)


@overload(_act_all, inline="always", strict=False)
def _unrolled(parts: Any, now: Any) -> Any:
    """Parts differ in type, so compiled code cannot loop over them. `literal_unroll` would leak stack."""

    def first_then_rest(parts: tuple[Part, ...], now: Moment) -> None:
        act(parts[0], now)
        _act_all(parts[1:], now)

    return first_then_rest if len(parts) else lambda parts, now: None


@part
def turn(vector: FloatArray, angle_rad: float) -> None:
    """Turns the force and the tilting moment of six components about the vertical."""
    turn_level(vector, angle_rad)
    turn_level(vector[3:], angle_rad)


@part
def turn_level(vector: FloatArray, angle_rad: float) -> None:
    cos, sin = math.cos(angle_rad), math.sin(angle_rad)
    vector[0], vector[1] = cos * vector[0] - sin * vector[1], sin * vector[0] + cos * vector[1]


@part
def _open(body: Body, step_s: float, outside: FloatArray) -> None:
    for i in range(len(outside)):
        body.velocity[i] = body.rate[i] + step_s / 2 * body.acceleration[i]
        body.load[i] = outside[i]
    turn_level(body.velocity, -body.pose[5])
    turn(body.load, -body.pose[5])


@part
def _close(body: Body, step_s: float, noted: FloatArray) -> None:
    modes = len(body.pose)
    for i in range(modes):
        for j in range(modes):
            body.load[i] -= body.damping[i, j] * body.velocity[j] + body.stiffness[i, j] * body.pose[j]
    for i in range(modes):
        body.acceleration[i] = 0.0
        for j in range(modes):
            body.acceleration[i] += body.inverse_mass[i, j] * body.load[j]
    turn_level(body.acceleration, body.pose[5])
    for i in range(modes):
        noted[0, i], noted[1, i] = body.pose[i], body.acceleration[i]
        body.rate[i] += step_s * body.acceleration[i]
        body.pose[i] += step_s * body.rate[i]


@cache
def _compiled(modules: tuple[str, ...]) -> Callable[..., int]:
    """Each level of calls is optimised anew with all below it, so the parts are called from the very top."""
    stamp = int(fingerprint(*(sys.modules[name] for name in modules))[:15], 16)

    @kernel
    def run(body: Body, parts: tuple[Part, ...], step_s: float, loads: FloatArray, path: FloatArray) -> int:
        for step in range(len(loads)):
            _open(body, step_s, loads[step])
            now = Moment(step, step_s, body.pose, body.velocity, body.load)
            _act_all(parts, now)
            _close(body, step_s, path[step])
        return stamp

    return run
