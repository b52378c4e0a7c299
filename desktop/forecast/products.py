"""MET Norway's wave products, as data."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import UTC, datetime

from desktop.forecast.grids import Axis, Grid, Outline, Pole
from estimation.channels import WIND_FROM, WIND_SPEED
from estimation.waves import forecast as names
from storage.errors import InputError
from storage.forecast_files.conventions import Sense
from storage.forecast_files.hours import DIRECTIONS, WAVE_DIRECTIONS
from storage.forecast_settings import ForecastSettings

HOUR_S = 3600
CREDIT = "Data from MET Norway, CC BY 4.0 (https://creativecommons.org/licenses/by/4.0/); one cell, converted"

COLUMNS = {
    "hs_m": names.HS,
    "tp_s": names.TP,
    "direction_deg": names.WAVE_FROM,
    "wind_sea_hs_m": names.WIND_SEA_HS,
    "wind_sea_tp_s": names.WIND_SEA_TP,
    "wind_sea_direction_deg": names.WIND_SEA_FROM,
    "swell_hs_m": names.SWELL_HS,
    "swell_tp_s": names.SWELL_TP,
    "swell_direction_deg": names.SWELL_FROM,
    "wind_mps": WIND_SPEED,
    "wind_direction_deg": WIND_FROM,
}
"""The keys of `Product.variables` that give a forecast's columns."""
_COORDINATES = {
    **{name: name for name in ("time", "latitude", "longitude", "rlat", "rlon")},
    "reference_time": "forecast_reference_time",
}
_PLACEHOLDERS = {"{YYYY}": "%Y", "{MM}": "%m", "{DD}": "%d", "{HH}": "%H"}


@dataclass(frozen=True)
class Domain:
    """One grid of a product. `area` and `number` stand for it in file names."""

    grid: Grid | Outline
    area: str = ""
    number: str = ""


@dataclass(frozen=True)
class Cycle:
    """A daily run, by the hour in its file's name."""

    hour: int
    hours_before: int
    hours_ahead: int
    ready_after_h: float


@dataclass(frozen=True)
class Run:
    time_s: float
    cycle: Cycle

    @property
    def steps(self) -> range:
        return range(self.cycle.hours_before + 1 + self.cycle.hours_ahead)

    def __str__(self) -> str:
        return datetime.fromtimestamp(self.time_s, UTC).strftime("run of %Y-%m-%d %H:%M UTC")


@dataclass(frozen=True)
class Product:
    """`senses` hold where the server's own attributes say nothing.

    `reference_lags_h` are the hours by which a file's reference time may precede the hour in its name.
    """

    title: str
    path: str
    domains: tuple[Domain, ...]
    cycles: tuple[Cycle, ...]
    variables: Mapping[str, str]
    senses: Mapping[str, Sense]
    reference_lags_h: tuple[int, ...] = (0,)

    def runs_due(self, now_s: float) -> Iterator[Run]:
        """The runs that should be on the server by now, newest first, without end."""
        midnight_s = now_s - now_s % (24 * HOUR_S)
        while True:
            for cycle in reversed(self.cycles):
                if midnight_s + (cycle.hour + cycle.ready_after_h) * HOUR_S <= now_s:
                    yield Run(midnight_s + cycle.hour * HOUR_S, cycle)
            midnight_s -= 24 * HOUR_S

    def file(self, domain: Domain, run: Run) -> str:
        path = self.path.replace("{area}", domain.area).replace("{number}", domain.number)
        for placeholder, pattern in _PLACEHOLDERS.items():
            path = path.replace(placeholder, datetime.fromtimestamp(run.time_s, UTC).strftime(pattern))
        return path


def _variables(fields: str) -> dict[str, str]:
    return dict(zip(COLUMNS, fields.split(), strict=True)) | _COORDINATES


_WAM_VARIABLES = _variables("hs tp thq hs_sea tp_sea thq_sea hs_swell tp_swell thq_swell ff dd")

