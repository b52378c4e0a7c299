"""Several logs as one stream of readings."""

import heapq
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from desktop.feeds.log_source import RawLogSource
from desktop.feeds.miros import is_miros
from estimation.readings import Reading
from storage.errors import InputError
from storage.feed_settings import FeedSettings
from storage.motion_log import MotionLogSource, is_motion_log
from storage.site import SiteUnit

Source = RawLogSource | MotionLogSource


class Logs:
    """Iterable once, in order of arrival.

    A raw log takes the signs and lever arms of the feed that `feed_names` gives for it. A motion log
    needs none: it describes the reference point.
    """

    def __init__(
        self, paths: Sequence[Path], unit: SiteUnit, feed_names: Sequence[str], rate_hz: float | None
    ) -> None:
        raw = [path for path in paths if not is_motion_log(path)]
        settings = dict(zip(raw, _settings(raw, unit, feed_names), strict=True))
        self.sources: dict[Path, Source] = {
            path: RawLogSource(path, settings[path], rate_hz)
            if path in raw
            else MotionLogSource(path, str(path))
            for path in paths
        }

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


def _settings(raw: Sequence[Path], unit: SiteUnit, names: Sequence[str]) -> list[FeedSettings]:
    feeds = {feed.name: feed for feed in unit.feeds if not is_miros(feed)}
    if not names and len(feeds) == 1:
        names = list(feeds) * len(raw)
    if len(names) == len(raw) and feeds.keys() >= set(names):
        return [feeds[name] for name in names]
    # To guess the feed would be to guess at signs and lever arms.
    matters = any(feed.invert or feed.format for feed in feeds.values()) or any(
        any(mount.motion_sensor_m + mount.antenna_m) for mount in unit.unit.mounts.values()
    )
    if names or matters:
        raise InputError(
            "Say which feed each raw log came from: give --feed NAME once for each, in their order. "
            f"The unit's feeds are: {', '.join(feeds) or 'none'}."
        )
    return [FeedSettings(str(path), "") for path in raw]
