import threading

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent

from desktop.history_page import controller
from desktop.running.station import Station
from desktop.running.unit_worker import UnitWorker
from desktop.window.main_window import MainWindow
from estimation.engine import Engine
from estimation.heave.outlook import Decision, HeaveCriteria
from estimation.operator_requests import SetCriteria
from estimation.unit import Unit
from storage.history import History
from tests.recorded import START_S, alarm_at
from tests.seas import irregular, readings

UNIT = Unit("Rig", criteria=HeaveCriteria(2.0, 60))
NOW_S, ALARM_S, WAIT_MS = START_S + 40_000, START_S + 1000, 20_000


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    """Twenty minutes at 2 Hz. The limit was 1.5 m, and 0.1 m for the last five."""
    path, engine = tmp_path_factory.mktemp("history") / "h.db", Engine(UNIT, START_S)
    with History.open(path) as history:
        for limit_m, time_s in ((1.5, np.arange(0, 900, 0.5)), (0.1, np.arange(900, 1200, 0.5))):
            change = engine.handle(SetCriteria(limit_m, 60))
            block = readings(START_S + time_s, heave_m=irregular(time_s, 0.2))
            history.append([change, engine.step(block, block[-1].time_s)])
        history.append([alarm_at(ALARM_S, message="<b>MRU</b> is silent.")])
    return path


@pytest.fixture
def window(qtbot, path):
    station = Station([UnitWorker(UNIT, lambda: NOW_S, None)], {"Rig": []}, history_path=path)
    window = MainWindow(station, "site", lambda: "")
    qtbot.addWidget(window)
    window.show()
    window.show_page("history")
    return window


@pytest.fixture
def page(window):
    return window.pages["history"]


def settled(qtbot, page):
    chart = page.chart
    qtbot.waitUntil(
        lambda: chart.trend is not None and (chart.trend.from_s, chart.trend.to_s) == chart.span_s,
        timeout=WAIT_MS,
    )
    chart.repaint()
    return chart.span_s


def test_an_alarm_leads_to_its_moment_from_the_alarms_page_and_from_the_list(qtbot, window, page):
    window.show_page("alarms")
    window.pages["alarms"].show_moment.emit("Rig", ALARM_S)
    assert (window.page_name, settled(qtbot, page)) == ("history", (ALARM_S - 300, ALARM_S + 300))
    page.now.click()
    page.spans["Day"].click()
    day_s = settled(qtbot, page)
    rows = page.alarms.rows
    assert rows.item(0).text() == "2024-10-04 00:16:40 UTC\nALARM: <b>MRU</b> is silent."
    qtbot.mouseClick(
        rows.viewport(), Qt.MouseButton.LeftButton, pos=rows.visualItemRect(rows.item(0)).center()
    )
    assert settled(qtbot, page) == (ALARM_S - 300, ALARM_S + 300)
    page.back.click()
    assert settled(qtbot, page) == day_s


def test_the_wheel_and_a_drag_keep_the_time_under_the_cursor_and_a_gap_reads_as_no_data(qtbot, page):
    page.show_moment(ALARM_S)
    settled(qtbot, page)
    chart, at, none = page.chart, QPoint(page.chart.width() // 2, 200), Qt.KeyboardModifier.NoModifier
    qtbot.mouseMove(chart, at)
    when, decision, heave, wind = chart.readouts()
    assert (decision, heave.endswith("limit ±0.10 m"), wind) == ("NO-GO", True, "no data")
    still = (Qt.MouseButton.NoButton, none, Qt.ScrollPhase.NoScrollPhase, False)
    chart.wheelEvent(QWheelEvent(QPointF(at), QPointF(at), QPoint(), QPoint(0, 120), *still))
    qtbot.mousePress(chart, Qt.MouseButton.LeftButton, pos=at)
    qtbot.mouseMove(chart, at - QPoint(300, 0))
    qtbot.mouseRelease(chart, Qt.MouseButton.LeftButton, pos=at - QPoint(300, 0))
    from_s, to_s = settled(qtbot, page)
    assert (to_s - from_s, chart.readouts()[0]) == (pytest.approx(600 / 1.4), when)
    qtbot.mouseMove(chart, QPoint(chart.width() - 30, 200))
    assert chart.readouts()[1:] == ["no data"] * 3


def test_a_slow_read_neither_holds_the_window_nor_replaces_a_newer_view(qtbot, page, monkeypatch):
    settled(qtbot, page)
    disk_answers, read_trend, shown = threading.Event(), controller.read_trend, set()
    monkeypatch.setattr(controller, "read_trend", lambda *asked: disk_answers.wait() and read_trend(*asked))
    for time_s in (START_S, START_S + 5000, ALARM_S):
        page.show_moment(time_s)
    assert page.chart.trend is None
    disk_answers.set()
    qtbot.waitUntil(
        lambda: shown.add(page.chart.trend and page.chart.trend.from_s) or len(shown - {None}) > 0
    )
    assert shown - {None} == {ALARM_S - 300}


def test_a_replay_is_warm_has_the_limits_of_its_time_and_writes_nothing(qtbot, page, path):
    before = path.read_bytes()
    page.chart.moved.emit(START_S + 860, START_S + 940)
    page.replay.click()
    qtbot.waitUntil(lambda: page.replay_window is not None, timeout=WAIT_MS)
    replay = page.replay_window

    def says(limit_m, decision):
        now = replay.station.snapshots()["Rig"]
        return (now.criteria.limit_m, now.heave.decision) == (limit_m, decision)

    qtbot.waitUntil(lambda: says(1.5, Decision.GO), timeout=WAIT_MS)
    replay.bar.speeds[60].click()
    qtbot.waitUntil(lambda: says(0.1, Decision.NO_GO), timeout=WAIT_MS)
    assert replay.header.badge.text().startswith("REPLAY")
    assert replay.horn.speaker is None
    replay.bar.leave.click()
    assert (page.replay_window, path.read_bytes()) == (None, before)


def test_a_stretch_without_readings_says_why_it_cannot_be_replayed(qtbot, page):
    page.replay.click()
    qtbot.waitUntil(lambda: "holds no readings" in page.job.text(), timeout=WAIT_MS)


def test_the_buttons_export_the_view_as_the_command_does_and_back_up(qtbot, page, path, tmp_path, heavewatch):
    page.show_moment(ALARM_S)
    for press, name in ((page.export.menu().actions()[0].trigger, "view.csv"), (page.back_up.click, "b.db")):
        press()
        page.dialog.fileSelected.emit(str(tmp_path / name))
        page.dialog.close()
        qtbot.waitUntil(lambda name=name: name in page.job.text(), timeout=WAIT_MS)
    period = ("--from", ALARM_S - 300, "--to", ALARM_S + 300)
    assert heavewatch("export", "--db", tmp_path / "b.db", "--out", tmp_path / "c.csv", *period)[0] == 0
    assert (tmp_path / "view.csv").read_text() == (tmp_path / "c.csv").read_text()
    assert len((tmp_path / "view.csv").read_text().splitlines()) == 1001
