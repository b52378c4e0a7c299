"""Accuracy and speed of the dynamic lines, beside MoorDyn's. Times are those of this process alone."""

import time
from itertools import product
from pathlib import Path

import numpy as np

from estimation import channels
from estimation.mooring.dynamic.lines import DynamicMooring, compile_kernels
from storage.site import load_preset
from tests.estimation.mooring.dynamic import cases
from tests.estimation.mooring.dynamic.moordyn_oracle import simulate

DATA = Path(__file__).resolve().parents[3] / "shared" / "data"
TIME_S = np.arange(801) / 10
SETTLED = TIME_S > 25
SEA = cases.waves([2.5, 1, 1.5, 0.02, 0.03, 0.02])


def least_time_s(work):
    times_s = []
    for _ in range(3):
        started_s = time.process_time()
        work()
        times_s.append(time.process_time() - started_s)
    return min(times_s)


def our_speed(mooring, time_s, block):
    lines, pose, rate = DynamicMooring(mooring), SEA(time_s), cases.rates(SEA, time_s)

    def work():
        lines.reset(0.0, pose[0])
        for start in range(0, len(time_s), block):
            rows = slice(start, start + block)
            lines.advance(time_s[rows], pose[rows], rate[rows])

    return time_s[-1] / least_time_s(work)


def moordyn_at_its_longest_step(mooring, segments, scheme, error_N):
    """Steps are tried from the longest down, in whole numbers per coupling so that none is cut short."""
    choices = {couplings * steps: couplings for couplings, steps in product((5, 7, 10), range(1, 12))}
    element_m = mooring.lines[0].length_m / segments
    for count, couplings in sorted(choices.items()):
        settings = (mooring, SEA, TIME_S, element_m, 0.1000001 / count, couplings, scheme)
        try:
            run = simulate(*settings)
        except RuntimeError:
            continue
        if error_N(run.tension_N) < 1e4:
            return (
                0.1 / count,
                error_N(run.tension_N),
                TIME_S[-1] / min(run.process_s, simulate(*settings).process_s),
            )
    raise RuntimeError(f"MoorDyn has no stable step with {segments} segments")


def race(mooring):
    fine = simulate(mooring, SEA, TIME_S, mooring.lines[0].length_m / 160, 0.001, 100).tension_N

    def error_N(tension_N):
        return cases.rms((tension_N - fine)[:, SETTLED].ravel())

    loads = cases.drive(mooring, SEA, TIME_S)
    our_error_N = error_N(np.array([loads[channels.tension(n)] for n in (1, 2, 3)]))
    speed = our_speed(mooring, TIME_S, len(TIME_S))
    print(
        f"OC4 against MoorDyn with 160 segments; tension sd up to {fine[:, SETTLED].std(axis=1).max():.0f} N"
    )
    print(f"  ours: RMS error {our_error_N:.0f} N, {speed:.0f} × real time")
    for segments, scheme in product((20, 30, 40, 50, 60), ("Euler", "RK2")):
        step_s, error, theirs = moordyn_at_its_longest_step(mooring, segments, scheme, error_N)
        print(
            f"  MoorDyn, {segments} segments, {scheme}, {1e3 * step_s:.1f} ms: RMS error {error:.0f} N, "
            f"{theirs:.0f} × real time; ours is {speed / theirs:.1f} times as fast"
        )


def live_cost(mooring):
    for rate_hz, block in ((10, 1), (100, 10)):
        speed = our_speed(mooring, np.arange(60 * rate_hz) / rate_hz, block)
        print(f"{rate_hz} Hz in ten calls a second: {speed:.0f} × real time")
    lines = DynamicMooring(mooring)
    print(f"reset: {1e3 * least_time_s(lambda: lines.reset(0.0, np.zeros(6))):.1f} ms")


def other_lines():
    for name, (mooring, motion) in cases.OTHER_LINES.items():
        ours = cases.drive(mooring, motion, TIME_S)["tension_1_N"][SETTLED]
        theirs = simulate(mooring, motion, TIME_S, 12.5, 0.001, 20).tension_N[0, SETTLED]
        print(
            f"{name}: sd {theirs.std() / 1e3:.0f} kN, RMS error {cases.rms(ours - theirs) / 1e3:.1f} kN, "
            f"peak {ours.max() / theirs.max() - 1:+.2%}"
        )


def records():
    for run in ("parked_hs5_tp11.8", "operating_u18_hs4.44_tp10.66", "failure_line2_u10_hs2.5_tp9.63"):
        record, loads = cases.openfast(DATA / "oc4" / f"{run}.csv.gz")
        rows = record.time_s > (401 if run.startswith("failure") else 30)
        errors = [cases.rms((loads[name] - record[name])[rows]) for name in map(channels.tension, (1, 2, 3))]
        print(f"{run}: RMS errors {np.round(np.array(errors) / 1e3, 1)} kN")
    for period_s in (1.25, 3.5):
        measured, ours = cases.tank_peaks_N(DATA / "chain" / "expData.dat.gz", period_s)
        print(f"tank, {period_s} s: peak {measured:.1f} N, ours {ours:.1f} N, {ours / measured - 1:+.1%}")


if __name__ == "__main__":
    compile_kernels()
    oc4 = load_preset("oc4-turbine").mooring
    race(oc4)
    live_cost(oc4)
    other_lines()
    if DATA.is_dir():
        records()
