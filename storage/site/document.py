"""Reads a site file, or a turbine's design file, as editors on any system save it."""

import codecs
import re
import tomllib
from pathlib import Path
from typing import Any

from storage.errors import InputError

_LARGEST_BYTES = 4_000_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
# Read as Windows-1252, other code pages give symbols inside words, or long runs of accented letters.
_NOT_WESTERN = re.compile(r"[^\x00-\x7f]{3}|[^\x00-\x7fÀ-ÖØ-öø-ÿ°–—‘’“”\xa0]")  # noqa: RUF001
_DEEP_KEY = re.compile(r"""(?:\.[ \t]*+(?:[\w-]++|"[^"\n]*+"|'[^'\n]*+')[ \t]*+){40}""")
"""The parser's time and memory grow as the square of a dotted key's length."""
_SAVE_AS = "Save the file as UTF-8 text."

_TYPING_HINTS = (
    (r"^```", "Remove the lines of backticks that were copied with the text."),
    (r"[“”„‘’]", 'Replace the curly quotes with straight ones ("), in a plain text editor.'),  # noqa: RUF001
    (r'"[^"]*\\', "A backslash in double quotes starts an escape. Put a Windows path in single quotes."),
    (r"[\xa0\u2000-\u200f\u202f\ufeff]", "The line holds an invisible or non-breaking space. Retype it."),
    (r"[−–—]\s*\d", "Replace the dash with a plain minus sign (-)."),
    (r"=\s*-?\d+,\d+\s*$", "Write decimals with a point, not a comma."),
    (r"=\s*-?0\d", "Write the number without leading zeros."),
    (r"=\s*(True|False|TRUE|FALSE)\b", "Write true and false in lower case."),
    (r"=\s*-?[\d.]+\s*[^\d\s.,\]}]", "Write a plain decimal number: the unit is in the key's name."),
    (r"=\s*(?!true|false)[A-Za-z/]", "Put text in quotes."),
)
_PARSER_HINTS = (
    (
        "Cannot overwrite|Cannot declare|Duplicate",
        "It is given twice: remove one, or add the missing heading.",
    ),
    ("", "Check its quotes, brackets and commas; a line is key = value, a [heading] or a # comment."),
)


def read_document(path: Path) -> dict[str, Any]:
    return parse_document(read_content(path), path)


def parse_document(content: bytes, path: Path) -> dict[str, Any]:
    text = plain_lines(_decode(content, path))
    if deep := _DEEP_KEY.search(text):
        number = text.count("\n", 0, deep.start()) + 1
        raise InputError(f"{path}, line {number}: a key has too many parts. Check that it is the right file.")
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise _syntax_error(str(error), text, path) from None
    except (RecursionError, ValueError):
        raise InputError(f"{path}: a value is too long or too deeply nested. Check the file.") from None


def plain_lines(text: str) -> str:
    return re.sub(r"(?<!\r)\r++\n|\r", "\n", text).rstrip("\x1a")


def encoding_of(content: bytes) -> str:
    """A codec that reads a byte-order mark as a character, and so writes it again as it was."""
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        return _marked_encoding(content) or "cp1252"
    return _marked_encoding(content) or "utf-8"


def read_content(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder. Give the site file in it, such as {path / 'site.toml'}.")
        with path.open("rb") as file:
            content = file.read(_LARGEST_BYTES + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such site file. Check its name and folder.") from None
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}. Check the path and its rights.") from None
    if len(content) > _LARGEST_BYTES:
        raise InputError(
            f"{path} holds over {_LARGEST_BYTES / 1e6:g} MB, the limit. Give the right .toml file."
        )
    return content


def _decode(content: bytes, path: Path) -> str:
    encoding = encoding_of(content)
    try:
        text = content.decode(encoding, errors="replace" if encoding == "cp1252" else "strict")
    except UnicodeDecodeError:
        raise InputError(f"{path} begins as {encoding} text but is damaged. {_SAVE_AS}") from None
    if encoding == "cp1252" and "\0" not in text:
        _check_western(text, path)
    if "\0" in text:
        raise InputError(f"{path} is not a text file. Give a .toml file, saved as UTF-8 text.")
    return text.lstrip("\ufeff")


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # TOML begins with ASCII, so UTF-16 without a mark shows by its zero bytes.
    if re.match(rb"[^\0]\0[^\0]\0", content):
        return "utf-16-le"
    return "utf-16-be" if re.match(rb"\0[^\0]\0[^\0]", content) else None


def _check_western(text: str, path: Path) -> None:
    for number, line in enumerate(text.splitlines(), 1):
        if _NOT_WESTERN.search(_without_comment(line)):
            raise InputError(
                f"{path}, line {number}: the text's encoding is unknown: {line.strip()}\n{_SAVE_AS}"
            )


def _without_comment(line: str) -> str:
    return re.sub(r"""("[^"]*"|'[^']*')|#.*""", r"\1", line)


def _syntax_error(message: str, text: str, path: Path) -> InputError:
    lines = text.rstrip("\n").split("\n")
    found = re.search(r"\(at line (\d+)", message)
    number = min(int(found.group(1)), len(lines)) if found else len(lines)
    line = lines[number - 1].strip(" \t")
    hints = [hint for pattern, hint in _TYPING_HINTS if re.search(pattern, _without_comment(line[:500]))]
    hints += [hint for pattern, hint in _PARSER_HINTS if re.match(pattern, message)]
    cause = message.rpartition(" (at ")[0]
    return InputError(f"{path}, line {number}: {cause}: {line[:120]}\n{hints[0]}")
