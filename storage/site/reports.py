"""The site's shifts, and their reports."""

import re
from datetime import time
from difflib import get_close_matches
from pathlib import Path
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError, available_timezones

from pydantic import Field

from storage.report_settings import FORMATS, ReportSettings
from storage.site.problems import Place, full_path
from storage.site.table import FOLDER, Table, Text


class ReportsTable(Table):
    time_zone: Text = Field(default="UTC", description='a time zone in quotes, such as "Europe/Oslo"')
    shift_starts: list[Text] = Field(
        default=["06:00", "18:00"],
        min_length=1,
        max_length=24,
        description='1 to 24 local times, each in quotes, such as ["06:00", "18:00"]',
    )
    folder: Text | None = Field(default=None, description=FOLDER)
    formats: list[Text] = Field(
        default=list(ReportSettings.formats),
        min_length=1,
        description='one or more of ["pdf", "xlsx", "csv"]',
    )
    automatic: bool = Field(default=True, description="true or false, without quotes")


def build_reports(table: ReportsTable, folder: Path, place: Place) -> ReportSettings:
    starts: list[time] = []
    for index, text in enumerate(table.shift_starts):
        key = place.at("shift_starts", index)
        if not (match := re.fullmatch(r"([01]?[0-9]|2[0-3]):([0-5][0-9])", text)):
            raise key.bad(text, 'is not a time of day. Give one from "00:00" to "23:59".')
        if (start := time(int(match[1]), int(match[2]))) in starts:
            raise key.bad(text, "is given twice. Take one out.")
        starts.append(start)
    for index, name in enumerate(table.formats):
        if name not in FORMATS:
            raise place.at("formats", index).unknown(name, "a format of reports", FORMATS)
    return ReportSettings(
        _checked_zone(table.time_zone, place.at("time_zone")),
        tuple(sorted(starts)),
        full_path(table.folder, folder, place.at("folder")) if table.folder else None,
        tuple(dict.fromkeys(table.formats)),
        table.automatic,
    )


def _checked_zone(name: str, place: Place) -> str:
    try:
        return ZoneInfo(name).key
    except (ZoneInfoNotFoundError, ValueError, OSError):
        zones = {
            word.casefold(): zone
            for zone in sorted(available_timezones())
            for word in (zone, Path(zone).name)
        }
        close = get_close_matches(name.casefold(), zones, n=1, cutoff=0.8)
        guess = f"Did you mean {zones[close[0]]}? " if close else ""
        raise place.bad(
            name, f'is not a time zone. {guess}Give a region and a city, such as "Europe/Oslo", or "UTC".'
        ) from None
