"""The cards of one sheet, built from its table of fields."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QLabel, QVBoxLayout, QWidget

from estimation.display_units import DisplayUnits
from widgets.parts import Card, button, label, spaced
from widgets.setup.fields import Draft, Entries, Field, Group, Key, Kind, Remark
from widgets.setup.inputs import ChoiceInput, Input, Options, TextInput
from widgets.setup.port_input import PortInput

Offers = Callable[[Key], Options]
"""What can be chosen at a key."""

_FIELDS_ACROSS = 3


class Form(QWidget):
    edited = Signal()
    reshaped = Signal()
    """An edit has changed which fields there are, or their units."""

    def __init__(
        self,
        groups: Sequence[Group],
        base: Key,
        draft: Draft,
        units: DisplayUnits,
        offers: Offers,
        across: int,
    ) -> None:
        """`base` leads to the unit or entry that is shown, and `across` counts the cards side by side."""
        super().__init__()
        self.setObjectName("scrolled")
        self._base, self._draft, self._units, self._offers = base, draft, units, offers
        self.inputs: list[Input] = []
        self.remark: QLabel = label(role="abnormal", wrap=True)
        grid = spaced(QGridLayout())
        place = 0
        for group in groups:
            if group.when is None or draft.value((*base, *group.when)):
                span = across if group.rows else 1
                place += -place % span
                grid.addWidget(self._card(group), *divmod(place, across), 1, span)
                place += span
        for column in range(across):
            grid.setColumnStretch(column, 1)
        layout = spaced(QVBoxLayout(self))
        layout.addWidget(self.remark)
        layout.addLayout(grid)
        layout.addStretch(1)
        self.mark(())

    def mark(self, remarks: Sequence[Remark]) -> None:
        """Each goes beside its field, or above the cards if it is about several."""
        texts: dict[Input | None, list[str]] = {}
        for remark in remarks:
            texts.setdefault(self.input_at(remark.path), []).append(remark.text)
        for each in self.inputs:
            each.mark(texts.get(each, [""])[0])
        self.remark.setText("\n".join(f"▲ {text}" for text in texts.get(None, [])))
        self.remark.setVisible(None in texts)

    def input_at(self, path: Key) -> Input | None:
        for each in self.inputs:
            is_part = isinstance(each.path[-1], int) and each.path[:-1] == path
            if is_part or (each.path == path[: len(each.path)] and each.field.kind is not Kind.SWITCH):
                return each
        return None

    def _card(self, group: Group) -> Card:
        card = Card(group.title.upper())
        if group.note:
            card.body.addWidget(label(group.note, "note", wrap=True))
        grid = spaced(QGridLayout())
        card.body.addLayout(grid)
        card.body.addStretch()
        if group.rows:
            self._fill_rows(card, grid, group.rows, group.fields)
            return card
        place = 0
        for field in group.fields:
            grid.addWidget(self._input(field, self._base), *divmod(place, _FIELDS_ACROSS), 1, field.span)
            place += field.span
        for column in range(_FIELDS_ACROSS):
            grid.setColumnStretch(column, 1)
        return card

    def _fill_rows(self, card: Card, grid: QGridLayout, rows: Entries, fields: Sequence[Field]) -> None:
        path = (*self._base, *rows.key)
        count = len(entries) if isinstance(entries := self._draft.value(path), list) else 0
        for column, field in enumerate(fields):
            grid.addWidget(label(field.title(self._units), "note"), 0, column)
            grid.setColumnStretch(column, 1)
        for row in range(count):
            for column, field in enumerate(fields):
                grid.addWidget(cell := self._input(field, (*path, row)), row + 1, column)
                cell.title.hide()
            remove = button("Remove")
            remove.setEnabled(count > 1)
            remove.clicked.connect(partial(self._reshape, (*path, row), None))
            grid.addWidget(remove, row + 1, len(fields), Qt.AlignmentFlag.AlignTop)
        add = button(f"Add a {rows.noun}")
        add.clicked.connect(partial(self._reshape, (*path, count), dict(rows.first)))
        card.heading.addWidget(add)

    def _input(self, field: Field, base: Key) -> Input:
        path = (*base, *field.key)
        common = field, path, self._draft, self._units
        made: Input
        if field.kind is Kind.PORT:
            made = PortInput(*common, partial(self._offers, path))
        elif field.kind in (Kind.CHOICE, Kind.SWITCH, Kind.INVERTED):
            made = ChoiceInput(*common, self._offers(path))
        else:
            made = TextInput(*common)
        reshapes = field.kind is Kind.SWITCH or field.key[0] in ("display", "preset")
        made.edited.connect(self.reshaped if reshapes else self.edited)
        self.inputs.append(made)
        return made

    def _reshape(self, path: Key, value: object, *_: object) -> None:
        self._draft.set(path, value)
        self.reshaped.emit()
