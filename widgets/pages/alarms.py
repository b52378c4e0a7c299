"""The alarms of every unit: open, set aside and logged, with the sea's apart from system faults."""

from collections.abc import Mapping

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QButtonGroup, QHBoxLayout, QSizePolicy, QVBoxLayout, QWidget

from estimation.alarms import Alarm, State
from estimation.alarms.catalogue import Kind
from estimation.alarms.rates import rates
from estimation.operator_requests import Acknowledge
from estimation.snapshot import Snapshot
from widgets.alarms.detail import AlarmDetail
from widgets.alarms.filters import AlarmFilters
from widgets.alarms.listing import AlarmList
from widgets.alarms.rate import AlarmRate
from widgets.alarms.row import Row
from widgets.parts import Card, button, spaced, tab_button
from widgets.view import Page, View

_OPEN, _LOG = "Open", "Log"
_ASIDE = {"Shelved": State.SHELVED, "Suppressed": State.SUPPRESSED, "Out of service": State.OUT_OF_SERVICE}
_KINDS = {Kind.SEA: ("SEA AND MOORINGS", 3), Kind.SYSTEM: ("SYSTEM FAULTS", 2)}


class AlarmsPage(Page):
    show_moment = Signal(str, float)
    """A unit's name, and the time in its history that the operator wants to see."""
    horn_test = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._site: Mapping[str, Snapshot] = {}
        self._drawn: object = None
        self._chosen: Row | None = None
        self._pressed_for: list[Row] = []
        self.tabs = {name: tab_button(name) for name in (_OPEN, *_ASIDE, _LOG)}
        self.test_horn = button("Test horn")
        self.acknowledge_all = button("Acknowledge all in view")
        self.filters, self.detail, self.rate = AlarmFilters(), AlarmDetail(), AlarmRate()
        self.cards = {kind: Card(title) for kind, (title, _) in _KINDS.items()}
        self.lists = {kind: AlarmList(title.capitalize()) for kind, (title, _) in _KINDS.items()}
        self._lay_out()

        group = QButtonGroup(self)
        for tab in self.tabs.values():
            group.addButton(tab)
        self.tabs[_OPEN].setChecked(True)
        group.buttonClicked.connect(self._list)
        self.filters.changed.connect(self._list)
        for listing in self.lists.values():
            listing.picked.connect(self._choose)
        self.detail.requested.connect(self.requested)
        self.detail.show_moment.connect(self.show_moment)
        self.test_horn.clicked.connect(self.horn_test)
        self.acknowledge_all.pressed.connect(self._remember)
        self.acknowledge_all.clicked.connect(self._acknowledge_all)

    def _lay_out(self) -> None:
        heading = spaced(QHBoxLayout())
        for tab in self.tabs.values():
            heading.addWidget(tab)
        heading.addStretch()
        heading.addWidget(self.test_horn)
        heading.addWidget(self.acknowledge_all)
        left, right = QWidget(), QWidget()
        lists, beside = spaced(QVBoxLayout(left)), spaced(QVBoxLayout(right))
        lists.addLayout(heading)
        lists.addWidget(self.filters)
        for kind, (_, share) in _KINDS.items():
            self.cards[kind].body.addWidget(self.lists[kind], 1)
            lists.addWidget(self.cards[kind], share)
        beside.addWidget(self.detail, 5)
        beside.addWidget(self.rate, 2)
        layout = spaced(QHBoxLayout(self))
        for side, share in ((left, 5), (right, 2)):
            side.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
            layout.addWidget(side, share)

    @property
    def rows(self) -> list[Row]:
        return [row for listing in self.lists.values() for row in listing.rows]

    def draw(self, view: View) -> None:
        self._site = view.site
        alarms = {name: (unit.alarms, unit.alarms_aside, unit.alarm_log) for name, unit in view.site.items()}
        if alarms != self._drawn:
            self.filters.offer_units(view.site)
            self._list()
            self._drawn = alarms
        raised_s = [time_s for unit in view.site.values() for time_s in unit.alarm_log.raised_s]
        self.rate.draw(rates(raised_s, max(unit.time_s for unit in view.site.values())))
        self.acknowledge_all.setEnabled(bool(self._waiting()))

    def _list(self) -> None:
        site = self._site.items()
        alarms = [Row(name, alarm) for name, unit in site for alarm in (*unit.alarms, *unit.alarms_aside)]
        alarms.sort(key=lambda row: row.alarm.rank)
        lists = {name: [row for row in alarms if row.alarm.state is state] for name, state in _ASIDE.items()}
        lists[_OPEN] = [row for row in alarms if not row.alarm.aside]
        for name, rows in lists.items():
            self.tabs[name].setText(f"{name} {len(rows)}")
        shown = next(name for name, tab in self.tabs.items() if tab.isChecked())
        everything = self._log() if shown == _LOG else lists[shown]
        self.filters.state.setVisible(shown == _OPEN)
        passing, key = self.filters.passing(everything), self._chosen and self._chosen.key
        self._chosen = next((row for row in passing if row.key == key), None) if key else None
        self.detail.draw(self._chosen)
        for kind, listing in self.lists.items():
            listing.set_rows([row for row in passing if row.alarm.entry.kind is kind], self._chosen)
            hidden = sum(row.alarm.entry.kind is kind for row in everything) - len(listing.rows)
            note = f"{len(listing.rows)} listed" + (f", {hidden} hidden by the filters" if hidden else "")
            self.cards[kind].set_note(f"{note}. Times are UTC.", abnormal=hidden > 0 and shown == _OPEN)

    def _log(self) -> list[Row]:
        rows = [
            Row(name, Alarm(event.tag, event.priority, event.message, event.time_s), event.event)
            for name, unit in self._site.items()
            for event in reversed(unit.alarm_log.events)
        ]
        return sorted(rows, key=lambda row: -row.alarm.raised_s)

    def _choose(self, row: Row) -> None:
        self._chosen = row
        self._list()

    def _waiting(self) -> list[Row]:
        return [
            row for listing in self.lists.values() for row in listing.in_view if row.awaits_acknowledgement
        ]

    def _remember(self) -> None:
        """Only what is on the screen as the button goes down can have been read."""
        self._pressed_for = self._waiting()

    def _acknowledge_all(self) -> None:
        for row in self._pressed_for:
            self.requested.emit(row.unit, Acknowledge(row.alarm.tag, row.alarm.raised_s))
