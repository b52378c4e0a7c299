"""Yung's filter bank: its speed beside filterpy's, and its accuracy on OpenFAST's runs and on other hulls."""

import time
from pathlib import Path

import numpy as np

from estimation import channels
from estimation.simulation.weather import Weather, jonswap_sea
from estimation.twin.settings import BANK_SEAS
from estimation.twin.training import simulated_run, training_run
from estimation.twin.yung.bank import FilterBank
from estimation.twin.yung.estimator import filters_of
from estimation.twin.yung.method import METHOD
from estimation.twin.yung.offsets import MOTIONS
from estimation.validation.scoring import correlation, fit
from storage.site import load_preset
from tests.estimation.twin.yung import trial
from tests.reference_runs import read_run

RECORDS = Path(__file__).resolve().parents[3] / "shared" / "data" / "oc4"
HELD_OUT = ("parked_hs2.5", "parked_hs3.5", "parked_hs4.5", "regular", "operating_u8", "operating_u18")
OTHERS = ("drilling-semi", "iswec", "oc4-hybrid", "windmoor-turbine")
LEAST_RATIO = 20


def trained(subject, seas):
    runs = [training_run(subject, sea, number) for number, sea in enumerate(seas)]
    began_s = time.process_time()
    model = METHOD.train(subject, runs)
    return model, time.process_time() - began_s


def record(name):
    return read_run(next(RECORDS.glob(f"{name}*")))


def speed(model):
    """The ratio of the quickest of five rounds each. Ours also works out every output and its deviation."""
    rows = trial.sensed(trial.run((3.5, 10.68), 3, 600))
    readings = np.column_stack([rows[name] for name in MOTIONS])
    variances = np.array([trial.NOISE[name] ** 2 for name in MOTIONS])
    filters, ours_s, theirs_s = filters_of(model), [], []
    for _ in range(5):
        ours, theirs = FilterBank(filters, 1.0, 0.0), trial.filterpy_bank(filters, variances)
        began_s = time.process_time()
        ours.update(readings, np.tile(variances, (len(rows), 1)))
        ours_s.append((time.process_time() - began_s) / len(rows))
        began_s = time.process_time()
        for reading in readings[:500]:
            theirs.predict()
            theirs.update(reading)
        theirs_s.append((time.process_time() - began_s) / 500)
    ratio = min(theirs_s) / min(ours_s)
    print("{} filters of {} states:".format(*filters.process.shape), end=" ")
    print(
        f"{1e6 * min(ours_s):.1f} µs a step, filterpy {1e6 * min(theirs_s):.0f} µs: {ratio:.0f} times as fast"
    )
    estimator, calls_s = METHOD.start(trial.subject(), model), []
    for row in range(1000):
        began_s = time.perf_counter()
        estimator.update(rows.rows(slice(row, row + 1)))
        calls_s.append(time.perf_counter() - began_s)
    print(f"The whole estimator, a row at a time: {1e6 * np.median(calls_s):.0f} µs a call")
    return ratio


def show(label, subject, model, truth, rows):
    estimator = METHOD.start(subject, model)
    truth, ours = trial.scored(estimator, rows, truth)
    names = (channels.WAVE_ELEVATION, *channels.MOORING_TOTALS)
    cells = [f"{correlation(truth[n], ours[n]):.3f}" for n in names]
    cells += [f"{fit(truth[n], ours[n]):.2f}" for n in channels.EXCITATION]
    errors = [(truth[n] - ours[n]) / ours[channels.deviation(n)] for n in (*names, *channels.EXCITATION)]
    inside = [100 * np.mean(np.abs(error) < 1.96) for error in errors if np.isfinite(error).all()]
    cells += [f"{min(inside):.0f} to {max(inside):.0f}", estimator.report().status.quality]
    print(f"| {label} | {' | '.join(cells)} |", flush=True)


def main():
    oc4 = trial.subject()
    model, training_s = trained(oc4, BANK_SEAS)
    print(f"Identified in {training_s:.1f} s: {sum(array.nbytes for array in model.values()) / 1e3:.0f} kB")
    ratio = speed(model)
    print(
        "| Run | Elevation | Mooring Fx | Fz | My | Excitation Fx | Fz | My | In the 95 % band, % | Status |"
    )
    if RECORDS.is_dir():
        for name in HELD_OUT:
            truth = record(name)
            show(name, oc4, model, truth, trial.sensed(truth))
        truth = record("parked_hs3.5")
        rows = trial.sensed(truth)
        slow = {name: trial.at_1_hz(rows[name]) for name in (channels.SURGE, channels.SWAY)}
        show("parked_hs3.5, position at 1 Hz", oc4, model, truth, trial.changed(rows, **slow))
        show("parked_hs3.5, no position", oc4, model, truth, trial.changed(rows, **dict.fromkeys(slow)))
    for preset in OTHERS:
        subject, seas = trial.subject(preset), load_preset(preset).twin.training_seas
        unseen = np.mean(seas[1:3], axis=0)
        truth = simulated_run(subject, Weather(jonswap_sea(*unseen)), 5, 900)
        show(preset, subject, trained(subject, seas)[0], truth, trial.sensed(truth))
    if ratio < LEAST_RATIO:
        raise SystemExit(f"The bank is under {LEAST_RATIO} times as fast as filterpy's.")


if __name__ == "__main__":
    main()
