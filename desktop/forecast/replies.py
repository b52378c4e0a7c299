"""From a reply's arrays to a forecast, trusting nothing."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from desktop.forecast.dap import Attributes, constraint
from desktop.forecast.errors import NotReadyError, RunError
from desktop.forecast.products import COLUMNS, CREDIT, HOUR_S, Product, Run
from estimation.series import FloatArray, Series
from estimation.waves.forecast import HS, Forecast
from storage.forecast_files.conventions import Sense, si_per_unit, stated_sense
from storage.forecast_files.hours import DIRECTIONS, plausible_hours, usable
from storage.tables import parse_time

Arrays = Mapping[str, FloatArray]

SIMULATED = "SIMULATED"
"""A file whose global comment starts so is not MET Norway's work, and is credited by that comment."""

_SECONDS_IN = {"second": 1, "minute": 60, "hour": HOUR_S, "day": 24 * HOUR_S}
_TIME_UNITS = re.compile(r"(second|minute|hour|day)s? since (.+)")
_TIME_TOLERANCE_S = 60.0
_NETCDF_FILL = 9.9e36
_NO_WAVES_M = 1e-4
"""A wave model gives no flat calm in open water. Zero is land, ice, or an hour not yet written."""


@dataclass(frozen=True)
class Layout:
    """A product's variables, as the server describes them."""

    product: Product
    attributes: Attributes

    def __post_init__(self) -> None:
        for key in ("hs_m", "tp_s", "time", "reference_time"):
            name = self.product.variables[key]
            if name not in self.attributes or (key in COLUMNS and not self._factor(key)):
                raise RunError(
                    f"The server's {self.product.title} files have no variable {name} in a unit that fits. "
                    f"If it has been renamed, set forecast.variables.{key}."
                )

    def point_request(self, run: Run, row: int, column: int) -> list[str]:
        variables = self.product.variables
        cell = (run.steps, range(row, row + 1), range(column, column + 1))
        fields = [constraint(variables[key], *cell) for key in self._fields()]
        return [f"{variables['time']}[0:1:{run.steps[-1]}]", variables["reference_time"], *fields]

    def values(self, arrays: Arrays, key: str, shape: tuple[int, ...]) -> FloatArray:
        """Unpacked, with NaN for fills."""
        name = self.product.variables[key]
        raw, about = arrays.get(name), self.attributes.get(name, {})
        if raw is None or raw.squeeze().shape != tuple(size for size in shape if size != 1):
            raise RunError(f"The forecast server sent {name} short, or not at all.")
        numbers = {title: value for title, value in about.items() if isinstance(value, float)}
        missing = ~(np.abs(raw) < _NETCDF_FILL)
        for title in numbers.keys() & {"_FillValue", "missing_value"}:
            missing |= np.isclose(raw, numbers[title], rtol=1e-6, atol=0)
        known = np.where(missing, np.nan, raw).reshape(shape)
        return known * numbers.get("scale_factor", 1.0) + numbers.get("add_offset", 0.0)

    def heights_m(self, arrays: Arrays, shape: tuple[int, ...]) -> FloatArray:
        heights_m = self.values(arrays, "hs_m", shape) * self._factor("hs_m")
        return np.where(np.abs(heights_m) < _NO_WAVES_M, np.nan, heights_m)

    def forecast(self, arrays: Arrays, run: Run) -> Forecast:
        """Raises RunError unless the reply is this run, whole and plausible."""
        what = f"{self.product.title} {run}"
        time_s = self._checked_times(arrays, run, what)
        fields = {COLUMNS[key]: key for key in self._fields()}
        columns = {
            column: self.values(arrays, key, time_s.shape) * self._factor(key)
            for column, key in fields.items()
        }
        columns[HS] = self.heights_m(arrays, time_s.shape)
        going_to = {column for column, key in fields.items() if self._sense(key) is Sense.TO}
        hours = plausible_hours(time_s, columns, going_to)
        _check_waves(columns[HS], hours, what)
        comment = str(self.attributes.get("NC_GLOBAL", {}).get("comment", ""))
        credit = comment[:200] if comment.startswith(SIMULATED) else CREDIT
        return Forecast(self.product.title, run.time_s, hours, credit)

    def _fields(self) -> list[str]:
        """The quantities that are there, in a known unit and, for a direction, a known sense."""
        return [
            key
            for key, column in COLUMNS.items()
            if self.product.variables[key] in self.attributes
            and self._factor(key)
            and (column not in DIRECTIONS or self._sense(key))
        ]

    def _factor(self, key: str) -> float:
        return si_per_unit(COLUMNS[key], self.attributes[self.product.variables[key]]) or 0.0

    def _sense(self, key: str) -> Sense | None:
        stated = stated_sense(self.attributes[self.product.variables[key]])
        return stated or self.product.senses.get(COLUMNS[key])

    def _checked_times(self, arrays: Arrays, run: Run, what: str) -> FloatArray:
        lag_s = run.time_s - self._unix_seconds(arrays, "reference_time", (1,))[0]
        if not any(abs(lag_s - h * HOUR_S) < _TIME_TOLERANCE_S for h in self.product.reference_lags_h):
            raise NotReadyError(f"The server holds another run's data in place of the {what}.")
        time_s: FloatArray = run.time_s + HOUR_S * (np.array(run.steps, dtype=float) - run.cycle.hours_before)
        if not (np.abs(self._unix_seconds(arrays, "time", time_s.shape) - time_s) < _TIME_TOLERANCE_S).all():
            raise RunError(f"The {what} does not have the hours that it should.")
        return time_s

    def _unix_seconds(self, arrays: Arrays, key: str, shape: tuple[int, ...]) -> FloatArray:
        units = str(self.attributes[self.product.variables[key]].get("units", ""))
        match = _TIME_UNITS.fullmatch(units.strip())
        try:
            if match:
                return parse_time(match[2]) + _SECONDS_IN[match[1]] * self.values(arrays, key, shape)
        except ValueError:
            pass
        raise RunError(f"The forecast server counts time in a way that is not understood: {units[:60]!r}.")


def _check_waves(sent_hs_m: FloatArray, hours: Series, what: str) -> None:
    if np.isnan(sent_hs_m).all():
        raise RunError(f"The {what} has no waves at this position: the model has land or ice there.")
    if np.isnan(sent_hs_m[-1]):
        raise NotReadyError(f"The {what} is not complete on the server.")
    if (np.isfinite(sent_hs_m) & np.isnan(hours[HS])).any():
        raise RunError(f"The {what} has impossible wave heights.")
    if usable(hours).mean() < 0.5:
        raise RunError(f"The {what} lacks a wave height or period for most of its hours.")
