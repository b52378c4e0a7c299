"""Bonfanti's two methods, trained on our simulator alone, on the OpenFAST runs of OC4 in ../shared/data."""

import time
from pathlib import Path

import numpy as np

from estimation import channels
from estimation.series import Series
from estimation.twin.bonfanti import FILTER, NETWORK
from estimation.twin.bonfanti.sensors import SETS
from estimation.twin.method import ESTIMATES, STEP_S
from estimation.twin.settings import BANK_SEAS
from estimation.twin.subject import Subject
from estimation.twin.training import training_run, with_noise
from estimation.validation.scoring import correlation, estimated, fit, scored_rows
from storage.site import load_preset

FOLDER = Path(__file__).resolve().parents[3] / "shared" / "data" / "oc4"
RECORDS = {
    "parked": ("parked_hs2.5_tp9.63", "parked_hs3.5_tp10.68", "parked_hs4.5_tp11.47"),
    "operating": ("operating_u8_hs2.1_tp9.74", "operating_u18_hs4.44_tp10.66"),
}
SENSORS = ("pose and accelerations", "pose", "heave and pitch")


def record(name):
    table = np.genfromtxt(FOLDER / f"{name}.csv.gz", delimiter=",", names=True)
    columns = {n: table[n] for n in table.dtype.names}
    return Series(table["time_s"], columns | {channels.PITCH: np.radians(table["pitch_deg"])})


def scores(estimator, truth, sensors):
    """The elevation's correlation, the loads' fits, and the errors over the stated deviations."""
    rows, sensed = scored_rows(truth, 120), with_noise(truth, sensors.noise, np.random.default_rng(0))
    estimates = estimated(estimator, sensed).rows(rows)
    truth = truth.rows(rows)
    errors = [np.std((truth[n] - estimates[n]) / estimates[channels.deviation(n)]) for n in ESTIMATES]
    loads = [fit(truth[n], estimates[n]) for n in channels.EXCITATION]
    return correlation(truth[ESTIMATES[0]], estimates[ESTIMATES[0]]), *loads, min(errors), max(errors)


def main():
    unit = load_preset("oc4-turbine")
    subject = Subject(unit.floater, unit.mooring)
    runs = [training_run(subject, sea, number) for number, sea in enumerate(BANK_SEAS)]
    records = {state: [record(name) for name in names] for state, names in RECORDS.items()}
    print("elevation's correlation; fit in surge, heave, pitch; least and greatest error over deviation")
    for name, method in (("filter", FILTER), ("network", NETWORK)):
        began_s = time.process_time()
        model = method.train(subject, runs)
        trained_s, steps = time.process_time(), 0
        for sensors in (each for each in SETS if each.name in SENSORS):
            for state, truths in records.items():
                means = np.mean([scores(method.start(subject, model), t, sensors) for t in truths], axis=0)
                steps += sum(map(len, truths))
                print(f"{name:8}{sensors.name:24}{state:10}", *(f"{each:6.3f}" for each in means), flush=True)
        size_kB = sum(each.nbytes for each in model.values()) / 1e3
        print(
            f"{name}: trained in {trained_s - began_s:.1f} s, {size_kB:.0f} kB, "
            f"{steps * STEP_S / (time.process_time() - trained_s):.0f} times real time"
        )


if __name__ == "__main__":
    main()
