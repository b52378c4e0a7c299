"""The whole engine with its history, beside a filterpy bank and MoorDyn on the same motion. In CPU time.

The peers only estimate the waves and the tensions. MoorDyn has the cheapest mesh that is as accurate as ours
in bench_lines, and then a coarser one.
"""

import time
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from scipy.interpolate import CubicSpline

from desktop.feeds.decoder import Decoder
from estimation import channels
from estimation.engine import Engine
from estimation.twin.yung.estimator import filters_of
from estimation.twin.yung.offsets import MOTIONS
from storage.history import History
from tests.benchmarks import turbines
from tests.benchmarks.turbines import RATE_HZ, conclude, verdict
from tests.estimation.mooring.dynamic.moordyn_oracle import simulate
from tests.estimation.twin.yung import trial

_BLOCK_S, _WARM_BLOCKS, _BLOCKS = 300, 2, 12
_PEERS_S, _ROUNDS = 60, 3
_START_S = 1.8e9
_MOORDYN_MESHES = {50: 0.005, 20: 0.01}
"""Segments a line, and the longest stable step."""


def our_speed(site, unit, blocks):
    """The first blocks load the kernels and warm the estimators up, and are not timed."""
    engine = Engine(unit, _START_S)
    with History.open(site.history_path.with_stem(unit.twin.method)) as history:
        history.begin_run(_START_S, "replay", "benchmark")
        for number, block in enumerate(blocks):
            if number == _WARM_BLOCKS:
                began_s = time.process_time()
            history.append([engine.step(block, block[-1].arrived_s)])
            engine.snapshot()
        return _BLOCK_S * _BLOCKS / (time.process_time() - began_s)


def bank_s(unit, motion):
    variances = np.array([trial.NOISE[name] ** 2 for name in MOTIONS])
    bank = trial.filterpy_bank(filters_of(unit.twin.models["yung"]), variances)
    rows = np.column_stack([motion[name] - motion[name].mean() for name in MOTIONS])
    began_s = time.process_time()
    for row in rows:
        bank.predict()
        bank.update(row)
    return time.process_time() - began_s


def moordyn_s(unit, motion, segments):
    pose = CubicSpline(motion.time_s, np.column_stack([motion[name] for name in channels.POSE]))
    element_m = unit.mooring.lines[0].length_m / segments
    run = simulate(unit.mooring, pose, motion.time_s, element_m, 1.000001 * _MOORDYN_MESHES[segments])
    return run.process_s


def main():
    truth, ticks = turbines.new_truth(), RATE_HZ * _BLOCK_S
    motion = truth.motion(np.arange(RATE_HZ * _PEERS_S + 1) / RATE_HZ)
    with TemporaryDirectory() as folder:
        site, _ = turbines.write_site(Path(folder), 1)
        unit, decoder = site.units[0].unit, Decoder(site.units[0].feeds[0])
        spans = [range(n * ticks, (n + 1) * ticks) for n in range(_WARM_BLOCKS + _BLOCKS)]
        blocks = [turbines.readings(decoder, truth, span, _START_S) for span in spans]
        ours = our_speed(site, unit, blocks)
        with_bank = our_speed(site, replace(unit, twin=replace(unit.twin, method="yung")), blocks)
    print(f"With Yung's filter bank beside the default twin: {with_bank:.0f} × real time")
    filter_s, peers = min(bank_s(unit, motion) for _ in range(_ROUNDS)), {}
    for segments in _MOORDYN_MESHES:
        peers[segments] = _PEERS_S / (
            filter_s + min(moordyn_s(unit, motion, segments) for _ in range(_ROUNDS))
        )
        print(
            f"filterpy and MoorDyn with {segments} segments: {peers[segments]:.0f} × real time; "
            f"ours is {ours / peers[segments]:.1f} times as fast"
        )
    ratio = ours / peers[max(peers)]
    conclude(
        verdict("Whole engine with history", f"{ours:.0f} × real time", "500 ×", ours >= 500),
        verdict("Beside the peers", f"{ratio:.1f} times as fast", "10 times", ratio >= 10),
    )


if __name__ == "__main__":
    main()
