"""From the command to a live window, and to the first decision on it. The first run of each is not counted.

The site of `run` has one turbine, whose history holds the last 20 minutes. It needs a screen, such as Xvfb's.
"""

import os
import pickle
import subprocess
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from tests.benchmarks import turbines
from tests.benchmarks.bench_live import module, schedule
from tests.benchmarks.turbines import conclude, verdict

_ROUNDS, _LONGEST_S = 3, 60


def start_s(folder, *words):
    """Seconds to the first paint, and to the first with a decision."""
    # As in an installed copy, Python keeps its bytecode.
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    environment["XDG_STATE_HOME"] = str(folder)
    command = module("watched_window", folder / "paints.npy", *words, "--duration", _LONGEST_S)
    began_s = time.time()
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE) as console:
        times_s = [float(console.stdout.readline().split()[1]) - began_s for _ in range(2)]
        console.terminate()
    return times_s


def medians_s(folder, *words):
    start_s(folder, *words)
    return map(median, zip(*(start_s(folder, *words) for _ in range(_ROUNDS)), strict=True))


def main():
    with TemporaryDirectory() as name:
        folder, truth = Path(name), turbines.new_truth()
        site, ports = turbines.write_site(folder, 1)
        now_s = time.time()
        turbines.write_past(site, truth, now_s)
        with subprocess.Popen(module("sender"), stdin=subprocess.PIPE) as sender:
            sends = schedule(truth, ports, now_s, _ROUNDS * _LONGEST_S)
            sender.stdin.write(pickle.dumps([send for send in sends if send[0] > time.time()]))
            sender.stdin.close()
            window_s, advice_s = medians_s(folder, "run", site.path)
            sender.terminate()
        demo_window_s, demo_s = medians_s(folder, "demo")
    conclude(
        verdict(
            "run, to its window", f"{window_s:.1f} s; decision at {advice_s:.1f} s", "3 s", window_s <= 3
        ),
        verdict(
            "demo, to its decision", f"{demo_s:.1f} s; window at {demo_window_s:.1f} s", "5 s", demo_s <= 5
        ),
    )


if __name__ == "__main__":
    main()
