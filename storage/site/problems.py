"""What is wrong with a site file, in words that say where and what to do."""

import difflib
import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, get_args, get_origin

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from storage.errors import InputError
from storage.site.schema import SiteTable, Table

_MOST_REPORTED = 8
_COMPLAINTS = {
    "greater_than_equal": "is out of range",
    "less_than_equal": "is out of range",
    "finite_number": "is not a finite number",
    "too_short": "has too few entries",
    "too_long": "has too many entries",
    "string_too_short": "is empty",
    "string_too_long": "is too long",
    "string_pattern_mismatch": "holds a control character (in double quotes, \\n, \\t and \\b make one)",
    "literal_error": "is not one of the choices",
}


@dataclass(frozen=True)
class Place:
    """A key in a file. Entries of a list count from 1, as lines and feeds do on the screen."""

    source: str
    key: str = ""

    def at(self, *steps: str | int) -> "Place":
        key = self.key + "".join(f"[{step + 1}]" if isinstance(step, int) else f".{step}" for step in steps)
        return Place(self.source, key.removeprefix("."))

    def unit(self, name: object, index: int) -> "Place":
        label = shown(name) if isinstance(name, str) and name.strip() else index + 1
        return Place(f"{self.source}: unit {label}")

    def error(self, complaint: str) -> InputError:
        return InputError(f"{self.source}: {self.key} {complaint}")

    def bad(self, value: object, complaint: str) -> InputError:
        return self.error(f"= {shown(value)} {complaint}")

    def unknown(self, value: str, what: str, choices: Iterable[str]) -> InputError:
        return self.bad(value, f"is not {what}. {suggestion(value, choices)}")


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


def explain(error: ValidationError, document: dict[str, Any], file: Place) -> InputError:
    """One line for each problem. Unknown keys come first, as they are often why another is missing."""
    problems = sorted(error.errors(), key=lambda problem: problem["type"] != "extra_forbidden")
    lines = [str(_explain_one(problem, document, file)) for problem in problems[:_MOST_REPORTED]]
    if len(problems) > _MOST_REPORTED:
        lines.append(f"... and {len(problems) - _MOST_REPORTED} more.")
    return InputError("\n".join(lines))


def _explain_one(problem: ErrorDetails, document: dict[str, Any], file: Place) -> InputError:
    steps, value = problem["loc"], problem["input"]
    place = file.at(*steps)
    if len(steps) > 2 and steps[0] == "units" and isinstance(steps[1], int):
        place = file.unit(document["units"][steps[1]].get("name"), steps[1]).at(*steps[2:])
    if problem["type"] == "extra_forbidden":
        return place.error(
            f"is not a known key. {_advice_on_key(str(steps[-1]), _Path.of(steps[:-1]).table)}"
        )
    advice = f"Give {_Path.of(steps).description}."
    if problem["type"] == "missing":
        return place.error(f"is missing. {advice}")
    if problem["type"] == "float_type":
        return place.bad(value, f"is not a number. {advice} Write it without quotes or a unit.")
    return place.bad(value, f"{_COMPLAINTS.get(problem['type'], 'is the wrong type of value')}. {advice}")


def _advice_on_key(key: str, table: type[Table]) -> str:
    headings = dict(_headings(SiteTable, ""))
    for heading in headings:
        if heading.strip("[]").rpartition(".")[2] == key:
            return f"Write it as the heading {heading}."
    homes = [heading for heading, other in headings.items() if key in other.model_fields]
    if len(homes) == 1:
        return f"It belongs to {homes[0]}: move it directly under that heading."
    return suggestion(key, table.model_fields)


def _headings(table: type[Table], prefix: str) -> Iterator[tuple[str, type[Table]]]:
    for key, field in table.model_fields.items():
        if inner := _table_in(field.annotation):
            container = get_origin(field.annotation)
            path = f"{prefix}{key}.NAME" if container is dict else f"{prefix}{key}"
            yield f"[[{path}]]" if container is list else f"[{path}]", inner
            yield from _headings(inner, f"{path}.")


def _table_in(annotation: object) -> type[Table] | None:
    for candidate in (annotation, *get_args(annotation)):
        if isinstance(candidate, type) and issubclass(candidate, Table):
            return candidate
    return None


@dataclass(frozen=True)
class _Path:
    """The innermost table that some steps lead into, and the description of their last key."""

    table: type[Table]
    description: str

    @classmethod
    def of(cls, steps: Iterable[str | int]) -> "_Path":
        path = cls(SiteTable, "")
        remaining = iter(steps)
        for step in remaining:
            if isinstance(step, str):
                field = path.table.model_fields[step]
                path = cls(_table_in(field.annotation) or path.table, field.description or "")
                if get_origin(field.annotation) is dict:
                    next(remaining, None)
        return path
