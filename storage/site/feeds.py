"""A unit's feeds, and where their sensors sit."""

from collections.abc import Sequence
from typing import Literal

from pydantic import Field

from storage.feed_settings import FeedSettings
from storage.site.problems import Place
from storage.site.table import NAME, ON_BOARD, Name, OnBoard, Table, Text


class FeedTable(Table):
    url: Text = Field(description='the feed\'s address in quotes, such as "udp://0.0.0.0:5602"')
    name: Name | None = Field(None, description=NAME)
    format: Text | None = Field(None, description="a format's name in quotes, or leave the key out")
    invert: list[Literal["heave", "roll", "pitch"]] = Field(
        [], description='a list with any of "heave", "roll" and "pitch", such as ["heave"]'
    )
    motion_sensor_m: OnBoard = Field([0.0, 0.0, 0.0], description=ON_BOARD)
    antenna_m: OnBoard = Field([0.0, 0.0, 0.0], description=ON_BOARD)


def build_feeds(tables: Sequence[FeedTable], place: Place) -> tuple[FeedSettings, ...]:
    feeds: list[FeedSettings] = []
    for index, feed in enumerate(tables):
        name = feed.name or f"Feed {index + 1}"
        if any(name.casefold() == other.name.casefold() for other in feeds):
            raise place.at(index, "name").bad(name, "is used twice. Give each feed its own.")
        feeds.append(FeedSettings(name, feed.url, feed.format, frozenset(feed.invert)))
    return tuple(feeds)
