"""Several logs as one stream of readings."""

import heapq
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from desktop.feeds.capture_source import CaptureSource
from desktop.feeds.log_source import RawLogSource
from desktop.feeds.miros import is_miros
from estimation.readings import Reading
from storage.capture import Capture, is_capture
from storage.errors import InputError
from storage.feed_settings import DELIMITED, FeedSettings, Signals
from storage.motion_log import MotionLogSource, is_motion_log
from storage.site import SiteUnit
from storage.wave_files.reader import is_wave_file

Source = RawLogSource | CaptureSource | MotionLogSource


class Logs:
    """Iterable once, in order of arrival.

    A raw log takes the signs and lever arms of the feed that `feed_names` gives for it. A motion log
    needs none: it describes the reference point. Heavewatch's own raw logs name their feed, and those of
    one feed make one source.
    """

    def __init__(
        self, paths: Sequence[Path], unit: SiteUnit, feed_names: Sequence[str], rate_hz: float | None
    ) -> None:
        captures = {path: Capture(path) for path in paths if is_capture(path)}
        delimited = _delimited(paths, unit, feed_names)
        for path in paths:
            if path not in captures and path not in delimited and is_wave_file(path):
                raise InputError(
                    f"{path} holds measured waves, and no motion to replay. "
                    "Give it to `heavewatch rao --waves`, or put it in the unit's [units.waves] folder."
                )
        raw = [path for path in paths if path in captures or path in delimited or not is_motion_log(path)]
        settings = {} if feed_names else _own_settings(captures, unit)
        unnamed = [path for path in raw if path not in settings]
        settings |= zip(unnamed, _settings(unnamed, unit, feed_names), strict=True)
        by_feed: dict[tuple[str, str], list[Capture]] = {}
        for capture in captures.values():
            by_feed.setdefault((capture.unit, capture.feed), []).append(capture)
        series = {group[0].path: group for group in by_feed.values()}
        self.sources: dict[Path, Source] = {}
        for path in paths:
            if path in series:
                self.sources[path] = CaptureSource(series[path], settings[path])
            elif path not in raw:
                self.sources[path] = MotionLogSource(path, str(path))
            elif path not in captures:
                self.sources[path] = RawLogSource(path, settings[path], rate_hz)

    @property
    def progress(self) -> float:
        return sum(source.progress for source in self.sources.values()) / len(self.sources)

    @property
    def title(self) -> tuple[str, str]:
        return "Logs", ", ".join(path.name for path in self.sources)

    def counts(self) -> tuple[dict[str, int], dict[str, int]]:
        return (
            sum((source.accepted for source in self.sources.values()), Counter()),
            sum((source.dropped for source in self.sources.values()), Counter()),
        )

    def __iter__(self) -> Iterator[Reading]:
        return heapq.merge(*self.sources.values(), key=lambda reading: reading.arrived_s)


def _delimited(paths: Sequence[Path], unit: SiteUnit, names: Sequence[str]) -> set[Path]:
    """A logger's copy of a delimited feed looks like a table, and is known only by its feed's name."""
    feeds = {feed.name for feed in unit.feeds if feed.format == DELIMITED}
    if len(names) != len(paths):
        return set()
    return {path for path, name in zip(paths, names, strict=True) if name in feeds}


def _own_settings(captures: Mapping[Path, Capture], unit: SiteUnit) -> dict[Path, FeedSettings]:
    feeds = {(unit.unit.name, feed.name): feed for feed in unit.feeds}
    return {
        path: feed for path, capture in captures.items() if (feed := feeds.get((capture.unit, capture.feed)))
    }


def _settings(raw: Sequence[Path], unit: SiteUnit, names: Sequence[str]) -> list[FeedSettings]:
    feeds = {feed.name: feed for feed in unit.feeds if not is_miros(feed)}
    if not names and len(feeds) == 1:
        names = list(feeds) * len(raw)
    if len(names) == len(raw) and feeds.keys() >= set(names):
        return [feeds[name] for name in names]
    # To guess the feed would be to guess at signs and lever arms.
    matters = any(
        feed.invert or feed.format or feed.sources or feed.signals != Signals() for feed in feeds.values()
    ) or any(any(mount.motion_sensor_m + mount.antenna_m) for mount in unit.unit.mounts.values())
    if names or matters:
        raise InputError(
            "Say which feed each raw log came from: give --feed NAME once for each, in their order. "
            f"The unit's feeds are: {', '.join(feeds) or 'none'}."
        )
    return [FeedSettings(str(path), "") for path in raw]
