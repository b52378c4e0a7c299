"""The keyboard's shortcuts."""

from collections.abc import Sequence

from PySide6.QtWidgets import QHBoxLayout

from widgets.parts import Card, spaced
from widgets.table import TextTable
from widgets.view import Page, View


class KeysPage(Page):
    def __init__(self, pages: Sequence[tuple[str, str]], others: Sequence[tuple[str, str]]) -> None:
        """Each row is the keys, and what they do."""
        super().__init__()
        self.tables: list[tuple[TextTable, Sequence[tuple[str, str]]]] = []
        layout = spaced(QHBoxLayout(self))
        for title, column, rows in (("PAGES", "Opens", pages), ("THE SCREEN", "Does", others)):
            card, table = Card(title), TextTable(("Keys", column), stretch=1)
            card.body.addWidget(table)
            layout.addWidget(card, 1)
            self.tables.append((table, rows))

    def draw(self, view: View) -> None:
        for table, rows in self.tables:
            table.set_rows(rows)
