"""What motion alone reveals: the periods and damping of the slow modes, and so stiffness at known mass.

The lines' load is computed at every measured pose, so that the ratio found is to the catenary at that
offset. The hull's heel measures the wind's and rotor's force, and its quick motion marks the wave groups.
"""

import math
from dataclasses import replace

import numpy as np
from scipy.linalg import eigh

from estimation import channels
from estimation.mooring.layout import Mooring
from estimation.mooring.quasi_static import QuasiStaticMooring
from estimation.rigid_body import rotation
from estimation.series import FloatArray
from estimation.simulation.floater import Floater
from estimation.twin.parameters import quantities
from estimation.twin.parameters.quantities import GAPS, Findings, Reading, Silence, frozen, unobservable
from estimation.twin.parameters.resonance import Mode, Resonance, fit_resonance
from estimation.twin.parameters.slow_signals import Band, per_second, rates, wave_groups
from estimation.twin.parameters.window import Window

_SLOW_RADPS = 0.06
_LEVEL_BAND, _TILT_BAND = (0.3, 2.4), (0.6, 1.4)
"""In natural frequencies."""
_NUDGES = np.diag([0.1, 0.1, 0.1, 0.002, 0.002, 0.002])
_TANGENT_POSES = 12
_MOST_SD, _MOST_NOISE = 0.25, 0.3
_LEAST_DRIFT_M, _LEAST_TILT_RAD = 0.03, math.radians(0.01)
_MOST_DAMPING = 0.6
_LEVEL = (quantities.MOORING, quantities.SURGE_PERIOD, quantities.SLOW_DAMPING)
_TILTS = {3: quantities.ROLL_PERIOD, 4: quantities.PITCH_PERIOD}
_TOO_CALM = frozen("too little slow motion")


