"""A moored unit in six degrees of freedom, whose lines can break.

The slow motion is integrated in time under wind, thrust, wave drift, current and catenary lines. The
first-order wave motion is added to it. The lines have no dynamics of their own.
"""

import cmath
import math
from dataclasses import dataclass

import numpy as np

from estimation import channels
from estimation.hull import Hull
from estimation.mooring.layout import SEA_WATER_KG_PER_M3, Mooring
from estimation.series import FloatArray, Series
from estimation.simulation.old.forcing import ComplexArray, Forcing, Sea, Wind
from estimation.simulation.old.line_table import LineTable
from estimation.simulation.old.weather import Events, Weather

_ROW_S = 0.1
_ROWS_PER_STEP = 5
_STEP_S = _ROWS_PER_STEP * _ROW_S
_LEVEL = [0, 1, 3, 4, 5]
_DAMPING_RATIO = 0.06
_TIP_SPEED_RATIO = 7.0
_FEATHERED_RAD = math.pi / 2
_NO_EVENTS = Events()


@dataclass(frozen=True)
class _Drive:
    """At each step: all loads but those of the lines and the water, as (steps, 6); and the current."""

    loads: FloatArray
    current_mps: ComplexArray


class MooredFloater:
    """The same seed and arguments give the same run. `heading_rad` only turns the wind's direction."""

    def __init__(
        self, mooring: Mooring, hull: Hull, heave_period_s: float, seed: int, heading_rad: float = 0.0
    ) -> None:
        self._hull, self._heave_period_s = hull, heave_period_s
        self._seed, self._heading_rad = seed, heading_rad
        self._lines, self._intact = LineTable(mooring), np.ones(len(mooring.lines))
        self._inertia = np.zeros((6, 6))
        self._inertia[np.ix_(_LEVEL, _LEVEL)] = hull.inertia
        self._inertia[2, 2] = 2 * hull.mass_kg
        heave_N_per_m = self._inertia[2, 2] * (math.tau / heave_period_s) ** 2
        self._stiffness = np.array([0, 0, heave_N_per_m, *hull.tilt_stiffness_Nm_per_rad, 0])
        self._trim = -self._lines.loads(np.zeros(6), self._intact)
        restoring = np.abs(np.diag(self._tangent(np.zeros(6))))
        self._damping = 2 * _DAMPING_RATIO * np.sqrt(restoring * np.diag(self._inertia))
        self._drag_kg_per_m = 0.65 * SEA_WATER_KG_PER_M3 * (hull.mass_kg / SEA_WATER_KG_PER_M3) ** (2 / 3)

    def run(
        self,
        duration_s: float,
        weather: Weather,
        events: Events = _NO_EVENTS,
        break_line: int | None = None,
        break_at_s: float = 0.0,
        mean_offset_m: tuple[float, float] | None = None,
    ) -> Series:
        """Pose, elevation, wind, rotor signals and true tensions at 10 Hz from time zero.

        Lines count from 0. The unit starts at rest where the first weather holds it; if `mean_offset_m` is
        given, a steady force is added that holds it there instead.
        """
        time_s: FloatArray = np.arange(round(duration_s / _ROW_S) + 1, dtype=np.float64) * _ROW_S
        sea, wind, current_mps = self._environment(time_s, weather, events)
        running = 1 - events.stop.share(time_s) if events.stop else np.ones_like(time_s)
        loads = self._loads(time_s, sea, wind, running, events)
        drive = _Drive(loads[::_ROWS_PER_STEP], current_mps[::_ROWS_PER_STEP])
        pose, steady = self._start(drive, mean_offset_m)
        holding = np.ones((len(time_s), len(self._intact)))
        if break_line is not None:
            holding[time_s >= break_at_s, break_line] = 0
        slow = self._integrate(pose, drive, steady, holding[::_ROWS_PER_STEP])
        poses = sea.pose + [np.interp(time_s, np.arange(len(slow)) * _STEP_S, part) for part in slow.T]
        tensions_N = holding * self._lines.tensions_N(poses)
        columns = {
            **dict(zip(channels.POSE, poses, strict=True)),
            channels.WAVE_ELEVATION: sea.elevation_m,
            channels.WIND_SPEED: np.abs(wind.at_point_mps),
            channels.WIND_FROM: (self._heading_rad - np.angle(-wind.at_point_mps)) % math.tau,
            **self._rotor_signals(np.abs(wind.overall_mps), running),
            **{channels.tension(n + 1): tension for n, tension in enumerate(tensions_N.T)},
        }
        return Series(time_s, columns)

    def _environment(
        self, time_s: FloatArray, weather: Weather, events: Events
    ) -> tuple[Sea, Wind, ComplexArray]:
        forcing = Forcing(len(time_s), _ROW_S, np.random.default_rng(self._seed))
        parts = [(weather, np.ones_like(time_s))]
        if events.change is not None:
            share = events.change.spell.share(time_s)
            parts = [(weather, 1 - share), (events.change.weather, share)]
        elevation, pose = np.zeros(len(time_s)), np.zeros((6, len(time_s)))
        drift, at_point, overall, current = np.zeros((4, len(time_s)), dtype=complex)
        for part, share in parts:
            sea, wind = forcing.sea(part, self._hull, self._heave_period_s), forcing.wind(part)
            elevation += np.sqrt(share) * sea.elevation_m
            pose += np.sqrt(share) * sea.pose
            drift += share * sea.drift_N
            at_point += share * wind.at_point_mps
            overall += share * wind.overall_mps
            current += share * cmath.rect(part.current_mps, part.current_towards_rad)
        return Sea(elevation, pose, drift), Wind(at_point, overall), current

    def _loads(
        self, time_s: FloatArray, sea: Sea, wind: Wind, running: FloatArray, events: Events
    ) -> FloatArray:
        hull, speed_mps = self._hull, np.abs(wind.overall_mps)
        windage_N = hull.wind_load_N(1.0) * speed_mps * wind.overall_mps
        aside_m = 0.1 * hull.yaw_radius_m
        loads = _load(sea.drift_N, aside_m, 0.0) + _load(windage_N, -aside_m, hull.wind_height_m)
        if hull.rotor is not None:
            thrust_N = running * np.interp(speed_mps, hull.rotor.wind_mps, hull.rotor.thrust_N, left=0)
            loads += _load(thrust_N * np.exp(1j * np.angle(wind.overall_mps)), 0.0, hull.rotor.hub_height_m)
        for push in events.pushes:
            loads += np.outer(push.spell.share(time_s), [*push.force_N, *np.cross(push.at_m, push.force_N)])
        return loads

    def _rotor_signals(self, speed_mps: FloatArray, running: FloatArray) -> dict[str, FloatArray]:
        """A steady schedule: the speed follows the wind up to peak thrust, and the blades pitch beyond it."""
        rotor = self._hull.rotor
        if rotor is None:
            return {}
        rated_mps = rotor.wind_mps[int(np.argmax(rotor.thrust_N))]
        rotor_radps = _TIP_SPEED_RATIO * np.minimum(speed_mps, rated_mps) / (0.7 * rotor.hub_height_m)
        pitch_rad = 0.36 * np.sqrt(np.maximum(speed_mps / rated_mps - 1, 0))
        return {
            channels.ROTOR_SPEED: running * rotor_radps,
            channels.BLADE_PITCH: running * pitch_rad + (1 - running) * _FEATHERED_RAD,
        }

    def _start(self, drive: _Drive, offset_m: tuple[float, float] | None) -> tuple[FloatArray, FloatArray]:
        """The pose that balances the first minute's mean load, and the steady load to add."""
        mean = drive.loads[: round(60 / _STEP_S)].mean(axis=0) + self._drag(drive.current_mps[0]) + self._trim
        pose, free = np.zeros(6), slice(0, 6)
        if offset_m is not None:
            pose[:2], free = offset_m, slice(2, 6)
        for _ in range(12):
            step = np.linalg.lstsq(self._tangent(pose)[free, free], (mean + self._restoring(pose))[free])[0]
            pose[free] += step
        return pose, self._trim - mean - self._restoring(pose)

    def _integrate(
        self, pose: FloatArray, drive: _Drive, steady: FloatArray, holding: FloatArray
    ) -> FloatArray:
        """By the leapfrog method, which adds no damping of its own."""
        kick = _STEP_S * np.linalg.inv(self._inertia)
        velocity, poses = np.zeros(6), [pose]
        for load, current_mps, lines in zip(drive.loads + steady, drive.current_mps, holding, strict=True):
            water = self._drag(current_mps - complex(velocity[0], velocity[1])) - self._damping * velocity
            velocity = velocity + kick @ (
                load + water + self._lines.loads(pose, lines) - self._stiffness * pose
            )
            pose = pose + _STEP_S * velocity
            poses.append(pose)
        return np.array(poses)

    def _drag(self, flow_mps: complex) -> FloatArray:
        force_N, depth_m = self._drag_kg_per_m * abs(flow_mps) * flow_mps, 0.55 * self._hull.draught_m
        return np.array([force_N.real, force_N.imag, 0, depth_m * force_N.imag, -depth_m * force_N.real, 0])

    def _restoring(self, pose: FloatArray) -> FloatArray:
        loads: FloatArray = self._lines.loads(pose, self._intact) - self._stiffness * pose
        return loads

    def _tangent(self, pose: FloatArray) -> FloatArray:
        nudges = np.array([0.5, 0.5, 0.1, 0.002, 0.002, 0.002])
        changes = [self._restoring(pose - nudge) - self._restoring(pose + nudge) for nudge in np.diag(nudges)]
        tangent: FloatArray = np.array(changes).T / (2 * nudges)
        return tangent


def _load(force_N: ComplexArray, x_m: float, height_m: float) -> FloatArray:
    """The six components of a level force at a point of the centre plane, as (times, 6)."""
    fx, fy = force_N.real, force_N.imag
    return np.column_stack([fx, fy, 0 * fx, -height_m * fy, height_m * fx, x_m * fy])
