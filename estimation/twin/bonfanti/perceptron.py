"""A network with one hidden layer of tanh, fitted by Levenberg and Marquardt's method."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import cho_factor, cho_solve

from estimation.series import FloatArray

NEURONS = 10
_STRAIGHT = 0.05
"""A neuron's input is this small at first, so that it is still linear in a sea beyond those of training."""
_ROUNDS, _PATIENCE = 12, 3
_WORTHWHILE = 0.02


@dataclass(frozen=True)
class Perceptron:
    """`hidden` is (inputs + 1, neurons) and `output` (neurons + 1, outputs). The last rows are the biases."""

    hidden: FloatArray
    output: FloatArray

    def neurons(self, inputs: FloatArray) -> FloatArray:
        return np.asarray(np.tanh(inputs @ self.hidden[:-1] + self.hidden[-1]))

    def __call__(self, inputs: FloatArray) -> FloatArray:
        return np.asarray(self.neurons(inputs) @ self.output[:-1] + self.output[-1])

    def slopes(self, inputs: FloatArray) -> FloatArray:
        """The mean change of each output with each input, as (inputs, outputs)."""
        return np.asarray(self.hidden[:-1] * (1 - self.neurons(inputs) ** 2).mean(axis=0) @ self.output[:-1])


def fitted(inputs: FloatArray, targets: FloatArray, held_out: FloatArray, seed: int) -> Perceptron:
    """Starts as the best linear map, and keeps the round that does best on the rows that are `held_out`."""
    x, y, checks = inputs[held_out == 0], targets[held_out == 0], held_out > 0
    # Neighbouring taps are nearly alike, and the information is in their differences.
    sizes, directions = np.linalg.eigh(x.T @ x / len(x))
    whitening = directions / np.sqrt(sizes + 1e-12 * sizes[-1])
    x, outputs = x @ whitening, y.shape[1]
    hidden = np.random.default_rng(seed).normal(0, 0.3 / np.sqrt(x.shape[1]), (x.shape[1] + 1, NEURONS))
    hidden[:-1, :outputs], hidden[-1, :outputs] = _STRAIGHT * x.T @ y / len(x), 0.0
    network = Perceptron(hidden, np.eye(NEURONS + 1, outputs) / _STRAIGHT)

    def checked(candidate: Perceptron) -> FloatArray:
        return np.asarray(np.std(candidate(inputs[checks] @ whitening) - targets[checks], axis=0))

    # Each output counts by its own error, or the one that the sensors cannot tell would rule the fit.
    weights = 1 / checked(network).clip(0.02)
    best, least, caution, idle = network, float(checked(network) @ weights), 1e-2, 0
    for _ in range(_ROUNDS):
        network, caution = _improved(network, x, y, weights, caution)
        idle += 1
        if (error := float(checked(network) @ weights)) < (1 - _WORTHWHILE) * least:
            best, least, idle = network, error, 0
        if idle >= _PATIENCE:
            break
    return Perceptron(np.vstack([whitening @ best.hidden[:-1], best.hidden[-1]]), best.output)


def _improved(
    network: Perceptron, x: FloatArray, y: FloatArray, weights: FloatArray, caution: float
) -> tuple[Perceptron, float]:
    """One step. The outputs share their neurons, so JᵀJ is built without the Jacobian itself."""
    ones, width = np.ones((len(x), 1)), x.shape[1] + 1
    neurons, errors = network.neurons(x), (y - network(x)) * weights
    inner = (np.hstack([x, ones])[:, :, None] * (1 - neurons**2)[:, None]).reshape(len(x), -1)
    outer, spread = np.hstack([neurons, ones]), np.tile(network.output[:-1] * weights, (width, 1))
    cross = ((inner.T @ outer)[:, :, None] * (spread * weights)[:, None]).reshape(len(spread), -1)
    own = np.kron(outer.T @ outer, np.diag(weights**2))
    curvature = np.block([[inner.T @ inner * (spread @ spread.T), cross], [cross.T, own]]) / len(x)
    slope = np.append((inner.T @ errors * spread).sum(axis=1), outer.T @ errors * weights) / len(x)
    for _ in range(6):
        step = cho_solve(cho_factor(curvature + caution * np.eye(len(slope))), slope)
        hidden, output = np.split(step, [len(spread)])
        trial = Perceptron(
            network.hidden + hidden.reshape(width, -1), network.output + output.reshape(NEURONS + 1, -1)
        )
        if (((y - trial(x)) * weights) ** 2).sum() < (errors**2).sum():
            return trial, caution / 5
        caution *= 10
    return network, caution
