"""What a simulated unit is put through. Directions are towards, counted from +x towards +y."""

import math
from dataclasses import dataclass, field

import numpy as np

from estimation.series import FloatArray, Vector
from estimation.simulation.wind import SHEAR_EXPONENT
from estimation.waves.jonswap import jonswap_m2_per_hz
from estimation.waves.spectrum import FREQUENCY_HZ, Spectrum


@dataclass(frozen=True)
class WaveTrain:
    """Spread as cosⁿ about its direction. With no exponent it is long-crested."""

    spectrum: Spectrum
    towards_rad: float = 0.0
    spreading_exponent: float | None = None


@dataclass(frozen=True)
class RegularWave:
    height_m: float
    period_s: float
    towards_rad: float = 0.0


@dataclass(frozen=True)
class Weather:
    """`wind_mps` is the mean at `Floater.wind_height_m`."""

    waves: tuple[WaveTrain, ...] | RegularWave = ()
    wind_mps: float = 0.0
    wind_towards_rad: float = 0.0
    current_mps: float = 0.0
    current_towards_rad: float = 0.0
    shear_exponent: float = SHEAR_EXPONENT


def jonswap_sea(
    hs_m: float,
    tp_s: float,
    towards_rad: float = 0.0,
    spreading_exponent: float | None = None,
    gamma: float = 3.3,
) -> tuple[WaveTrain]:
    spectrum = Spectrum(FREQUENCY_HZ, jonswap_m2_per_hz(FREQUENCY_HZ, hs_m, tp_s, gamma))
    return (WaveTrain(spectrum, towards_rad, spreading_exponent),)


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
    """A turbine is tripped between the two times of `stop_s`. `breaks_s` is keyed by line, from 0.

    What began before the run, at minus infinity, is part of the balance that the run starts from.
    """

    change: Change | None = None
    stop_s: tuple[float, float] = (math.inf, math.inf)
    breaks_s: dict[int, float] = field(default_factory=dict)
    pushes: tuple[Push, ...] = ()
