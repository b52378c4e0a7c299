"""What is always in view: the unit, the pages, feed health, the kind of data, and UTC."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPaintEvent, QWheelEvent
from PySide6.QtWidgets import QButtonGroup, QComboBox, QHBoxLayout, QWidget

from estimation.readings import FeedState
from widgets import wording
from widgets.painting import painter_for, pen
from widgets.parts import button, label, set_role, spaced
from widgets.theme import PALETTE, em
from widgets.view import View

_LONGEST_NAME = 16


class UnitChooser(QComboBox):
    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.count() > 1:
            size = 0.25 * em(self)
            tip = QPointF(self.width() - 4 * size, (self.height() + size) / 2)
            with painter_for(self) as painter:
                painter.setPen(pen(PALETTE.secondary, size / 2.5))
                painter.drawPolyline([tip + QPointF(-size, -size), tip, tip + QPointF(size, -size)])

    def wheelEvent(self, event: QWheelEvent) -> None:
        """A brush of the wheel must not swap one unit's advice for another's."""
        event.ignore()


class Header(QWidget):
    def __init__(self, units: Sequence[str], pages: Sequence[str]) -> None:
        super().__init__()
        self.unit = UnitChooser()
        self.unit.addItems(list(units))
        self.unit.setAccessibleName("Unit")
        self.unit.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.unit.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.unit.setMinimumContentsLength(min(_LONGEST_NAME, max(map(len, units))))
        self.tabs = QButtonGroup(self)
        self.feeds = button("", "quiet")
        self.badge = label(role="badge")
        self.date = label(role="note")
        self.clock = label(role="clock")

        layout = spaced(QHBoxLayout(self), spacing=8)
        layout.addWidget(self.unit)
        for index, name in enumerate(pages):
            tab = button(name, "tab")
            tab.setCheckable(True)
            self.tabs.addButton(tab, index)
            layout.addWidget(tab)
        layout.addStretch()
        for widget in (self.badge, self.feeds, self.date, self.clock):
            layout.addWidget(widget, alignment=Qt.AlignmentFlag.AlignVCenter)

    def draw(self, view: View, badge: str) -> None:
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
