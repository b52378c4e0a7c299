from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt

from estimation.alarms import Condition
from estimation.alarms.board import AlarmBoard
from estimation.alarms.catalogue import Kind
from estimation.engine import Engine
from estimation.operator_requests import Acknowledge
from estimation.records import Priority
from storage.site import load_preset
from widgets.alarms.banner import AlarmBanner
from widgets.pages.alarms import AlarmsPage
from widgets.theme import apply_theme
from widgets.view import View

LEFT = Qt.MouseButton.LeftButton
STANDING = (
    Condition(10.0, "offset_high", True, Priority.HIGH, "Offset reached 17.0 m."),
    Condition(10.0, "offset_warning", True, Priority.MEDIUM, "Offset reached 12.0 m."),
    Condition(20.0, "line_slack_2", True, Priority.LOW, "Line 2 went slack."),
    Condition(30.0, "history_fault", True, Priority.MEDIUM, "The disk is full."),
)


class Farm:
    """Fifty boards behind one page."""

    def __init__(self, page):
        self.page, self.requests = page, []
        self.blank = Engine(load_preset("oc4-turbine"), 40.0, dynamic=False).snapshot()
        self.boards = {f"T{number}": AlarmBoard() for number in range(1, 51)}
        for board in self.boards.values():
            board.apply(STANDING, 40.0)
        page.requested.connect(self.obey)
        page.draw(self.view())

    def view(self):
        site = {
            name: replace(self.blank, alarms=b.alarms, alarms_aside=b.set_aside, alarm_log=b.log)
            for name, b in self.boards.items()
        }
        return View(site["T1"], [], site)

    def obey(self, unit, request):
        self.requests.append((unit, request))
        self.boards[unit].handle(request, 40.0)
        self.page.draw(self.view())


@pytest.fixture
def farm(qtbot):
    qtbot.addWidget(page := AlarmsPage())
    apply_theme(page, 1.0)
    page.resize(1240, 650)
    page.show()
    return Farm(page)


def click_first(qtbot, page):
    qtbot.mouseClick(page.lists[Kind.SEA].viewport(), LEFT, pos=QPoint(200, 10))


def test_system_faults_and_suppressed_alarms_have_lists_of_their_own(farm):
    page = farm.page
    assert {row.alarm.tag for row in page.lists[Kind.SYSTEM].rows} == {"history_fault"}
    assert len(page.lists[Kind.SEA].rows) == 100
    page.tabs["Suppressed"].click()
    assert {row.text for row in page.rows} == {"Offset warning. Follows from: Offset alarm."}
    assert page.rate.note.text() == "FLOOD: 150 now"


@pytest.mark.parametrize(
    ("name", "choice", "count"),
    [
        ("state", "New", 150),
        ("state", "Seen", 0),
        ("priority", "Alarm", 50),
        ("kind", "Sea", 100),
        ("unit", "T7", 3),
    ],
)
def test_each_filter_narrows_the_list(farm, name, choice, count):
    getattr(farm.page.filters, name).setCurrentText(choice)
    assert len(farm.page.rows) == count


def test_the_search_takes_words_in_any_order_and_says_what_it_hides(farm):
    farm.page.filters.search.setText("SLACK t42")
    assert [(row.unit, row.alarm.tag) for row in farm.page.rows] == [("T42", "line_slack_2")]
    assert "99 hidden" in farm.page.cards[Kind.SEA].note.text()


def test_acknowledging_all_leaves_out_what_is_scrolled_or_filtered_away(farm, qtbot):
    farm.page.filters.kind.setCurrentText("Sea")
    seen = farm.page.lists[Kind.SEA].in_view
    qtbot.mouseClick(farm.page.acknowledge_all, LEFT)
    assert 5 < len(seen) < 20
    assert farm.requests == [(row.unit, Acknowledge("offset_high", 10.0)) for row in seen]


def test_shelving_needs_a_reason_which_stays_text_and_can_be_undone(farm, qtbot):
    page, detail = farm.page, farm.page.detail
    click_first(qtbot, page)
    assert not detail.shelve.isEnabled()
    assert detail.length.itemText(detail.length.count() - 1) == "1 h"
    qtbot.keyClicks(detail.reason, "<b>Tow</b> at 5 m")
    qtbot.mouseClick(detail.shelve, LEFT)
    page.tabs["Log"].click()
    assert page.rows[0].text == "Offset alarm. Shelved for 15 min: <b>Tow</b> at 5 m"
    page.tabs["Shelved"].click()
    click_first(qtbot, page)
    assert "Back at 00:15:40 UTC" in detail.standing.text()
    qtbot.mouseClick(detail.reinstate, LEFT)
    assert (page.rows, page.tabs["Open"].text()) == ([], "Open 150")


def test_the_choice_stays_on_its_alarm_when_the_list_moves_and_leads_to_its_moment(farm, qtbot):
    page = farm.page
    click_first(qtbot, page)
    qtbot.keyClick(page.lists[Kind.SEA], Qt.Key.Key_Down)
    farm.obey("T1", Acknowledge("offset_high", 10.0))
    with qtbot.waitSignal(page.show_moment) as moment:
        qtbot.mouseClick(page.detail.history, LEFT)
    assert moment.args == ["T2", 10.0]


def test_the_banner_counts_the_rest_and_acknowledges_only_what_was_shown_at_the_press(farm, qtbot):
    qtbot.addWidget(banner := AlarmBanner())
    banner.requested.connect(farm.obey)
    banner.draw(farm.view(), True, "No player.")
    assert (banner.more.text(), banner.no_sound.isVisibleTo(banner)) == ("99 more, 50 system faults", True)
    qtbot.mousePress(banner.acknowledge, LEFT)
    farm.boards["T9"].apply([Condition(39.0, "line_failure_1", True, Priority.HIGH, "Broken.")], 40.0)
    banner.draw(farm.view(), True, "")
    qtbot.mouseRelease(banner.acknowledge, LEFT)
    assert farm.requests == [("T1", Acknowledge("offset_high", 10.0))]
