"""What each feed delivers, and what is dropped and why."""

from collections.abc import Mapping

from PySide6.QtWidgets import QGridLayout

from estimation import channels
from estimation.motion.latest import Measurement
from estimation.readings import FeedHealth, FeedState
from widgets import wording
from widgets.measured import quantities
from widgets.parts import Card, spaced
from widgets.table import TextTable
from widgets.view import Page, View

_USES = {channels.HEAVE: "heave", channels.SURGE: "position", channels.HEADING: "heading"}


class FeedsPage(Page):
    def __init__(self) -> None:
        super().__init__()
        self._quantities = quantities(wording.units())
        self.feeds = TextTable(
            ("Feed", "Address", "State", "Rate", "Last heard", "Accepted", "Formats"), stretch=2
        )
        self.values = TextTable(("Quantity", "Value", "Age"), stretch=1)
        self.dropped = TextTable(("Feed", "Count", "Why"), stretch=2)
        grid = spaced(QGridLayout(self))
        for title, table, place in (
            ("FEEDS", self.feeds, (0, 0, 1, 2)),
            ("LATEST VALUES", self.values, (1, 0, 1, 1)),
            ("DROPPED SINCE THE START", self.dropped, (1, 1, 1, 1)),
        ):
            card = Card(title)
            card.body.addWidget(table)
            grid.addWidget(card, *place)
        grid.setRowStretch(0, 38)
        grid.setRowStretch(1, 62)
        grid.setColumnStretch(0, 2)
        grid.setColumnStretch(1, 3)

    def draw(self, view: View) -> None:
        measured = view.snapshot.measured
        self.feeds.set_rows([_feed_row(feed, measured) for feed in view.feeds], row_em=3.0)
        self.values.set_rows([shown.row(measured.get(name)) for name, shown in self._quantities.items()], 2.0)
        counts = [(feed.name, feed.dropped) for feed in view.feeds] + [("Checks", view.snapshot.refused)]
        self.dropped.set_rows(
            [
                (name, f"{n:,}", wording.sentence(why))
                for name, reasons in counts
                for why, n in sorted(reasons.items())
            ]
        )


def _feed_row(feed: FeedHealth, measured: Mapping[str, Measurement]) -> tuple[str, ...]:
    used = [use for name, use in _USES.items() if name in measured and measured[name].feed == feed.name]
    live = f"Live, in use for {', '.join(used)}" if used else "Live"
    word = live if feed.state is FeedState.LIVE else feed.state.upper()
    state = f"{word}. {feed.detail}" if feed.detail else word
    heard = "never" if feed.age_s is None else f"{wording.duration(feed.age_s)} ago"
    accepted, formats = f"{sum(feed.accepted.values()):,}", ", ".join(sorted(feed.accepted)).upper()
    return feed.name, feed.address, state, wording.quantity(feed.rate_hz, "Hz", 1), heard, accepted, formats
