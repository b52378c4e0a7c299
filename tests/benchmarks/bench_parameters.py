"""Does the watch see a loss of mooring stiffness, and keep quiet through a day's weather? Simulated.

python -m tests.benchmarks.bench_parameters quiet|loss PRESET FIRST_SEED SEEDS [dynamic]
python -m tests.benchmarks.bench_parameters openfast
"""

import math
import sys
import time
from pathlib import Path

import numpy as np

from estimation import channels
from estimation.series import Series
from estimation.twin.parameters.watch import ParameterWatch
from estimation.twin.subject import Subject
from storage.site import load_preset
from tests.estimation.twin.parameters.voyage import HOUR_S, a_day, sail, without

OC4 = Path(__file__).resolve().parents[3] / "shared" / "data" / "oc4"
LOSS_AT_H = 6


def watched(unit, blocks):
    """The advisories and the last outlook, with a wave sensor and without, and the speed of the slower."""
    watches = [ParameterWatch(Subject(unit.floater, unit.mooring)) for _ in range(2)]
    spent_s = span_s = 0.0
    for block in blocks:
        start_s = time.process_time()
        for row in range(0, len(block), 10):
            watches[0].update(block.rows(slice(row, row + 10)), block.time_s[row])
        spent_s += time.process_time() - start_s
        span_s += len(block) / 10
        watches[1].update(without(block, channels.WAVE_ELEVATION), block.time_s[-1])
    return [([c for c in w.take_conditions() if c.active], w.outlook()) for w in watches], span_s / spent_s


def report(kind, unit, seed, dynamic):
    """A loss comes at a later hour of the day's weather with each seed. Odd seeds pay out line instead."""
    if kind == "quiet":
        blocks = sail(unit, a_day(seed), 24, seed, dynamic=dynamic)
    else:
        weather = a_day(seed, from_h=5 * seed)
        blocks = sail(unit, weather, LOSS_AT_H + 4, seed, LOSS_AT_H, pay_out=bool(seed % 2), dynamic=dynamic)
    results, speed = watched(unit, blocks)
    zero_h = 0 if kind == "quiet" else LOSS_AT_H
    for sensor, (raised, outlook) in zip(("wave sensor", "motion alone"), results, strict=True):
        said = ", ".join(f"{c.tag} at {c.time_s / HOUR_S - zero_h:.2f} h" for c in raised) or "nothing"
        now = outlook.parameters[0]
        print(
            f"seed {seed}, {sensor}: {said}; stiffness {now.value:.0f} ± {now.sd:.0f} % of {now.baseline:.0f}"
        )
    print(f"    {speed:,.0f} times real time, in blocks of 1 s", flush=True)


def openfast():
    unit = load_preset("oc4-turbine")
    for path in sorted(OC4.glob("parked*")):
        table = np.genfromtxt(path, delimiter=",", names=True)
        columns = {
            name.replace("_deg", "_rad"): table[name] * (math.pi / 180 if name.endswith("_deg") else 1)
            for name in table.dtype.names
        }
        watch = ParameterWatch(Subject(unit.floater, unit.mooring))
        watch.update(Series(table["time_s"], columns), table["time_s"][-1])
        found = (p for p in watch.outlook().parameters if p.value is not None)
        print(path.name, "; ".join(f"{p.name} {p.value:.1f} ± {p.sd:.1f} {p.unit}" for p in found))


if __name__ == "__main__":
    if sys.argv[1] == "openfast":
        openfast()
    else:
        kind, preset, first, count, *rest = sys.argv[1:]
        for seed in range(int(first), int(first) + int(count)):
            report(kind, load_preset(preset), seed, "dynamic" in rest)
