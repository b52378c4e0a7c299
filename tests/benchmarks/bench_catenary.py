"""The catenary's speed, its agreement with MoorPy, and what it misses of OpenFAST's line dynamics."""

import timeit
import warnings
from pathlib import Path

import numpy as np

from estimation import channels
from estimation.mooring.quasi_static import QuasiStaticMooring
from estimation.series import Series
from storage.site import load_preset, preset_names
from tests.estimation.mooring import moorpy_oracle
from tests.reference_runs import read_run

RECORDS = Path(__file__).resolve().parents[3] / "shared" / "data" / "oc4"


def random_poses(count):
    rows = np.random.default_rng(0).normal(0, [6, 6, 1.5, 0.04, 0.04, 0.04], (count, 6))
    return Series(np.arange(count, dtype=float), dict(zip(channels.POSE, rows.T, strict=True)))


def best_s(call, argument):
    return min(timeit.repeat(lambda: call(argument), number=1, repeat=9))


def speed(name):
    mooring = load_preset(name).mooring
    model, block = QuasiStaticMooring(mooring), random_poses(10_000)
    rows = [block.rows(slice(n, n + 1)) for n in range(50)]
    print(
        f"{name}: construction {1e3 * best_s(QuasiStaticMooring, mooring):.0f} ms, "
        f"one row {1e6 * np.mean([best_s(model.loads, row) for row in rows]):.0f} µs, "
        f"a row in a block {1e6 * best_s(model.loads, block) / len(block):.1f} µs"
    )


def agreement(name):
    mooring, pose = load_preset(name).mooring, random_poses(10)
    loads = QuasiStaticMooring(mooring).loads(pose)
    worst = 0.0
    for row in range(len(pose)):
        with warnings.catch_warnings(action="ignore"):
            expected = moorpy_oracle.loads(mooring, np.array([pose[key][row] for key in channels.POSE]))
        errors = [abs(loads[key][row] / value - 1) for key, value in expected.items() if "tension" in key]
        worst = max(worst, *errors)
    print(f"{name}: tensions within {100 * worst:.2g} % of MoorPy over {len(pose)} poses")


def dynamics_missed(path):
    record = read_run(path)
    loads = QuasiStaticMooring(load_preset("oc4-turbine").mooring).loads(record)
    ours, theirs = loads["tension_2_N"], record["tension_2_N"]
    print(
        f"{path.name}: line 2 mean {ours.mean() / theirs.mean() - 1:+.1%}, "
        f"sd {ours.std() / theirs.std() - 1:+.0%}, peak {ours.max() / theirs.max() - 1:+.1%}, "
        f"rms error {np.sqrt(np.mean((ours - theirs) ** 2)) / 1e3:.0f} kN"
    )


if __name__ == "__main__":
    for preset in preset_names():
        speed(preset)
        agreement(preset)
    for run in sorted([*RECORDS.glob("parked_*"), *RECORDS.glob("operating_*")]):
        dynamics_missed(run)
