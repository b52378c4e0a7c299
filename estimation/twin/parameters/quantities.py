"""What is tracked, and what one window says of it."""

import math
from dataclasses import dataclass

from estimation.twin.parameters.state import Tracking


@dataclass(frozen=True)
class Quantity:
    """Tracked as the logarithm of its ratio to the site file's, and shown as `nominal`·ratio^`power`.

    `weather_sd` is how far that logarithm may be off for hours on end, because the model is not the unit.
    A lasting change beyond `limit` raises an advisory, which ends with `advice`.
    """

    key: str
    name: str
    unit: str
    power: float = 1.0
    weather_sd: float = 0.0
    limit: float = math.inf
    advice: str = ""
    note: str = ""


@dataclass(frozen=True)
class Reading:
    log_ratio: float
    sd: float
    nominal: float = 100.0


@dataclass(frozen=True)
class Silence:
    """Why a window says nothing, in a few words."""

    tracking: Tracking
    reason: str


Findings = dict[str, Reading | Silence]
"""By the key of each quantity."""


def frozen(reason: str) -> Silence:
    return Silence(Tracking.FROZEN, reason)


def unobservable(reason: str) -> Silence:
    return Silence(Tracking.NOT_OBSERVABLE, reason)


GAPS = frozen("gaps in the data")

_BALLAST = "Check ballast, deck load and draught."
MOORING = Quantity(
    "mooring_stiffness",
    "Mooring stiffness",
    "%",
    1.0,
    0.02,
    0.12,
    "Check line lengths, anchors and tensions.",
)
SURGE_PERIOD = Quantity("surge_period", "Surge period", "s", -0.5, 0.02)
SLOW_DAMPING = Quantity("slow_damping", "Slow damping", "% crit.", 1.0, 0.1, note="varies with the sea")
MASS = Quantity("mass", "Mass", "t", 1.0, 0.025, 0.1, "Check ballast, flooding, growth and the wave sensor.")
HEAVE_PERIOD = Quantity("heave_period", "Heave period", "s", 0.5, 0.01)
DAMPING = Quantity("damping", "Heave damping", "%", 1.0, 0.15, 0.5, "Check for growth or damage under water.")
ROLL_PERIOD = Quantity("roll_period", "Roll period", "s", -0.5, 0.03, 0.15, _BALLAST)
PITCH_PERIOD = Quantity("pitch_period", "Pitch period", "s", -0.5, 0.03, 0.15, _BALLAST)


def take_off(number: int) -> Quantity:
    """A hinged float's damping, from 1. Far from the wave sensor, a few degrees of direction matter."""
    name = f"Float {number} damping"
    return Quantity(f"float_{number}_damping", name, "%", 1.0, 0.12, 0.4, "Check its power take-off.")


def quantities(floats: int) -> tuple[Quantity, ...]:
    own = (MOORING, SURGE_PERIOD, SLOW_DAMPING, ROLL_PERIOD, PITCH_PERIOD, MASS, HEAVE_PERIOD, DAMPING)
    return own + tuple(take_off(number) for number in range(1, floats + 1))
