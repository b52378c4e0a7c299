"""The default twin's accuracy, false alarms and speed. All simulated; name the parts to run, or run all."""

import math
import sys
import time
from pathlib import Path

import numpy as np

from estimation.quality import Quality
from estimation.simulation.weather import Change, Events, Spell, Weather, jonswap_sea
from estimation.twin.bonfanti.sensors import FULL, IMU, IMU_DGPS, MRU
from tests.estimation.twin import voyages
from tests.estimation.twin.voyages import (
    ACCELERATIONS,
    POSE,
    last,
    scores,
    sensed,
    simulated,
    subject_of,
    watched,
)
from tests.reference_runs import read_run

OC4 = Path(__file__).resolve().parents[3] / "shared" / "data" / "oc4"


def show(label, preset, truth, motion):
    estimates, outlooks = watched(motion, subject_of(preset))
    correlation, fits, errors = scores(truth, estimates)
    sea = last(outlooks).sea
    degraded = np.mean([each.report.status.quality is Quality.DEGRADED for each in outlooks.values()])
    print(
        f"{label:44} correlation {correlation:.4f} fits {fits.round(3)} error/sd {errors.round(1)} "
        f"Hs {sea.hs_m:.2f}±{sea.hs_sd_m:.2f} Tp {sea.tp_s:.1f}±{sea.tp_sd_s:.1f} degraded {degraded:.0%}"
    )


def openfast():
    for path in sorted(path for kind in ("parked", "operating", "regular") for path in OC4.glob(f"{kind}*")):
        truth = read_run(path)
        for label, noise in (("pose", POSE), ("accelerations", ACCELERATIONS)):
            show(f"{path.name.removesuffix('.csv.gz')} {label}", "oc4-turbine", truth, sensed(truth, noise))


def presets():
    for preset, hs_m, tp_s, wind_mps in (
        ("oc4-turbine", 3.5, 10, 12),
        ("oc4-hybrid", 3.5, 10, 12),
        ("windmoor-turbine", 3.5, 10, 12),
        ("drilling-semi", 3.5, 10, 12),
        ("iswec", 1.5, 6, 5),
    ):
        truth = simulated(preset, Weather(jonswap_sea(hs_m, tp_s, math.radians(35), 6), wind_mps), 1200)
        for label, noise in (("pose", POSE), ("accelerations", ACCELERATIONS)):
            show(f"{preset} {label}", preset, truth, sensed(truth, noise))


def feeds():
    truth = simulated("oc4-turbine", Weather(jonswap_sea(3.5, 10, math.radians(35), 6), 12), 1200)
    pose = sensed(truth, POSE)
    for label, motion in (
        ("MRU with 1 Hz GNSS", voyages.held(pose, voyages.GNSS, 10)),
        ("MRU", sensed(truth, voyages.MRU)),
        ("heave", sensed(truth, voyages.HEAVE)),
        ("2 Hz log", pose.rows(slice(None, None, 5))),
        ("1 Hz log", pose.rows(slice(None, None, 10))),
    ):
        show(label, "oc4-turbine", truth, motion)


def iswec():
    """Bonfanti's four tuning seas, with Tp = Te / 0.9, and the paper's sensor sets."""
    seas = ((0.75, 4.0), (1.25, 5.0), (1.75, 5.85), (2.25, 6.75))
    truths = [simulated("iswec", Weather(jonswap_sea(hs_m, te_s / 0.9)), 900) for hs_m, te_s in seas]
    for sensors in (FULL, MRU, IMU_DGPS, IMU):
        fits = [scores(t, watched(sensed(t, sensors.noise), subject_of("iswec"))[0])[1] for t in truths]
        print(f"{sensors.name:12} mean fits {np.mean(fits, 0).round(3)} worst {np.min(fits, 0).round(3)}")


def weather():
    """Six hours in which a sea from ahead gives way to a gale on the beam, and returns."""
    gale = Change(
        Spell(3600, 5400, 12600), Weather(jonswap_sea(7, 12, math.radians(80), 4), 22, math.radians(30))
    )
    for preset in ("oc4-turbine", "drilling-semi"):
        truth = simulated(preset, Weather(jonswap_sea(2, 8.5, 0.0, 6), 8), 21600, 11, Events(gale))
        for label, noise in (("pose", POSE), ("accelerations", ACCELERATIONS), ("MRU", voyages.MRU)):
            show(f"{preset} {label}", preset, truth, sensed(truth, noise))


def speed():
    truth = simulated("oc4-turbine", Weather(jonswap_sea(3.5, 10, 0.6, 6), 12), 7200)
    for label, noise in (("pose", POSE), ("accelerations", ACCELERATIONS)):
        for blocks, rows, count in (("10 min", 6000, len(truth)), ("0.1 s", 1, 18000)):
            motion = sensed(truth.rows(slice(count)), noise)
            whole, monitor = voyages.merged(motion), voyages.monitor_of()
            parts = [whole.rows(slice(first, first + rows)) for first in range(0, count, rows)]
            start_s = time.process_time()
            for part in parts:
                monitor.update(part, part.arrived_s[-1])
                monitor.outlook(part.arrived_s[-1])
            ratio = motion.time_s[-1] / (time.process_time() - start_s)
            print(f"{label}, in blocks of {blocks}: {ratio:.0f} times real time")


if __name__ == "__main__":
    for part in (openfast, presets, feeds, iswec, weather, speed):
        if part.__name__ in sys.argv or len(sys.argv) == 1:
            print(f"# {part.__name__}")
            part()
