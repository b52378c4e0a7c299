"""The site's most urgent alarm, on every page."""

from collections.abc import Sequence

from widgets.alarm_row import AlarmRow
from widgets.parts import button
from widgets.view import UnitAlarm


class AlarmBanner(AlarmRow):
    def __init__(self) -> None:
        super().__init__()
        self.more = button("")
        self.buttons.insertWidget(1, self.more)

    def draw(self, alarms: Sequence[UnitAlarm]) -> None:
        self.set_alarm(alarms[0] if alarms else None)
        self.more.setText(f"{len(alarms) - 1} more")
        self.more.setVisible(len(alarms) > 1)
