import json
import threading
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication

from desktop.display import Display
from desktop.running.station import Station
from desktop.running.unit_worker import UnitWorker
from desktop.window.application import open_window
from desktop.window.layout import layout_path
from desktop.window.page_table import PAGES, PageEntry
from storage.site import load_preset
from widgets.palettes import PALETTES
from widgets.theme import PALETTE
from widgets.view import Page

USUAL = Display(headless=False, duration_s=None, screenshot=None, page=None, size_px=None)


def station_of(*names, clock=lambda: 1.8e9):
    unit = replace(load_preset("oc4-turbine"), twin=None)
    workers = [UnitWorker(replace(unit, name=name), clock, None) for name in names]
    return Station(workers, {name: [] for name in names})


@pytest.fixture
def opened(qtbot):
    windows = []

    def open_(station=None, **options):
        station = station or station_of("A", "B")
        windows.append(open_window(station, replace(USUAL, **options), "site", lambda: "SIMULATED"))
        qtbot.addWidget(windows[-1])
        return windows[-1]

    return open_


def test_a_change_of_palette_leaves_no_old_colour_and_keeps_what_is_typed(opened, qtbot):
    window = opened(size_px=(1366, 768))
    limit = window.pages["overview"].criteria.limit
    limit.selectAll()
    qtbot.keyClicks(limit, "0.7")
    window.set_palette("night")
    picture = window.grab().toImage()
    seen = {picture.pixelColor(x, y).name() for x in range(0, 1366, 7) for y in range(0, 768, 7)}
    assert PALETTES["night"].panel in seen
    assert not seen & set(vars(PALETTES["dusk"]).values())
    assert (limit.value(), limit.edited) == (0.7, True)


def test_the_listed_keys_are_distinct_and_work(opened, qtbot):
    window = opened()
    with qtbot.waitActive(window):
        window.activateWindow()
    qtbot.keyClick(window, Qt.Key.Key_F1)
    listed = [row[0] for table, _ in window.keys.tables for row in table.texts()]
    assert len(set(listed)) == len(listed) == len(window.shortcuts)
    qtbot.keyClick(window, Qt.Key.Key_C, Qt.KeyboardModifier.AltModifier)
    qtbot.keyClick(window, Qt.Key.Key_Down, Qt.KeyboardModifier.ControlModifier)
    qtbot.keyClick(window, Qt.Key.Key_F9)
    qtbot.keyClick(window, Qt.Key.Key_F11)
    assert (window.page_name, window.unit_name, PALETTE.name) == ("connections", "B", "night")
    assert window.isFullScreen()


def test_a_detached_page_keeps_its_unit_and_all_that_must_be_in_view(opened):
    window = opened(page="fleet")
    window.navigation.detach.click()
    (other,) = window.detached
    other.pages["fleet"].opened.emit("B", "connections")
    assert (window.unit_name, window.page_name) == ("B", "connections")
    assert (other.unit_name, other.page_name) == ("A", "fleet")
    header = other.header
    assert all(part.isVisible() for part in (header.unit, header.badge, header.heartbeat, other.banner))
    assert header.clock.text().endswith("UTC")
    window.close()
    assert window.detached == []


def test_the_layout_is_as_it_was_left_unless_the_command_line_says_otherwise(opened):
    window = opened(page="feeds", palette="day")
    window.detach("connections", "B").show()
    window.toggle_full_screen()
    window.close()
    window.set_palette("dusk")
    window = opened()
    assert (window.page_name, PALETTE.name, window.isFullScreen()) == ("feeds", "day", True)
    assert [(w.page_name, w.unit_name, w.isVisible()) for w in window.detached] == [
        ("connections", "B", True)
    ]
    assert opened(page="connections").page_name == "connections"


def test_a_run_for_a_picture_neither_reads_nor_writes_the_layout(opened, tmp_path):
    opened(page="feeds").close()
    kept = layout_path().read_bytes()
    for options in ({"size_px": (1366, 768)}, {"screenshot": tmp_path / "a.png"}):
        window = opened(**options)
        assert window.page_name == "overview"
        window.close()
    assert layout_path().read_bytes() == kept


GONE = {"page": "gone", "unit": "gone", "geometry": "zz€"}


@pytest.mark.parametrize(
    "content",
    [b"\xff\x00{", b"[]", json.dumps({"palette": "pink", "main": GONE, "detached": [GONE]}).encode()],
)
def test_a_damaged_layout_gives_the_usual_window(opened, content):
    layout_path().parent.mkdir(parents=True)
    layout_path().write_bytes(content)
    window = opened()
    assert (window.page_name, window.unit_name, window.detached, PALETTE.name) == (
        "overview",
        "A",
        [],
        "dusk",
    )


def test_a_window_whose_monitor_is_gone_comes_back_on_one_that_is_there(opened):
    window = opened(page="connections")
    other = window.detach("connections", "A")
    other.show()
    other.move(9000, 9000)
    window.close()
    (other,) = opened().detached
    assert QGuiApplication.screenAt(other.geometry().topLeft()) is not None


def test_a_page_gets_the_station_and_is_shut_down_before_it_is_rebuilt(opened, monkeypatch):
    events = []

    class Watched(Page):
        def __init__(self, station):
            super().__init__()
            events.append(station)

        def shut_down(self):
            events.append("shut down")

    monkeypatch.setitem(PAGES, "overview", PageEntry("O", Watched))
    first, second = station_of("A"), station_of("C")
    window = opened(first)
    window.set_station(second)
    window.close()
    assert events == [first, "shut down", second, "shut down"]
    assert window.unit_name == "C"


def test_the_heartbeat_stops_while_the_engine_hangs(opened, qtbot):
    running, ticks = threading.Event(), iter(range(10**6))
    running.set()
    with station_of("A", clock=lambda: running.wait() and 1.8e9 + 0.1 * next(ticks)) as station:
        heartbeat = opened(station, page="connections").header.heartbeat
        qtbot.waitUntil(lambda: heartbeat.steps >= 3, timeout=20_000)
        running.clear()
        qtbot.wait(600)
        steps = heartbeat.steps
        qtbot.wait(1200)
        stood = heartbeat.steps == steps
        running.set()
        qtbot.waitUntil(lambda: heartbeat.steps > steps, timeout=20_000)
    assert stood
