"""`heavewatch run` with its window open, fed over UDP: its share of a core, memory, losses and latency.

With `--units 1` and with `--units 50`. The history holds 20 minutes of past, and a new forecast waits in the
folder, so the load forecast is at work. It needs a screen, such as Xvfb's, and Linux.
"""

import argparse
import os
import pickle
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from estimation.records import MOTION_STREAM, READINGS_PREFIX, Priority
from storage.history import History
from tests.benchmarks import turbines
from tests.benchmarks.turbines import RATE_HZ, conclude, verdict

_SIZE = "1920x1080"
_SILENCE_CLEARS_S = 15
"""The feeds are silent until the sender starts, and rightly raise an alarm."""


def schedule(truth, ports, start_s, seconds):
    """The turbines send out of step with each other, as real ones do. The first is on the tick."""
    ticks, sends = range(RATE_HZ * seconds), []
    for number, port in enumerate(ports):
        own_s = start_s + number / len(ports) / RATE_HZ
        datagrams = turbines.telegrams(truth, ticks, own_s, number)
        sends += [(own_s + tick / RATE_HZ, port, data) for tick, data in zip(ticks, datagrams, strict=True)]
    return sorted(sends)


def module(name, *words):
    return [sys.executable, "-m", f"tests.benchmarks.{name}", *map(str, words)]


def spent_s(process):
    fields = Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def peak_bytes(process):
    status = dict(line.split(":", 1) for line in Path(f"/proc/{process.pid}/status").read_text().splitlines())
    return 1024 * int(status["VmHWM"].split()[0])


def latencies_s(paints, start_s, ticks):
    """From each telegram's sending to the end of the first paint that shows it, or a later one."""
    painted_s, newest_s = paints.T
    shown = np.maximum.accumulate(np.floor((newest_s - start_s) * RATE_HZ + 0.25))
    return np.append(painted_s, np.inf)[np.searchsorted(shown, ticks)] - (start_s + ticks / RATE_HZ)


def stored(site, from_s, to_s):
    """The telegrams that are stored both as read and as a row of motion, and the high alarms raised."""
    kept, raised = 0, set()
    with History.open_existing(site.history_path) as history:
        for entry in site.units:
            name, streams = entry.unit.name, (f"{READINGS_PREFIX}psxn/{entry.feeds[0].name}", MOTION_STREAM)
            kept += min(len(history.read(name, stream, from_s)) for stream in streams)
            events = history.alarms(name, from_s + _SILENCE_CLEARS_S, to_s)
            raised |= {event.tag for event in events if event.priority is Priority.HIGH}
    return kept, sorted(raised)


def measure(folder, options):
    site, ports = turbines.write_site(folder, options.units)
    truth = turbines.new_truth()
    turbines.write_past(site, truth, time.time())
    turbines.write_forecast(site, time.time())
    words = ["run", site.path, "--size", _SIZE, "--page", options.page]
    environment = os.environ | {"XDG_STATE_HOME": str(folder)}
    watched = module("watched_window", folder / "paints.npy", *words)
    with subprocess.Popen(watched, env=environment, stdout=subprocess.PIPE) as console:
        try:
            console.stdout.readline()
            start_s = np.ceil(time.time()) + 2
            sends = schedule(truth, ports, start_s, options.settle + options.seconds + 1)
            with subprocess.Popen(module("sender"), stdin=subprocess.PIPE) as sender:
                sender.stdin.write(pickle.dumps(sends))
                sender.stdin.close()
                time.sleep(start_s + options.settle - time.time())
                before_s = spent_s(console)
                time.sleep(options.seconds)
                share, memory = (spent_s(console) - before_s) / options.seconds, peak_bytes(console)
            time.sleep(0.3)
        finally:
            console.terminate()
    ticks = np.arange(RATE_HZ * options.settle, RATE_HZ * (options.settle + options.seconds))
    kept, alarms = stored(site, start_s - 1, sends[-1][0])
    return (
        share,
        memory,
        len(sends),
        kept,
        alarms,
        latencies_s(np.load(folder / "paints.npy"), start_s, ticks),
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--units", type=int, default=1)
    parser.add_argument("--page", default="overview")
    parser.add_argument("--settle", type=int, default=15, help="seconds from the first telegram to measuring")
    parser.add_argument("--seconds", type=int, default=30)
    options = parser.parse_args()
    with TemporaryDirectory() as folder:
        share, memory, sent, kept, alarms, waits_s = measure(Path(folder), options)
    most = 0.15 if options.units == 1 else 1.0
    median_ms, late_ms = 1e3 * np.percentile(waits_s, (50, 99), method="higher")
    conclude(
        verdict(f"{options.units} live", f"{share:.1%} of a core", f"under {most:.0%}", share < most),
        verdict("Peak memory", f"{memory / 1e9:.2f} GB", "under 1.5 GB", memory < 1.5e9),
        verdict("Samples stored", f"{kept} of {sent}", "all", kept == sent),
        verdict("High alarms", ", ".join(alarms) or "none", "none", not alarms),
        verdict(
            "Telegram to screen",
            f"median {median_ms:.0f} ms, 99th percentile {late_ms:.0f} ms",
            "200 ms",
            late_ms <= 200,
        ),
    )


if __name__ == "__main__":
    main()
