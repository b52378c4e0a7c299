"""Chooses, adds and removes a unit's feeds, lines or line types."""

from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QWidget

from widgets.confirm_button import ConfirmButton
from widgets.parts import button, label, spaced
from widgets.setup.fields import Draft, Entries, Key
from widgets.setup.inputs import FormChooser


def entry_names(entries: Any, noun: str) -> dict[str | int, str]:
    if isinstance(entries, dict):
        return {name: name for name in entries}
    listed = (
        [entry if isinstance(entry, dict) else {} for entry in entries] if isinstance(entries, list) else []
    )
    return {n: str(entry.get("name") or f"{noun.capitalize()} {n + 1}") for n, entry in enumerate(listed)}


class EntryBar(QWidget):
    moved = Signal(object)
    """The entry to show, now that one has been chosen, added or removed."""

    def __init__(self, entries: Entries, unit: Key, draft: Draft, wanted: str | int) -> None:
        super().__init__()
        self._entries, self._path, self._draft = entries, (*unit, *entries.key), draft
        self._names = entry_names(draft.value(self._path), entries.noun)
        self.entry = wanted if wanted in self._names else next(iter(self._names), None)
        noun = entries.noun
        # Giving lines takes the label "example" off the mooring, so that must be a step of its own.
        self.is_example = bool(self._names) and not entries.is_named and not draft.owns(self._path)
        self.chooser = FormChooser(noun.capitalize(), list(self._names.items()), letters=16)
        self.name = QLineEdit(placeholderText="New name", maxLength=64)
        self.add = button(f"Add a {noun}")
        self.remove = ConfirmButton(f"Remove this {noun}", "Press again to remove")
        self.adopt = button(f"Enter this unit's own {noun}s", "primary")
        note = "" if self._names else f"There is no {noun} yet."
        if self.is_example:
            note = f"The preset's {noun}s. Your own start as a copy that is not marked as an example."
        row = spaced(QHBoxLayout(self))
        for widget, is_shown in (
            (self.chooser, bool(self._names)),
            (self.adopt, self.is_example),
            (self.remove, self.entry is not None and draft.owns((*self._path, self.entry))),
            (self.name, entries.is_named),
            (self.add, not self.is_example),
        ):
            row.addWidget(widget)
            widget.setVisible(is_shown)
        row.addWidget(label(note, "note", wrap=True), 1)
        if self.entry is not None:
            self.chooser.show_value(self.entry)
        self.chooser.setEnabled(len(self._names) > 1)
        self.add.setEnabled(not entries.is_named)
        self.name.textChanged.connect(self._check_name)
        self.chooser.activated.connect(lambda: self.moved.emit(self.chooser.value))
        self.add.clicked.connect(self._add)
        self.remove.confirmed.connect(self._remove)
        self.adopt.clicked.connect(self._adopt)

    def _check_name(self, name: str) -> None:
        self.add.setEnabled(bool(name.strip()) and name.strip() not in self._names)

    def _add(self) -> None:
        entry = self.name.text().strip() if self._entries.is_named else len(self._names)
        self._draft.set((*self._path, entry), dict(self._entries.first))
        self.moved.emit(entry)

    def _remove(self) -> None:
        if self.entry is not None:
            self._draft.set((*self._path, self.entry), None)
        self.moved.emit(0)

    def _adopt(self) -> None:
        self._draft.set(self._path, self._draft.value(self._path))
        self.moved.emit(self.entry)
