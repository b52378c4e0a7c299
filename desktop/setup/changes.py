"""What an edit has changed, for each unit's log and for its history."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

from desktop.setup.places import find, where
from estimation.display_units import METRIC
from storage.site.editor import SiteEditor
from storage.site.inherited import inherited, value_at
from storage.site.problems import KeyPath
from widgets.setup.fields import Kind


@dataclass(frozen=True)
class Changes:
    """`new_names` is keyed by a unit's old name, and `of_units` by its new one."""

    new_names: Mapping[str, str]
    of_units: Mapping[str, Sequence[str]]
    of_site: Sequence[str]

    @classmethod
    def made_in(cls, editor: SiteEditor) -> Self:
        old, new = editor.saved, editor.document
        if editor.is_new or not editor.edited:
            return cls({}, {}, [f"Set-up: started with the site file {editor.path}."])
        new_names, of_units, kept = {}, {}, []
        for index, unit in enumerate(new["units"]):
            name = str(unit.get("name")).strip()
            if (origin := editor.origin(unit)) is None:
                of_units[name] = ["Set-up: the unit was added."]
                continue
            kept.append(origin)
            if (was := str(old["units"][origin].get("name")).strip()) != name:
                new_names[was] = name
            of_units[name] = list(_described(editor, ("units", origin), ("units", index)))
        of_site = [
            words for key in sorted({*old, *new} - {"units"}) for words in _described(editor, (key,), (key,))
        ]
        of_site += [
            f"Set-up: unit {u.get('name')} was removed." for n, u in enumerate(old["units"]) if n not in kept
        ]
        return cls(new_names, of_units, of_site)

    def of(self, unit: str) -> list[str]:
        return [*self.of_units.get(unit, ()), *self.of_site] or ["Set-up: restarted for a change elsewhere."]


def _described(editor: SiteEditor, was_at: KeyPath, path: KeyPath) -> Iterator[str]:
    own = value_at(editor.saved, was_at), value_at(editor.document, path)
    if own[0] == own[1]:
        return
    before, after = inherited(editor.saved, was_at), editor.value(path)
    name = where(editor, path, with_unit=False) or ".".join(map(str, path))
    if _is_entries(before) or _is_entries(after):
        if own[0] is None and before:
            yield f"Set-up: {name}: the unit's own replace the preset's."
            return
        origins = [editor.origin(entry) for entry in own[1] or ()]
        for index, origin in enumerate(origins):
            if origin is None:
                yield f"Set-up: {name}: number {index + 1} was added."
            else:
                yield from _described(editor, (*was_at, origin), (*path, index))
        yield from (
            f"Set-up: {name}: number {n + 1} was removed."
            for n in range(len(own[0] or ()))
            if n not in origins
        )
    elif tables := [table for table in own if isinstance(table, dict)]:
        for key in {key: None for table in tables for key in table}:
            yield from _described(editor, (*was_at, key), (*path, key))
    elif before != after:
        yield f"Set-up: {name} changed from {_words(before, path)} to {_words(after, path)}."


def _is_entries(value: Any) -> bool:
    return isinstance(value, list) and any(isinstance(entry, dict) for entry in value)


def _words(value: Any, path: KeyPath) -> str:
    """Metric, as the rest of the log is."""
    found = find(path)
    if value is None or value == []:
        return "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if found and found.field and found.field.kind is Kind.NUMBER:
        return f"{found.field.text(value, METRIC)} {found.field.measure(METRIC).symbol}"
    return f"[{', '.join(map(str, value))}]" if isinstance(value, list) else f'"{value}"'
