"""The presets' heave RAOs against other programs' results, and the time that reading them takes."""

import math
import timeit
from pathlib import Path

import numpy as np

from estimation.waves.jonswap import jonswap_m2_per_hz
from estimation.waves.spectrum import FREQUENCY_HZ, Spectrum
from storage.motion_log import MotionLogSource
from storage.rao_files import read_rao

PRESETS = Path(__file__).parents[2] / "storage" / "presets"
DATA = Path(__file__).parents[3] / "shared" / "data"


def significant_heave_m(rao, heading_deg, waves):
    row = np.argmin(np.abs(rao.heading_rad - math.radians(heading_deg)))
    gain = rao.amplitudes_at(waves.frequency_hz)[row]
    return Spectrum(waves.frequency_hz, gain**2 * waves.density_m2_per_hz).significant_height_m


def against_wamit(heading_deg, tp_s):
    """Our significant heave over that of the Marine Systems Simulator's rig."""
    waves = Spectrum(FREQUENCY_HZ, jonswap_m2_per_hz(FREQUENCY_HZ, 1.0, tp_s, 3.3))
    raos = (read_rao(PRESETS / "drilling-semi-rao.csv"), read_rao(DATA / "rao" / "semisub-mss.4"))
    ours, theirs = (significant_heave_m(rao, heading_deg, waves) for rao in raos)
    return ours / theirs


def against_openfast(path):
    """Our significant heave in a run's own waves over OpenFAST's."""
    values = [reading.values for reading in MotionLogSource(path, "run")]
    elevation_m, heave_m = (np.array([v[name] for v in values]) for name in ("wave_elevation_m", "heave_m"))
    density = 0.2 * np.abs(np.fft.rfft(elevation_m)) ** 2 / len(elevation_m)
    waves = Spectrum(np.fft.rfftfreq(len(elevation_m), 0.1)[1:], density[1:])
    return significant_heave_m(read_rao(PRESETS / "oc4-turbine-rao.csv"), 0, waves) / (4 * heave_m.std())


def main():
    for path in sorted(PRESETS.glob("*-rao.csv")):
        best_s = min(timeit.repeat(lambda path=path: read_rao(path), number=1, repeat=20))
        print(
            f"{path.name}: peak {read_rao(path).amplitude_m_per_m.max():.2f}, read in {1e3 * best_s:.0f} ms"
        )
    if DATA.is_dir():
        for heading_deg in (0, 90):
            ratios = (f"{tp_s} s {against_wamit(heading_deg, tp_s):.2f}" for tp_s in (8, 10, 12, 14))
            print(f"drilling-semi over WAMIT at {heading_deg}°, by peak period:", ", ".join(ratios))
        for path in sorted((DATA / "oc4").glob("parked_*")):
            print(f"oc4-turbine over OpenFAST, {path.name}: {against_openfast(path):.2f}")


if __name__ == "__main__":
    main()
