"""Forecast files that arrive in a folder."""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from desktop.folder_watch import FolderWatch
from estimation.unit import Position
from estimation.waves.forecast import Forecast
from storage.errors import InputError
from storage.forecast_files import read_forecast
from storage.forecast_files.nearest import PlaceError

_SUFFIXES = {
    ".nc",
    ".nc4",
    ".cdf",
    ".netcdf",
    ".csv",
    ".tsv",
    ".txt",
    ".gz",
    ".grib",
    ".grib2",
    ".grb",
    ".xlsx",
    ".xlsm",
    ".xls",
    ".ods",
}
"""Those that we cannot read are here so that the crew is told why."""
_FURTHEST_START_S = 86_400.0


class FolderSource:
    """`unserved` says why no file has served a unit so far, and `problems` what is wrong with the last."""

    def __init__(
        self, folder: Path, positions: Mapping[str, Position | None], clock: Callable[[], float]
    ) -> None:
        self._watch = FolderWatch(folder)
        self._positions, self._clock = positions, clock
        self.unserved = dict.fromkeys(positions, f"There is no forecast file in {folder} yet.")
        self._file_problems: dict[str, tuple[Path, str]] = {}
        self._folder_problem = ""

    @property
    def problems(self) -> dict[str, str]:
        if self._folder_problem:
            return dict.fromkeys(self._positions, self._folder_problem)
        return {unit: words for unit, (_, words) in self._file_problems.items()}

    def poll(self, known_issued_s: Mapping[str, float]) -> Iterator[tuple[str, Forecast]]:
        try:
            files = [path for path in self._watch.new_files() if path.suffix.lower() in _SUFFIXES]
        except InputError as error:
            self._folder_problem = str(error)
            return
        self._folder_problem = ""
        for unit, position in self._positions.items():
            # At the start, a file with the issue time we know is the one we know. Later, it corrects it.
            corrects = unit not in self.unserved
            newest = self._newest(unit, position, files)
            known_s = known_issued_s.get(unit, -math.inf)
            if newest and (newest.issued_s > known_s or (corrects and newest.issued_s == known_s)):
                yield unit, newest
        self._file_problems = {
            unit: entry for unit, entry in self._file_problems.items() if entry[0].exists()
        }

    def _newest(self, unit: str, position: Position | None, files: list[Path]) -> Forecast | None:
        newest = None
        for path in files:
            try:
                forecast = self._dated(path, read_forecast(path, position))
            except PlaceError as error:
                if unit in self.unserved:
                    self.unserved[unit] = str(error)
            except InputError as error:
                self._file_problems[unit] = (path, str(error))
            else:
                self.unserved.pop(unit, None)
                self._file_problems.pop(unit, None)
                if newest is None or forecast.issued_s >= newest.issued_s:
                    newest = forecast
        return newest

    def _dated(self, path: Path, forecast: Forecast) -> Forecast:
        """An issue time in the future would hide the forecast's age, and shut out every newer one."""
        now_s = self._clock()
        if forecast.issued_s <= now_s:
            return forecast
        if forecast.issued_s > now_s + _FURTHEST_START_S:
            raise InputError(
                f"{path} starts more than a day from now. Check its dates and the computer's clock."
            )
        with suppress(OSError):
            now_s = min(now_s, path.stat().st_mtime)
        return replace(forecast, issued_s=now_s)
