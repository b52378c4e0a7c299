"""Every unit of the site, on a map and in a table, worst first."""

import time
from collections import Counter
from html import escape

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout

from estimation.heave.outlook import Decision
from widgets.fleet.rows import STANDING_PRIORITY, TITLES, FleetRow, Standing, fleet_row, in_order
from widgets.fleet.site_map import FleetMap
from widgets.painting import DECISION_COLOUR, PRIORITY_COLOUR
from widgets.parts import Card, label, spaced
from widgets.table import TextTable
from widgets.theme import PALETTE
from widgets.view import Page, View

_STATE, _DECISION, _WHY = 1, 2, len(TITLES) - 1
_REDRAW_S = 1.0
_HOLD_ORDER_S = 2.0


class FleetPage(Page):
    """Rows keep their places while the pointer moves over them, so that a click finds its unit."""

    def __init__(self) -> None:
        super().__init__()
        self.map = FleetMap()
        self.table = TextTable(TITLES, stretch=_WHY)
        self.table.setWordWrap(False)
        self.table.setMouseTracking(True)
        self.table.horizontalHeader().setSectionsClickable(True)
        self.rows: list[FleetRow] = []
        self._order = _STATE, False
        self._due_s = self._held_until_s = 0.0

        self.map.picked.connect(self._open)
        self.table.cellPressed.connect(lambda row, _: self._open(self.rows[row].name))
        self.table.cellEntered.connect(self._hold_order)
        self.table.horizontalHeader().sectionClicked.connect(self._sort_by)
        self.map_card, self.table_card = Card("SITE"), Card("")
        self.map_card.body.addWidget(self.map, 1)
        self.table_card.body.addWidget(self.table, 1)
        key = "Heave and line load: the largest in 10 min. Click a unit to open it, or a heading to sort."
        self.table_card.body.addWidget(label(key, "note", wrap=True))
        layout = spaced(QHBoxLayout(self))
        layout.addWidget(self.map_card, 32)
        layout.addWidget(self.table_card, 68)
        self._mark_order()

    def showEvent(self, event: QShowEvent) -> None:
        """Whoever comes to this page must see the worst units first."""
        self._order, self._due_s, self._held_until_s = (_STATE, False), 0.0, 0.0
        self._mark_order()
        self.table.scrollToTop()
        super().showEvent(event)

    def draw(self, view: View) -> None:
        if (now_s := time.monotonic()) < self._due_s:
            return
        rows = {name: fleet_row(snapshot) for name, snapshot in view.site.items()}
        held = now_s < self._held_until_s
        self._list([rows[row.name] for row in self.rows] if held else in_order(rows.values(), *self._order))
        self.map.draw(self.rows, view.snapshot.unit.name)
        unplaced = sum(row.position is None for row in self.rows)
        self.map_card.set_note(f"{unplaced} with no position: see the table" if unplaced else "")
        counts = sorted(Counter(row.standing for row in self.rows).items())
        self.table_card.title.setText(f"{len(rows)} UNIT{'S' if len(rows) > 1 else ''}")
        self.table_card.set_note(
            " · ".join(f"{count} {standing.label.lower()}" for standing, count in counts)
        )
        # Set last: a draw that fails must fail again, not leave old rows standing as if they were new.
        self._due_s = now_s + _REDRAW_S

    def _list(self, rows: list[FleetRow]) -> None:
        self.rows = rows
        self.table.set_rows([row.cells for row in rows], row_em=1.55)
        for index, row in enumerate(rows):
            self.table.mark(index, _STATE, _colour(row.standing))
            plain = row.decision in (Decision.GO, Decision.NO_DATA)
            self.table.mark(index, _DECISION, "" if plain else DECISION_COLOUR[row.decision])
            if (item := self.table.item(index, _WHY)) is not None:
                item.setToolTip(f"<qt>{escape(row.why)}</qt>" if row.why else "")

    def _open(self, unit: str) -> None:
        self.opened.emit(unit, "overview")

    def _hold_order(self) -> None:
        self._held_until_s = time.monotonic() + _HOLD_ORDER_S

    def _sort_by(self, column: int) -> None:
        self._order = column, self._order == (column, False)
        self._mark_order()
        self._list(in_order(self.rows, *self._order))
        self.table.scrollToTop()

    def _mark_order(self) -> None:
        column, reverse = self._order
        arrow = " ▲" if reverse else " ▼"
        self.table.setHorizontalHeaderLabels(
            [title + arrow * (n == column) for n, title in enumerate(TITLES)]
        )


def _colour(standing: Standing) -> str:
    if standing in STANDING_PRIORITY:
        return PRIORITY_COLOUR[STANDING_PRIORITY[standing]]
    return PALETTE.secondary if standing is Standing.NO_DATA else ""
