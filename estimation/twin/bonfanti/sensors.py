"""What the methods can work from, and the sets in which it comes."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from estimation import channels
from estimation.series import BoolArray, FloatArray, Series
from estimation.simulation.floater import Floater
from estimation.simulation.gyroscope import Gyroscopes

MOTIONS = (
    channels.SURGE,
    channels.HEAVE,
    channels.PITCH,
    *channels.RATES,
    channels.SURGE_ACCELERATION,
    channels.HEAVE_ACCELERATION,
)
"""Motion i is derivative i // 3 of axis i % 3."""
COLUMNS = (*MOTIONS, channels.GYROSCOPE_MOMENT, channels.SWAY, channels.ROLL)
MOMENT, SWAY, ROLL = range(len(MOTIONS), len(COLUMNS))
ON_AXIS = np.arange(len(MOTIONS))[:, None] % 3 == np.arange(3)

ENCODER_NOISE = {channels.PRECESSION: 0.02, channels.PRECESSION_RATE: 0.001, channels.FLYWHEEL_SPEED: 0.001}

QUIET = 0.05
"""A sensor with this share of its set's noise is as good as one with none."""
_LARGEST = 1e4


@dataclass(frozen=True)
class SensorSet:
    """`noise` is the standard deviation that is usual in each channel."""

    name: str
    noise: Mapping[str, float]

    @property
    def mask(self) -> BoolArray:
        return np.array([name in self.noise for name in MOTIONS])

    @property
    def deviations(self) -> FloatArray:
        return np.array([self.noise.get(name, 0.0) for name in MOTIONS])

    def without(self, name: str, *lost: str) -> "SensorSet":
        return SensorSet(name, {channel: sd for channel, sd in self.noise.items() if channel not in lost})


MRU = SensorSet("MRU", dict(zip(MOTIONS, (0.05, 0.05, 5e-4, 0.03, 0.03, 1e-4, 0.001, 0.001), strict=True)))
FULL = SensorSet("full", dict.fromkeys(MOTIONS, 0.0))
IMU_DGPS = SensorSet(
    "IMU + DGPS",
    dict(zip((*MOTIONS[:3], *MOTIONS[5:]), (0.5, 0.5, 0.01, 0.002, 0.01, 0.01), strict=True)),
)
IMU = IMU_DGPS.without("IMU", channels.SURGE, channels.HEAVE)
"""These four are the paper's table 2."""

_MOVING = SensorSet(
    "pose and accelerations", {**MRU.without("", *channels.RATES).noise, channels.PITCH: math.radians(0.05)}
)
_POSE = _MOVING.without("pose", *MOTIONS[6:])
SETS = (
    MRU,
    IMU_DGPS,
    MRU.without("MRU without position", channels.SURGE, channels.SURGE_RATE),
    _MOVING,
    _MOVING.without("heave, pitch and accelerations", channels.SURGE),
    IMU,
    _POSE,
    _MOVING.without("heave, pitch and heave acceleration", channels.SURGE, channels.SURGE_ACCELERATION),
    _POSE.without("heave and pitch", channels.SURGE),
    _POSE.without("heave", channels.SURGE, channels.PITCH),
)
"""From the richest down. `FULL` has the channels of the first, without its noise."""


def set_name(live: BoolArray, variance: FloatArray) -> str:
    """Of the richest set among these motions, or of the motions themselves if they make up none."""
    if live.all() and (variance < (QUIET * MRU.deviations) ** 2).all():
        return FULL.name
    whole = (each.name for each in SETS[:-1] if live[each.mask].all())
    words = (name.rpartition("_")[0].replace("_", " ") for name in np.array(MOTIONS)[live])
    return next(whole, ", ".join(words))


def gyroscopes(floater: Floater) -> Gyroscopes | None:
    return next((each for each in floater.machines if isinstance(each, Gyroscopes)), None)


def table(floater: Floater, sensed: Series) -> FloatArray:
    """`COLUMNS` by row. The gyroscopes' moment is 2·J·φ̇·ε̇·cos ε, from their encoders."""
    values = np.column_stack([sensed[name] for name in COLUMNS])
    values[~(np.abs(values) < _LARGEST)] = np.nan
    values[:, MOMENT] = np.nan
    if (pair := gyroscopes(floater)) is not None:
        angle, rate, spin = (np.where(np.abs(sensed[n]) < _LARGEST, sensed[n], np.nan) for n in ENCODER_NOISE)
        values[:, MOMENT] = 2 * pair.flywheel_inertia_kgm2 * spin * rate * np.cos(angle)
    return values