class SlowModes:
    def __init__(self, floater: Floater, mooring: Mooring, lost: frozenset[int]) -> None:
        self._floater = floater
        lines = tuple(line for index, line in enumerate(mooring.lines) if index not in lost)
        self._lines = QuasiStaticMooring(replace(mooring, lines=lines)) if lines else None
        # Hinged floats follow a slow motion freely.
        stiffness = floater.stiffness
        self._follow = np.vstack([np.eye(6), -np.linalg.solve(stiffness[6:, 6:], stiffness[6:, :6])])
        self._stiffness = self._follow.T @ stiffness @ self._follow

    def read(self, window: Window) -> Findings:
        poses = per_second(window.table(channels.POSE))
        if not window.has(channels.SURGE, channels.SWAY):
            poses[:2] = 0.0
        moored = np.zeros((6, 6)) if self._lines is None else _tangent(self._lines, poses)
        if not np.isfinite(moored).all():
            return {each.key: frozen("the lines cannot reach here") for each in (*_LEVEL, *_TILTS.values())}
        level = self._level(window, poses, moored)
        findings: Findings = {each.key: self._tilt(window, poses, moored, i) for i, each in _TILTS.items()}
        for index, each in enumerate(_LEVEL):
            findings[each.key] = level if isinstance(level, Silence) else level[index]
        return findings

    def mass(self, omega_radps: float = _SLOW_RADPS) -> FloatArray:
        """With the water's, as (6, 6)."""
        radiation = self._floater.radiation
        added = radiation.added_mass + radiation.impedance(np.array([omega_radps]))[0].imag / omega_radps
        mass: FloatArray = self._follow.T @ (self._floater.mass + added) @ self._follow
        return mass

    def _level(self, window: Window, poses: FloatArray, moored: FloatArray) -> tuple[Reading, ...] | Silence:
        if not {channels.SURGE, channels.SWAY} <= window.heard:
            return unobservable("needs a position")
        if not window.has(channels.SURGE, channels.SWAY):
            return GAPS
        if self._lines is None:
            return frozen("no line holds")
        turn = np.kron(np.eye(2), rotation(0.0, 0.0, poses[5].mean()).T)
        held, moored = -turn @ self._lines.wrenches(poses), turn @ moored @ turn.T
        motion = np.vstack([turn[:2, :2] @ poses[:2], poses[2:]])
        mass, (velocity, acceleration) = self.mass(), rates(motion)
        unheld = mass @ acceleration + self._stiffness @ motion
        squares, shapes = eigh((moored + moored.T)[:2, :2] / 2, mass[:2, :2])
        if not (np.isfinite(held).all() and squares[0] > 0):
            return frozen("the lines are slack")
        heels = window.has(channels.ROLL, channels.PITCH)
        groups, fits = wave_groups(window, self._floater), []
        for natural_radps, shape in zip(np.sqrt(squares).tolist(), shapes.T, strict=True):
            band, along = Band(natural_radps, _LEVEL_BAND), shape @ mass[:2, :2]
            if not band.is_usable or band.deviation(shape @ motion[:2]) < _LEAST_DRIFT_M * np.hypot(*shape):
                continue
            heeling = np.array([-shape[1], shape[0]]) * heels
            mode = Mode(
                band.omega_radps,
                natural_radps,
                motion=band.of(along @ motion[:2]),
                velocity=band.of(along @ velocity[:2]),
                inertia=band.of(shape @ unheld[:2]),
                spring=band.of(shape @ held[:2]),
                heeling=band.of(np.array([heeling @ unheld[3:5], heeling @ held[3:5]])),
                lever_per_m=self._lever_per_m(),
                forces=band.of(groups),
            )
            if _is_clear(fit := fit_resonance(mode)):
                fits.append((fit, natural_radps))
        if not fits:
            return _TOO_CALM
        weights = np.array([fit.stiffness_sd**-2 for fit, _ in fits])
        ratio = float(np.average([fit.log_stiffness for fit, _ in fits], weights=weights))
        sd, surest = float(weights.sum() ** -0.5), fits[weights.argmax()][0]
        surge = np.argmax(np.abs(shapes[0]) / np.hypot(*shapes))
        return (
            Reading(ratio, sd),
            Reading(ratio, sd, math.tau / math.sqrt(squares[surge])),
            Reading(surest.log_damping, surest.damping_sd),
        )

    def _lever_per_m(self) -> tuple[float, float]:
        """One over the height at which the wind pushes: that of the hull, that of a hub, or between."""
        hull, turbine = self._floater.hull, self._floater.turbine
        heights_m = [hull.wind_height_m] + ([turbine.hub_height_m] if turbine else [])
        levers = 1 / np.maximum(heights_m, hull.draught_m / 2)
        return float(levers.mean()), float(np.hypot(levers.std(), 0.25 * levers.mean()))

    def _tilt(self, window: Window, poses: FloatArray, moored: FloatArray, index: int) -> Reading | Silence:
        name = channels.POSE[index]
        if name not in window.heard:
            return unobservable(f"needs {name.removesuffix('_rad')}")
        if not window.has(name):
            return GAPS
        if self._rotor_may_work(window, poses):
            return frozen("the rotor is working")
        period_s = self._floater.hull.tilt_periods_s[index - 3]
        stiffness, mass = self._stiffness + (moored + moored.T) / 2, self.mass(math.tau / period_s)
        squares, shapes = eigh(stiffness, mass)
        square = squares[np.argmax(shapes[index] * (mass @ shapes)[index])]
        band = Band(math.sqrt(max(square, 0.0)), _TILT_BAND)
        if not band.is_usable:
            return unobservable("hidden by the waves")
        if band.deviation(poses[index]) < _LEAST_TILT_RAD:
            return _TOO_CALM
        angle, velocity, acceleration = band.of(np.array([poses[index], *rates(poses[index])]))
        none = np.zeros((2, len(angle)), complex)
        terms = (angle, velocity, acceleration, square * angle)
        fit = fit_resonance(Mode(band.omega_radps, math.sqrt(square), *terms, none, (0.0, 1.0), none[:0]))
        if not _is_clear(fit):
            return _TOO_CALM
        return Reading(fit.log_stiffness, fit.stiffness_sd, math.tau / math.sqrt(square))

    def _rotor_may_work(self, window: Window, poses: FloatArray) -> bool:
        """Its controller shifts the tilt periods. With no signal from it, a steady heel gives it away."""
        turbine, rotor = self._floater.turbine, self._floater.hull.rotor
        if turbine is None:
            return False
        if channels.ROTOR_SPEED in window.columns | window.resting:
            return bool(window.table([channels.ROTOR_SPEED]).max() > 0.8 * turbine.control.cut_in_radps)
        moment_Nm = np.hypot(*(self._stiffness[3:5, 3:5] @ poses[3:5].mean(axis=1)))
        return rotor is None or bool(moment_Nm > min(rotor.thrust_N) * rotor.hub_height_m / 2)


def _tangent(lines: QuasiStaticMooring, poses: FloatArray) -> FloatArray:
    """The lines' stiffness, averaged over where the unit has been."""
    visited = poses[:, :: poses.shape[1] // _TANGENT_POSES]
    nudged = visited[:, None, None] + np.stack([-_NUDGES, _NUDGES], axis=1)[..., None]
    loads = lines.wrenches(nudged.reshape(6, -1)).reshape(nudged.shape).mean(axis=-1)
    stiffness: FloatArray = (loads[:, 0] - loads[:, 1]) / (2 * np.diag(_NUDGES))
    return stiffness


def _is_clear(fit: Resonance) -> bool:
    is_resonant = fit.log_damping < math.log(_MOST_DAMPING)
    return is_resonant and fit.stiffness_sd < _MOST_SD and fit.noise_share < _MOST_NOISE
