"""The loads of water and air that depend on how the hull itself moves."""

import cmath
import math
from typing import NamedTuple

import numpy as np

from estimation.mooring.layout import SEA_WATER_KG_PER_M3
from estimation.rigid_body import rigid_lever
from estimation.series import ComplexArray, FloatArray
from estimation.simulation.floater import Floater
from estimation.simulation.forcing import Forcing
from estimation.simulation.part import Moment
from estimation.simulation.wind import at_height_mps


class Memory(NamedTuple):
    """Cummins's convolution as decaying states, exact for a velocity that is linear between steps."""

    inputs: ComplexArray
    outputs: ComplexArray
    weights: ComplexArray
    """Per state: its decay over a step, and the weights of the input at the step's start and end."""
    carried: ComplexArray

    def act(self, now: Moment) -> None:
        for k in range(len(self.carried)):
            driven = 0j
            for j in range(len(now.velocity)):
                driven += self.inputs[k, j] * now.velocity[j]
            state = self.carried[k] + self.weights[k, 2] * driven
            self.carried[k] = self.weights[k, 0] * state + self.weights[k, 1] * driven
            for j in range(len(now.velocity)):
                now.load[j] -= (self.outputs[k, j] * state).real

    def columns(self) -> dict[str, FloatArray]:
        return {}


class WaveMemory:
    def __init__(self, floater: Floater) -> None:
        self._radiation = floater.radiation
        self._carried = np.zeros(len(self._radiation.poles), dtype=complex)

    def part(self, forcing: Forcing) -> Memory:
        z = self._radiation.poles * forcing.step_s
        at_end = forcing.step_s * (np.expm1(z) - z) / z**2
        weights = np.column_stack([np.exp(z), forcing.step_s * np.expm1(z) / z - at_end, at_end])
        inputs, outputs = map(np.ascontiguousarray, (self._radiation.inputs, self._radiation.outputs.T))
        return Memory(inputs, outputs, weights, self._carried)

    def steady_load(self, pose: FloatArray, forcing: Forcing) -> FloatArray:
        return np.zeros(6)


class Drag(NamedTuple):
    """`flow_mps`, (steps, points, 3), is in the site's axes."""

    lever: FloatArray
    drag_kg_per_m: FloatArray
    flow_mps: FloatArray

    def act(self, now: Moment) -> None:
        cos, sin = math.cos(now.pose[5]), math.sin(now.pose[5])
        for point in range(len(self.lever)):
            flow, lever, drag = self.flow_mps[now.step, point], self.lever[point], self.drag_kg_per_m[point]
            u, v, w = cos * flow[0] + sin * flow[1], cos * flow[1] - sin * flow[0], flow[2]
            for j in range(len(now.velocity)):
                u -= lever[0, j] * now.velocity[j]
                v -= lever[1, j] * now.velocity[j]
                w -= lever[2, j] * now.velocity[j]
            level = math.sqrt(u * u + v * v)
            fx, fy, fz = drag[0] * level * u, drag[1] * level * v, drag[2] * abs(w) * w
            for j in range(len(now.velocity)):
                now.load[j] += lever[0, j] * fx + lever[1, j] * fy + lever[2, j] * fz

    def columns(self) -> dict[str, FloatArray]:
        return {}


class HullDrag:
    """Waves and current act on the drag points. The wind acts on one more, above the water."""

    def __init__(self, floater: Floater) -> None:
        hull, points = floater.hull, floater.drag
        aloft = np.zeros((1, *points.lever.shape[1:]))
        aloft[0, :, :6] = rigid_lever(np.array([0.0, 0.0, hull.wind_height_m]))
        self._lever = np.concatenate([points.lever, aloft])
        windage = hull.wind_load_N(1.0)
        self._drag_kg_per_m = np.vstack([SEA_WATER_KG_PER_M3 / 2 * points.area_m2, [windage, windage, 0.0]])
        self._wind_share = at_height_mps(1.0, floater.wind_height_m, hull.wind_height_m)

    def part(self, forcing: Forcing) -> Drag:
        flow_mps = np.zeros((len(forcing), len(self._lever), 3))
        flow_mps[:, :-1] = np.moveaxis(forcing.waves.water_mps, -1, 0)
        flow_mps[:, :-1] += _components(forcing.current_mps)[:, None]
        flow_mps[:, -1] = self._wind_share * _components(forcing.wind.overall_mps)
        return Drag(self._lever, self._drag_kg_per_m, flow_mps)

    def steady_load(self, pose: FloatArray, forcing: Forcing) -> FloatArray:
        level_mps = np.full(len(self._lever), forcing.current_mps[0])
        level_mps[-1] = self._wind_share * forcing.wind.mean_mps[0]
        squared = _components(level_mps * np.abs(level_mps) * cmath.exp(-1j * pose[5]))
        load: FloatArray = np.einsum("pk,pkj->j", self._drag_kg_per_m * squared, self._lever[..., :6])
        return load


def _components(level: ComplexArray) -> FloatArray:
    return np.column_stack([level.real, level.imag, np.zeros(len(level))])
