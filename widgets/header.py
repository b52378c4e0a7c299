"""What is always in view: the unit, feed health, the kind of data, UTC and the heartbeat."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QWidget

from estimation.readings import FeedState
from widgets import wording
from widgets.chooser import Chooser
from widgets.heartbeat import Heartbeat
from widgets.parts import button, label, set_role, spaced
from widgets.view import View

_LONGEST_NAME = 28


class UnitChooser(Chooser):
    def set_units(self, names: Sequence[str]) -> None:
        chosen = self.currentText()
        with QSignalBlocker(self):
            self.clear()
            self.addItems(list(names))
            self.setCurrentText(chosen)
        self.setMinimumContentsLength(min(_LONGEST_NAME, max(map(len, names))))

    def step(self, places: int) -> None:
        self.setCurrentIndex((self.currentIndex() + places) % self.count())

    def wheelEvent(self, event: QWheelEvent) -> None:
        """A brush of the wheel must not swap one unit's advice for another's."""
        event.ignore()


class Header(QWidget):
    def __init__(self, units: Sequence[str]) -> None:
        super().__init__()
        self.unit = UnitChooser()
        self.unit.set_units(units)
        self.unit.setMaxVisibleItems(20)
        self.unit.setAccessibleName("Unit")
        self.unit.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.unit.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.page = label(role="lead")
        self.feeds = button("", "quiet")
        self.badge = label(role="badge")
        self.date = label(role="note")
        self.clock = label(role="clock")
        self.heartbeat = Heartbeat()

        self._row = spaced(QHBoxLayout(self), spacing=12)
        self._row.addWidget(self.unit)
        self._row.addWidget(self.page, 1)
        for widget in (self.badge, self.feeds, self.date, self.clock, self.heartbeat):
            self._row.addWidget(widget, alignment=Qt.AlignmentFlag.AlignVCenter)

    def offer(self, full_screen: Callable[[], object], close: Callable[[], object]) -> None:
        """For a window that has no rail, and at full screen no frame either."""
        for text, action in (("Close", close), ("Full screen", full_screen)):
            control = button(text, "quiet")
            control.clicked.connect(action)
            self._row.insertWidget(2, control)

    def draw(self, view: View, badge: str, page: str) -> None:
        self.page.setText(page.capitalize())
        self.heartbeat.draw(view.snapshot.time_s)
        self.badge.setText(badge)
        self.badge.setVisible(bool(badge))
        now_s = view.snapshot.time_s
        self.date.setText(wording.utc(now_s, "%Y-%m-%d") if wording.is_dated(now_s) else "Log time")
        self.clock.setText(wording.utc(now_s, "%H:%M:%S UTC" if wording.is_dated(now_s) else "%H:%M:%S"))
        live = sum(feed.state is FeedState.LIVE for feed in view.feeds)
        down = sum(feed.state not in (FeedState.LIVE, FeedState.WAITING) for feed in view.feeds)
        total = len(view.feeds)
        self.feeds.setText(f"Feeds: {down} of {total} DOWN" if down else f"Feeds: {live} of {total} live")
        set_role(self.feeds, "abnormal" if down else "quiet")
