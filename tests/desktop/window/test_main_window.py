import pytest

from desktop.running.station import Station
from desktop.running.unit_worker import UnitWorker
from desktop.window.main_window import MainWindow
from desktop.window.page_table import PAGES
from storage.site import load_preset


@pytest.fixture
def window(qtbot):
    workers = [UnitWorker(load_preset(name), lambda: 0.0, None) for name in ("drilling-semi", "oc4-turbine")]
    window = MainWindow(Station(workers, {w.unit.name: [] for w in workers}), "site", lambda: "SIMULATED")
    qtbot.addWidget(window)
    window.show()
    return window


@pytest.mark.parametrize("size", [(1366, 768), (1920, 1080), (3840, 2160)])
@pytest.mark.parametrize("page", PAGES)
def test_every_page_fits_the_window(window, qapp, size, page):
    window.resize(*size)
    window.show_page(page)
    qapp.processEvents()
    needed = window.centralWidget().minimumSizeHint()
    assert needed.width() <= size[0]
    assert needed.height() <= size[1]
    assert window.header.badge.isVisible()


def test_choosing_a_unit_shows_its_lines(window):
    window.header.unit.setCurrentText("oc4-turbine")
    assert len(window.pages["overview"].bars.loads) == 3


def test_a_page_that_fails_to_draw_is_replaced_by_no_data(window, monkeypatch):
    monkeypatch.setattr(window.pages["overview"], "draw", lambda view: 1 / 0)
    window.redraw()
    assert (window.failure.isVisible(), window.pages["overview"].isVisible()) == (True, False)
