"""Making shift reports, the list of those made, and the crew's notes."""

from collections.abc import Collection, Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QAbstractItemView,
    QComboBox,
    QHBoxLayout,
    QPlainTextEdit,
    QPushButton,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from estimation.operator_requests import LONGEST_NOTE, WriteNote
from widgets.parts import Card, button, label, mark_note, spaced
from widgets.table import TextTable
from widgets.view import Page, View

_FORMATS = {"pdf": "PDF", "xlsx": "Excel", "csv": "CSV"}


def _switch(text: str, is_on: bool) -> QPushButton:
    """It shows its state by a mark, and not by colour alone."""
    switch = button("")
    switch.setCheckable(True)
    switch.toggled.connect(lambda on: switch.setText(f"{'☑' if on else '☐'} {text}"))
    switch.setChecked(is_on)
    switch.toggled.emit(is_on)
    return switch


def _row(*widgets: QWidget) -> QHBoxLayout:
    row = spaced(QHBoxLayout())
    for widget in widgets:
        row.addWidget(widget)
    return row


class ReportsPage(Page):
    open_wanted = Signal(str)
    """A file's name, or none for their folder."""

    def __init__(self, formats: Collection[str]) -> None:
        super().__init__()
        self._unit_name = ""
        self._shown_notes: Sequence[tuple[str, str]] | None = None
        self._shown_files: object = None
        self.formats = {name: _switch(text, name in formats) for name, text in _FORMATS.items()}
        self.this_unit = _switch("This unit only", False)
        self.so_far, self.last_shift = button("This shift so far", "primary"), button("Last shift", "primary")
        self.shifts, self.chosen_shift = QComboBox(), button("Report this one")
        self.shifts.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.status = label(role="note", wrap=True)
        self.files = TextTable(("File", "Made"), stretch=0)
        self.open_file, self.open_folder = button("Open"), button("Open the folder")
        self.draft, self.add_note = QPlainTextEdit(), button("Add the note", "primary")
        self.notes = QPlainTextEdit(readOnly=True)
        self.hint = label(role="note", wrap=True)
        self._making, self._made, self._noting = (
            Card("MAKE A REPORT"),
            Card("REPORTS MADE"),
            Card("CREW'S NOTES"),
        )
        self._lay_out_reports()
        self._lay_out_notes()
        left = spaced(QVBoxLayout())
        left.addWidget(self._making)
        left.addWidget(self._made, 1)
        layout = spaced(QHBoxLayout(self))
        layout.addLayout(left, 6)
        layout.addWidget(self._noting, 5)

    def _lay_out_reports(self) -> None:
        earlier = _row(label("Earlier shift", "note"), self.shifts, self.chosen_shift)
        earlier.setStretch(1, 1)
        for row in (
            _row(*self.formats.values(), self.this_unit),
            _row(self.so_far, self.last_shift),
            earlier,
        ):
            self._making.body.addLayout(row)
        self.status.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Minimum)
        self._making.body.addWidget(self.status)
        self.files.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.files.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.files.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.files.setTabKeyNavigation(False)
        self.files.setWordWrap(False)
        self.files.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.files.doubleClicked.connect(self.open_file.click)
        self.open_file.clicked.connect(
            lambda: self.open_wanted.emit(self.files.texts()[self.files.currentRow()][0])
        )
        self.open_folder.clicked.connect(lambda: self.open_wanted.emit(""))
        self._made.body.addWidget(self.files, 1)
        self._made.body.addLayout(_row(self.open_file, self.open_folder))

    def _lay_out_notes(self) -> None:
        self.draft.setTabChangesFocus(True)
        self.draft.setAccessibleName("A new note")
        self.draft.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.add_note.clicked.connect(self._write)
        self.draft.setPlaceholderText("What should the next crew know?")
        self.notes.setStyleSheet("QPlainTextEdit { background: transparent; border: none; padding: 0; }")
        row = _row(self.hint, self.add_note)
        row.setStretch(0, 1)
        self._noting.body.addWidget(self.draft, 1)
        self._noting.body.addLayout(row)
        self._noting.body.addWidget(self.notes, 3)

    def chosen_formats(self) -> list[str]:
        return [name for name, switch in self.formats.items() if switch.isChecked()]

    def draw(self, view: View) -> None:
        self._unit_name = view.snapshot.unit.name
        self._noting.set_note(f"{self._unit_name} · newest first")
        self.this_unit.setVisible(len(view.site) > 1)

    def show_shifts(self, remark: str, ended: Sequence[str]) -> None:
        """The newest first. The one that was chosen stays so."""
        chosen = self.shifts.currentText()
        self._making.set_note(remark)
        self.shifts.clear()
        self.shifts.addItems(list(ended))
        self.shifts.setCurrentText(chosen)

    def show_making(self, status: str, is_fault: bool, can_make: bool) -> None:
        self.status.setText(status)
        mark_note(self.status, is_fault)
        self.so_far.setEnabled(can_make)
        for widget in (self.last_shift, self.chosen_shift):
            widget.setEnabled(can_make and self.shifts.count() > 0)

    def show_files(self, folder: str, files: Sequence[tuple[str, str]]) -> None:
        note = self._made.note
        self._made.set_note(note.fontMetrics().elidedText(folder, Qt.TextElideMode.ElideLeft, note.width()))
        if (files, self.height()) != self._shown_files:
            self._shown_files = files, self.height()
            self.files.set_rows(files)
            self.files.selectRow(0)
        self.open_file.setEnabled(self.files.currentRow() >= 0)

    def show_notes(self, notes: Sequence[tuple[str, str]], can_write: bool) -> None:
        """Each is a time and a text. A note is listed only once it is in the history."""
        if notes != self._shown_notes:
            self._shown_notes = notes
            self.notes.setPlainText("\n\n".join(f"{when}\n{text}" for when, text in notes) or "None yet.")
        length = len(self.draft.toPlainText().strip())
        self.draft.setEnabled(can_write)
        self.add_note.setEnabled(can_write and 0 < length <= LONGEST_NOTE)
        hint = (
            "It is stored with its time, and cannot be changed." if can_write else "A replay takes no notes."
        )
        too_long = f"{length - LONGEST_NOTE:,} characters too long. Split it in two."
        self.hint.setText(too_long if length > LONGEST_NOTE else hint)
        mark_note(self.hint, length > LONGEST_NOTE)

    def _write(self) -> None:
        self.requested.emit(self._unit_name, WriteNote(self.draft.toPlainText()))
        self.draft.clear()
