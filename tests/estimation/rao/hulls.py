"""A made-up hull in Gaussian seas."""

import numpy as np
from scipy.signal import welch

from estimation.heave.outlook import HeaveCriteria
from estimation.rao.rao import Rao
from estimation.unit import Unit
from estimation.waves.jonswap import jonswap_m2_per_hz
from estimation.waves.spectrum import FREQUENCY_HZ, MeasuredWaves, Spectrum

SEA = Spectrum(FREQUENCY_HZ, jonswap_m2_per_hz(FREQUENCY_HZ, 4.0, 13.0, 2.0))


def semi(frequency_hz, natural_s=22.0):
    """A resonance, a cancellation just short of it, and a hump at wave periods."""
    x = frequency_hz * natural_s
    return np.abs((1 - (x / 1.1) ** 2 + 0.08j * x) / (1 - x**2 + 0.08j * x)) * np.exp(-((x / 2) ** 2))


def unit(method="pooled", **changes):
    fields = {"design_rao": Rao(FREQUENCY_HZ, semi(FREQUENCY_HZ)[None]), "rao_method": method} | changes
    return Unit("Rig", HeaveCriteria(1.0, 180.0), **fields)


def realise(sea, hull, seconds, random, rate_hz=1):
    """Heave, with a sensor's noise, and the elevation that caused it."""
    count = seconds * rate_hz
    frequency_hz = np.fft.rfftfreq(count, 1 / rate_hz)
    draws = random.normal(size=len(frequency_hz)) + 1j * random.normal(size=len(frequency_hz))
    waves = np.sqrt(sea.at(frequency_hz) * count * rate_hz / 4) * draws
    return np.fft.irfft(waves * hull(frequency_hz)) + random.normal(0, 0.02, count), np.fft.irfft(waves)


def radar(sea, end_s, random):
    """It looks at another patch of the sea, so its sampling noise is its own."""
    frequency_hz, density = welch(realise(sea, semi, 1200, random)[1], nperseg=128)
    return MeasuredWaves("radar", end_s, 1200.0, Spectrum(frequency_hz[4:41], density[4:41]))
