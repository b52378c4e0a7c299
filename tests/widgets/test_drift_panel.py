from estimation.operator_requests import AcceptParameters, NewBaseline, UndoParameters
from estimation.twin.outlook import Correction
from estimation.twin.parameters.state import DriftOutlook, Parameter, Tracking
from widgets.model.drift_panel import DriftPanel

OUTLOOK = DriftOutlook(
    (
        Parameter("Mooring stiffness", "%", Tracking.TRACKING, "", 76.0, 2.0, 95.0, drifted=True),
        Parameter("Pitch period", "s", Tracking.FROZEN, "the rotor is working", 27.0, 0.4, 27.0),
        Parameter("Mass", "t", Tracking.NOT_OBSERVABLE, "needs a wave sensor"),
    ),
    "From motion alone.",
    Correction(mooring_stiffness=0.76),
    can_accept=True,
    can_undo=True,
)


def drawn(qtbot, outlook):
    qtbot.addWidget(panel := DriftPanel())
    panel.draw(outlook)
    return panel


def test_it_says_what_has_drifted_what_is_frozen_and_what_was_accepted(qtbot):
    panel = drawn(qtbot, OUTLOOK)
    assert panel.table.texts() == [
        ["Mooring stiffness", "76 ± 4 %", "95 %", "−20 %", "DRIFTED"],
        ["Pitch period", "27.0 ± 0.8 s", "27.0 s", "+0 %", "Frozen: the rotor is working"],
        ["Mass", "—", "—", "—", "Not observable: needs a wave sensor"],
    ]
    assert panel.words.text() == "From motion alone. Accepted: mooring 76 %."


def test_each_button_makes_its_request_and_two_need_confirming(qtbot):
    panel, requests = drawn(qtbot, OUTLOOK), []
    panel.requested.connect(requests.append)
    for control in (panel.accept, panel.new_baseline, panel.undo):
        control.click()
    assert requests == [UndoParameters()]
    panel.accept.confirmed.emit()
    panel.new_baseline.confirmed.emit()
    assert requests[1:] == [AcceptParameters(), NewBaseline()]


def test_with_no_outlook_nothing_old_is_shown_or_offered(qtbot):
    panel = drawn(qtbot, OUTLOOK)
    panel.draw(None)
    assert panel.table.texts() == []
    assert not any(control.isEnabled() for control in (panel.accept, panel.undo, panel.new_baseline))
