import threading
from dataclasses import replace

from desktop.reports.schedule import RETRY_S, SETTLE_S, Schedule
from estimation.alarms.catalogue import Kind
from estimation.engine import Engine
from storage.history import History
from tests.desktop.reports.night import END, HOUR, night_site, write_night

NIGHT = "2025-10-25 1800-0600 Nordfelt SIMULATED"


def test_each_watched_shift_is_reported_once_through_a_fault_and_a_stop(tmp_path):
    site = night_site(tmp_path)
    write_night(site, step_s=600.0)
    folder, engine = tmp_path / "reports", Engine(replace(site.units[0].unit, mooring=None, twin=None), END)
    with History.open(site.history_path) as history:

        def started():
            return Schedule(site, lambda records: history.append([records]), engine.handle)

        def tend(schedule, now_s):
            schedule.tend(lambda: now_s, threading.Event())
            return sorted(path.name for path in folder.glob("*"))

        schedule = started()
        assert tend(schedule, END - HOUR) == tend(schedule, END + SETTLE_S - 1) == []

        folder.write_text("in the folder's way")
        tend(schedule, END + SETTLE_S)
        (alarm,) = engine.snapshot().alarms
        assert (alarm.tag, alarm.entry.kind, str(folder) in alarm.message) == (
            "report_fault",
            Kind.SYSTEM,
            True,
        )

        folder.unlink()
        folder.mkdir()
        (folder / f"{NIGHT}.csv").write_text("signed")
        assert tend(schedule, END + SETTLE_S + RETRY_S) == [f"{NIGHT} (2).csv", f"{NIGHT}.csv"]
        assert (folder / f"{NIGHT}.csv").read_text() == "signed"
        assert not any(alarm.active for alarm in engine.snapshot().alarms)

        # The console is off for a month, having seen one sample of the next shift.
        for path in folder.iterdir():
            path.unlink()
        assert tend(started(), END + 720 * HOUR) == ["2025-10-26 0600-1800 Nordfelt SIMULATED.csv"]
