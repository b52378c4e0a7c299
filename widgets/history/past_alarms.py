"""The alarms that came true in the stretch in view."""

from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QIcon, QPainter, QPixmap
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from estimation.alarms import Event
from estimation.records import AlarmEvent, Priority
from estimation.trend import RaisedAlarms
from widgets import wording
from widgets.painting import PRIORITY_COLOUR, PRIORITY_WORD, draw_priority
from widgets.parts import Card
from widgets.theme import PALETTE

_ICON_PX = 48
_UNSEEN = {Event.SUPPRESSED.value: " (suppressed)", Event.WITHHELD.value: " (set aside)"}


class PastAlarms(Card):
    picked = Signal(float)

    def __init__(self) -> None:
        super().__init__("ALARMS")
        self.rows = QListWidget()
        self.rows.setWordWrap(True)
        self.rows.setSpacing(7)
        self.rows.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.rows.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.rows.setAccessibleName("Alarms in view")
        self.rows.setCursor(Qt.CursorShape.PointingHandCursor)
        for signal in (self.rows.itemClicked, self.rows.itemActivated):
            signal.connect(lambda item: self.picked.emit(item.data(Qt.ItemDataRole.UserRole)))
        self.body.addWidget(self.rows, 1)
        self._listed: tuple[tuple[AlarmEvent, ...], str] | None = None

    def draw(self, alarms: RaisedAlarms | None) -> None:
        events = alarms.newest if alarms else ()
        if alarms is not None and alarms.count > len(events):
            self.set_note(f"newest {len(events)} of {alarms.count:,}")
        else:
            self.set_note("" if alarms is None else f"{alarms.count or 'none'} in view")
        if (events, PALETTE.name) == self._listed:
            return
        self._listed, scrolled = (events, PALETTE.name), self.rows.verticalScrollBar().value()
        icons = {priority: _icon(priority) for priority in Priority}
        self.rows.clear()
        for event in events:
            kind = PRIORITY_WORD[event.priority] + _UNSEEN.get(event.event, "")
            words = f"{wording.moment(event.time_s)}\n{kind}: {wording.sentence(event.message)}"
            item = QListWidgetItem(icons[event.priority], words, self.rows)
            item.setData(Qt.ItemDataRole.UserRole, event.time_s)
        self.rows.doItemsLayout()
        self.rows.verticalScrollBar().setValue(scrolled)


def _icon(priority: Priority) -> QIcon:
    picture = QPixmap(_ICON_PX, _ICON_PX)
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        centre = QPointF(_ICON_PX / 2, _ICON_PX / 2)
        draw_priority(painter, centre, 0.45 * _ICON_PX, priority, PRIORITY_COLOUR[priority])
    return QIcon(picture)
