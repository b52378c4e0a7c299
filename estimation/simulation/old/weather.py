"""What a simulated unit is put through. Directions are towards, counted from +x towards +y."""

import math
from dataclasses import dataclass

import numpy as np

from estimation.series import FloatArray, Vector


@dataclass(frozen=True)
class Weather:
    """`wind_mps` is the mean at the hub, or at the deck where there is none."""

    hs_m: float
    tp_s: float
    waves_towards_rad: float = 0.0
    wind_mps: float = 0.0
    wind_towards_rad: float = 0.0
    current_mps: float = 0.0
    current_towards_rad: float = 0.0


@dataclass(frozen=True)
class Spell:
    """Something that sets in over `ramp_s` from `start_s`, and dies away likewise from `end_s`."""

    start_s: float
    ramp_s: float
    end_s: float = math.inf

    def share(self, time_s: FloatArray) -> FloatArray:
        rise, fall = (np.clip((time_s - at_s) / self.ramp_s, 0, 1) for at_s in (self.start_s, self.end_s))
        return rise - fall


@dataclass(frozen=True)
class Change:
    """Other weather: a squall, a rising sea or a turning one."""

    spell: Spell
    weather: Weather


@dataclass(frozen=True)
class Push:
    """A thruster, a vessel alongside or a weight, acting at a point of the unit."""

    spell: Spell
    force_N: Vector
    at_m: Vector


@dataclass(frozen=True)
class Events:
    """The rotor stands still during `stop`."""

    change: Change | None = None
    stop: Spell | None = None
    pushes: tuple[Push, ...] = ()
