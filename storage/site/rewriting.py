"""Writes changes into a site file's text, and leaves the rest of it as its author typed it."""

import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT, Array, InlineTable

from storage.errors import InputError
from storage.site.document import encoding_of, parse_document, plain_lines

Origin = Callable[[object], int | None]
"""Where an entry of a list of tables stood in the file. A new entry has no origin."""

_LISTS_WITH_HEADINGS = ("units", "feeds", "lines")
_PREAMBLE = re.compile(r"(?:[ \t]*(?:#.*)?\n)*")
_HEADING = re.compile(r"^((?:[ \t]*\n)*(?:[ \t]*#.*\n)*)([ \t]*\[.*)$", re.MULTILINE)
_TAG = " #\ue000"
_TAGGED_HEADING = re.compile(rf"^(?:[ \t]*\n)*([ \t]*\[.*?)(?:{_TAG}(\d+))?$", re.MULTILINE)


def rewritten(content: bytes, new: dict[str, Any], origin: Origin, path: Path) -> bytes:
    """The file with `new` in it, proved by reading it back. Raises InputError if that cannot be done."""
    encoding = encoding_of(content)
    typed = content.decode(encoding, "surrogateescape")
    mark = "\ufeff" if typed.startswith("\ufeff") else ""
    ending = found[0] if (found := re.search(r"\r\n|\r|\n", typed)) else "\n"
    with suppress(TOMLKitError):
        text = _edited(plain_lines(typed.lstrip("\ufeff")), parse_document(content, path), new, origin)
        text = mark + text.replace("\n", ending)
        # A name that the old code page cannot hold turns the file into UTF-8.
        for codec, errors in ((encoding, "surrogateescape"), ("utf-8", "replace")):
            with suppress(UnicodeEncodeError, InputError):
                if parse_document(result := text.encode(codec, errors), path) == new:
                    return result
    raise InputError(
        f"{path} is laid out in a way that Heavewatch cannot change safely. Nothing was saved. "
        "Make this change in a text editor."
    )


def _edited(text: str, old: dict[str, Any], new: dict[str, Any], origin: Origin) -> str:
    """tomlkit gives the comment above a heading to the table before it, where a new key would part the two.

    So each heading carries a tag in place of its comment, and they stay or go together.
    """
    text += "\n" if text and not text.endswith("\n") else ""
    body = _PREAMBLE.sub("", text, count=1)
    above: list[str] = []

    def tagged(heading: re.Match[str]) -> str:
        above.append(heading[1])
        return f"{heading[2]}{_TAG}{len(above) - 1}"

    def untagged(heading: re.Match[str]) -> str:
        return ("\n" if heading[2] is None else above[int(heading[2])]) + heading[1]

    document = tomlkit.parse(_HEADING.sub(tagged, body))
    _change_table(document, old, new, origin, inline=False)
    edited = _TAGGED_HEADING.sub(untagged, document.as_string())
    return text.removesuffix(body) + edited.strip("\n") + "\n"


def _change_table(table: Any, old: dict[str, Any], new: dict[str, Any], origin: Origin, inline: bool) -> None:
    for key, value in new.items():
        before = old.get(key)
        if value == before:
            continue
        if isinstance(before, dict) and isinstance(value, dict):
            inner = table[key]
            _change_table(inner, before, value, origin, inline or isinstance(inner, InlineTable))
        elif _are_tables(before) and _are_tables(value):
            _change_entries(table[key], old[key], value, origin)
        elif isinstance(before, list) and isinstance(value, list) and len(before) == len(value):
            for index in range(len(value)):
                if before[index] != value[index]:
                    table[key][index] = _item(value[index], inline=True)
        else:
            table[key] = _item(value, inline, key)
    for key in old.keys() - new.keys():
        del table[key]


def _change_entries(entries: Any, old: list[Any], new: list[Any], origin: Origin) -> None:
    inline = not isinstance(entries, AoT)
    kept = {index: entry for entry in new if (index := origin(entry)) is not None}
    for index, entry in kept.items():
        _change_table(entries[index], old[index], entry, origin, inline)
    for entry in new:
        if origin(entry) is None:
            entries.append(_item(entry, inline))
    for index in reversed(range(len(old))):
        if index not in kept:
            del entries[index]


def _item(value: Any, inline: bool, key: str = "") -> Any:
    if isinstance(value, dict):
        table = tomlkit.inline_table() if inline else tomlkit.table()
        for name in sorted(value, key=lambda name: isinstance(value[name], dict)):
            table[name] = _item(value[name], inline, name)
        return table
    if not _are_tables(value):
        return value
    headed = key in _LISTS_WITH_HEADINGS and not inline
    entries: AoT | Array = tomlkit.aot() if headed else tomlkit.array().multiline(not inline)
    for entry in value:
        entries.append(_item(entry, inline=not headed))
    return entries


def _are_tables(value: object) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(entry, dict) for entry in value)
