"""A unit's feeds, and where their sensors sit."""

from collections.abc import Sequence
from ipaddress import IPv4Address
from pathlib import Path
from typing import Literal

from pydantic import Field

from storage.feed_settings import DELIMITED, MODBUS, FeedSettings, LineLayout, RawLogSettings, Signals
from storage.site.problems import Place, full_path
from storage.site.signals import SignalTable, build_signals
from storage.site.table import FOLDER, NAME, ON_BOARD, Name, OnBoard, Table, Text, number

_DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "space": " ", "colon": ":", "bar": "|"}
_LINE_KEYS = ("columns", "delimiter", "decimal_comma", "prefix", "one_per_datagram")


class FeedTable(Table):
    url: Text = Field(description='the feed\'s address in quotes, such as "udp://0.0.0.0:5602"')
    name: Name | None = Field(None, description=NAME)
    format: Text | None = Field(None, description="a format's name in quotes, or leave the key out")
    invert: list[Literal["heave", "roll", "pitch"]] = Field(
        [], description='a list with any of "heave", "roll" and "pitch", such as ["heave"]'
    )
    motion_sensor_m: OnBoard = Field([0.0, 0.0, 0.0], description=ON_BOARD)
    antenna_m: OnBoard = Field([0.0, 0.0, 0.0], description=ON_BOARD)
    senders: list[Text] | None = Field(
        None, min_length=1, description='a list of IPv4 addresses, such as ["192.168.1.30"]'
    )
    sources: list[Name] | None = Field(
        None, min_length=1, description='a list of the names in tag blocks, such as ["HE0001"]'
    )
    raw_log: Text | None = Field(None, description=FOLDER)
    signals: list[SignalTable] = Field([], description="each signal under a [[units.feeds.signals]] heading")
    psxn_token: int | None = number("the number after PSXN,10", 0, 999_999, None)
    columns: int | None = number("the count of columns in each line", 1, 200, None)
    delimiter: Literal["comma", "semicolon", "tab", "space", "colon", "bar"] = Field(
        "comma", description=f"one of {', '.join(_DELIMITERS)}, in quotes"
    )
    decimal_comma: bool = Field(False, description="true or false")
    prefix: Name | None = Field(None, description="the text that starts each line, in quotes")
    one_per_datagram: bool = Field(False, description="true or false")


def build_feeds(
    tables: Sequence[FeedTable], unit: str, folder: Path, place: Place
) -> tuple[FeedSettings, ...]:
    feeds: list[FeedSettings] = []
    for index, feed in enumerate(tables):
        name, here = feed.name or f"Feed {index + 1}", place.at(index)
        if any(name.casefold() == other.name.casefold() for other in feeds):
            raise here.at("name").bad(name, "is used twice. Give each feed its own.")
        signals = build_signals(feed.signals, here.at("signals"))
        raw_folder = full_path(feed.raw_log, folder, here.at("raw_log")) if feed.raw_log else None
        feeds.append(
            FeedSettings(
                name,
                feed.url,
                _format(feed, signals, here),
                frozenset(feed.invert),
                _senders(feed, here.at("senders")),
                frozenset(source.upper() for source in feed.sources or ()),
                signals,
                _layout(feed, signals, here),
                feed.psxn_token,
                RawLogSettings(raw_folder, unit) if raw_folder else None,
            )
        )
    return tuple(feeds)


def _has_scheme(feed: FeedTable, scheme: str) -> bool:
    return feed.url.lower().startswith(f"{scheme}:")


def _format(feed: FeedTable, signals: Signals, place: Place) -> str | None:
    """Columns and registers have their feed to themselves, and so name its format."""
    named, is_polled = (feed.format or "").lower(), _has_scheme(feed, MODBUS)
    if (signals.registers or named == MODBUS) and not is_polled:
        raise place.at("url").bad(feed.url, 'has no registers. Give one such as "modbus://192.168.1.40:502".')
    if not (is_polled or signals.columns or named == DELIMITED):
        return feed.format
    own, key, found = (
        (MODBUS, "address", signals.registers) if is_polled else (DELIMITED, "column", signals.columns)
    )
    if not found or len(found) < len(feed.signals):
        raise place.at("signals").error(f"must say what a {own} feed sends. Give each signal its `{key}`.")
    if named not in ("", own):
        raise place.at("format").bad(feed.format, f"does not suit a {own} feed. Leave the key out.")
    if feed.sources:
        raise place.at("sources").error(
            f"does not apply to a {own} feed, which has no tag blocks. Remove it."
        )
    return own


def _senders(feed: FeedTable, place: Place) -> frozenset[str]:
    if feed.senders and not _has_scheme(feed, "udp"):
        raise place.error("is only for a udp:// feed, as any other has one sender. Remove it.")
    for index, sender in enumerate(feed.senders or ()):
        try:
            IPv4Address(sender)
        except ValueError:
            complaint = "is not an IPv4 address. Give the sensor's; a tag block's name goes in `sources`."
            raise place.at(index).bad(sender, complaint) from None
    return frozenset(feed.senders or ())


def _layout(feed: FeedTable, signals: Signals, place: Place) -> LineLayout:
    if not signals.columns:
        if stray := [key for key in _LINE_KEYS if key in feed.model_fields_set]:
            raise place.at(stray[0]).error("is only for a feed whose signals have a `column`. Remove it.")
        return LineLayout()
    last = max(column for column, _ in signals.columns)
    if feed.columns is None:
        raise place.at("columns").error(
            "is missing. Give the count in each line, by which a cut one is known."
        )
    if feed.columns < last:
        raise place.at("columns").bad(feed.columns, f"is too few for a signal in column {last}. Count again.")
    if feed.decimal_comma and feed.delimiter == "comma":
        raise place.at("decimal_comma").bad(True, "needs another `delimiter` than a comma. Give it.")
    if feed.one_per_datagram and not _has_scheme(feed, "udp"):
        raise place.at("one_per_datagram").bad(True, "is only for a udp:// feed. Remove it.")
    mark = "," if feed.decimal_comma else "."
    return LineLayout(
        feed.columns, _DELIMITERS[feed.delimiter], mark, feed.prefix or "", feed.one_per_datagram
    )
