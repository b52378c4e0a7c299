"""A whole shift through the real window, from an empty folder to the handover report."""

import math
import socket
import threading
import time
from contextlib import contextmanager

import openpyxl
import pypdf
from PySide6.QtCore import QPoint, Qt

from desktop.feeds.formats import tss1
from desktop.last_site import last_site
from desktop.setup.host import Host
from desktop.setup.welcome import Welcome
from desktop.window.main_window import MainWindow
from estimation.alarms.catalogue import Kind
from storage.site import load_site
from tests.desktop.setup.crew import Crew, free_port, retype, until

LEFT = Qt.MouseButton.LeftButton
NOTE = "=SUM(A1) <b>MRU cable</b> reseated"
REASON = "Electrician on the cable"
HEAVE_M = 0.83


@contextmanager
def motion_sensor(port):
    """Ten telegrams a second, of a swell that soon reaches its crest."""
    stop = threading.Event()

    def send():
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as out:
            while not stop.wait(0.1):
                out.sendto(tss1.encode(HEAVE_M * math.sin(time.time()), 0.01, 0.0), ("127.0.0.1", port))

    thread = threading.Thread(target=send)
    thread.start()
    try:
        yield
    finally:
        stop.set()
        thread.join()


@contextmanager
def console(qtbot, host):
    window = MainWindow(host.station, host.site.name, lambda: "")
    qtbot.addWidget(window)
    window.show()
    try:
        yield window
    finally:
        window.close()


def page(window, name):
    window.show_page(name)
    return window.pages[name]


def snapshot(host):
    (only,) = host.station.snapshots().values()
    return only


def set_up(qtbot, host, folder, port):
    welcome = Welcome(host, None, "")
    qtbot.addWidget(welcome)
    welcome.show()
    crew = Crew(lambda: welcome.page)
    retype(crew.page.start.folder, str(folder))
    crew.open("Limits")
    crew.enter("Heave limit", "1,25")
    crew.open("Sensors")
    crew.site.bar.add.click()
    crew.listen_on(port)
    crew.apply()
    until(lambda: host.station is not None and not welcome.isVisible())
    welcome.page.shut_down()


def mark_a_connection(qtbot, window, host):
    mark = page(window, "overview").decision.mark
    until(lambda: len(snapshot(host).heave_trace) > 5)
    qtbot.mouseClick(mark, LEFT)
    began_s = snapshot(host).time_s
    until(lambda: mark.text() == "End connection" and snapshot(host).time_s > began_s + 4)
    qtbot.mouseClick(mark, LEFT)
    until(lambda: mark.text() == "Start connection")


def acknowledge_and_shelve_the_dead_feed(qtbot, window, host):
    until(lambda: window.banner.shown and window.banner.shown.alarm.tag == "feed_stale")
    qtbot.mouseClick(window.banner.acknowledge, LEFT)
    alarms = page(window, "alarms")
    faults = alarms.lists[Kind.SYSTEM]
    until(lambda: [(row.alarm.tag, row.alarm.acknowledged) for row in faults.rows] == [("feed_stale", True)])
    qtbot.mouseClick(faults.viewport(), LEFT, pos=QPoint(200, 10))
    qtbot.keyClicks(alarms.detail.reason, REASON)
    qtbot.mouseClick(alarms.detail.shelve, LEFT)
    until(lambda: snapshot(host).alarms_aside)


def write_a_note(qtbot, window):
    reports = page(window, "reports")
    qtbot.keyClicks(reports.draft, NOTE)
    until(reports.add_note.isEnabled)
    qtbot.mouseClick(reports.add_note, LEFT)
    until(lambda: NOTE in reports.notes.toPlainText())


def make_the_report(qtbot, window):
    reports = page(window, "reports")
    for switch in reports.formats.values():
        switch.setChecked(True)
    until(reports.so_far.isEnabled)
    qtbot.mouseClick(reports.so_far, LEFT)
    until(lambda: reports.status.text().startswith(("Made", "The report was not")), timeout_s=120)


def test_all_that_happens_in_a_shift_is_in_its_report_after_a_restart(qtbot, tmp_path):
    port, folder = free_port(), tmp_path / "Field"
    with Host() as host:
        set_up(qtbot, host, folder, port)
        with console(qtbot, host) as window:
            with motion_sensor(port):
                mark_a_connection(qtbot, window, host)
            acknowledge_and_shelve_the_dead_feed(qtbot, window, host)
            write_a_note(qtbot, window)

    with Host() as host:
        host.start(load_site(last_site()))
        with console(qtbot, host) as window:
            until(lambda: [alarm.tag for alarm in snapshot(host).alarms_aside] == ["feed_stale"])
            assert snapshot(host).heave.decision.label == "NO DATA"
            make_the_report(qtbot, window)

    (pdf,), (workbook,), (table,) = (list(folder.rglob(f"*.{kind}")) for kind in ("pdf", "xlsx", "csv"))
    pages = [" ".join(each.extract_text().split()) for each in pypdf.PdfReader(pdf).pages]
    cells = [cell for sheet in openpyxl.load_workbook(workbook) for row in sheet.rows for cell in row]
    assert all(words in pages[0] for words in ("NO DATA", "1.25 m", REASON))
    for text in (" ".join(pages), " ".join(str(cell.value) for cell in cells), table.read_text("utf-8-sig")):
        for words in (NOTE, REASON, "Acknowledged", "Connection"):
            assert words in text
    assert [cell.data_type for cell in cells if cell.value == NOTE] == ["s"]
    heights = [abs(cell.value) for cell in cells if isinstance(cell.value, float)]
    assert any(abs(height - HEAVE_M) < 0.02 for height in heights)
