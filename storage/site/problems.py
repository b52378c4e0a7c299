"""What is wrong with a site file, in words that say where and what to do."""

import difflib
import json
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from storage.errors import InputError

KeyPath = tuple[str | int, ...]
"""The steps from the top of a file to a value. Here, entries of a list count from 0."""


@dataclass(frozen=True)
class Mistake:
    """`complaint` finishes a sentence that begins with the key. A bound is given if it was passed."""

    path: KeyPath
    complaint: str
    message: str
    least: float | None = None
    most: float | None = None


class SiteError(InputError):
    """It says where each mistake lies, so that a form can mark the field."""

    def __init__(self, message: str, *mistakes: Mistake) -> None:
        super().__init__(message)
        self.mistakes = mistakes


@dataclass(frozen=True)
class Place:
    """A key in a file. Entries of a list count from 1, as lines and feeds do on the screen."""

    source: str
    key: str = ""
    path: KeyPath = ()

    def at(self, *steps: str | int) -> "Place":
        key = self.key + "".join(f"[{step + 1}]" if isinstance(step, int) else f".{step}" for step in steps)
        return Place(self.source, key.removeprefix("."), (*self.path, *steps))

    def unit(self, name: object, index: int) -> "Place":
        label = shown(name) if isinstance(name, str) and name.strip() else index + 1
        return Place(f"{self.source}: unit {label}", path=("units", index))

    def error(self, complaint: str) -> SiteError:
        return self._refusal(self.key, complaint)

    def bad(self, value: object, complaint: str) -> SiteError:
        return self._refusal(f"{self.key} = {shown(value)}", complaint)

    def unknown(self, value: str, what: str, choices: Iterable[str]) -> SiteError:
        return self.bad(value, f"is not {what}. {suggestion(value, choices)}")

    def _refusal(self, subject: str, complaint: str) -> SiteError:
        message = f"{self.source}: {subject} {complaint}"
        return SiteError(message, Mistake(self.path, complaint, message))


def shown(value: object) -> str:
    """Much as it was typed."""
    text = repr(value) if isinstance(value, float) else json.dumps(value, ensure_ascii=False, default=str)
    return text if len(text) <= 70 else f"{text[:67]}..."


def suggestion(word: str, choices: Iterable[str]) -> str:
    by_folded = {choice.casefold(): choice for choice in choices}
    folded = word.casefold()
    close = difflib.get_close_matches(folded, by_folded, n=1, cutoff=0.7)
    close += [choice for choice in by_folded if choice.startswith(folded)]
    guess = f"Did you mean {by_folded[close[0]]}? " if close else ""
    return f"{guess}The choices are: {', '.join(by_folded.values())}."


def check_below(table: object, lower_key: str, upper_key: str, place: Place) -> None:
    lower, upper = getattr(table, lower_key), getattr(table, upper_key)
    if lower > upper:
        raise place.at(lower_key).bad(lower, f"is above {upper_key} = {upper:g}. Lower it, or raise that.")


def full_path(text: str, folder: Path, place: Place) -> Path:
    try:
        path = folder / Path(text).expanduser()
    except RuntimeError:
        raise place.bad(text, "names no user's home folder. Give the full path.") from None
    try:
        path.exists()
    except OSError as error:
        raise place.bad(text, f"cannot be reached: {error.strerror}. Check the path.") from None
    return path
