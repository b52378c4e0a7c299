"""The loader's verdict on a draft, put into the words and units of the form."""

import re
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from desktop.feeds.ports import transport_for
from desktop.feeds.reader import decoder_for
from desktop.setup.places import find, number_fields, where
from estimation.display_units import DisplayUnits
from storage.errors import InputError
from storage.feed_settings import FeedSettings
from storage.site.feeds import FeedTable, build_feeds
from storage.site.inherited import inherited, value_at
from storage.site.loader import build_site
from storage.site.problems import KeyPath, Mistake, Place, SiteError
from widgets.setup.fields import Draft, Field, Kind, Remark
from widgets.setup.typed_numbers import number_text

_OF_THE_FILE = re.compile(r",? (?:in (?:single )?quotes|or leave the key out)")
_KEY_AND_VALUE = re.compile(r"\b([a-z]+(?:_\w+)+)(?: = ([\d.]+\d|\d))?")


def mistakes_in(document: dict[str, Any], path: Path) -> list[Mistake]:
    """It solves each mooring, which takes a while. No port is opened."""
    mistakes: list[Mistake] = []
    try:
        build_site(document, path)
    except SiteError as error:
        mistakes += error.mistakes
    except InputError as error:
        mistakes.append(Mistake((), "", str(error)))
    for unit in range(len(document["units"])):
        feeds = inherited(document, ("units", unit, "feeds"))
        for index in range(len(feeds) if isinstance(feeds, list) else 0):
            mistakes += _feed_mistakes(document, ("units", unit, "feeds", index))
    return mistakes


def feed_settings(feed: object) -> FeedSettings | None:
    """One feed of a draft, as it comes in: no sign inverted, and no raw log. None while it has a mistake."""
    try:
        (settings,) = build_feeds([FeedTable.model_validate(feed)], "", Path(), Place(""))
    except (ValidationError, InputError):
        return None
    return replace(settings, name="Watch", invert=frozenset(), raw_log=None)


def _feed_mistakes(document: dict[str, Any], feed: KeyPath) -> list[Mistake]:
    if (settings := feed_settings(value_at(document, feed))) is None:
        return []
    try:
        decoder_for(settings)
    except InputError as error:
        return [Mistake((*feed, "format"), "is not a format that Heavewatch reads. Choose one.", str(error))]
    try:
        transport_for(settings, Counter())
    except InputError as error:
        return [Mistake((*feed, "url"), address_advice(settings.url, error), str(error))]
    return []


def address_advice(url: str, error: InputError) -> str:
    """A feed's own advice on a part that is missing speaks of URLs, which the form does not show."""
    scheme, _, place = url.partition("?")[0].partition("://")
    if scheme == "serial" and not place:
        return "needs a serial port. Choose one."
    if scheme in ("udp", "tcp") and not re.fullmatch(r".+:\d{1,5}", place):
        return "needs an address, and a port from 1 to 65535."
    return f"cannot be used: {error.__cause__ or error}"


def remark_on(mistake: Mistake, draft: Draft, units: DisplayUnits) -> Remark:
    if (found := find(mistake.path)) is None:
        return Remark(mistake.path, f"{mistake.message} Correct this in a text editor.")
    value, field = draft.value(mistake.path), found.field
    if value in (None, "", []):
        entries = found.group.rows or found.sheet.each
        is_list = entries is not None and mistake.path[-1] == entries.key[-1]
        text = "Choose one." if field and field.kind is Kind.CHOICE else "Fill this in."
        text = f"Add at least one {entries.noun}." if entries and is_list else text
    else:
        text = (field and _about_number(mistake, field, value, units)) or _reworded(mistake.complaint, units)
    return Remark(mistake.path, text, where(draft, mistake.path), found.spot)


def _about_number(mistake: Mistake, field: Field, value: Any, units: DisplayUnits) -> str:
    if isinstance(value, str) and field.kind in (Kind.NUMBER, Kind.DEGREES):
        try:
            field.read(value, units)
        except ValueError as advice:
            return str(advice)
        return "The file holds this as text. Type the number again."
    measure = field.measure(units)
    symbol = "°" if field.kind is Kind.DEGREES else f" {measure.symbol}".rstrip().replace(" °", "°")
    for bound, words in ((mistake.least, "Too low: at least"), (mistake.most, "Too high: at most")):
        if bound is not None:
            return f"{words} {number_text(measure.from_si(float(bound)), 5)}{symbol}."
    return ""


def _reworded(complaint: str, units: DisplayUnits) -> str:
    fields = number_fields()

    def labelled(key: re.Match[str]) -> str:
        if (field := fields.get(key[1])) is None:
            return key[0].replace("_", " ")
        if key[2] is None:
            return f"“{field.label}”"
        return f"“{field.label}”, {field.text(float(key[2]), units)} {field.measure(units).symbol}"

    return f"This {_KEY_AND_VALUE.sub(labelled, units.sentence(_OF_THE_FILE.sub('', complaint)))}"
