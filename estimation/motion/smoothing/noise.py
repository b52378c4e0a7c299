"""A sensor's noise, learnt from its own samples."""

from typing import Any

from estimation.compiler import part
from estimation.motion.smoothing.model import DIFFERENCE_POINTS, KNOT_S

_FIRST_GUESS = (0.05, 0.02)
_LEAST = (0.003, 0.001)
_COARSEST_RESOLUTION = (0.1, 0.01)
"""Each for a position in m, and an acceleration in m/s²."""
_MEMORY_S, _FEWEST_SAMPLES = 60.0, 100.0
_QUIET_SAMPLES = 20
_SURPRISE = 12.0
_MOST_M = 100.0


@part
def forget(sensor: Any, kind: int) -> None:
    sensor.samples = sensor.surprises = sensor.quiet = 0
    sensor.resolution = sensor.interval_s = 0.0
    sensor.scatter2 = sensor.variance = _FIRST_GUESS[kind] ** 2


@part
def note_change(sensor: Any, kind: int, change: float) -> None:
    """The smallest change ever seen is the sensor's resolution."""
    if 1e-9 < change <= _COARSEST_RESOLUTION[kind] and (sensor.resolution == 0 or change < sensor.resolution):
        sensor.resolution = change


@part
def doubt(sensor: Any) -> None:
    """Quicker than `learn`, for a sensor that has plainly become worse."""
    sensor.scatter2 = sensor.variance = min(_SURPRISE * sensor.variance, _MOST_M**2)


@part
def learn(sensor: Any, kind: int, time_s: float, value: float) -> None:
    """A sixth divided difference, scaled to unit gain for white noise, has next to no motion left in it."""
    last = DIFFERENCE_POINTS - 1
    for i in range(last):
        sensor.times_s[i], sensor.values[i] = sensor.times_s[i + 1], sensor.values[i + 1]
    sensor.times_s[last], sensor.values[last] = time_s, value
    sensor.samples += 1
    if sensor.samples < DIFFERENCE_POINTS:
        return
    difference = gain2 = 0.0
    shortest_s = time_s - sensor.times_s[0]
    for i in range(DIFFERENCE_POINTS):
        product = 1.0
        for j in range(DIFFERENCE_POINTS):
            if j != i:
                product *= sensor.times_s[i] - sensor.times_s[j] + 1e-9
        difference += (sensor.values[i] - value) / product
        gain2 += 1 / product**2
        if i > 0:
            shortest_s = min(shortest_s, sensor.times_s[i] - sensor.times_s[i - 1])
    share = 1 / min(sensor.samples - last, max(_MEMORY_S / max(shortest_s, KNOT_S), _FEWEST_SAMPLES))
    sensor.interval_s += share * (shortest_s - sensor.interval_s)
    scatter2, most = difference**2 / gain2, _SURPRISE * sensor.variance
    sensor.scatter2 += share * (min(scatter2, most) - sensor.scatter2)
    # A spike surprises only while it is among the points. Any longer, and the sensor has become noisy.
    sensor.surprises = sensor.surprises + 1 if scatter2 > most else max(sensor.surprises - 1, 0)
    if sensor.surprises > DIFFERENCE_POINTS + 1:
        sensor.scatter2 = min(scatter2, most)
        sensor.surprises -= 1
    sensor.quiet = sensor.quiet + 1 if scatter2 * _SURPRISE < sensor.scatter2 else 0
    if sensor.quiet > _QUIET_SAMPLES:
        sensor.scatter2 /= 2
    sensor.variance = max(sensor.scatter2, sensor.resolution**2 / 12, _LEAST[kind] ** 2)
