"""Example units. Each is a TOML file with the keys of a unit in a site file."""

import tomllib
from functools import cache
from importlib.resources import as_file, files
from typing import Any

from estimation.rao.rao import Rao
from estimation.simulation.hydrodynamics import Hydrodynamics
from estimation.twin.method import Model
from storage.hydrodynamic_files import read_hydrodynamics
from storage.rao_files import read_rao
from storage.twin_models import read_models


def preset_names() -> list[str]:
    names = (entry.name for entry in files(__name__).iterdir())
    return sorted(name.removesuffix(".toml") for name in names if name.endswith(".toml"))


def preset_table(name: str) -> dict[str, Any]:
    """`name` must be one of `preset_names()`."""
    return tomllib.loads(files(__name__).joinpath(f"{name}.toml").read_text(encoding="utf-8"))


def preset_summary(name: str) -> str:
    """What the first line of its file says that it is."""
    first = files(__name__).joinpath(f"{name}.toml").read_text(encoding="utf-8").partition("\n")[0]
    summary = first.partition(": ")[2]
    return summary[:1].upper() + summary[1:]


@cache
def preset_rao(file_name: str) -> Rao:
    with as_file(files(__name__).joinpath(file_name)) as path:
        return read_rao(path)


@cache
def preset_hydrodynamics(file_name: str) -> Hydrodynamics:
    with as_file(files(__name__).joinpath(file_name)) as path:
        return read_hydrodynamics(path)


@cache
def preset_models(name: str) -> dict[str, Model]:
    """Empty until `packaging/train-presets` has made them."""
    with as_file(files(__name__).joinpath(f"{name}-twin.npz")) as path:
        return read_models(path) if path.exists() else {}
