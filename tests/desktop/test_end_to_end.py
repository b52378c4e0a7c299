"""Telegrams in at a pseudo-terminal and a UDP port; advice and alarms out in the window and the history."""

import math
import os
import pty
import socket
import threading
import time
import tty

import numpy as np
import pytest
from PySide6.QtCore import Qt

from desktop.feeds.formats import gga, hdt, tss1
from desktop.running.live import live_station
from desktop.window.main_window import MainWindow
from estimation.engine import Engine
from estimation.heave.outlook import Decision
from estimation.motion.geodesy import SiteFrame
from storage.history import History
from storage.site import load_site
from tests.seas import irregular, readings

WAIT_MS = 30_000
SITE = """
[forecast]
product = "none"

[[units]]
name = "<b>Rig</b>"
preset = "drilling-semi"
latitude_deg = 61.0
longitude_deg = 2.0
heading_deg = 45

[[units.feeds]]
url = "serial://{device}?baud=19200"

[[units.feeds]]
url = "udp://127.0.0.1:0"
"""


def heave_m(time_s):
    return irregular(np.atleast_1d(time_s), sd=0.2).round(2)


class Sensors(threading.Thread):
    def __init__(self, unit, terminal, port):
        super().__init__(daemon=True)
        self.frame, self.heading_rad = SiteFrame(unit.position, unit.heading_rad), unit.heading_rad
        self.terminal, self.port = terminal, port
        self.motion_on, self.surge_m, self.surge_mps = True, 0.0, 0.0
        self.done = threading.Event()

    def run(self):
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as out:
            while not self.done.wait(0.1):
                now_s = time.time()
                if self.motion_on:
                    os.write(self.terminal, tss1.encode(heave_m(now_s)[0], 0.01 * math.sin(now_s), 0.0))
                self.surge_m = min(23.0, self.surge_m + 0.1 * self.surge_mps)
                fix = self.frame.position(self.surge_m, 0.0)
                sentences = hdt.encode(self.heading_rad) + gga.encode(
                    now_s, fix.latitude_rad, fix.longitude_rad
                )
                out.sendto(sentences, ("127.0.0.1", self.port))


@pytest.fixture
def terminal():
    ours, theirs = pty.openpty()
    tty.setraw(theirs)
    yield ours, os.ttyname(theirs)
    os.close(ours)
    os.close(theirs)


def test_a_watch_from_telegrams_to_the_window_and_the_history(qtbot, tmp_path, terminal):
    (tmp_path / "site.toml").write_text(SITE.format(device=terminal[1]))
    site = load_site(tmp_path / "site.toml")
    unit = site.units[0].unit
    # An earlier run, which spares this one its warm-up.
    past_s = time.time() + np.arange(-700, 0, 0.2)
    with History.open(site.history_path) as history:
        history.append([Engine(unit, past_s[0]).step(readings(past_s, heave_m=heave_m(past_s)), past_s[-1])])

    with live_station(site, "live") as live:
        sensors = Sensors(unit, terminal[0], live.readers[unit.name][1].port)
        sensors.start()
        window = MainWindow(live.station, site.name, lambda: "")
        qtbot.addWidget(window)
        window.show()
        overview, banner = window.pages["overview"], window.banner

        def wait_for(decision):
            qtbot.waitUntil(lambda: overview.decision.sign.decision is decision, timeout=WAIT_MS)

        def is_acknowledged(tag):
            return any(a.tag == tag and a.acknowledged for a in live.station.snapshots()[unit.name].alarms)

        def wait_for_alarm(tag):
            page = window.pages["alarms"]
            qtbot.waitUntil(lambda: any(row.alarm.tag == tag for row in page.rows), timeout=WAIT_MS)

        try:
            wait_for(Decision.GO)
            qtbot.waitUntil(lambda: window.header.feeds.text() == "Feeds: 2 of 2 live", timeout=WAIT_MS)

            qtbot.mouseClick(overview.decision.mark, Qt.MouseButton.LeftButton)
            sensors.motion_on = False
            wait_for(Decision.NO_DATA)
            qtbot.waitUntil(lambda: banner.shown is not None and banner.shown.alarm.tag == "feed_stale")
            qtbot.mouseClick(banner.acknowledge, Qt.MouseButton.LeftButton)
            qtbot.waitUntil(lambda: is_acknowledged("feed_stale"), timeout=WAIT_MS)
            sensors.motion_on = True
            wait_for(Decision.GO)

            qtbot.mouseClick(overview.decision.mark, Qt.MouseButton.LeftButton)
            overview.criteria.limit.selectAll()
            qtbot.keyClicks(overview.criteria.limit, "0.2")
            qtbot.keyClick(overview.criteria.limit, Qt.Key.Key_Return)
            wait_for(Decision.NO_GO)

            sensors.surge_mps = 8.0
            window.show_page("alarms")
            wait_for_alarm("tension_high_4")
        finally:
            sensors.done.set()
            sensors.join()
            window.close()

    with History.open_existing(site.history_path) as history:
        decisions = history.read(unit.name, "heave", past_s[-1] + 0.01)["decision"]
        events = [(event.tag, event.event) for event in history.alarms(unit.name)]
        (connection,) = history.documents(unit.name, "connection")
        actions = [action.kind for action in history.actions(unit.name)]
    assert {Decision.GO, Decision.NO_DATA, Decision.NO_GO} <= set(decisions)
    stale = [event for tag, event in events if tag == "feed_stale"]
    assert stale == ["raised", "acknowledged", "cleared"]
    assert ("tension_high_4", "raised") in events
    assert actions == ["connection_start", "acknowledge", "connection_end", "heave_limit"]
    assert connection.value["decision"] == Decision.GO
    assert not [t.name for t in threading.enumerate() if t.name.startswith(("feed", "engine", "history"))]
