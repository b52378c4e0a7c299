"""Puts the schema's refusals into words."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any, get_args, get_origin

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from storage.site.problems import Place, SiteError, suggestion
from storage.site.table import Table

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


def explain(error: ValidationError, document: dict[str, Any], file: Place, root: type[Table]) -> SiteError:
    """One line for each problem. Unknown keys come first, as they are often why another is missing."""
    problems = sorted(error.errors(), key=lambda problem: problem["type"] != "extra_forbidden")
    mistakes = [
        replace(mistake, least=problem.get("ctx", {}).get("ge"), most=problem.get("ctx", {}).get("le"))
        for problem in problems
        for mistake in _explain_one(problem, document, file, root).mistakes
    ]
    lines = [mistake.message for mistake in mistakes[:_MOST_REPORTED]]
    if len(problems) > _MOST_REPORTED:
        lines.append(f"... and {len(problems) - _MOST_REPORTED} more.")
    return SiteError("\n".join(lines), *mistakes)


def _explain_one(
    problem: ErrorDetails, document: dict[str, Any], file: Place, root: type[Table]
) -> SiteError:
    steps, value = problem["loc"], problem["input"]
    place = file.at(*steps)
    if len(steps) > 2 and steps[0] == "units" and isinstance(steps[1], int):
        place = file.unit(document["units"][steps[1]].get("name"), steps[1]).at(*steps[2:])
    if problem["type"] == "extra_forbidden":
        return place.error(
            f"is not a known key. {_advice_on_key(str(steps[-1]), _Path.of(root, steps[:-1]).table, root)}"
        )
    advice = f"Give {_Path.of(root, steps).description}."
    if problem["type"] == "missing":
        return place.error(f"is missing. {advice}")
    if problem["type"] == "float_type":
        return place.bad(value, f"is not a number. {advice} Write it without quotes or a unit.")
    return place.bad(value, f"{_COMPLAINTS.get(problem['type'], 'is the wrong type of value')}. {advice}")


def _advice_on_key(key: str, table: type[Table], root: type[Table]) -> str:
    headings = dict(_headings(root, ""))
    for heading in headings:
        if heading.strip("[]").rpartition(".")[2] == key:
            return f"Write it as the heading {heading}."
    homes = [heading for heading, other in headings.items() if key in other.model_fields]
    if len(homes) == 1 and f"{key}s" not in table.model_fields:
        return f"It belongs to {homes[0]}: move it directly under that heading."
    return suggestion(key, table.model_fields)


def _headings(table: type[Table], prefix: str) -> Iterator[tuple[str, type[Table]]]:
    for key, field in table.model_fields.items():
        if inner := table_in(field.annotation):
            container = get_origin(field.annotation)
            path = f"{prefix}{key}.NAME" if container is dict else f"{prefix}{key}"
            yield f"[[{path}]]" if container is list else f"[{path}]", inner
            yield from _headings(inner, f"{path}.")


def table_in(annotation: object) -> type[Table] | None:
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
    def of(cls, root: type[Table], steps: Iterable[str | int]) -> "_Path":
        path = cls(root, "")
        remaining = iter(steps)
        for step in remaining:
            if isinstance(step, str):
                field = path.table.model_fields[step]
                path = cls(table_in(field.annotation) or path.table, field.description or "")
                if get_origin(field.annotation) is dict:
                    next(remaining, None)
        return path
