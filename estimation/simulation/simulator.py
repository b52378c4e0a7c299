"""A floater in the time domain, by Cummins's equation:

(M + A∞)·a + ∫K(t − τ)·v dτ + B·v + C·x = excitation + drift + drag + wind + rotor + lines
"""

import math
from functools import partial

import numpy as np

from estimation import channels
from estimation.mooring.layout import Mooring
from estimation.rigid_body import rotation
from estimation.series import FloatArray, Series
from estimation.simulation import loop
from estimation.simulation.balance import balance
from estimation.simulation.floater import Floater
from estimation.simulation.forcing import Forcing
from estimation.simulation.hull_loads import HullDrag, WaveMemory
from estimation.simulation.lines.catenary import CatenaryLines
from estimation.simulation.lines.dynamic import DynamicLines
from estimation.simulation.options import Options, SimulationError
from estimation.simulation.part import Component
from estimation.simulation.turbine.models import TURBINE_MODELS

_LEVEL_MODES = [0, 1, 5]
_LARGEST_TURN_RAD = 0.25
"""Of the quickest mode in one step. Its period is then right to 0.3 %."""
_CAPSIZED_RAD = math.radians(60)


class Simulator:
    """Ballast trims the unit level, at its draught, under its lines at rest. `step_s` is its own choice."""

    def __init__(self, floater: Floater, mooring: Mooring, options: Options) -> None:
        self._floater, self._options = floater, options
        modes = floater.hydrodynamics.modes
        self._mass = floater.mass + floater.radiation.added_mass
        self._body = loop.Body(
            np.linalg.inv(self._mass).astype(float),
            floater.damping,
            floater.stiffness,
            *map(np.zeros, (modes,) * 5),
        )
        self._components: list[Component] = [WaveMemory(floater), HullDrag(floater)]
        if floater.turbine is not None:
            self._components.append(TURBINE_MODELS[options.turbine_model](floater.turbine))
        self._components += [machine.start() for machine in floater.machines]
        self._trim = np.zeros(modes)
        self._trim[2:5] = -CatenaryLines(mooring).load(self._trim, np.ones(len(mooring.lines)))[2:5]
        self.set_mooring(mooring)
        self.step_s = self._step_s(mooring)
        self._steps = 0

    def set_mooring(self, mooring: Mooring) -> None:
        """The same number of lines, changed between two blocks."""
        self._lines: Component = (DynamicLines if self._options.dynamic_lines else CatenaryLines)(mooring)

    def settle(self, forcing: Forcing) -> FloatArray:
        """Puts the unit where the first step's wind, current and lines, and the mean drift, balance."""
        steady = self._trim.copy()
        steady[:6] += forcing.push[:, 0]
        steady[_LEVEL_MODES] += forcing.waves.drift.mean(axis=1)
        load = partial(self._steady_load, steady, forcing.steps(0, 1))
        self._body.pose[:] = balance(load, self._mass, self._body.pose)
        return self._body.pose.copy()

    def release(self, pose: FloatArray) -> None:
        """Lets the unit go from this pose, as in a free-decay test."""
        self._body.pose[:] = pose

    def advance(self, forcing: Forcing) -> Series:
        """A row for each step, timed from the first of all: the motion, and the true loads beside it."""
        waves = forcing.waves
        loads = np.ascontiguousarray(waves.excitation.T + self._trim)
        loads[:, :6] += forcing.push.T
        loads[:, _LEVEL_MODES] += waves.drift.T
        parts = tuple(component.part(forcing) for component in (*self._components, self._lines))
        path = np.empty((len(loads), 2, len(self._trim)))
        loop.advance(self._body, parts, forcing.step_s, loads, path)
        time_s = (self._steps + np.arange(float(len(loads)))) * forcing.step_s
        self._steps += len(loads)
        if not (np.abs(path[:, 0, 3:5]) < _CAPSIZED_RAD).all():
            raise SimulationError("the unit capsized, or its lines had no solution")
        columns = dict(zip((*channels.POSE, *self._floater.hinges), path[:, 0].T, strict=True))
        columns[channels.SURGE_ACCELERATION], columns[channels.HEAVE_ACCELERATION] = path[:, 1, (0, 2)].T
        onward = np.diff(path[:, 0], axis=0, append=self._body.pose[None]) / forcing.step_s
        rates = onward - forcing.step_s / 2 * path[:, 1]
        columns |= dict(zip(channels.RATES, rates.T[0:5:2], strict=True))
        columns[channels.WAVE_ELEVATION] = waves.elevation_m
        columns[channels.WIND_SPEED] = np.abs(forcing.wind.at_point_mps)
        columns[channels.WIND_FROM_BOW] = -np.angle(-forcing.wind.at_point_mps) + path[:, 0, 5]
        columns[channels.WIND_FROM_BOW] %= math.tau
        for part in parts:
            columns |= part.columns()
        columns |= dict(zip(channels.EXCITATION, waves.excitation[0:5:2], strict=True))
        return Series(time_s, columns)

    def _steady_load(self, outside: FloatArray, forcing: Forcing, pose: FloatArray) -> FloatArray:
        turned = rotation(0.0, 0.0, pose[5])
        load: FloatArray = outside - self._floater.stiffness @ pose
        load[3:6] += outside[3:6] @ turned - outside[3:6]
        parts = sum((each.steady_load(pose, forcing) for each in self._components), np.zeros(6))
        parts += self._lines.steady_load(pose, forcing)
        load[:3] += turned @ parts[:3]
        load[3:6] += parts[3:]
        return load

    def _step_s(self, mooring: Mooring) -> float:
        """The longest allowed, or a whole fraction of it. A line pulled straight is as stiff as its steel."""
        stiffness = self._floater.stiffness.copy()
        stiffness[:6, :6] += CatenaryLines(mooring).stiffness()
        taut_N_per_m = max(
            1 / sum(segment.length_m / segment.axial_stiffness_N for segment in line.segments)
            for line in mooring.lines
        )
        stiffness[(0, 1), (0, 1)] += taut_N_per_m
        squared, rate = (
            np.abs(np.linalg.eigvals(self._body.inverse_mass @ matrix)).max()
            for matrix in (stiffness, self._floater.damping)
        )
        longest_s = self._options.longest_step_s
        return longest_s / math.ceil(longest_s * max(math.sqrt(squared), rate) / _LARGEST_TURN_RAD)
