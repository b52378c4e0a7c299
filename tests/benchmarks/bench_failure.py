"""How soon a broken line is named, what is mistaken for one, and what watching costs. All simulated.

Arguments choose among breaks, upsets, steady and speed; with none, all are run.
"""

import math
import sys
import time
from collections import Counter, defaultdict
from dataclasses import replace

import numpy as np

from estimation.quality import Quality
from tests.estimation.mooring.failure.trials import (
    EVENT_S,
    RIG,
    ROTOR,
    SEAS,
    TURBINE,
    WIND,
    Sensors,
    detector,
    shifted,
    simulate,
    unit,
    upsets,
    weather,
)

SENSORS = {
    "1 Hz": Sensors(10),
    "1 Hz, bare": Sensors(10, WIND + ROTOR),
    "1 Hz, wandering": Sensors(10, wander_m=0.5),
}


def watch(name, merged):
    """What is found, and whether the status had warned before the event that a break might be missed."""
    watcher, split = detector(name), int(merged.motion.time_s.searchsorted(EVENT_S))
    early = watcher.update(merged.rows(slice(split)))
    warned = watcher.status().quality is not Quality.GOOD
    late = watcher.update(merged.rows(slice(split, None)))
    return early + [replace(f, row=f.row + split) for f in late], warned


def breaks(name, headings):
    count = len(unit(name).mooring.lines)
    for number, sea in enumerate(SEAS):
        delays, dating, outcomes = defaultdict(list), defaultdict(list), defaultdict(Counter)
        by_line = Counter()
        for case in range(count * headings):
            seed, line = 1000 * number + case, case % count
            towards_rad = math.tau * (case // count + 0.3) / headings
            truth = simulate(name, seed, EVENT_S + 200, weather(sea, towards_rad), broken=(line, EVENT_S))
            for label, sensors in SENSORS.items():
                found, warned = watch(name, sensors.measure(truth, seed))
                right = [f for f in found if f.line == line and truth.time_s[f.row] > EVENT_S]
                delays[label] += [truth.time_s[f.row] - EVENT_S for f in right]
                outcomes[label].update(wrong=len(found) - len(right), missed=not found)
                outcomes[label].update(warned=warned, unwarned=not (found or warned))
                in_time = any(truth.time_s[f.row] <= EVENT_S + 30 for f in right)
                outcomes[label].update(surprise=not (in_time or warned))
                dating[label] += [abs(f.broke_s - EVENT_S) for f in right]
                if label == "1 Hz":
                    by_line[line + 1] += in_time
        for label, counts in outcomes.items():
            times = np.array(delays[label] or [np.nan])
            print(
                f"{name} | {sea} | {label} | of {count * headings}: named {len(delays[label])}, "
                f"within 30 s {(times <= 30).sum()}, within 70 s {(times <= 70).sum()}, "
                f"median {np.median(times):.0f} s, dated within {max(dating[label], default=np.nan):.0f} s, "
                f"worst {times.max():.0f} s, wrong {counts['wrong']}, missed {counts['missed']}, "
                f"warned beforehand {counts['warned']}, missed with no warning {counts['unwarned']}, "
                f"late or missed with no warning {counts['surprise']}"
            )
        print(f"{name} | {sea} | 1 Hz | within 30 s by line, of {headings}: {dict(by_line)}", flush=True)


def false_alarms(name, repeats):
    alarms, random = defaultdict(Counter), np.random.default_rng(7)
    for seed in range(5000, 5000 + repeats):
        for label, before, events, error in upsets(name, random):
            truth = simulate(name, seed, EVENT_S + 250, before, events)
            if error:
                truth = shifted(truth, *error)
            for kind, sensors in SENSORS.items():
                alarms[label][kind] += bool(detector(name).update(sensors.measure(truth, seed)))
    for label, counts in alarms.items():
        print(f"{name} | {label} | runs with a false alarm, of {repeats}: {dict(counts)}")


def steady(name, hours):
    alarms = Counter()
    for hour in range(hours):
        seed = 9000 + hour
        truth = simulate(name, seed, 3600, weather(list(SEAS)[hour % 3], 2.4 * hour))
        for kind, sensors in SENSORS.items():
            alarms[kind] += len(detector(name).update(sensors.measure(truth, seed)))
    print(f"{name} | false alarms in {hours} h of steady weather: {dict(alarms)}")


def speed(name):
    merged = Sensors().measure(simulate(name, 0, 1800, weather("Hs 4 m", 0.0)), 0)
    for rows in (6000, 2):
        watcher, start = detector(name), time.process_time()
        for first in range(0, 18000, rows):
            watcher.update(merged.rows(slice(first, first + rows)))
        print(f"{name} | blocks of {rows}: {(time.process_time() - start) / 18000 * 1e6:.0f} µs a row")


def main():
    parts = {
        "breaks": lambda name: breaks(name, 8 if name == TURBINE else 4),
        "upsets": lambda name: false_alarms(name, 6),
        "steady": lambda name: steady(name, 3),
        "speed": speed,
    }
    for part in sys.argv[1:] or parts:
        for name in (TURBINE, RIG):
            parts[part](name)


if __name__ == "__main__":
    main()
