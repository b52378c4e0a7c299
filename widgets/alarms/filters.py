"""Choosing which alarms to list."""

from collections.abc import Iterable, Mapping, Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLineEdit, QSizePolicy, QWidget

from estimation.alarms import State
from estimation.alarms.catalogue import Kind
from estimation.records import Priority
from widgets.alarms.row import Row
from widgets.chooser import Chooser
from widgets.painting import PRIORITY_WORD
from widgets.parts import spaced

_STATES = {"New": State.UNACKNOWLEDGED, "Seen": State.ACKNOWLEDGED, "Cleared": State.RETURNED}


class AlarmFilters(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.search = QLineEdit(placeholderText="Search", clearButtonEnabled=True)
        self.search.setAccessibleName("Search")
        self.search.textChanged.connect(self.changed)
        layout = spaced(QHBoxLayout(self))
        layout.addWidget(self.search, 1)
        self.state = self._choice("Any state", _STATES)
        self.priority = self._choice("Any priority", {PRIORITY_WORD[p].capitalize(): p for p in Priority})
        self.kind = self._choice("Any kind", {"Sea": Kind.SEA, "System": Kind.SYSTEM})
        self.unit = self._choice("Any unit", {})
        for choice in (self.state, self.priority, self.kind, self.unit):
            layout.addWidget(choice, 1)

    def offer_units(self, names: Iterable[str]) -> None:
        for name in names:
            if self.unit.findData(name) < 0:
                self.unit.addItem(name, name)

    def passing(self, rows: Sequence[Row]) -> list[Row]:
        """Every word of the search must be found, in any order and case."""
        state = self.state.currentData() if self.state.isVisibleTo(self) else None
        priority, kind, unit = (choice.currentData() for choice in (self.priority, self.kind, self.unit))
        words = self.search.text().casefold().split()
        return [
            row
            for row in rows
            if unit in (None, row.unit)
            and priority in (None, row.alarm.priority)
            and kind in (None, row.alarm.entry.kind)
            and state in (None, row.alarm.state)
            and (not words or _holds(row, words))
        ]

    def _choice(self, everything: str, options: Mapping[str, str]) -> QComboBox:
        choice = Chooser()
        choice.setAccessibleName(everything)
        choice.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        choice.addItem(everything)
        for text, value in options.items():
            choice.addItem(text, str(value))
        choice.currentIndexChanged.connect(self.changed)
        return choice


def _holds(row: Row, words: Sequence[str]) -> bool:
    text = " ".join((row.unit, row.alarm.tag, row.alarm.entry.title, row.event, row.text)).casefold()
    return all(word in text for word in words)
