"""What the window hands to its pages at each redraw."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from estimation.alarms import Alarm
from estimation.readings import FeedHealth
from estimation.snapshot import Snapshot


@dataclass(frozen=True)
class UnitAlarm:
    unit: str
    alarm: Alarm


@dataclass(frozen=True)
class View:
    """The chosen unit, and its feeds, among all of the site's units."""

    snapshot: Snapshot
    feeds: Sequence[FeedHealth]
    site: Mapping[str, Snapshot]

    @property
    def alarms(self) -> list[UnitAlarm]:
        """Of every unit, most urgent first: none may hide behind the choice of unit."""
        alarms = [UnitAlarm(name, alarm) for name, unit in self.site.items() for alarm in unit.alarms]
        return sorted(alarms, key=lambda item: item.alarm.rank)


class Page(QWidget):
    requested = Signal(str, object)
    """A unit's name, and a request for its engine."""
    opened = Signal(str, str)
    """The names of a unit and a page that the operator wants to go to."""

    def draw(self, view: View) -> None:
        """Called only while the page is in view."""

    def shut_down(self) -> None:
        """Called once, before the page is thrown away: end its threads, and close its files and ports."""
