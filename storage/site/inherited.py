"""The value that holds at a key, also in a file that is not sound yet."""

from functools import cache
from typing import Any, get_origin

from pydantic_core import PydanticUndefined

from storage.presets import preset_names, preset_table
from storage.site.explain import table_in
from storage.site.overlay import laid_over
from storage.site.problems import KeyPath
from storage.site.schema import SiteTable
from storage.site.table import Table

_preset = cache(preset_table)
_preset_names = cache(preset_names)


def value_at(value: Any, path: KeyPath) -> Any:
    """None where the path leads nowhere."""
    for step in path:
        if isinstance(step, int):
            value = value[step] if isinstance(value, list) and step < len(value) else None
        else:
            value = value.get(step) if isinstance(value, dict) else None
    return value


def inherited(document: dict[str, Any], path: KeyPath) -> Any:
    """The file's own value, else its preset's, else the schema's default, else None. Do not change it."""
    value: Any = document
    table: type[Table] | None = SiteTable
    is_named = False
    for depth, step in enumerate(path):
        parent, value = value, value_at(value, (step,))
        if depth == 1 and path[0] == "units":
            name = value_at(value, ("preset",))
            value = laid_over(_preset(name), value) if name in _preset_names() else value
        if is_named or isinstance(step, int):
            is_named = False
        elif table is not None and (field := table.model_fields.get(step)) is not None:
            table, is_named = table_in(field.annotation), get_origin(field.annotation) is dict
            if value is None and parent is not None:
                value = {} if field.default_factory or (table and field.is_required()) else field.default
                value = None if value is PydanticUndefined else value
    return value
