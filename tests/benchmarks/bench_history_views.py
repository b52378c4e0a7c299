"""The time from asking for a view of a year's history to its being painted. The data are simulated.

A year at full rate would take 70 GB. So this file has a whole year's summaries, as after thinning,
and its last three hours at 10 Hz for the views that read samples.
"""

import os
import tempfile
import time
from pathlib import Path

import numpy as np
from PySide6.QtWidgets import QApplication

from desktop.running.station import Station
from desktop.running.unit_worker import UnitWorker
from desktop.window.main_window import MainWindow
from estimation import channels
from estimation.heave.advisor import COLUMNS
from estimation.records import AlarmEvent, Priority, Records
from estimation.series import Series
from storage.history import History, schema, summaries
from storage.site import load_preset

UNIT = load_preset("drilling-semi")
DAY_S = 86_400
NOW_S = 20_800 * DAY_S + 3 * 3600.0
FULL_RATE_S = NOW_S - 3 * 3600
ALARMS = 50_000
VIEWS_S = (10, 600, 3600, 4900, 43_200, DAY_S, 7.6 * DAY_S, 30 * DAY_S, 76 * DAY_S, 365 * DAY_S)
"""With the longest that are read from samples, from minutes and from ten minutes."""


def streams(time_s, rng):
    """As many columns as the rig's engine writes."""
    days = time_s / DAY_S
    sea = 0.5 + 0.3 * np.sin(days * 1.1) * np.sin(days * 0.37) + 0.2 * np.cos((days - 20_820) * 0.0172)
    sea = np.abs(sea) + 0.1

    def waves():
        return 0.6 * sea * sum(np.sin(w * time_s + rng.uniform(0, 6)) for w in (0.45, 0.53, 0.66))

    numbers = range(1, len(UNIT.mooring.lines) + 1)
    motion = {name: waves() for name in (*channels.POSE, channels.WELL_HEAVE)}
    heave = {name: waves() for name in (channels.HEAVE_FROM_MEAN, *COLUMNS)}
    heave["decision"] = 1.0 + (sea > 0.7) + (sea > 0.8)
    heave[channels.HEAVE_LIMIT] = np.where(days // 40 % 3, 1.5, 1.2)
    mooring = {channels.tension(n): 1.2e6 + 2e5 * (sea * np.cos(n) * 3 + waves()) for n in numbers}
    mooring |= {channels.tension_sd(n): 1e4 * sea for n in numbers}
    mooring |= {name: waves() for name in channels.MOORING_TOTALS} | {"offset_m": 9 * sea + waves()}
    columns = {
        "motion": motion | {channels.WIND_SPEED: 18 * sea + waves()},
        "heave": heave,
        "mooring": mooring,
    }
    return {name: Series(time_s, each) for name, each in columns.items()}


def write_year(path):
    rng = np.random.default_rng(1)
    with History.open(path) as history:
        first_s = FULL_RATE_S - 365 * DAY_S
        priorities = rng.choice(list(Priority), ALARMS, p=[0.01, 0.09, 0.9])
        alarms = [
            AlarmEvent(at_s + 30 * n, "tension_warning_2", event, priority, "Line 2 tension is 2,410 kN.")
            for at_s, priority in zip(np.sort(rng.uniform(first_s, NOW_S, ALARMS)), priorities, strict=True)
            for n, event in enumerate(("raised", "acknowledged", "cleared"))
        ]
        history.append([Records(UNIT.name, alarms=tuple(alarms))])
        for day in (day for day in range(365) if not (200 <= day < 212 or day == 361)):
            time_s = first_s + day * DAY_S + np.arange(0.0, DAY_S, 7.5)
            with history.database.transaction(write=True) as connection:
                for name, series in streams(time_s, rng).items():
                    summaries.add(connection, 1, name, summaries.of_samples(series))
        with history.database.transaction(write=True) as connection:
            connection.execute(schema.thinned.insert().values(unit_id=1, from_s=first_s, to_s=FULL_RATE_S))
        time_s = np.arange(10 * FULL_RATE_S, 10 * NOW_S) / 10
        history.append([Records(UNIT.name, streams(time_s[abs(time_s - NOW_S + 400) > 20], rng))])


def window_on(path):
    station = Station([UnitWorker(UNIT, lambda: NOW_S, None)], {UNIT.name: []}, history_path=path)
    window = MainWindow(station, "benchmark", lambda: "SIMULATED")
    window.resize(1920, 1080)
    window.show()
    window.show_page("history")
    return window


def show(window, span_s):
    chart = window.pages["history"].chart
    chart.moved.emit(*span_s)
    while chart.trend is None or (chart.trend.from_s, chart.trend.to_s) != span_s:
        QApplication.processEvents()
        time.sleep(0.002)
    chart.repaint()


def measure(path):
    window = window_on(path)
    show(window, (NOW_S - 9e3, NOW_S - 8e3))
    for length_s in VIEWS_S:
        wall_s, cpu_s = time.perf_counter(), time.process_time()
        show(window, (NOW_S - 5 - length_s, NOW_S - 5))
        wall_s, cpu_s = time.perf_counter() - wall_s, time.process_time() - cpu_s
        print(f"{length_s:>12,.0f} s in view: {wall_s:.2f} s, and {cpu_s:.2f} s of the processor")
    window.close()


if __name__ == "__main__":
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    application = QApplication([])
    with tempfile.TemporaryDirectory() as folder:
        write_year(Path(folder, "year.db"))
        print(f"The file: {Path(folder, 'year.db').stat().st_size / 1e6:,.0f} MB")
        measure(Path(folder, "year.db"))
