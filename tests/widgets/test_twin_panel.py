from dataclasses import replace

import pytest
from PySide6.QtCore import Qt

from estimation.alarms import Alarm
from estimation.engine import Engine
from estimation.records import Priority
from tests.estimation.twin.parked import parked_readings
from widgets.pages.model import ModelPage
from widgets.view import View
from widgets.wording import UNKNOWN


@pytest.fixture
def engine(request):
    unit, readings, _ = parked_readings(getattr(request, "param", "default"))
    engine = Engine(unit, 0.0)
    engine.step(readings, readings[-1].time_s)
    return engine


def test_the_sea_and_its_loads_are_shown_until_the_motion_stops(drawn, engine, qtbot):
    page = drawn(ModelPage(), engine)
    panel = page.twin
    assert float(panel.wave_height.value.text().split()[0]) == pytest.approx(4.0, rel=0.2)
    surge = panel.loads.curve.yData.copy()
    qtbot.mouseClick(panel.which_load.button(2), Qt.MouseButton.LeftButton)
    assert abs(drawn(page, engine).twin.loads.curve.yData).max() > 5 * abs(surge).max()
    assert not panel.weights.isVisible()
    engine.step([], engine.snapshot().time_s + 10)
    drawn(page, engine)
    assert (panel.wave_height.value.text(), panel.status.text()) == (UNKNOWN, "No motion is coming in.")


def test_a_stalled_engines_parameters_are_not_shown_as_tracked(drawn, engine):
    page = drawn(ModelPage(), engine)
    assert page.twin.drift.table.texts()
    stalled = engine.snapshot().withdrawn(Alarm("engine_stalled", Priority.HIGH, "Stopped.", 0.0))
    page.draw(View(stalled, (), {stalled.unit.name: stalled}))
    assert page.twin.drift.table.texts() == []


@pytest.mark.parametrize("engine", ["yung"], indirect=True)
def test_the_banks_weights_are_shown_and_add_up(drawn, engine):
    weights = drawn(ModelPage(), engine).twin.weights
    shown = [curve.yData[-1] for curve in weights.curves if curve.isVisible()]
    assert (weights.isVisible(), len(shown), sum(shown)) == (True, 4, pytest.approx(100))


def test_a_unit_with_no_twin_opens_on_its_spectra_and_says_why(drawn, qtbot):
    engine = Engine(replace(parked_readings("default")[0], twin=None), 0.0, dynamic=False)
    page = drawn(ModelPage(), engine)
    assert page.response.isVisible()
    qtbot.mouseClick(page.choice.button(0), Qt.MouseButton.LeftButton)
    assert "has no twin" in drawn(page, engine).twin.status.text()
