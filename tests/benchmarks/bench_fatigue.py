"""The cost of counting fatigue and of watching load cells, for a rig's eight lines at 10 Hz."""

import json
import time
from dataclasses import replace

import numpy as np

from estimation import channels
from estimation.mooring.cells.monitor import LoadCells
from estimation.mooring.fatigue.ledger import FatigueLedger
from estimation.mooring.quasi_static import QuasiStaticMooring
from estimation.series import Series
from storage.site.loader import load_preset
from tests.seas import irregular


def main():
    mooring = load_preset("drilling-semi").mooring
    mooring = replace(mooring, lines=mooring.lines[:8])
    time_s = np.arange(18_000) / 10
    pose = {name: irregular(time_s, 1.0 if n < 3 else 0.01, seed=n) for n, name in enumerate(channels.POSE)}
    model = QuasiStaticMooring(mooring).loads(Series(time_s, pose))
    doubts = {channels.tension_sd(n): np.full(len(time_s), 5e3) for n in range(1, 9)}
    loads = Series(time_s, {**model.columns, **doubts, "line_model": np.full(len(time_s), 2.0)})
    readings = {channels.load_cell(n): model[channels.tension(n)] + 2e4 for n in range(1, 9)}
    measured = Series(time_s, pose | readings)
    for block in (1, 6000):
        parts = [slice(start, start + block) for start in range(0, len(time_s), block)]
        blocks = [(loads.rows(part), measured.rows(part)) for part in parts]
        ledger, cells = FatigueLedger(mooring), LoadCells(mooring)
        start_s = time.process_time()
        for rows, _ in blocks:
            ledger.add(rows)
            ledger.conditions(0.0)
            ledger.take_state()
        middle_s = time.process_time()
        for rows, read in blocks:
            cells.add(rows, read, rows.time_s)
        end_s = time.process_time()
        cells.cells()
        print(
            f"blocks of {block}: fatigue {1e6 * (middle_s - start_s) / len(time_s):.1f} µs a row, "
            f"cells {1e6 * (end_s - middle_s) / len(time_s):.1f} µs a row, "
            f"eight calibrations {1e3 * (time.process_time() - end_s):.0f} ms, "
            f"state {len(json.dumps(ledger.take_state(final=True))) / 1e3:.0f} kB"
        )


if __name__ == "__main__":
    main()
