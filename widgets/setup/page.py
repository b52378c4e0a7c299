"""The Setup page: the form or the ways to begin, over a line that says how things stand."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QStackedWidget, QVBoxLayout

from widgets.confirm_button import ConfirmButton
from widgets.parts import button, label, mark_note, spaced
from widgets.setup.site_form import SiteForm
from widgets.setup.start_panel import StartPanel
from widgets.view import Page, View


class SetupPage(Page):
    drawn = Signal()
    left = Signal()
    ended = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.start = StartPanel()
        self.site: SiteForm | None = None
        self.status = label(wrap=True)
        self.status.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.find_mistake = button("Show me")
        self.other_site = button("Another site…", "quiet")
        self.discard = ConfirmButton("Discard changes", "Press again to discard")
        self.apply = button("Save and apply", "primary")
        self._stack = QStackedWidget()
        self._stack.addWidget(self.start)
        footer = spaced(QHBoxLayout())
        footer.addWidget(self.status, 1)
        for control in (self.find_mistake, self.other_site, self.discard, self.apply):
            footer.addWidget(control)
        layout = spaced(QVBoxLayout(self))
        layout.addWidget(self._stack, 1)
        layout.addLayout(footer)
        self.show_form(None)

    def show_form(self, form: SiteForm | None) -> None:
        """Or, with none, the ways to begin."""
        if self.site is not None:
            self._stack.removeWidget(self.site)
            self.site.deleteLater()
        self.site = form
        if form is not None:
            self._stack.addWidget(form)
        self._stack.setCurrentWidget(form or self.start)
        self.find_mistake.hide()
        for control in (self.other_site, self.discard, self.apply):
            control.setVisible(form is not None)

    def say(self, words: str, is_wrong: bool = False) -> None:
        self.status.setText(f"▲ {words}" if is_wrong else words)
        mark_note(self.status, is_wrong)

    def draw(self, view: View) -> None:
        self.drawn.emit()

    def shut_down(self) -> None:
        self.ended.emit()

    def hideEvent(self, event: QHideEvent) -> None:
        self.left.emit()
        super().hideEvent(event)
