"""From a site file's turbine to the simulator's."""

import tomllib
from importlib.resources import files
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field, ValidationError

from estimation.simulation.turbine.design import Turbine
from storage.site.document import read_document
from storage.site.explain import explain
from storage.site.problems import Place, full_path, suggestion
from storage.site.table import Table, Text
from storage.site.turbine_design import DesignTable, build_design

_BUNDLED = files("storage.presets").joinpath("turbines")


class TurbineTable(Table):
    design: Text = Field(description="a bundled design's name, or a design file's path in single quotes")
    tower_m: list[Annotated[float, Field(ge=-500, le=500)]] = Field(
        [0.0, 0.0],
        min_length=2,
        max_length=2,
        description="the tower's place as [forward, to port] in metres from the reference point",
    )


def design_names() -> list[str]:
    return sorted(
        entry.name.removesuffix(".toml") for entry in _BUNDLED.iterdir() if entry.name.endswith(".toml")
    )


def build_turbine(table: TurbineTable, hub_height_m: float, folder: Path, place: Place) -> Turbine:
    document, file = _document(table.design, folder, place.at("design"))
    try:
        design = DesignTable.model_validate(document)
    except ValidationError as error:
        raise explain(error, document, file, DesignTable) from None
    if design.radius_m >= hub_height_m:
        raise place.at("design").bad(
            table.design,
            f"has a radius of {design.radius_m:g} m, so from a hub at {hub_height_m:g} m its blades would "
            "strike the sea. Raise hub_height_m, or choose another design.",
        )
    return build_design(design, hub_height_m, (table.tower_m[0], table.tower_m[1]), file)


def _document(design: str, folder: Path, place: Place) -> tuple[dict[str, Any], Place]:
    if design in design_names():
        return tomllib.loads(_BUNDLED.joinpath(f"{design}.toml").read_text(encoding="utf-8")), Place(design)
    path = full_path(design, folder, place)
    if not path.is_file():
        advice = suggestion(design, design_names())
        raise place.bad(design, f"is not a bundled design, and there is no file {path}. {advice}")
    return read_document(path), Place(str(path))
