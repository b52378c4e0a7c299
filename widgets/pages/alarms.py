"""Every alarm that is true or not yet acknowledged."""

from PySide6.QtWidgets import QHBoxLayout, QScrollArea, QVBoxLayout, QWidget

from estimation.operator_requests import Acknowledge
from widgets.alarm_row import AlarmRow
from widgets.parts import button, label, spaced
from widgets.view import Page, UnitAlarm, View

_MOST_ROWS = 100


class AlarmsPage(Page):
    def __init__(self) -> None:
        super().__init__()
        self.rows: list[AlarmRow] = []
        self.summary = label(role="title")
        self.acknowledge_all = button("Acknowledge all listed")
        self.acknowledge_all.clicked.connect(self._acknowledge_all)
        self._listed: list[UnitAlarm] = []

        heading = spaced(QHBoxLayout(), margin=5)
        heading.addWidget(self.summary, 1)
        heading.addWidget(self.acknowledge_all)
        scrolled = QWidget()
        scrolled.setObjectName("scrolled")
        self._list = spaced(QVBoxLayout(scrolled), spacing=4)
        self._list.addStretch()
        scroll = QScrollArea(widgetResizable=True)
        scroll.setWidget(scrolled)
        layout = spaced(QVBoxLayout(self))
        layout.addLayout(heading)
        layout.addWidget(scroll)

    def draw(self, view: View) -> None:
        alarms = view.alarms
        self._listed = alarms[:_MOST_ROWS]
        while len(self.rows) < len(self._listed):
            self.rows.append(row := AlarmRow())
            row.requested.connect(self.requested)
            self._list.insertWidget(len(self.rows) - 1, row)
        for index, row in enumerate(self.rows):
            row.setVisible(index < len(self._listed))
            row.set_alarm(self._listed[index] if index < len(self._listed) else None)
        active = sum(item.alarm.active for item in alarms)
        waiting = sum(not item.alarm.acknowledged for item in alarms)
        self.summary.setText(f"ALL UNITS: {active} ACTIVE, {waiting} NOT ACKNOWLEDGED")
        self.acknowledge_all.setEnabled(waiting > 0)

    def _acknowledge_all(self) -> None:
        for item in self._listed:
            self.requested.emit(item.unit, Acknowledge(item.alarm.tag, item.alarm.raised_s))
