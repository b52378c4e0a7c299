"""The channels that the default can work from."""

from typing import NamedTuple

from estimation import channels


class Sensor(NamedTuple):
    """It gives the derivative of this order of one of `channels.POSE`, never better than `least_noise`."""

    channel: str
    words: str
    mode: int
    order: int
    least_noise: float


SENSORS = (
    Sensor(channels.SURGE, "surge", 0, 0, 1e-3),
    Sensor(channels.SWAY, "sway", 1, 0, 1e-3),
    Sensor(channels.HEAVE, "heave", 2, 0, 1e-3),
    Sensor(channels.ROLL, "roll", 3, 0, 3e-5),
    Sensor(channels.PITCH, "pitch", 4, 0, 3e-5),
    Sensor(channels.YAW, "yaw", 5, 0, 3e-5),
    Sensor(channels.SURGE_RATE, "surge rate", 0, 1, 5e-4),
    Sensor(channels.HEAVE_RATE, "heave rate", 2, 1, 5e-4),
    Sensor(channels.PITCH_RATE, "pitch rate", 4, 1, 2e-5),
    Sensor(channels.SURGE_ACCELERATION, "surge acceleration", 0, 2, 2e-4),
    Sensor(channels.HEAVE_ACCELERATION, "heave acceleration", 2, 2, 2e-4),
)
SENSED = tuple(sensor.channel for sensor in SENSORS)
