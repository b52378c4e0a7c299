"""Wells to test with, and solutions to check the frequency response against."""

from dataclasses import replace

import numpy as np

from estimation.well.friction import effective_speed_ratio, gradient_Pa_per_m
from estimation.well.transfer import pressure_per_heave_Pa_per_m
from estimation.well.well import Mud, Well, WellSection
from tests.estimation.heave.seas import gaussian_sea

BAR = 1e5
UNIFORM = Well((WellSection(4000, 0.2159, 0.127),), Mud(1500, 1.5e9, 0.03), 20 * BAR, 30 * BAR)
BINGHAM = replace(UNIFORM, mud=Mud(1500, 1.5e9, 0.03, 7.0))
STEPPED = replace(
    UNIFORM,
    sections=(
        WellSection(400, 0.48, 0.14),
        WellSection(2600, 0.2245, 0.127),
        WellSection(200, 0.2159, 0.165),
    ),
)


def sea_and_swing(well, duration_s, rate_hz=20, sd_m=0.5, period_s=11.0, seed=0):
    """Noiseless heave, and the swing that the frequency response gives for it."""
    time_s, heave_m = gaussian_sea(duration_s, rate_hz, period_s=period_s, seed=seed)
    frequency_hz = np.fft.rfftfreq(len(time_s), 1 / rate_hz)
    amplitudes = sd_m * np.fft.rfft(heave_m) * (frequency_hz < 2.5 / period_s)
    heave_m = np.fft.irfft(amplitudes)
    response = pressure_per_heave_Pa_per_m(well, frequency_hz, np.gradient(heave_m, time_s).std())
    return time_s, heave_m, np.fft.irfft(amplitudes * response)


def lumped_swing_Pa(well, time_s, heave_m, segment_m=100):
    """Steps a chain of volumes and mud plugs through time, with the mud's true friction taken implicitly."""
    parts = [s for s in well.sections[::-1] for _ in range(round(s.length_m / segment_m))]
    area, pipe = (np.array([getattr(s, name) for s in parts]) for name in ("annulus_area_m2", "pipe_area_m2"))
    gap = np.array([s.gap_m for s in parts])
    volume, displaced = segment_m * (area + np.r_[0, area[:-1]]) / 2, np.diff(pipe, prepend=0)
    step_s, mud = time_s[1] - time_s[0], well.mud
    pressure, flow, swing = np.zeros(len(parts) + 1), np.zeros(len(parts)), []
    for speed in -np.gradient(heave_m, step_s):
        pressure[:-1] += (
            step_s * mud.bulk_modulus_Pa / volume * (displaced * speed - np.diff(flow, prepend=0))
        )
        clinging = well.clinging_constant * speed
        free = flow / area + clinging - step_s / mud.density_kg_per_m3 * np.diff(pressure) / segment_m
        size = np.abs(flow / area + clinging) + 1e-6
        drag = gradient_Pa_per_m(mud, gap, size) / size
        flow = area * (free / (1 + step_s * drag / mud.density_kg_per_m3) - clinging)
        swing.append(pressure[0])
    return np.array(swing)


def steady_pressure_Pa(well, speed_mps):
    """The surge at the bit from lowering the string at a steady speed above zero."""
    total_Pa = 0.0
    for section in well.sections:
        effective_mps = np.array(speed_mps * effective_speed_ratio(section, well.clinging_constant))
        total_Pa += section.length_m * float(gradient_Pa_per_m(well.mud, section.gap_m, effective_mps))
    return total_Pa
