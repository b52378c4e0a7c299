"""What a feed's signal may measure, and the units and signs in which it may be sent."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from estimation import channels
from estimation.display_units import FORCES, LENGTHS, SPEEDS
from storage.feed_settings import TENSION_SPAN_N

_LENGTH = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": LENGTHS["ft"].size_si}
_ANGLE = {"rad": 1.0, "deg": math.pi / 180}
_TURNING = {"rad/s": 1.0, "deg/s": math.pi / 180, "rpm": math.pi / 30}
_SPEED = {"m/s": 1.0, "cm/s": 0.01, "km/h": 1 / 3.6, "knots": SPEEDS["knots"].size_si}
_FORCE = {"N": 1.0, "MN": 1e6, "lbf": FORCES["kips"].size_si / 1e3} | {
    name: measure.size_si for name, measure in FORCES.items()
}

_UP = {"up": 1.0, "down": -1.0}
_PORT_UP = {"port-up": 1.0, "starboard-down": 1.0, "port-down": -1.0, "starboard-up": -1.0}
_BOW_DOWN = {"bow-down": 1.0, "bow-up": -1.0}
_BEARING = (-math.pi, math.tau)
_TILT = (-math.pi / 2, math.pi / 2)
_TENSION = re.compile(r"tension_([1-9]\d?)")


@dataclass(frozen=True)
class Quantity:
    """`units` gives each one's size in SI, and `signs` turns each direction into ours.

    `in_mru` is the unit and direction in which a Seatex MRU sends it, if it does.
    """

    channel: str
    units: Mapping[str, float]
    span: tuple[float, float]
    signs: Mapping[str, float] = field(default_factory=dict)
    in_mru: tuple[str, str | None] | None = None


QUANTITIES = {
    "heave": Quantity(channels.HEAVE, _LENGTH, (-100.0, 100.0), _UP, ("m", "down")),
    "roll": Quantity(channels.ROLL, _ANGLE, _TILT, _PORT_UP, ("rad", "port-up")),
    "pitch": Quantity(channels.PITCH, _ANGLE, _TILT, _BOW_DOWN, ("rad", "bow-up")),
    "heading": Quantity(channels.HEADING, _ANGLE, _BEARING, in_mru=("rad", None)),
    "heave_rate": Quantity(channels.HEAVE_RATE, _SPEED, (-100.0, 100.0), _UP, ("m/s", "down")),
    "pitch_rate": Quantity(channels.PITCH_RATE, _TURNING, (-2.0, 2.0), _BOW_DOWN, ("rad/s", "bow-up")),
    "wave_elevation": Quantity(channels.WAVE_ELEVATION, _LENGTH, (-40.0, 40.0), _UP),
    "wind_speed": Quantity(channels.WIND_SPEED, _SPEED, (0.0, 120.0)),
    "wind_from": Quantity(channels.WIND_FROM, _ANGLE, _BEARING),
    "wind_from_bow": Quantity(channels.WIND_FROM_BOW, _ANGLE, _BEARING),
    "rotor_speed": Quantity(channels.ROTOR_SPEED, _TURNING, (-0.5, 10.0)),
    "blade_pitch": Quantity(channels.BLADE_PITCH, _ANGLE, (-math.pi / 6, 2 * math.pi / 3)),
}
NAMES = (*QUANTITIES, "tension_1", "tension_2")
"""To suggest; tensions go on to 99."""


def quantity(name: str) -> Quantity | None:
    if line := _TENSION.fullmatch(name):
        return Quantity(channels.load_cell(int(line[1])), _FORCE, TENSION_SPAN_N)
    return QUANTITIES.get(name)
