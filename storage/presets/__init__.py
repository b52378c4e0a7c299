"""Example units. Each is a TOML file with the keys of a unit in a site file."""

import tomllib
from importlib.resources import files
from typing import Any


def preset_names() -> list[str]:
    names = (entry.name for entry in files(__name__).iterdir())
    return sorted(name.removesuffix(".toml") for name in names if name.endswith(".toml"))


def preset_table(name: str) -> dict[str, Any]:
    """`name` must be one of `preset_names()`."""
    return tomllib.loads(files(__name__).joinpath(f"{name}.toml").read_text(encoding="utf-8"))
