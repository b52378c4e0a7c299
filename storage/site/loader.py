"""Turns a site file into units and their feeds."""

import math
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from estimation.heave.methods import PREDICTORS
from estimation.heave.outlook import HeaveCriteria
from estimation.mooring.layout import Mooring
from estimation.rao.methods import check_method
from estimation.rao.sparsity import sparsity_warning
from estimation.series import Vector
from estimation.unit import Mount, Position, Unit
from estimation.windows.alpha import ALPHA_TABLES
from storage.errors import InputError
from storage.feed_settings import FeedSettings
from storage.forecast_settings import ForecastSettings
from storage.presets import preset_names, preset_rao, preset_table
from storage.rao_files import read_rao
from storage.site.document import read_document
from storage.site.mooring import build_mooring, check_at_rest, check_below
from storage.site.problems import Place, explain, shown, suggestion
from storage.site.schema import ForecastTable, SiteTable, UnitTable
from storage.site.well import build_well


@dataclass(frozen=True)
class SiteUnit:
    unit: Unit
    feeds: tuple[FeedSettings, ...]
    waves_folder: Path | None = None


@dataclass(frozen=True)
class Site:
    """All paths are absolute."""

    path: Path
    name: str
    history_path: Path
    units: tuple[SiteUnit, ...]
    forecast: ForecastSettings


def load_site(path: Path) -> Site:
    """Raises InputError. Feeds' addresses and format names are left for the feeds to check."""
    file = Place(str(path))
    document = read_document(path)
    table = _validate(document, file)
    _check_distinct(table, file)
    folder = path.absolute().parent
    forecast = _forecast(table.forecast, folder, file.at("forecast"))
    units = []
    sound: set[Mooring] = set()
    for index, (entry, typed) in enumerate(zip(table.units, document["units"], strict=True)):
        place = file.unit(entry.name, index)
        feeds = _feeds(entry, place)
        unit = _unit(entry, feeds, typed, folder, place)
        unit = replace(unit, forecast_old_s=3600 * table.forecast.old_after_h)
        # A farm's units mostly share one mooring, which need only be solved once.
        if unit.mooring and unit.mooring not in sound:
            check_at_rest(unit.mooring, place.at("mooring"))
            sound.add(unit.mooring)
        waves = _path(entry.waves.folder, folder, place.at("waves", "folder")) if entry.waves else None
        units.append(SiteUnit(unit, feeds, waves))
    history_path = _path(table.history.path, folder, file.at("history", "path"))
    return Site(path.absolute(), table.name or path.stem, history_path, tuple(units), forecast)


def load_preset(name: str) -> Unit:
    """The preset as a unit of the same name, with no position. Raises InputError."""
    if name not in preset_names():
        raise InputError(f"There is no preset {shown(name)}. {suggestion(name, preset_names())}")
    place = Place(f"preset {name}")
    table = _validate({"units": [{"name": name, "preset": name}]}, place)
    return _unit(table.units[0], feeds=(), typed={}, folder=Path(), place=place)


def _validate(document: dict[str, Any], file: Place) -> SiteTable:
    if isinstance(units := document.get("units"), list):
        document = document | {"units": [_over_preset(unit, n, file) for n, unit in enumerate(units)]}
    try:
        return SiteTable.model_validate(document)
    except ValidationError as error:
        raise explain(error, document, file) from None


def _over_preset(unit: Any, index: int, file: Place) -> Any:
    """Values of the wrong type are passed on, for the schema to refuse."""
    if not isinstance(unit, dict) or not isinstance(name := unit.get("preset"), str):
        return unit
    if name.strip() not in preset_names():
        raise file.unit(unit.get("name"), index).at("preset").unknown(name, "a preset", preset_names())
    return _merged(preset_table(name.strip()), unit)


def _merged(preset: Any, own: Any) -> Any:
    # A line type that names its kind starts afresh: the preset's figures describe another line.
    if not isinstance(preset, dict) or not isinstance(own, dict) or "kind" in own:
        return own
    return preset | {key: _merged(preset.get(key), value) for key, value in own.items()}


def _check_distinct(table: SiteTable, file: Place) -> None:
    names: set[str] = set()
    readers: dict[str, str] = {}
    for index, unit in enumerate(table.units):
        if unit.name.casefold() in names:
            raise file.at("units", index, "name").bad(unit.name, "is used twice. Give each unit its own.")
        names.add(unit.name.casefold())
        for number, feed in enumerate(unit.feeds):
            if feed.url in readers:
                place = file.unit(unit.name, index).at("feeds", number, "url")
                raise place.bad(feed.url, f"is already {readers[feed.url]}. Give each feed its own port.")
            readers[feed.url] = f"feed {number + 1} of unit {shown(unit.name)}"


def _path(text: str, folder: Path, place: Place) -> Path:
    try:
        return folder / Path(text).expanduser()
    except RuntimeError:
        raise place.bad(text, "names no user's home folder. Give the full path.") from None


def _forecast(table: ForecastTable, folder: Path, place: Place) -> ForecastSettings:
    return ForecastSettings(
        product=None if table.product.casefold() == "none" else table.product,
        base_url=table.base_url,
        path=table.path,
        variables=table.variables,
        contact=table.contact or "",
        folder=_path(table.folder, folder, place.at("folder")) if table.folder else None,
    )


def _feeds(table: UnitTable, place: Place) -> tuple[FeedSettings, ...]:
    feeds: list[FeedSettings] = []
    for index, feed in enumerate(table.feeds):
        name = feed.name or f"Feed {index + 1}"
        if any(name.casefold() == other.name.casefold() for other in feeds):
            raise place.at("feeds", index, "name").bad(name, "is used twice. Give each feed its own.")
        feeds.append(FeedSettings(name, feed.url, feed.format, frozenset(feed.invert)))
    return tuple(feeds)


def _unit(
    table: UnitTable, feeds: tuple[FeedSettings, ...], typed: dict[str, Any], folder: Path, place: Place
) -> Unit:
    """`typed` is the unit as the file has it, without its preset."""
    check_below(table.heave, "marginal_risk", "no_go_risk", place.at("heave"))
    mooring = None
    if table.mooring and table.mooring.enabled:
        mooring = build_mooring(table.mooring, place.at("mooring"))
    is_example = mooring is not None and "lines" not in typed.get("mooring", {})
    _check_methods(table, place)
    design_rao, rao_note = None, ""
    if table.rao.design is not None and "design" in typed.get("rao", {}):
        design_rao = read_rao(_path(table.rao.design, folder, place.at("rao", "design")))
        rao_note = sparsity_warning(design_rao)
    elif table.rao.design is not None:
        design_rao = preset_rao(table.rao.design)
        rao_note = f"The design response is that of preset {table.preset}, not this unit's own."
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
        example_note=f"Example mooring from preset {table.preset}: not this unit's own" if is_example else "",
        design_rao=design_rao,
        rao_note=rao_note,
        rao_method=table.rao.method,
        predictor=table.heave.predictor,
        alpha_table=table.heave.alpha_table,
        well=build_well(table.well, place.at("well")) if table.well else None,
    )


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
