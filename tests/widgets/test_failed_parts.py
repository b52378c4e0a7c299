import pytest
from PySide6.QtWidgets import QLabel

from estimation.engine import Engine
from estimation.load_forecast.keeper import LoadKeeper
from estimation.mooring.monitor import MooringMonitor
from estimation.planning import Planning
from estimation.twin.twin import Twin
from storage.site import load_preset
from widgets.pages.model import ModelPage
from widgets.pages.mooring import MooringPage
from widgets.pages.overview import OverviewPage
from widgets.pages.windows import WindowsPage


@pytest.mark.parametrize("kind", [OverviewPage, MooringPage, WindowsPage, ModelPage])
def test_a_page_says_that_its_calculation_has_failed(kind, drawn, monkeypatch):
    for part in (MooringMonitor, Twin, Planning, LoadKeeper):
        monkeypatch.setattr(part, "__init__", lambda *_: 1 / 0)
    page = drawn(kind(), Engine(load_preset("oc4-turbine"), 0.0, dynamic=False))
    assert any("has failed" in label.text() for label in page.findChildren(QLabel))
