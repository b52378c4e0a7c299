"""Trains a network for each sensor set that the runs can serve, with that set's noise and with little."""

from collections.abc import Iterator, Sequence

import numpy as np

from estimation.series import FloatArray, IndexArray, Series
from estimation.twin.bonfanti.lessons import FREQUENCY_HZ, LEAST_S, spectra, truths
from estimation.twin.bonfanti.perceptron import NEURONS, fitted
from estimation.twin.bonfanti.response import Response
from estimation.twin.bonfanti.sensors import IMU, IMU_DGPS, MOMENT, MRU, QUIET, SETS, SensorSet, table
from estimation.twin.bonfanti.slow_motion import slow_motion
from estimation.twin.bonfanti.survey import Survey
from estimation.twin.bonfanti.taps import (
    AXIS_OF_INPUT,
    BRIDGE_STEPS,
    DELAYS,
    HISTORY_STEPS,
    INPUTS,
    MOST_AHEAD_STEPS,
    WIDTHS,
    Conditioner,
    means,
)
from estimation.twin.method import STEP_S, Model, TrainingError
from estimation.twin.subject import Subject

_ROWS = 4000
_SETTLING_STEPS = 300
_HELD_OUT = 0.25
"""The end of each run. Rows picked at random would be too like their neighbours to check anything."""
_LEAST_NOISE = 0.002
"""Of a channel's size, so that no network leans on the last digits of its inputs."""
_HULL_ERROR = 0.05
"""Each axis moves this much more or less at random. A real hull ties its axes less exactly than a model."""
_WORST_ERROR = 0.7


def train(
    subject: Subject,
    runs: Sequence[Series],
    sets: Sequence[SensorSet] = SETS,
    ahead_steps: int = MOST_AHEAD_STEPS,
) -> Model:
    """With no steps ahead, a network sees only the present and the past, as in the paper."""
    densities = spectra(runs)
    sizes = np.sqrt(np.trapezoid(densities, FREQUENCY_HZ))
    examples = _Examples(Response(subject, {"spectra": densities}), runs, sizes[1:], ahead_steps)
    networks = [
        {**network, "set": np.array(float(SETS.index(each)))}
        for each in sets
        for columns, noise in _variants(each)
        if (network := examples.network(columns, noise, sizes)) is not None
    ]
    if not networks:
        raise TrainingError(
            f"The runs do not hold {LEAST_S / 60:.0f} minutes in which both the waves and the motion were "
            "measured, once a second or faster. Heave is the least that will do."
        )
    if min((np.sqrt(each["variance"]) / sizes).min() for each in networks) > _WORST_ERROR:
        raise TrainingError(
            "The motion in the runs does not follow their waves. Check that the two share a clock, and that "
            "the waves were measured at the unit."
        )
    stacked = {name: np.array([each[name] for each in networks]) for name in networks[0]}
    return stacked | {"spectra": densities, "ahead_steps": np.array([float(ahead_steps)])}


def _variants(sensors: SensorSet) -> Iterator[tuple[IndexArray, FloatArray]]:
    """The columns, and the noise's variance in each input."""
    for share in (1.0, QUIET):
        noise = np.append(share * sensors.deviations, 0.0) ** 2
        yield np.flatnonzero(sensors.mask), noise
        if sensors in (MRU, IMU_DGPS, IMU):
            yield np.append(np.flatnonzero(sensors.mask), MOMENT), noise


