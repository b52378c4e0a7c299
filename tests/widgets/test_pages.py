from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel

from estimation.engine import Engine
from estimation.heave.outlook import Decision
from estimation.operator_requests import SetCriteria
from estimation.readings import FeedHealth, FeedState
from tests.seas import pose_readings
from widgets import wording
from widgets.pages.alarms import AlarmsPage
from widgets.pages.connections import ConnectionsPage
from widgets.pages.feeds import FeedsPage
from widgets.pages.model import ModelPage
from widgets.pages.mooring import MooringPage
from widgets.pages.overview import OverviewPage
from widgets.pages.windows import WindowsPage
from widgets.theme import PALETTE

PAGES = [OverviewPage, WindowsPage, ModelPage, ConnectionsPage, MooringPage, AlarmsPage, FeedsPage]
LEFT_BUTTON = Qt.MouseButton.LeftButton


def requests_of(page):
    requests = []
    page.requested.connect(lambda unit, request: requests.append(request))
    return requests


def colours_of(widget):
    image = widget.grab().toImage()
    return {
        image.pixelColor(x, y).name() for x in range(0, image.width(), 7) for y in range(0, image.height(), 7)
    }


@pytest.mark.parametrize("kind", PAGES)
def test_every_page_draws_before_any_data_and_without_a_mooring_in_plain_text(drawn, engine, kind):
    page = drawn(kind(), Engine(engine.unit, 0.0))
    drawn(page, Engine(replace(engine.unit, mooring=None), 0.0))
    drawn(page, engine)
    assert {label.textFormat() for label in page.findChildren(QLabel)} == {Qt.TextFormat.PlainText}


def test_a_dead_sensor_leaves_nothing_green_no_prediction_and_no_number(drawn, engine):
    page = drawn(OverviewPage(), engine)
    assert PALETTE.go in colours_of(page.decision)
    engine.step([], 730.0)
    drawn(page, engine)
    assert page.decision.sign.decision is Decision.NO_DATA
    assert PALETTE.go not in colours_of(page.decision)
    assert len(page.heave.predicted.xData) == 0
    assert {page.decision.chance.text(), page.significant.value.text()} == {wording.UNKNOWN}
    assert all(load.tension_N is None for load in page.bars.loads)


def test_a_gap_in_the_heave_is_drawn_as_a_gap(drawn, engine):
    engine.step(pose_readings([740.0, 740.5], heave_m=[0.1, 0.2]), 740.5)
    curve = drawn(OverviewPage(), engine).heave.measured
    assert np.isnan(curve.yData).sum() == 1


@pytest.mark.parametrize("typed", ["1.2", "1,2"])
def test_a_typed_limit_counts_only_when_applied_and_leaves_the_duration_alone(drawn, engine, qtbot, typed):
    engine.handle(SetCriteria(1.5, 100))
    page = drawn(OverviewPage(), engine)
    requests = requests_of(page)
    page.criteria.limit.selectAll()
    qtbot.keyClicks(page.criteria.limit, typed)
    drawn(page, engine)
    assert (requests, page.criteria.note.text()) == ([], "Not applied yet")
    qtbot.mouseClick(page.criteria.apply_button, LEFT_BUTTON)
    assert requests == [SetCriteria(1.2, 100)]


def test_the_mooring_page_follows_the_most_loaded_line_until_one_is_picked(drawn, engine, qtbot):
    page = drawn(MooringPage(), engine)
    assert page.plan.highlighted in (3, 4)
    assert (page.offset.value.text(), page.towards.value.text()) == ("5.0 m", "000°")
    qtbot.mouseClick(
        page.lines.viewport(), LEFT_BUTTON, pos=page.lines.visualItemRect(page.lines.item(1, 1)).center()
    )
    drawn(page, engine)
    assert page.trend.chosen.yData[-1] == pytest.approx(
        engine.snapshot().mooring.lines[1].tension_N, rel=0.01
    )


def test_the_plan_has_north_up(drawn, engine):
    plan = drawn(MooringPage(), Engine(replace(engine.unit, heading_rad=np.pi / 2), 0.0)).plan
    assert plan.on_screen(1, 0).toTuple() == pytest.approx((1, 0))
    assert plan.on_screen(0, 1).toTuple() == pytest.approx((0, -1))


def test_the_feeds_page_says_what_was_dropped_and_why(drawn, engine):
    feed = FeedHealth(
        "MRU", "udp://127.0.0.1:1", FeedState.SILENT, "Nothing comes.", dropped={"bad checksum": 1200}
    )
    page = drawn(FeedsPage(), engine, [feed])
    assert page.feeds.texts()[0][2] == "SILENT. Nothing comes."
    assert page.dropped.texts() == [["MRU", "1,200", "bad checksum"]]
    assert ["Surge", "5.0 m ahead", "0.0 s"] in page.values.texts()


@pytest.mark.parametrize(("p", "words"), [(0.0, "< 1 %"), (0.126, "13 %"), (1.0, "> 99 %"), (None, "—")])
def test_a_chance_is_never_written_as_a_certainty(p, words):
    assert wording.chance(p) == words
