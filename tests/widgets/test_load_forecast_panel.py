import math

import pytest

from estimation.engine import Engine
from tests.estimation.load_forecast.made_up import TURBINE, answer, weather
from tests.estimation.windows.forecasts import START
from widgets.pages.mooring import MooringPage


@pytest.fixture
def engine():
    return Engine(TURBINE, START, dynamic=False)


@pytest.fixture
def page(qtbot):
    page = MooringPage()
    page.ahead.click()
    return page


def test_a_missing_forecast_is_said_in_place_of_empty_plots(drawn, page, engine):
    drawn(page, engine)
    assert page.forecast.missing.text() == "NO LOAD FORECAST. No weather forecast has come."
    assert not page.forecast.tension.isVisible()


def test_a_part_done_forecast_gives_no_all_clear(drawn, page, engine):
    engine.handle(weather([3] * 4, 10))
    answer(engine, [0.3], done_share=0.25)
    drawn(page, engine)
    assert page.outlook.text() == "The load forecast is being worked out. 25 % done"


def test_the_worst_hour_is_named_with_its_level_and_an_unknown_hour_is_a_gap(drawn, page, engine):
    engine.handle(weather([3] * 3, 10))
    answer(engine, [0.3, math.nan, 0.62])
    panel = drawn(page, engine).forecast
    assert panel.peaks.texts()[1] == ["Line 2", "Tue 02:00", "3,072 kN", "62 % ALARM", "68 % alarm", "0.02 %"]
    assert "1 of 3 steps are unknown" in page.outlook.text()
    assert panel.tension.peak.getData()[1][::2] == pytest.approx([30, math.nan, 62], nan_ok=True)
    assert panel.loss.text().startswith("If Line 2 were lost, the unit would drift off")


def test_the_page_opens_on_the_present_again(drawn, page, engine):
    drawn(page, engine).hide()
    assert drawn(page, engine).lines.isVisible()
