"""The rail at the left: a button for each page, and the controls of the screen itself."""

from collections.abc import Mapping

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QVBoxLayout, QWidget

from widgets.parts import button, spaced
from widgets.theme import PALETTE


class Navigation(QWidget):
    chosen = Signal(str)

    def __init__(self, shortcuts: Mapping[str, str]) -> None:
        """`shortcuts` is keyed by the names of the pages."""
        super().__init__()
        self.tabs = {name: button(name.capitalize(), "rail") for name in shortcuts}
        self.colours = button("", "tool")
        self.full_screen = button("Full screen", "tool")
        self.detach = button("Detach page", "tool")
        self.keys = button("Keys (F1)", "tool")
        layout = spaced(QVBoxLayout(self), spacing=1)
        for name, tab in self.tabs.items():
            tab.setCheckable(True)
            tab.setToolTip(shortcuts[name])
            tab.clicked.connect(lambda _, name=name: self.chosen.emit(name))
            layout.addWidget(tab)
        layout.addStretch()
        for tool in (self.colours, self.full_screen, self.detach, self.keys):
            layout.addWidget(tool)
        self.name_palette()

    def mark(self, page: str) -> None:
        for name, tab in self.tabs.items():
            tab.setChecked(name == page)
        self.detach.setEnabled(page in self.tabs)

    def name_palette(self) -> None:
        self.colours.setText(f"{PALETTE.name.capitalize()} colours")
