"""From a site file's unit to the engine's."""

import math
from pathlib import Path
from typing import Any

from estimation.heave.methods import PREDICTORS
from estimation.heave.outlook import HeaveCriteria
from estimation.rao.methods import check_method
from estimation.rao.sparsity import sparsity_warning
from estimation.series import Vector
from estimation.unit import Mount, Position, Unit
from estimation.windows.alpha import ALPHA_TABLES
from storage.feed_settings import FeedSettings
from storage.presets import preset_rao
from storage.rao_files import read_rao
from storage.site.hull import build_hull
from storage.site.mooring import build_mooring
from storage.site.problems import Place, check_below, full_path
from storage.site.schema import UnitTable
from storage.site.simulator import build_floater
from storage.site.twin import build_twin
from storage.site.well import build_well


def build_unit(
    table: UnitTable, feeds: tuple[FeedSettings, ...], typed: dict[str, Any], folder: Path, place: Place
) -> Unit:
    """`typed` is the unit as the file has it, without its preset."""
    check_below(table.heave, "marginal_risk", "no_go_risk", place.at("heave"))
    mooring = None
    if table.mooring and table.mooring.enabled:
        mooring = build_mooring(table.mooring, folder, place.at("mooring"))
    _check_methods(table, place)
    design_rao, rao_note = None, ""
    if table.rao.design is not None and "design" in typed.get("rao", {}):
        design_rao = read_rao(full_path(table.rao.design, folder, place.at("rao", "design")))
        rao_note = sparsity_warning(design_rao)
    elif table.rao.design is not None:
        design_rao = preset_rao(table.rao.design)
        rao_note = f"The design response is that of preset {table.preset}, not this unit's own."
    hull = build_hull(table.hull, place.at("hull")) if table.hull else None
    floater = None
    if table.simulator and table.simulator.enabled and mooring is not None:
        if hull is None:
            raise place.at("hull").error("is missing. The simulator needs a [units.hull] table.")
        own_file = "hydrodynamics" in typed.get("simulator", {})
        floater = build_floater(table.simulator, hull, mooring, own_file, folder, place.at("simulator"))
    own_mooring = {"lines", "moordyn", "line_types", "water_depth_m"} & typed.get("mooring", {}).keys()
    is_preset = not {"hull", "simulator"} & typed.keys() and not own_mooring
    twin = build_twin(table.twin, table.preset if is_preset else None, folder, place.at("twin"))
    return Unit(
        name=table.name,
        criteria=HeaveCriteria(**table.heave.model_dump(exclude={"predictor", "alpha_table"})),
        mooring=mooring,
        position=_position(table, place),
        heading_rad=None if table.heading_deg is None else math.radians(table.heading_deg % 360),
        well_centre_m=_vector(table.well_centre_m),
        mounts={
            feed.name: Mount(_vector(entry.motion_sensor_m), _vector(entry.antenna_m))
            for feed, entry in zip(feeds, table.feeds, strict=True)
        },
        example_note=_example_note(table, typed) if mooring else "",
        design_rao=design_rao,
        rao_note=rao_note,
        rao_method=table.rao.method,
        predictor=table.heave.predictor,
        alpha_table=table.heave.alpha_table,
        well=build_well(table.well, place.at("well")) if table.well else None,
        hull=hull,
        floater=floater,
        twin=twin if floater else None,
    )


def _has_own_lines(typed: dict[str, Any]) -> bool:
    return bool({"lines", "moordyn"} & typed.get("mooring", {}).keys())


def _example_note(table: UnitTable, typed: dict[str, Any]) -> str:
    if not _has_own_lines(typed):
        return f"Example mooring from preset {table.preset}: not this unit's own"
    if table.hull and table.hull.model_fields_set - typed.get("hull", {}).keys():
        return f"Example hull from preset {table.preset}: not this unit's own"
    return ""


def _check_methods(table: UnitTable, place: Place) -> None:
    if table.heave.predictor not in PREDICTORS:
        raise place.at("heave", "predictor").unknown(table.heave.predictor, "a predictor", PREDICTORS)
    if table.heave.alpha_table not in (None, *ALPHA_TABLES):
        raise place.at("heave", "alpha_table").unknown(str(table.heave.alpha_table), "a table", ALPHA_TABLES)
    try:
        check_method(table.rao.method)
    except ValueError as problem:
        raise place.at("rao", "method").error(f"= {problem}.") from None


def _position(table: UnitTable, place: Place) -> Position | None:
    if table.latitude_deg is None and table.longitude_deg is None:
        return None
    if table.latitude_deg is None or table.longitude_deg is None:
        key = "latitude_deg" if table.latitude_deg is None else "longitude_deg"
        raise place.at(key).error("is missing. Give both latitude_deg and longitude_deg, or neither.")
    if table.heading_deg is None:
        raise place.at("heading_deg").error(
            "is missing. With a position, give the bow's true heading at rest: it says where the anchors lie."
        )
    return Position(math.radians(table.latitude_deg), math.radians(table.longitude_deg))


def _vector(values: list[float]) -> Vector:
    x, y, z = values
    return x, y, z
