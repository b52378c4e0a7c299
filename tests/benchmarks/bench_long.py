"""Whether long runs cost more than their length: a replay ten times as long, and a day in the window.

For the day, a station with history and window is fed as fast as it can take. It needs a screen, and Linux.
"""

import argparse
import os
import subprocess
import sys
import threading
from pathlib import Path
from tempfile import TemporaryDirectory

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from desktop.feeds.decoder import Decoder
from desktop.running.history_recorder import HistoryRecorder
from desktop.running.station import Station
from desktop.running.unit_worker import UnitWorker
from desktop.running.warm_up import start_dynamics
from desktop.window.main_window import MainWindow
from storage.history.live_history import LiveHistory
from tests.benchmarks import turbines
from tests.benchmarks.turbines import RATE_HZ, conclude, verdict

_START_S = 1.8e9
_BLOCK_S = 300
_FLAT = 1.1


def replay_cost(site, seconds):
    """CPU seconds and peak bytes of `heavewatch replay`, with a history, on a raw log of this length."""
    truth, log = turbines.new_truth(), site.path.with_name(f"{seconds}.log")
    with log.open("wb") as file:
        for first in range(0, RATE_HZ * seconds, RATE_HZ * 10):
            file.writelines(turbines.telegrams(truth, range(first, first + RATE_HZ * 10), _START_S))
    words = ["replay", log, "--site", site.path, "--db", log.with_suffix(".db")]
    child = subprocess.Popen([sys.executable, "-m", "desktop", *words], stdout=subprocess.DEVNULL)
    peak_kB = 0
    # Not the peak in its usage, which starts from that of this process.
    while not (ended := os.wait4(child.pid, os.WNOHANG))[0]:
        peak_kB = max(peak_kB, memory_kB(child.pid, "VmHWM"))
        threading.Event().wait(0.05)
    if ended[1]:
        raise RuntimeError("The replay failed")
    return ended[2].ru_utime + ended[2].ru_stime, 1024 * peak_kB


def memory_kB(pid, key):
    lines = Path(f"/proc/{pid}/status").read_text().splitlines()
    return sum(int(line.split()[1]) for line in lines if line.startswith(key))


def replays(site, minutes):
    start_s, _ = replay_cost(site, 20)
    (short_s, short), (long_s, long) = (replay_cost(site, 60 * minutes * times) for times in (1, 10))
    ratio = (long_s - start_s) / (short_s - start_s)
    times = f"{short_s:.1f} s and {long_s:.1f} s; less {start_s:.1f} s of start, {ratio:.1f} times"
    sizes = f"{short / 1e6:.0f} MB and {long / 1e6:.0f} MB"
    return (
        verdict(f"Replay of {minutes} and {10 * minutes} min", times, "10 times", ratio < 10 * _FLAT),
        verdict("Its memory", sizes, "the same", long < _FLAT * short),
    )


def day(site, hours):
    application, entry, now_s, used_MB = QApplication([]), site.units[0], [_START_S], []
    history = LiveHistory(site.history_path, "live", "benchmark", site.retention, lambda: now_s[0])
    history.start()
    recorder = HistoryRecorder(history, 7, [entry.unit.name], lambda: now_s[0])
    worker = UnitWorker(entry.unit, lambda: now_s[0], recorder)

    def feed():
        truth, decoder, ticks = turbines.new_truth(), Decoder(entry.feeds[0]), RATE_HZ * _BLOCK_S
        for first in range(0, RATE_HZ * 3600 * hours, ticks):
            block = turbines.readings(decoder, truth, range(first, first + ticks), _START_S)
            while worker.latest().time_s < now_s[0]:
                threading.Event().wait(0.02)
            worker.deliver(block)
            now_s[0] = block[-1].arrived_s
            if (first + ticks) % (RATE_HZ * 3600) == 0:
                used_MB.append(round(memory_kB("self", "VmRSS") * 1024 / 1e6))
                print(f"Hour {len(used_MB)}: {used_MB[-1]} MB", flush=True)

    recorder.start()
    with Station([worker], {entry.unit.name: []}, site) as station:
        start_dynamics([worker]).wait()
        window, feeder = MainWindow(station, "benchmark", lambda: "SIMULATED"), threading.Thread(target=feed)
        window.show()
        feeder.start()
        timer = QTimer(interval=200, timeout=lambda: feeder.is_alive() or application.exit())
        timer.start()
        application.exec()
    recorder.stop()
    history.close()
    figure = f"{used_MB[1]} MB after 2 h, {used_MB[-1]} MB after {len(used_MB)} h"
    return (verdict("Memory in the window", figure, "flat", used_MB[-1] < _FLAT * used_MB[1]),)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", choices=("replay", "day"))
    parser.add_argument("--minutes", type=int, default=30, help="of the shorter log")
    parser.add_argument("--hours", type=int, default=4, help="in the window; 3 or more")
    options = parser.parse_args()
    with TemporaryDirectory() as folder:
        site, _ = turbines.write_site(Path(folder), 1)
        verdicts = day(site, options.hours) if options.work == "day" else replays(site, options.minutes)
    conclude(*verdicts)


if __name__ == "__main__":
    main()
