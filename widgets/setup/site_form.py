"""The whole form: tabs, the choice of unit, and the sheet that they lead to."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import count

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QScrollArea, QVBoxLayout, QWidget

from estimation.display_units import DisplayUnits
from widgets.confirm_button import ConfirmButton
from widgets.parts import button, label, spaced, tab_button
from widgets.setup.entry_bar import EntryBar, entry_names
from widgets.setup.fields import Draft, Key, Remark, Spot
from widgets.setup.form import Form, Offers
from widgets.setup.inputs import FormChooser
from widgets.setup.sheets import SENSORS, SHEETS, UNIT
from widgets.setup.watch_panel import WatchPanel
from widgets.theme import scale_for, scale_gaps

_UNITS: Key = ("units",)


class SiteForm(QWidget):
    edited = Signal()

    def __init__(self, draft: Draft, units: Callable[[], DisplayUnits], offers: Offers, spot: Spot) -> None:
        super().__init__()
        self._draft, self._units, self._offers, self.spot = draft, units, offers, spot
        self._remarks: Sequence[Remark] = ()
        self.tabs = {title: tab_button(title) for title in SHEETS}
        self.unit = FormChooser("Unit to set up", letters=12)
        self.add_unit, self.remove_unit = button("Add a unit"), ConfirmButton("Remove unit", "Press again")
        self.watch = WatchPanel()
        self.bar: EntryBar | None = None
        self._scroll = QScrollArea(widgetResizable=True)
        self._scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        top = spaced(QHBoxLayout())
        for title, tab in self.tabs.items():
            if title == UNIT.title:
                top.addWidget(label("   Setting up", "note"))
                top.addWidget(self.unit)
            tab.clicked.connect(partial(self._open_sheet, title))
            top.addWidget(tab)
        top.addStretch()
        top.addWidget(self.add_unit)
        top.addWidget(self.remove_unit)
        self._left = spaced(QVBoxLayout())
        self._left.addWidget(self._scroll, 1)
        middle = spaced(QHBoxLayout())
        middle.addLayout(self._left, 11)
        middle.addWidget(self.watch, 9)
        layout = spaced(QVBoxLayout(self))
        layout.addLayout(top)
        layout.addLayout(middle, 1)
        self.unit.activated.connect(lambda index: self.go(Spot(self._unit_sheet(), index)))
        self.add_unit.clicked.connect(self._add_unit)
        self.remove_unit.confirmed.connect(self._remove_unit)
        self.go(spot)

    @property
    def feed(self) -> Key | None:
        """The one that is in view."""
        is_shown = self.spot.sheet == SENSORS.title and self.bar and self.bar.entry is not None
        return (*_UNITS, self.spot.unit, "feeds", self.spot.entry) if is_shown else None

    def go(self, spot: Spot) -> None:
        """Builds that sheet anew from the draft."""
        sheet, units = SHEETS[spot.sheet], entry_names(self._draft.value(_UNITS), "unit")
        spot = replace(spot, unit=min(spot.unit, len(units) - 1))
        scrolled = self._scroll.verticalScrollBar().value() if spot == self.spot else 0
        base: Key = (*_UNITS, spot.unit) if sheet.of_unit else ()
        groups = sheet.groups
        # The widget that asked for this is still at work, so none may be deleted at once.
        for old in (self.bar, self._scroll.takeWidget()):
            if old is not None:
                old.hide()
                old.setParent(self)
                old.deleteLater()
        self.bar = EntryBar(sheet.each, base, self._draft, spot.entry) if sheet.each else None
        if self.bar and sheet.each:
            self._left.insertWidget(0, self.bar)
            self.bar.moved.connect(self._open_entry)
            groups = groups if self.bar.entry is not None else ()
            spot = replace(spot, entry=self.bar.entry or 0)
            base = (*base, *sheet.each.key, spot.entry)
        self.spot = spot
        self.form = Form(groups, base, self._draft, self._units(), self._offers, 1 if sheet is SENSORS else 2)
        self.form.setEnabled(not (self.bar and self.bar.is_example))
        self.form.edited.connect(self._take_edit)
        self.form.reshaped.connect(lambda: self._open_entry(self.spot.entry))
        self._scroll.setWidget(self.form)
        self.form.setAutoFillBackground(False)
        scale_gaps(self, scale_for(self.window().width(), self.window().height()))
        self._scroll.verticalScrollBar().setValue(scrolled)
        self.watch.setVisible(self.feed is not None)
        self.remove_unit.disarm()
        self.remove_unit.setEnabled(len(units) > 1 and sheet.of_unit)
        self._name_units()
        self.mark(self._remarks)

    def mark(self, remarks: Sequence[Remark]) -> None:
        self._remarks = remarks
        spots = [remark.spot for remark in remarks if remark.spot]
        for title, tab in self.tabs.items():
            is_wrong = any(
                s.sheet == title and (s.unit == self.spot.unit or not SHEETS[title].of_unit) for s in spots
            )
            tab.setText(f"▲ {title}" if is_wrong else title)
            tab.setChecked(title == self.spot.sheet)
        here = self.spot if SHEETS[self.spot.sheet].of_unit else Spot(self.spot.sheet)
        self.form.mark([remark for remark in remarks if remark.spot == here])

    def show_remark(self, remark: Remark) -> None:
        if remark.spot is not None:
            self.go(remark.spot)
            if (field := self.form.input_at(remark.path)) is not None:
                field.setFocus()
                self._scroll.ensureWidgetVisible(field)

    def _take_edit(self) -> None:
        for each in self.form.inputs:
            each.refresh()
        self._name_units()
        self.edited.emit()

    def _name_units(self) -> None:
        self.unit.offer(list(entry_names(self._draft.value(_UNITS), "unit").items()))
        self.unit.show_value(self.spot.unit)
        self.unit.setEnabled(self.unit.count() > 1)

    def _unit_sheet(self) -> str:
        return self.spot.sheet if SHEETS[self.spot.sheet].of_unit else UNIT.title

    def _open_sheet(self, title: str, *_: object) -> None:
        self.go(Spot(title, self.spot.unit))

    def _open_entry(self, entry: str | int) -> None:
        self.go(replace(self.spot, entry=entry))
        self.edited.emit()

    def _add_unit(self) -> None:
        taken = entry_names(self._draft.value(_UNITS), "unit").values()
        name = next(name for n in count(len(taken) + 1) if (name := f"Unit {n}") not in taken)
        preset = self._draft.value((*_UNITS, self.spot.unit, "preset"))
        self._draft.set((*_UNITS, len(taken)), {"name": name} | ({"preset": preset} if preset else {}))
        self.go(Spot(UNIT.title, len(taken)))
        self.edited.emit()

    def _remove_unit(self) -> None:
        self._draft.set((*_UNITS, self.spot.unit), None)
        self.go(Spot(UNIT.title))
        self.edited.emit()
