import math
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt

from estimation.alarms import Alarm, Condition
from estimation.heave.outlook import Decision
from estimation.operator_requests import Shelve, TakeOutOfService
from estimation.records import Priority
from estimation.unit import Position
from widgets.fleet.site_map import east_and_south_m
from widgets.pages.fleet import FleetPage
from widgets.theme import apply_theme
from widgets.view import View


@pytest.fixture
def farm(engine):
    well = engine.snapshot()

    def turbine(number):
        position = Position(1.07 + 2e-4 * (number // 5), 0.04 + 5e-4 * (number % 5))
        return replace(well, unit=replace(well.unit, name=f"T{number}", position=position), alarms=())

    return {f"T{number}": turbine(number) for number in range(1, 51)}


def shown(qtbot, site):
    qtbot.addWidget(page := FleetPage())
    apply_theme(page, 1.0)
    page.resize(1230, 650)
    page.show()
    page.draw(View(next(iter(site.values())), (), site))
    page.grab()
    return page


def with_alarm(snapshot, tag, priority, **state):
    return replace(snapshot, alarms=(Alarm(tag, priority, f"About {tag}.", 0.0, **state),))


def test_the_worst_come_first_and_no_data_counts_as_bad(qtbot, farm):
    stale = Alarm("feed_stale", Priority.HIGH, "No heave.", 0.0)
    farm["T9"] = replace(farm["T9"], heave=replace(farm["T9"].heave, decision=Decision.NO_GO))
    farm["T20"] = with_alarm(farm["T20"], "offset_warning", Priority.MEDIUM)
    farm["T30"] = farm["T30"].withdrawn(stale)
    farm["T40"] = with_alarm(farm["T40"], "line_failure_1", Priority.HIGH, acknowledged=True).withdrawn(stale)
    farm["T50"] = with_alarm(farm["T50"], "offset_high", Priority.HIGH, active=False)
    rows = shown(qtbot, farm).table.texts()
    assert [row[:3] for row in rows[:5]] == [
        ["T40", "ALARM", "NO DATA"],
        ["T30", "NO DATA", "NO DATA"],
        ["T20", "WARNING", "GO"],
        ["T9", "Normal", "NO-GO"],
        ["T1", "Normal", "GO"],
    ]
    assert rows[1][3:] == ["—"] * 4 + ["No heave."]


@pytest.mark.parametrize(
    "set_aside", [Shelve("offset_high", 900, "Known"), TakeOutOfService("offset_high", "Known")]
)
def test_setting_a_true_alarm_aside_does_not_make_its_unit_normal(qtbot, engine, set_aside):
    now_s = engine.snapshot().time_s
    engine.report([Condition(now_s, "offset_high", True, Priority.HIGH, "Far off station.")])
    engine.handle(set_aside)
    snapshot = engine.snapshot()
    assert [alarm.tag for alarm in snapshot.alarms_aside] == ["offset_high"]
    (row,) = shown(qtbot, {snapshot.unit.name: snapshot}).table.texts()
    assert (row[1], row[-1]) == ("ALARM", "Far off station.")


def test_a_heading_sorts_both_ways_and_names_count_as_numbers(qtbot, farm):
    page = shown(qtbot, farm)
    for expected in (list(farm), list(farm)[::-1]):
        page.table.horizontalHeader().sectionClicked.emit(0)
        assert [row[0] for row in page.table.texts()] == expected


def test_a_click_on_the_table_or_the_map_opens_that_unit(qtbot, farm):
    page, opened = shown(qtbot, farm), []
    page.opened.connect(lambda *where: opened.append(where))
    cell = page.table.visualItemRect(page.table.item(11, 3)).center()
    qtbot.mouseClick(page.table.viewport(), Qt.MouseButton.LeftButton, pos=cell)
    qtbot.mouseClick(page.map, Qt.MouseButton.LeftButton, pos=page.map.places()["T33"].toPoint())
    assert opened == [("T12", "overview"), ("T33", "overview")]


def test_one_unit_and_units_with_no_position_are_listed(qtbot, farm, engine):
    page = shown(qtbot, {"<i>Rig</i>": engine.snapshot()})
    assert (len(page.table.texts()), page.map.places()) == (1, {})
    page = shown(qtbot, {"<i>Rig</i>": engine.snapshot(), "T1": farm["T1"]})
    assert page.map.rect().contains(page.map.places()["T1"].toPoint())
    assert page.map_card.note.text().startswith("1 with no position")


def test_the_map_is_true_across_the_date_line():
    minute = math.radians(1 / 60)
    west, east = east_and_south_m(
        [Position(math.pi / 3, math.pi - minute), Position(math.pi / 3, minute - math.pi)]
    )
    assert east - west == pytest.approx([1853, 0], abs=2)
