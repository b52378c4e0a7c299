"""What else makes a step in the load, and whether a broken line explains it better than all of that.

Each cause is a normal distribution of steps in (Fx, Fy, Mx, My, Mz). A line's is narrow and lies at
minus its own load. Other loads lie about zero: a level force from any side, at the height where it acts.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from estimation.hull import Hull, level_force
from estimation.mooring.failure.background import ORDER
from estimation.mooring.failure.steps import Step
from estimation.series import FloatArray

SQUALL_MPS = 25.0
"""The wind that may have sprung up unseen, when there is no anemometer."""

_LEAST_LOG_ODDS = 7.0
_SURE_LOG_ODDS = 12.0
_RIVAL_LOG_ODDS = 4.0
_RARE_GUSTS, _COINCIDENCE_LOG_ODDS = 3.0, 3.0
"""A gust of so many times the usual is itself the likely cause of a step, so a line needs more proof."""
_WORST_MISFIT = 20.5
"""χ² with five degrees of freedom passes this once in a thousand."""
_ROUGH_SPELLS = (1.0, 2.0)
"""Wave groups and gusts have longer tails than the normal: multiples of the usual variance."""
_FALSE_INERTIA_SHARE = 0.5
_CREEP_ARM_SHARE = 0.05
_CREEP_PULLS = 0.6
"""A position that creeps some metres changes the lines' modelled pull by less than one line's own."""
_GUST_ERROR_SHARE = 0.35
_STIFFNESS_ERROR_SHARE = 0.3
_PITCH_THAT_SHEDS_THRUST_RAD = math.radians(10)


@dataclass(frozen=True)
class Suspect:
    """Indices into the candidates, best first."""

    line: int
    rivals: tuple[int, ...]


@dataclass(frozen=True)
class Cause:
    mean: FloatArray
    covariance: FloatArray


def would_name(step: Step, others: list[Cause]) -> bool:
    """Whether a line that made just this step would be named, with a margin for bad luck."""
    line = _fit(step, [Cause(step.size, _model_error(step.size))], 1.0)[1][0]
    return bool(line - _innocence(step, others) > _SURE_LOG_ODDS)


def _innocence(step: Step, others: list[Cause]) -> float:
    return float(max(_fit(step, others, share)[1].max() for share in _ROUGH_SPELLS))


def suspect(step: Step, line_steps: FloatArray, others: Callable[[], list[Cause]]) -> Suspect | None:
    """`line_steps` (lines, 5) is what each line's loss would measure. `others` is asked only if one fits."""
    misfit, lines = _fit(step, [Cause(size, _model_error(size)) for size in line_steps], 1.0)
    best, *rest = (int(n) for n in np.argsort(-lines))
    if not misfit[best] < _WORST_MISFIT:
        return None
    innocent = _innocence(step, others())
    if step.gust_N > _RARE_GUSTS * step.usual_gust_N + 1.0:
        innocent += _COINCIDENCE_LOG_ODDS
    if lines[best] - innocent > _LEAST_LOG_ODDS:
        return Suspect(best, tuple(n for n in rest if lines[best] - lines[n] < _RIVAL_LOG_ODDS))
    return None


def _creeping_position(hull: Hull, step: Step, lines: FloatArray) -> Cause:
    """The lines (window, lines, 5) only seemed to change their pull, as a position slowly went wrong.

    The drift after a real break changes their modelled pull too. But it runs straight from one anchor and
    has no bound, and the hull tilts and turns. A false position may go any way, and does neither.
    """
    fx, fy, mx, my, _ = step.size_in(lines.sum(axis=1))
    seen_N = math.hypot(fx, fy)
    largest_N = _CREEP_PULLS * np.hypot(*lines[:ORDER, :, :2].mean(axis=0).T).max()
    yaw_Nm = _CREEP_ARM_SHARE * hull.yaw_radius_m * seen_N
    any_way = np.array([[fx, fy, mx, my, 0], [-fy, fx, -my, mx, 0], [0, 0, 0, 0, yaw_Nm]])
    return Cause(np.zeros(5), min(1.0, largest_N / (seen_N + 1.0)) ** 2 * any_way.T @ any_way)


def jumped_position(hull: Hull, step: Step, lines: FloatArray) -> Cause:
    """The lines (window, lines, 5) only seemed to change their pull, and the hull only to accelerate."""
    size = -step.size_in(lines.sum(axis=1))
    lever = hull.inertia[:, :2] / hull.inertia[0, 0]
    seeming_N = _FALSE_INERTIA_SHARE * math.hypot(size[0], size[1])
    return Cause(size, _model_error(size) + seeming_N**2 * lever @ lever.T)


