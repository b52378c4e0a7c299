"""The log of connections: the advice given, and the heave that came."""

from PySide6.QtWidgets import QVBoxLayout

from estimation.connection import Connection
from widgets import wording
from widgets.parts import Card, spaced
from widgets.table import TextTable
from widgets.view import Page, View

_OUTCOME = {True: "LIMIT PASSED", False: "Inside the limit", None: "Not known: heave is missing"}


class ConnectionsPage(Page):
    def __init__(self) -> None:
        super().__init__()
        titles = ("Start, UTC", "Took", "Advice", "Risk", "Limit", "Largest heave", "Downhole", "Outcome")
        self.table = TextTable(titles, stretch=7)
        self._card = Card("CONNECTIONS")
        self._card.set_note("newest first · mark a connection's start and end on the Overview")
        self._card.body.addWidget(self.table)
        spaced(QVBoxLayout(self)).addWidget(self._card)

    def draw(self, view: View) -> None:
        self.table.set_rows(
            [_row(connection, view.snapshot.time_s) for connection in view.snapshot.connections]
        )


def _row(connection: Connection, now_s: float) -> tuple[str, ...]:
    going_on = connection.end_s is None
    return (
        wording.utc(connection.start_s, "%Y-%m-%d %H:%M:%S"),
        wording.stopwatch((connection.end_s or now_s) - connection.start_s),
        connection.decision.label,
        wording.chance(connection.p_exceed),
        f"±{wording.length(connection.limit_m, 2)}",
        wording.length(connection.largest_heave_m, 2),
        wording.pressure(connection.largest_swing_Pa),
        "Going on" if going_on and not connection.passed_limit else _OUTCOME[connection.passed_limit],
    )
