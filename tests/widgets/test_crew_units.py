import re

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel

from estimation.display_units import FORCES, LENGTHS, PRESSURES, SPEEDS, DisplayUnits
from estimation.heave.outlook import LIMIT_RANGE_M, HeaveCriteria
from widgets import wording
from widgets.overview.criteria_panel import CriteriaPanel
from widgets.pages.feeds import FeedsPage
from widgets.pages.fleet import FleetPage
from widgets.pages.mooring import MooringPage
from widgets.pages.overview import OverviewPage
from widgets.pages.windows import WindowsPage
from widgets.plot import Plot
from widgets.table import TextTable


@pytest.fixture(autouse=True)
def _oilfield():
    wording.use_units(DisplayUnits(LENGTHS["ft"], FORCES["kips"], PRESSURES["psi"], SPEEDS["knots"]))


def test_a_crew_that_works_in_feet_meets_no_metric_unit(drawn, engine):
    for kind in (OverviewPage, WindowsPage, MooringPage, FeedsPage, FleetPage):
        page = drawn(kind(), engine)
        texts = [label.text() for label in page.findChildren(QLabel)]
        texts += [cell for table in page.findChildren(TextTable) for row in table.texts() for cell in row]
        for plot in page.findChildren(Plot):
            texts.append(plot.item.getAxis("left").labelText)
            texts += [item.toPlainText() for item in plot.item.items if hasattr(item, "toPlainText")]
        assert [text for text in texts if re.search(r"\b(m|kN|bar|metres?)\b", text)] == []
        assert any("ft" in text.split() for text in texts)


def test_an_axis_is_ticked_at_round_feet_over_data_in_metres(qtbot):
    qtbot.addWidget(plot := Plot("", ""))
    plot.measure_axis("left", "Heave", wording.units().length)
    axis = plot.item.getAxis("left")
    spacing, places_m = axis.tickValues(0.0, 3.1, 300)[0]
    words = axis.tickStrings(places_m, axis.scale, spacing)
    assert words[-1] == "10"
    assert places_m[-1] == pytest.approx(3.048)


@pytest.fixture
def typed(qtbot):
    """Types into a field of the panel, hands the request back as the engine would, and gives its limit."""
    qtbot.addWidget(panel := CriteriaPanel())
    panel.draw("Rig", HeaveCriteria(1.5, 300))

    def enter(name, text):
        field = getattr(panel, name)
        field.selectAll()
        qtbot.keyClicks(field, text)
        with qtbot.waitSignal(panel.applied) as signal:
            qtbot.keyClick(field, Qt.Key.Key_Return)
        (request,) = signal.args
        panel.draw("Rig", HeaveCriteria(request.limit_m, request.job_duration_s))
        return request.limit_m, panel.limit.text()

    return enter


def test_a_limit_typed_in_feet_reaches_the_engine_in_metres_and_never_creeps(typed):
    assert typed("duration", "6") == (1.5, "4.92 ft")
    assert typed("limit", "4.25") == (4.25 * 0.3048, "4.25 ft")
    assert typed("duration", "7") == (4.25 * 0.3048, "4.25 ft")


def test_the_rounded_end_of_the_range_stays_inside_the_engines_range(typed):
    assert typed("limit", "65.62")[0] == LIMIT_RANGE_M[1]
