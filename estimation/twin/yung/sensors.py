"""How noisy each sensor is, and how long it has been silent."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from estimation import channels
from estimation.compiler import fingerprint, kernel
from estimation.motion.smoothing import model, noise
from estimation.motion.smoothing.model import ARM_M, POSITION, SENSOR
from estimation.motion.smoothing.noise import forget, learn, note_change
from estimation.series import FloatArray
from estimation.twin.method import STEP_S

_ANGLES = (channels.ROLL, channels.PITCH)


class Sensors:
    """Noise is learnt from the samples alone, so a poor model cannot pass for a poor sensor."""

    def __init__(self, names: tuple[str, ...]) -> None:
        self._metres = np.array([ARM_M if name in _ANGLES else 1.0 for name in names])
        self._records = np.zeros(len(names), SENSOR)
        self._steps = 0

    def update(self, readings: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The noise's variance, and the seconds since the last reading. All are (rows, sensors)."""
        variances, silent_s = np.empty(readings.shape), np.empty(readings.shape)
        _listen(
            self._records, self._steps, np.ascontiguousarray(readings * self._metres), variances, silent_s
        )
        self._steps += len(readings)
        return variances / self._metres**2, silent_s


def _cached(version: str) -> Callable[..., str]:
    @kernel
    def listen(
        records: Any, first: int, readings_m: FloatArray, variances: FloatArray, silent_s: FloatArray
    ) -> str:
        for s in range(len(records)):
            sensor = records[s]
            if first == 0:
                forget(sensor, POSITION)
                sensor.last_s = -math.inf
            for row in range(len(readings_m)):
                time_s, value = (first + row) * STEP_S, readings_m[row, s]
                if math.isfinite(value):
                    note_change(sensor, POSITION, abs(value - sensor.last_value) if sensor.samples else 0.0)
                    learn(sensor, POSITION, time_s, value)
                    sensor.last_s, sensor.last_value = time_s, value
                variances[row, s], silent_s[row, s] = sensor.variance, time_s - sensor.last_s
        return version

    return listen


_listen = _cached(fingerprint(model, noise))
