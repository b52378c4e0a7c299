"""Lays a unit's own keys over those of its preset."""

from typing import Any

from storage.presets import preset_names, preset_table
from storage.site.problems import Place


def over_preset(unit: Any, index: int, file: Place) -> Any:
    """Values of the wrong type are passed on, for the schema to refuse."""
    if not isinstance(unit, dict) or not isinstance(name := unit.get("preset"), str):
        return unit
    if name.strip() not in preset_names():
        raise file.unit(unit.get("name"), index).at("preset").unknown(name, "a preset", preset_names())
    return laid_over(preset_table(name.strip()), unit)


def laid_over(preset: dict[str, Any], unit: dict[str, Any]) -> Any:
    if isinstance(mooring := unit.get("mooring"), dict) and "moordyn" in mooring:
        # A type in that file must not take its strength from a preset's type that shares its name.
        dropped = ("lines", "line_types", "water_depth_m")
        preset = preset | {"mooring": {k: v for k, v in preset["mooring"].items() if k not in dropped}}
    return _merged(preset, unit)


def _merged(preset: Any, own: Any) -> Any:
    # A line type that names its kind starts afresh: the preset's figures describe another line.
    if not isinstance(preset, dict) or not isinstance(own, dict) or "kind" in own:
        return own
    return preset | {key: _merged(preset.get(key), value) for key, value in own.items()}
