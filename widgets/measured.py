"""The quantities that sensors measure, as the screen writes them."""

import math
from dataclasses import dataclass

from estimation import channels
from estimation.display_units import DisplayUnits, Measure
from estimation.motion.latest import Measurement
from widgets import wording

_DEGREES = Measure("°", math.radians(1))


@dataclass(frozen=True)
class Quantity:
    """Signs are written as words, so that a wrong one can be caught by looking out of the window."""

    name: str
    measure: Measure
    decimals: int
    positive: str = ""
    negative: str = ""

    def text(self, value: float) -> str:
        sense = self.negative if value < 0 else self.positive
        return f"{self.measure.text(abs(value), self.decimals)} {sense}".strip()

    def row(self, measurement: Measurement | None) -> tuple[str, str, str]:
        if measurement is None:
            return self.name, "no data", ""
        doubt = ", less accurate" if measurement.reduced else ""
        return self.name, self.text(measurement.value) + doubt, wording.quantity(measurement.age_s, "s", 1)


def quantities(units: DisplayUnits) -> dict[str, Quantity]:
    return {
        channels.HEAVE: Quantity("Heave", units.length, 2, "up", "down"),
        channels.ROLL: Quantity("Roll", _DEGREES, 2, "port up", "port down"),
        channels.PITCH: Quantity("Pitch", _DEGREES, 2, "bow down", "bow up"),
        channels.HEADING: Quantity("Heading", _DEGREES, 1, "true"),
        channels.LATITUDE: Quantity("Latitude", _DEGREES, 6, "N", "S"),
        channels.LONGITUDE: Quantity("Longitude", _DEGREES, 6, "E", "W"),
        channels.SURGE: Quantity("Surge", units.length, 1, "ahead", "astern"),
        channels.SWAY: Quantity("Sway", units.length, 1, "to port", "to starboard"),
        channels.WIND_SPEED: Quantity("Wind", units.speed, 1),
        channels.WIND_FROM: Quantity("Wind from", _DEGREES, 0, "true"),
    }
