import numpy as np
from PySide6.QtCore import Qt

from estimation.operator_requests import ConfirmBreak, RestoreLine, SetLineLength
from estimation.past import Past
from tests.seas import irregular, pose_readings
from widgets.pages.mooring import MooringPage
from widgets.wording import UNKNOWN


def press_twice(qtbot, qapp, control):
    qtbot.mouseClick(control, Qt.MouseButton.LeftButton)
    qtbot.wait(qapp.doubleClickInterval() + 400)
    qtbot.mouseClick(control, Qt.MouseButton.LeftButton)


def suspecting_line_3(engine):
    state = engine.handle(ConfirmBreak(2)).states
    state["lines"]["Line 3"]["break"]["confirmed"] = False
    engine.resume(Past(states=state))
    return engine


def test_a_suspected_break_asks_the_operator_until_it_is_answered(drawn, engine, qtbot, qapp):
    page = drawn(MooringPage(), suspecting_line_3(engine))
    page.requested.connect(lambda unit, request: engine.handle(request))
    assert page.question.isVisible()
    assert page.lines.texts()[2][2] == "BROKEN?"
    press_twice(qtbot, qapp, page.question.confirm)
    drawn(page, engine)
    assert (page.question.isVisible(), page.lines.texts()[2][2]) == (False, "BROKEN")


def test_rejecting_a_break_names_that_line(drawn, engine, qtbot, qapp):
    page = drawn(MooringPage(), suspecting_line_3(engine))
    with qtbot.waitSignal(page.requested) as asked:
        press_twice(qtbot, qapp, page.question.reject)
    assert asked.args[1] == RestoreLine(2)


def test_a_typed_length_goes_to_the_line_that_was_shown(drawn, engine, qtbot):
    page = drawn(MooringPage(), engine)
    page.line.length.selectAll()
    qtbot.keyClicks(page.line.length, "1310,5")
    with qtbot.waitSignal(page.requested) as asked:
        qtbot.mouseClick(page.line.apply_button, Qt.MouseButton.LeftButton)
    assert asked.args[1] == SetLineLength(page.plan.highlighted, 1310.5)


def test_losing_a_line_is_said_to_load_its_twin_most(drawn, engine):
    assert "Line 3 at" in drawn(MooringPage(), engine).lines.texts()[3][-1]


def test_a_load_cells_last_reading_does_not_outlast_the_feeds(drawn, engine):
    time_s = np.arange(720, 740, 0.5)
    cell_N = engine.snapshot().mooring.lines[0].tension_N + 1e4 * np.sin(time_s)
    heave_m = irregular(time_s, 0.2).round(2)
    engine.step(pose_readings(time_s, heave_m=heave_m, surge_m=5.0, load_cell_1_N=cell_N), time_s[-1])
    page = drawn(MooringPage(), engine)
    assert page.lines.texts()[0][4].endswith(" kN")
    engine.step([], time_s[-1] + 60)
    assert drawn(page, engine).lines.texts()[0][4] == UNKNOWN
