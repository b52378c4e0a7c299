"""The radiation fit's errors and cost, for the presets and for any files named as arguments."""

import sys
import time
from pathlib import Path

import numpy as np

import storage.presets
from estimation.simulation.radiation import fit_radiation
from storage.hydrodynamic_files import read_hydrodynamics


def timed(function, argument):
    times_s = []
    for _ in range(3):
        start_s = time.process_time()
        result = function(argument)
        times_s.append(time.process_time() - start_s)
    return result, 1000 * min(times_s)


def report(path):
    hull, read_ms = timed(read_hydrodynamics, path)
    fit, fit_ms = timed(fit_radiation, hull)
    omega = hull.omega_radps[:, None]
    # Surge, heave and pitch.
    mass, damping, fitted = (
        matrices.diagonal(axis1=1, axis2=2)[:, 0:5:2]
        for matrices in (hull.added_mass, hull.damping, fit.impedance(hull.omega_radps))
    )
    memory = damping + 1j * omega * (mass - fit.added_mass.diagonal()[0:5:2])
    error, waves = fitted - memory, (hull.omega_radps >= 0.2) & (hull.omega_radps <= 2.2)
    in_waves = np.abs(error[waves]).max(axis=0) / np.abs(memory[waves]).max(axis=0)
    is_slow = (hull.omega_radps >= 0.02) & (hull.omega_radps <= max(0.21, hull.omega_radps[0]))
    slow_error = (error / omega / mass)[is_slow]
    slow_mass, slow_damping = np.abs(slow_error.imag).max(), np.abs(slow_error.real).max() / 2
    surge = fit.impedance(np.array([2 * np.pi / 100]))[0, 0, 0].real / (4 * np.pi / 100 * mass[0, 0])
    print(
        f"| {path.name} | {len(omega)} | {len(fit.poles)} | {fit.misfit:.2f} "
        f"| {' / '.join(f'{100 * share:.1f}' for share in in_waves)} | {100 * slow_mass:.1f} "
        f"| {100 * slow_damping:.2f} | {100 * surge:.2f} | {read_ms:.0f} | {fit_ms:.0f} |"
    )


if __name__ == "__main__":
    print(
        "| File | Frequencies | Poles | Misfit | K, % | Slow mass, % | Slow damping, % | Surge, % "
        "| Read, ms | Fit, ms |"
    )
    for path in [*map(Path, sys.argv[1:]), *sorted(Path(storage.presets.__file__).parent.glob("*.nc"))]:
        report(path)
