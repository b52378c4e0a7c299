"""What the console has learnt of the unit and the sea, for those who want to check it."""

from PySide6.QtWidgets import QButtonGroup, QHBoxLayout, QStackedWidget, QVBoxLayout

from widgets.model.response_panel import ResponsePanel
from widgets.model.twin_panel import TwinPanel
from widgets.parts import spaced, tab_button
from widgets.view import Page, View


class ModelPage(Page):
    def __init__(self) -> None:
        super().__init__()
        self.twin, self.response = TwinPanel(), ResponsePanel()
        self.choice = QButtonGroup(self)
        self._panels: tuple[Page, ...] = (self.twin, self.response)
        self._stack = QStackedWidget()
        tabs = spaced(QHBoxLayout(), spacing=12)
        for index, name in enumerate(("Waves and hull, from motion", "Spectra and response")):
            tab = tab_button(name)
            self.choice.addButton(tab, index)
            tabs.addWidget(tab)
            self._stack.addWidget(self._panels[index])
            self._panels[index].requested.connect(self.requested)
        tabs.addStretch()
        layout = spaced(QVBoxLayout(self), spacing=4)
        layout.addLayout(tabs)
        layout.addWidget(self._stack, 1)

    def draw(self, view: View) -> None:
        if self.choice.checkedId() < 0:
            self.choice.button(0 if view.snapshot.twin else 1).setChecked(True)
        self._stack.setCurrentIndex(self.choice.checkedId())
        self._panels[self.choice.checkedId()].draw(view)
