import numpy as np
from PySide6.QtCore import Qt

from estimation.engine import Engine
from estimation.heave.outlook import Decision
from estimation.operator_requests import EndConnection, ResetRao, StartConnection
from tests.seas import irregular, readings, steady_forecast
from widgets.model.response_panel import ResponsePanel
from widgets.pages.connections import ConnectionsPage
from widgets.pages.overview import OverviewPage
from widgets.pages.windows import WindowsPage

HOURS = np.arange(67)
LEFT_BUTTON = Qt.MouseButton.LeftButton


def obeying(page, engine):
    requests = []
    page.requested.connect(lambda unit, request: (requests.append(request), engine.handle(request)))
    return requests


def test_with_no_forecast_the_strip_is_no_data_from_end_to_end(drawn, engine):
    card = drawn(OverviewPage(), engine).strip
    assert [decision for _, _, decision in card.strip.runs] == [Decision.NO_DATA]
    assert card.note.text() == "No forecast has come."


def test_the_strip_and_the_list_show_a_storm_and_an_unknown_hour(drawn, engine):
    engine.handle(
        steady_forecast(0.0, np.select([HOURS == 40, (HOURS >= 10) & (HOURS < 20)], [np.nan, 14.0], 2.0))
    )
    page = drawn(WindowsPage(), engine)
    labels = [decision.label for _, _, decision in page.strip.strip.runs]
    assert labels == ["GO", "NO-GO", "GO", "NO DATA", "GO"]
    assert page.windows.texts()[0][::4] == ["now", "Heave"]
    assert len(page.windows.texts()) == 3
    assert np.isnan(page.heave.forecast.yData[40])


def test_a_connection_marked_on_the_overview_is_listed_with_its_advice(drawn, engine, qtbot):
    page = drawn(OverviewPage(), engine)
    requests = obeying(page, engine)
    for _ in range(2):
        qtbot.mouseClick(page.decision.mark, LEFT_BUTTON)
        drawn(page, engine)
    assert requests == [StartConnection(), EndConnection()]
    ((_, _, advice, *_),) = drawn(ConnectionsPage(), engine).table.texts()
    assert advice == "GO"


def test_forgetting_the_learnt_response_takes_two_deliberate_presses(drawn, engine, qtbot, qapp):
    engine, time_s = Engine(engine.unit, 0.0), np.arange(1400.0)
    waves_m = irregular(time_s, sd=1.0)
    engine.step(readings(time_s, "log", "CSV", heave_m=0.2 * waves_m, wave_elevation_m=waves_m), time_s[-1])
    page = drawn(ResponsePanel(), engine)
    assert len(page.rao.learnt.xData) > 0
    requests = obeying(page, engine)
    qtbot.mouseClick(page.reset, LEFT_BUTTON)
    assert requests == []
    qtbot.wait(qapp.doubleClickInterval() + 400)
    qtbot.mouseClick(page.reset, LEFT_BUTTON)
    assert requests == [ResetRao()]
    assert len(drawn(page, engine).rao.learnt.xData) == 0