WW3_GRID = Grid(Pole(140, 22), Axis(-14.35, 0.04, 1026), Axis(5.53, 0.04, 624))
WW3 = Product(
    "WW3 4 km",
    "ww3_4km_latest_files/ww3_{YYYY}{MM}{DD}T{HH}Z.nc",
    (Domain(WW3_GRID),),
    tuple(Cycle(hour, 6, 66, 3.5) for hour in (0, 6, 12, 18)),
    _variables("hs tp dir phs0 ptp0 pdir0 phs1 ptp1 pdir1 ff dd"),
    dict.fromkeys(WAVE_DIRECTIONS, Sense.FROM),
)
PRODUCTS = {
    "ww3-4km": WW3,
    "wam-3km": Product(
        "WAM 3 km",
        "fou-hi/mywavewam3_latest/MyWave_wam3_WAVE_{YYYY}{MM}{DD}T{HH}Z.nc",
        (Domain(Grid(Pole(140, 25), Axis(-11.70, 0.03, 1995), Axis(-40.40, 0.03, 2379))),),
        (Cycle(6, 18, 114, 4.0), Cycle(18, 18, 234, 6.5)),
        _WAM_VARIABLES,
        dict.fromkeys(WAVE_DIRECTIONS, Sense.TO),
        # Its files are named six hours after the model's own cycle.
        reference_lags_h=(0, 6),
    ),
    "wam-800m": Product(
        "WAM 800 m",
        "fou-hi/mywavewam800{area}_curr/MyWave_wam800_curr_c{number}WAVE{HH}.nc",
        (
            Domain(Outline(Pole(170, 60), (69.35, 71.74), (25.62, 33.66)), "f", "0"),
            Domain(Outline(Pole(140, 22), (66.12, 72.01), (9.49, 29.70)), "n", "1"),
            Domain(Outline(Pole(160, 22), (62.33, 67.83), (7.02, 16.29)), "m", "2"),
            Domain(Outline(Pole(172, 22), (57.93, 63.61), (2.78, 8.90)), "v", "3"),
            Domain(Outline(Pole(140, 22), (57.10, 60.39), (5.55, 11.82)), "s", "4"),
        ),
        tuple(Cycle(hour, 6, 66, 4.6) for hour in (0, 6, 12, 18)),
        _WAM_VARIABLES,
        dict.fromkeys(DIRECTIONS, Sense.TO),
    ),
}


def chosen_product(settings: ForecastSettings) -> Product:
    """The product, with the site's own path and variable names. Raises InputError."""
    product = PRODUCTS.get(settings.product or "")
    if product is None:
        raise InputError(
            f"forecast.product: there is no product {settings.product or 'none'!r} to fetch. "
            f"Choose one of {', '.join(PRODUCTS)}."
        )
    path = (settings.path or product.path).lstrip("/")
    placeholders = [*_PLACEHOLDERS, "{area}", "{number}"]
    if not re.fullmatch(rf"(?:[\w./-]|{'|'.join(map(re.escape, placeholders))})+", path, re.ASCII):
        raise InputError(
            f"forecast.path: {path!r} is not a path like {product.path}. "
            f"Its placeholders are {', '.join(placeholders)}."
        )
    for key, name in settings.variables.items():
        if key not in product.variables:
            raise InputError(f"forecast.variables has no key {key!r}. Use {', '.join(product.variables)}.")
        if not re.fullmatch(r"\w+", name, re.ASCII):
            raise InputError(f"forecast.variables.{key}: {name!r} is not a variable's name. Correct it.")
    variables = {**product.variables, **settings.variables}
    # What we know of a direction's sense does not hold for another variable.
    renamed = {column for key, column in COLUMNS.items() if variables[key] != product.variables[key]}
    senses = {column: sense for column, sense in product.senses.items() if column not in renamed}
    return replace(product, path=path, variables=variables, senses=senses)
