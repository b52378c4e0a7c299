"""What a variable's attributes say of its unit and its direction, by the CF conventions."""

import math
import re
from collections.abc import Mapping
from enum import Enum

from estimation.display_units import LENGTHS, SPEEDS
from storage.tables.header import normalise
from storage.tables.units import SPELLINGS

_DEGREES = SPELLINGS["deg"] | {"degree_true", "degrees_true", "degrees_t", "degt"}
_SI_PER_UNIT = {
    "m": dict.fromkeys(SPELLINGS["m"], 1.0)
    | {"cm": 0.01}
    | dict.fromkeys(("ft", "feet"), LENGTHS["ft"].size_si),
    "s": dict.fromkeys(SPELLINGS["s"], 1.0),
    "mps": dict.fromkeys(SPELLINGS["mps"], 1.0)
    | dict.fromkeys(("kn", "kt", "knot", "knots"), SPEEDS["knots"].size_si),
    "rad": dict.fromkeys(_DEGREES, math.pi / 180) | dict.fromkeys(("rad", "radian", "radians"), 1.0),
}
_USUAL_UNITS = {"m": "m", "s": "s", "mps": "mps", "rad": "deg"}


class Sense(Enum):
    """Whether a direction is where waves or wind come from, or where they go."""

    FROM = "from"
    TO = "to"


# "Direction from true north" names the zero of the scale, and says nothing of the sense.
_WORDS = {
    Sense.FROM: re.compile(r"\b(from direction|com(ing|es?) from|direction from(?! (\w+ )?north))\b"),
    Sense.TO: re.compile(r"\b(to direction|(going|travell?ing) to(wards?)?|direction to(?! (\w+ )?north))\b"),
}


def si_per_unit(column: str, attributes: Mapping[str, object]) -> float | None:
    """The factor that gives one of our columns from this variable. None if its unit does not fit."""
    kind = column.rpartition("_")[2]
    return _SI_PER_UNIT[kind].get(normalise(str(attributes.get("units", ""))) or _USUAL_UNITS[kind])


def stated_sense(attributes: Mapping[str, object]) -> Sense | None:
    for key in ("standard_name", "long_name", "comment"):
        text = normalise(str(attributes.get(key, ""))).replace("_", " ")
        senses = [sense for sense, words in _WORDS.items() if words.search(text)]
        if len(senses) == 1:
            return senses[0]
    return None
