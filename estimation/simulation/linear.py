"""A floater linearised about its place at rest: the model that estimators may hold of it."""

import math
from dataclasses import dataclass

import numpy as np

from estimation.mooring.layout import SEA_WATER_KG_PER_M3
from estimation.series import ComplexArray, FloatArray
from estimation.simulation.floater import Floater
from estimation.simulation.radiation import Radiation
from estimation.simulation.wave_loads import WaveLoads
from estimation.simulation.weather import WaveTrain

_ROUNDS = 6


@dataclass(frozen=True, eq=False)
class LinearFloater:
    """mass·a + memory + damping·v + stiffness·x = load. `mass` includes the added mass at infinite frequency.

    `drag_Ns_per_m`, (points, 3), is the part of `damping` that stands for quadratic drag.
    """

    floater: Floater
    mass: FloatArray
    damping: FloatArray
    stiffness: FloatArray
    drag_Ns_per_m: FloatArray

    @property
    def radiation(self) -> Radiation:
        return self.floater.radiation

    def impedance(self, omega_radps: FloatArray) -> ComplexArray:
        """Load per unit of motion, as (frequencies, modes, modes)."""
        s = 1j * omega_radps[:, None, None]
        damping = self.damping + self.radiation.impedance(omega_radps)
        return np.asarray(s**2 * self.mass + s * damping + self.stiffness, dtype=complex)

    def response(self, omega_radps: FloatArray, towards_rad: float) -> ComplexArray:
        """Each mode's motion per metre of wave, as (frequencies, modes). The water's drag counts too."""
        loads, towards = WaveLoads(self.floater), np.full(len(omega_radps), towards_rad)
        dragged = np.einsum(
            "pk,pkj,pkf->fj",
            self.drag_Ns_per_m,
            self.floater.drag.lever,
            loads.water_mps(omega_radps, towards),
        )
        force = loads.per_metre(omega_radps, towards)[:-3].T + dragged
        return np.linalg.solve(self.impedance(omega_radps), force[..., None])[..., 0].astype(complex)


def linearise(floater: Floater, mooring_stiffness: FloatArray, sea: WaveTrain) -> LinearFloater:
    """Drag ½ρ·CdA·|v|·v becomes ½ρ·CdA·√(8/π)·σ·v, with σ that of the flow past each point in this sea."""
    stiffness, lever = floater.stiffness.copy(), floater.drag.lever
    stiffness[:6, :6] += mooring_stiffness
    mass = floater.mass + floater.radiation.added_mass
    hz, density = sea.spectrum.frequency_hz, sea.spectrum.density_m2_per_hz
    omega = math.tau * hz
    water = WaveLoads(floater).water_mps(omega, np.full(len(hz), sea.towards_rad))

    def damped_by(flow: ComplexArray) -> LinearFloater:
        variance = np.trapezoid(np.abs(flow) ** 2 * density, hz)
        variance[:, :2] = variance[:, :2].sum(axis=1, keepdims=True)
        drag = SEA_WATER_KG_PER_M3 / 2 * floater.drag.area_m2 * np.sqrt(8 / math.pi * variance)
        damping = floater.damping + np.einsum("pk,pki,pkj->ij", drag, lever, lever)
        return LinearFloater(floater, mass, damping, stiffness, drag)

    linear = damped_by(water)
    for _ in range(_ROUNDS):
        linear = damped_by(water - 1j * omega * (lever @ linear.response(omega, sea.towards_rad).T))
    return linear
