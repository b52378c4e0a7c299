"""The console as lines of text: one for each change of decision, alarm or feed."""

import math
import threading
import time
from collections.abc import Iterator, Mapping

from desktop.running.station import Station
from estimation.readings import FeedHealth, FeedState
from estimation.snapshot import Snapshot
from widgets import wording

_POLL_S = 0.1


def narrate(station: Station, badge: str, duration_s: float | None, stop: threading.Event) -> None:
    end_s = time.monotonic() + (math.inf if duration_s is None else duration_s)
    units, names = station.display_units, station.names
    said: dict[tuple[str, str], object] = {}
    if badge:
        print(f"{badge}: these are not live data.", flush=True)
    while not stop.is_set() and time.monotonic() < end_s:
        time.sleep(_POLL_S)
        for name, snapshot in station.snapshots().items():
            for topic, state, words in _topics(snapshot, station.feeds(name)):
                if said.get((name, topic)) != state:
                    said[name, topic] = state
                    print(
                        f"{wording.moment(snapshot.time_s)}  {name}  {units.sentence(words, names)}",
                        flush=True,
                    )
    for name in station.snapshots():
        for feed in station.feeds(name):
            print(f"{name}, {feed.name}: accepted {tally(feed.accepted)}; dropped {tally(feed.dropped)}")


def tally(counts: Mapping[str, int]) -> str:
    ranked = sorted(counts.items(), key=lambda item: -item[1])
    return ", ".join(f"{count:,} {name}" for name, count in ranked) or "nothing"


def _topics(snapshot: Snapshot, feeds: list[FeedHealth]) -> Iterator[tuple[str, object, str]]:
    """Each is printed when its state changes."""
    for feed in feeds:
        if feed.state is not FeedState.WAITING:
            words = f"{feed.name} ({feed.address}) is {feed.state}. {feed.detail}".strip()
            yield f"feed {feed.name}", feed.state, words
    heave = snapshot.heave
    yield "decision", (heave.decision, heave.status.quality), f"{heave.decision.label}. {heave.reason}"
    if (plan := snapshot.prospect.plan) is not None:
        source = f"{plan.forecast.source} of {wording.moment(plan.forecast.issued_s)}"
        yield "forecast", plan.forecast.issued_s, f"{source}: {wording.next_window(plan, snapshot.time_s)}."
    for alarm in snapshot.alarms:
        event = f"{alarm.priority} alarm" if alarm.active else "cleared"
        advice = f" {alarm.entry.advice}" if alarm.active else ""
        yield f"alarm {alarm.tag}", alarm.active, f"{event} {alarm.tag}: {alarm.message}{advice}"