class _Examples:
    """Taps of every width, as (rows, `INPUTS`, `WIDTHS`, `DELAYS`): of the runs, and of white noise."""

    def __init__(self, response: Response, runs: Sequence[Series], loads: FloatArray, ahead: int) -> None:
        random, stride = np.random.default_rng(0), max(3, sum(map(len, runs)) // _ROWS)
        columns, widths = np.repeat(np.arange(INPUTS), len(WIDTHS)), np.tile(WIDTHS, INPUTS)
        parts = []
        for run in runs:
            at = np.arange(max(_SETTLING_STEPS, HISTORY_STEPS), len(run) - BRIDGE_STEPS - ahead, stride)
            if not len(at):
                continue
            heard = Survey().hear(table(response.linear.floater, run))
            heard.values[:, :MOMENT] += slow_motion(response, loads, len(run), random)
            signal, noise = (
                means(
                    Conditioner(response.middle_radps).update(each), at + BRIDGE_STEPS, columns, widths, ahead
                )
                for each in (heard.values, random.normal(size=heard.values.shape))
            )
            own = (heard.variance * heard.interval)[at, :INPUTS]
            parts.append(
                (signal, noise, own, truths(run)[at], np.arange(len(at)) >= (1 - _HELD_OUT) * len(at))
            )
        signal, noise, self._own_noise, self._truths, self._held_out = map(
            np.concatenate, zip(*parts, strict=True)
        )
        self._signal, self._noise = (
            each.reshape(-1, INPUTS, len(WIDTHS), DELAYS) for each in (signal, noise)
        )
        self._signal *= random.normal(1, _HULL_ERROR, (len(signal), 3))[:, AXIS_OF_INPUT, None, None]
        self._row_s = stride * STEP_S

    def network(self, columns: IndexArray, noise: FloatArray, sizes: FloatArray) -> Model | None:
        """In arrays of one shape for all. An input that it does not use has a width of zero."""
        rows = np.isfinite(self._signal[:, columns]).all(axis=(1, 2, 3)) & np.isfinite(self._truths).all(
            axis=1
        )
        rows &= np.isfinite(self._own_noise[:, columns]).all(axis=1)
        held_out = self._held_out[rows]
        if rows.sum() * self._row_s < 0.8 * LEAST_S or not 0.05 < held_out.mean() < 0.6:
            return None
        signal, own = self._signal[rows][:, columns], self._own_noise[rows][:, columns]
        scales = signal[:, :, 0, 0].std(axis=0)
        if not scales.all():
            return None
        noises = np.maximum(own, np.maximum(noise[columns], (_LEAST_NOISE * scales) ** 2))
        taps = signal + np.sqrt(noises - own)[..., None, None] * self._noise[rows][:, columns]
        taps, targets = taps / scales[:, None, None], self._truths[rows] / sizes
        choice = _best_widths(taps[~held_out], targets[~held_out])
        inputs = taps[:, np.arange(len(columns)), choice].reshape(len(taps), -1)
        network = fitted(inputs, targets, held_out, seed=len(columns))

        hidden, gains = np.zeros((INPUTS, DELAYS, NEURONS)), np.zeros((INPUTS, len(sizes)))
        widths, trained_noise = np.zeros((2, INPUTS))
        widths[columns], trained_noise[columns] = np.array(WIDTHS)[choice], noises.mean(axis=0)
        hidden[columns] = network.hidden[:-1].reshape(-1, DELAYS, NEURONS) / scales[:, None, None]
        slopes = network.slopes(inputs).reshape(len(columns), DELAYS, -1) * sizes / scales[:, None, None]
        gains[columns] = (slopes**2).sum(axis=1) / widths[columns, None]
        variance = (((network(inputs) - targets)[held_out] * sizes) ** 2).mean(axis=0)
        return {
            "widths": widths,
            "hidden": np.vstack([hidden.reshape(-1, NEURONS), network.hidden[-1]]),
            "output": network.output * sizes,
            "noise_gains": gains,
            "variance": np.maximum(variance - trained_noise @ gains, 0.1 * variance),
        }


def _best_widths(taps: FloatArray, targets: FloatArray) -> IndexArray:
    """For each column in turn, the width with which a linear map does best."""
    flat = taps.reshape(len(taps), -1)
    products, shared, own = flat.T @ flat, flat.T @ targets, (targets**2).sum(axis=0)
    places = np.arange(flat.shape[1]).reshape(taps.shape[1:])
    choice = np.full(len(places), len(WIDTHS) // 2)

    def error(column: int, width: int) -> float:
        choice[column] = width
        used = places[np.arange(len(places)), choice].ravel()
        gram = products[np.ix_(used, used)] + 1e-9 * len(flat) * np.eye(len(used))
        return float(
            np.sqrt((own - (shared[used] * np.linalg.solve(gram, shared[used])).sum(axis=0)).clip(0)).sum()
        )

    for column in 2 * list(range(len(places))):
        choice[column] = np.argmin([error(column, width) for width in range(len(WIDTHS))])
    return choice