def other_loads(hull: Hull, step: Step, weather: FloatArray, lines: FloatArray) -> list[Cause]:
    """`weather` (seconds, 4) is wind speed and direction, rotor speed and blade pitch, around the step."""
    speed_mps, from_rad, rotor_radps, pitch_rad = weather.T
    seen_N = math.hypot(step.size[0], step.size[1])

    def force(sd_N: float, height_m: float, height_sd_m: float, arm_sd_m: float) -> FloatArray:
        lever, size_N = level_force(height_m), min(seen_N, 2 * sd_N)
        off_centre = size_N * np.array([0, 0, height_sd_m, height_sd_m, arm_sd_m])
        covariance: FloatArray = sd_N**2 * lever @ lever.T + np.diag(off_centre**2)
        return covariance

    radius_m, height_m = hull.yaw_radius_m, hull.wind_height_m
    share, wind_N = _unexplained_wind(hull, step, speed_mps, from_rad)
    air = force(wind_N, height_m, height_m / 4, radius_m / 5) + share**2 * np.outer(step.blown, step.blown)
    if hull.rotor is not None:
        thrust_N = max(hull.rotor.thrust_N) * _thrust_change(rotor_radps, pitch_rad)
        air += force(thrust_N, hull.rotor.hub_height_m, hull.rotor.hub_height_m / 7, radius_m / 3)
    creep = _creeping_position(hull, step, lines)
    # A gust also moves the unit against lines that are not quite those of the model.
    air += step.smeared(air) + _STIFFNESS_ERROR_SHARE**2 * creep.covariance
    pushes = [
        force(hull.largest_push_N / 2, -depth * hull.draught_m, hull.draught_m / 6, radius_m / 2)
        for depth in (0.0, 0.5, 1.0)
    ]
    tilt_Nm2 = step.size[2] ** 2 + step.size[3] ** 2
    ballast = np.diag([0, 0, tilt_Nm2, tilt_Nm2, 0])
    return [creep, *(Cause(np.zeros(5), spread) for spread in (np.zeros((5, 5)), air, ballast, *pushes))]


def _unexplained_wind(
    hull: Hull, step: Step, speed_mps: FloatArray, from_rad: FloatArray
) -> tuple[float, float]:
    """The share of the background's wind load that may be wrong, and how far the true one may have moved.

    What was learnt holds for gusts like those it was learnt from, and says nothing of larger ones.
    """
    if np.isfinite(speed_mps + from_rad).mean() >= 0.8:
        share = max(_GUST_ERROR_SHARE, 1 - (2 * step.usual_gust_N / (step.gust_N + 1.0)) ** 2)
        return share, share * math.hypot(step.gust_N, step.usual_gust_N)
    if np.isfinite(speed_mps).mean() >= 0.8:
        return 1.0, hull.wind_load_N(float(np.nanmax(speed_mps)) ** 2 / 2)
    return 1.0, hull.wind_load_N(SQUALL_MPS**2)


def _thrust_change(rotor_radps: FloatArray, pitch_rad: FloatArray) -> float:
    """How far thrust may have moved, as a share of its peak. It goes with speed squared, and with pitch."""
    if not (np.isfinite(rotor_radps).all() and np.isfinite(pitch_rad).all()):
        return 1.0
    squared = rotor_radps**2
    share = np.ptp(squared) / max(squared.max(), 1e-2) + np.ptp(pitch_rad) / _PITCH_THAT_SHEDS_THRUST_RAD
    return min(1.0, 0.1 + float(share))


def _model_error(size: FloatArray) -> FloatArray:
    """Pretension and inertia are known to a fifth or so, and the heights at which they act to metres."""
    pull_N, tilt_Nm = math.hypot(size[0], size[1]), math.hypot(size[2], size[3])
    tilt_sd_Nm = math.hypot(0.15 * tilt_Nm, 2.0 * pull_N)
    own = np.array([0.08 * pull_N, 0.08 * pull_N, tilt_sd_Nm, tilt_sd_Nm, math.hypot(0.2 * size[4], pull_N)])
    covariance: FloatArray = 0.2**2 * np.outer(size, size) + np.diag(own**2)
    return covariance


def _fit(step: Step, causes: list[Cause], rough_share: float) -> tuple[FloatArray, FloatArray]:
    """χ² and the log likelihood, up to a constant, of the step under each cause."""
    misses = step.size - np.array([cause.mean for cause in causes])
    covariances = rough_share * step.covariance + np.array([cause.covariance for cause in causes])
    misfit = (misses * np.linalg.solve(covariances, misses[..., None])[..., 0]).sum(axis=1)
    return misfit, -0.5 * (misfit + np.linalg.slogdet(covariances).logabsdet)
