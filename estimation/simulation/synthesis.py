"""Periodic records from Fourier amplitudes."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.fft import ifft, irfft, next_fast_len, rfft

from estimation.series import ComplexArray, FloatArray

_HIGHEST_HZ = 0.6
_SHORTEST_S = 600.0


@dataclass(frozen=True)
class Synthesis:
    """Makes `count` samples, `step_s` apart, of records that repeat after `length` samples."""

    count: int
    step_s: float
    length: int

    @classmethod
    def covering(cls, count: int, step_s: float) -> "Synthesis":
        """Long enough to hold slow gusts and wave groups, however few samples are wanted."""
        return cls(count, step_s, next_fast_len(max(count, round(_SHORTEST_S / step_s)), real=True))

    @cached_property
    def frequency_hz(self) -> FloatArray:
        """The harmonics from the first, which is also their spacing."""
        spacing_hz = 1 / (self.length * self.step_s)
        return spacing_hz * np.arange(1.0, min(_HIGHEST_HZ / spacing_hz, self.length / 2))

    def random(self, density: FloatArray, random: np.random.Generator) -> ComplexArray:
        """Amplitudes √(2·S·Δf) with random phases, from one-sided densities per hertz."""
        phases = np.exp(1j * random.uniform(0, math.tau, density.shape))
        amplitudes: ComplexArray = np.sqrt(2 * density * self.frequency_hz[0]) * phases
        return amplitudes

    def amplitudes(self, record: FloatArray) -> ComplexArray:
        """Of a record of at most `length` samples, which is zero after its end."""
        amplitudes: ComplexArray = rfft(record, self.length)[1 : len(self.frequency_hz) + 1] * 2 / self.length
        return amplitudes

    def record(self, amplitudes: ComplexArray) -> FloatArray:
        """Re Σ a·e^{iωt}, along the last axis."""
        record: FloatArray = irfft(self._spectrum(amplitudes) / 2, self.length)[..., : self.count]
        return record

    def squared_envelope(self, amplitudes: ComplexArray) -> FloatArray:
        """|Σ a·e^{iωt}|²."""
        analytic = ifft(self._spectrum(amplitudes), self.length)[..., : self.count]
        squared: FloatArray = analytic.real**2 + analytic.imag**2
        return squared

    def _spectrum(self, amplitudes: ComplexArray) -> ComplexArray:
        return np.insert(amplitudes * self.length, 0, 0, axis=-1)
