"""The window of a first run, and of a last site that no longer starts."""

import threading
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QMainWindow, QVBoxLayout, QWidget

from desktop.setup.controller import Controller
from desktop.setup.desk import Desk
from desktop.setup.host import Host, Outcome
from desktop.window.console_window import SMALLEST_PX
from storage.site.editor import previous_version
from widgets.parts import label, spaced
from widgets.setup.page import SetupPage
from widgets.theme import DESIGN_SIZE_PX, apply_theme, scale_for

_TICK_MS = 100


class Welcome(QMainWindow):
    """It closes once the host has started a site, or the demo is wanted."""

    def __init__(self, host: Host, last: Path | None, problem: str) -> None:
        super().__init__()
        self._host, self.wants_demo, self._scale = host, False, 0.0
        host.desk = desk = Desk()
        self.page = SetupPage()
        self._controller = Controller(host, self.page)
        start = self.page.start
        start.demo_card.show()
        start.demo.clicked.connect(self._choose_demo)
        start.lead.setText("Set up your site, open one, or look round in the demo first.")
        if last is not None:
            desk.open(last)
            host.outcome = Outcome(problem, is_applied=False)
            start.file.setText(str(last))
            start.lead.setText(
                "The last site cannot be started. Put right what is named below and open it again."
            )
            if desk.problem and previous_version(last).exists():
                desk.problem += f" The version before the last save is {previous_version(last)}."
        body = QWidget()
        layout = spaced(QVBoxLayout(body), margin=12)
        layout.addWidget(
            label("Welcome to Heavewatch" if last is None else "Nothing is being watched", "figure")
        )
        layout.addWidget(self.page, 1)
        self.setCentralWidget(body)
        self.setWindowTitle("Heavewatch")
        self.setMinimumSize(*SMALLEST_PX)
        self.resize(*DESIGN_SIZE_PX)
        self._timer = QTimer(self, interval=_TICK_MS)
        self._timer.timeout.connect(self._tick)
        self._timer.start()
        self._tick()

    def wait(self, stop: threading.Event) -> None:
        self.show()
        loop = QEventLoop()
        self._timer.timeout.connect(lambda: loop.exit() if stop.is_set() or not self.isVisible() else None)
        loop.exec()
        self._timer.stop()
        self.page.shut_down()
        self.hide()
        if self._host.station is None:
            self._host.desk = None

    def resizeEvent(self, event: QResizeEvent) -> None:
        if (scale := scale_for(self.width(), self.height())) != self._scale:
            self._scale = scale
            apply_theme(self, scale)
        super().resizeEvent(event)

    def _tick(self) -> None:
        if self._host.station is None:
            self._controller.tick()
        else:
            self.hide()

    def _choose_demo(self) -> None:
        self.wants_demo = True
        self.hide()
