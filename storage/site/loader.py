"""Turns a site file into units and their feeds."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from estimation.display_units import METRIC, DisplayUnits
from estimation.mooring.layout import Mooring
from estimation.unit import Unit
from storage.errors import InputError
from storage.feed_settings import FeedSettings
from storage.forecast_settings import ForecastSettings
from storage.presets import preset_names
from storage.report_settings import ReportSettings
from storage.retention import Retention
from storage.site.display import build_display
from storage.site.document import read_document
from storage.site.explain import explain
from storage.site.feeds import build_feeds
from storage.site.forecast import build_forecast
from storage.site.mooring import check_at_rest
from storage.site.overlay import over_preset
from storage.site.problems import Place, full_path, shown, suggestion
from storage.site.reports import build_reports
from storage.site.schema import SiteTable
from storage.site.twin import models_path
from storage.site.unit import build_unit


@dataclass(frozen=True)
class SiteUnit:
    unit: Unit
    feeds: tuple[FeedSettings, ...]
    waves_folder: Path | None = None
    models_path: Path | None = None


@dataclass(frozen=True)
class Site:
    """All paths are absolute."""

    path: Path
    name: str
    history_path: Path
    units: tuple[SiteUnit, ...]
    forecast: ForecastSettings
    display: DisplayUnits = METRIC
    retention: Retention = field(default_factory=Retention)
    reports: ReportSettings = field(default_factory=ReportSettings)


def load_site(path: Path) -> Site:
    """Raises InputError. Feeds' addresses and format names are left for the feeds to check."""
    return build_site(read_document(path), path)


def build_site(document: dict[str, Any], path: Path) -> Site:
    """The site that a file at `path` would give, if it held this."""
    file = Place(str(path))
    table = _validate(document, file)
    _check_distinct(table, file)
    folder = path.absolute().parent
    forecast = build_forecast(table.forecast, folder, file.at("forecast"))
    display = build_display(table.display, file.at("display"))
    reports = build_reports(table.reports, folder, file.at("reports"))
    units = []
    sound: set[Mooring] = set()
    for index, (entry, typed) in enumerate(zip(table.units, document["units"], strict=True)):
        place = file.unit(entry.name, index)
        feeds = build_feeds(entry.feeds, entry.name, folder, place.at("feeds"))
        unit = build_unit(entry, feeds, typed, folder, place)
        unit = replace(unit, forecast_old_s=3600 * table.forecast.old_after_h)
        # A farm's units mostly share one mooring, which need only be solved once.
        if unit.mooring and unit.mooring not in sound:
            check_at_rest(unit.mooring, place.at("mooring"))
            sound.add(unit.mooring)
        waves = full_path(entry.waves.folder, folder, place.at("waves", "folder")) if entry.waves else None
        units.append(SiteUnit(unit, feeds, waves, models_path(entry.twin, folder, place.at("twin"))))
    history_path = full_path(table.history.path, folder, file.at("history", "path"))
    name, retention = table.name or path.stem, table.history.retention
    return Site(path.absolute(), name, history_path, tuple(units), forecast, display, retention, reports)


def load_preset(name: str) -> Unit:
    """The preset as a unit of the same name, with no position. Raises InputError."""
    if name not in preset_names():
        raise InputError(f"There is no preset {shown(name)}. {suggestion(name, preset_names())}")
    place = Place(f"preset {name}")
    table = _validate({"units": [{"name": name, "preset": name}]}, place)
    return build_unit(table.units[0], feeds=(), typed={}, folder=Path(), place=place)


def _validate(document: dict[str, Any], file: Place) -> SiteTable:
    if isinstance(units := document.get("units"), list):
        document = document | {"units": [over_preset(unit, n, file) for n, unit in enumerate(units)]}
    try:
        return SiteTable.model_validate(document)
    except ValidationError as error:
        raise explain(error, document, file, SiteTable) from None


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
