"""The small parts that pages are built from."""

from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

_Layout = TypeVar("_Layout", bound=QLayout)


def spaced(layout: _Layout, margin: int = 0, spacing: int = 8) -> _Layout:
    """The theme sets these gaps, scaled with the window."""
    layout.setProperty("gaps", [margin, spacing])
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    return layout


def label(text: str = "", role: str = "", wrap: bool = False) -> QLabel:
    """Plain text always: a unit's name that looks like markup is still only a name."""
    widget = QLabel(text)
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setProperty("role", role)
    widget.setWordWrap(wrap)
    return widget


def button(text: str, role: str = "") -> QPushButton:
    widget = QPushButton(text)
    widget.setProperty("role", role)
    widget.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    return widget


def tab_button(text: str) -> QPushButton:
    widget = button(text, "tab")
    widget.setCheckable(True)
    return widget


def set_role(widget: QWidget, role: str) -> None:
    if widget.property("role") != role:
        widget.setProperty("role", role)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def mark_note(note: QLabel, abnormal: bool) -> None:
    set_role(note, "abnormal" if abnormal else "note")


class Card(QFrame):
    """A titled panel, with a note at the right of its title."""

    def __init__(self, title: str) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.title = label(title, "title")
        self.note = label(role="note")
        self.note.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        # A long note must not widen the page.
        self.note.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.heading = spaced(QHBoxLayout(), spacing=16)
        self.heading.addWidget(self.title)
        self.heading.addWidget(self.note, 1)
        self.body = spaced(QVBoxLayout(self), margin=12, spacing=6)
        self.body.addLayout(self.heading)

    def set_note(self, text: str, abnormal: bool = False) -> None:
        self.note.setText(text)
        mark_note(self.note, abnormal)


class Readout(QWidget):
    """A number with its unit, under its name."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.name = label(name, "note")
        self.value = label(role="figure")
        self.value.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        layout = spaced(QVBoxLayout(self), spacing=0)
        layout.addWidget(self.name)
        layout.addWidget(self.value)
