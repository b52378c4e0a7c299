"""Where a key of the site file stands on the Setup page."""

from collections.abc import Iterator
from dataclasses import dataclass

from widgets.setup.entry_bar import entry_names
from widgets.setup.fields import Draft, Field, Group, Key, Kind, Sheet, Spot
from widgets.setup.sheets import SHEETS

_ANY = "*"


@dataclass(frozen=True)
class Found:
    """There is no `field` for a key that holds several, such as a whole line."""

    spot: Spot
    sheet: Sheet
    group: Group
    field: Field | None


def _patterns() -> Iterator[tuple[Key, Sheet, Group, Field]]:
    for sheet in SHEETS.values():
        base = (*(("units", _ANY) if sheet.of_unit else ()), *((*sheet.each.key, _ANY) if sheet.each else ()))
        for group in sheet.groups:
            for field in group.fields:
                yield (
                    (*base, *((*group.rows.key, _ANY) if group.rows else ()), *field.key),
                    sheet,
                    group,
                    field,
                )


def find(path: Key) -> Found | None:
    for pattern, sheet, group, field in _patterns():
        is_inside = len(path) > len(pattern) and not isinstance(path[len(pattern)], int)
        if not path or is_inside or any(a not in (b, _ANY) for a, b in zip(pattern, path, strict=False)):
            continue
        unit = path[1] if sheet.of_unit and len(path) > 1 and isinstance(path[1], int) else 0
        depth = 2 + len(sheet.each.key) if sheet.each else len(path)
        spot = Spot(sheet.title, unit, path[depth] if len(path) > depth else 0)
        return Found(spot, sheet, group, field if len(path) >= len(pattern) else None)
    return None


def number_fields() -> dict[str, Field]:
    """By the last word of their key."""
    return {
        str(p[-1]): field for p, *_, field in _patterns() if field.kind is Kind.NUMBER and "_" in str(p[-1])
    }


def where(draft: Draft, path: Key, with_unit: bool = True) -> str:
    """Such as "Rig > Line 2 > Anchor > Forward"."""
    if (found := find(path)) is None:
        return ""
    spot, each = found.spot, found.sheet.each
    steps = [entry_names(draft.value(("units",)), "unit").get(spot.unit, "")] * (
        with_unit and found.sheet.of_unit
    )
    depth = 2 + len(each.key) if each else 0
    if each and len(path) > depth:
        steps.append(entry_names(draft.value(path[:depth]), each.noun).get(spot.entry, str(spot.entry)))
        depth += 1
    if each and len(path) <= depth:
        return " > ".join(steps if isinstance(path[-1], int) else [*steps, found.sheet.title])
    steps.append(found.group.title.partition(",")[0])
    if found.group.rows and (rows := [step for step in path[max(depth, 2) :] if isinstance(step, int)]):
        steps[-1] = f"{found.group.rows.noun.capitalize()} {rows[0] + 1}"
    if found.field is not None:
        steps.append("Signs inverted" if found.field.kind is Kind.INVERTED else found.field.label)
    return " > ".join(steps)
