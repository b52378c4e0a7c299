"""Where a site's forecasts come from."""

from pathlib import Path

from pydantic import Field

from storage.forecast_settings import ForecastSettings
from storage.site.problems import Place, full_path
from storage.site.table import FOLDER, Table, Text, number


class ForecastTable(Table):
    product: Text = Field(default="ww3-4km", description='a product\'s name in quotes, or "none"')
    base_url: Text | None = Field(default=None, description="the server's address in quotes")
    path: Text | None = Field(default=None, description="the pattern of a run's path in quotes")
    variables: dict[str, Text] = Field(default={}, description='names in quotes, such as { hs_m = "hs" }')
    contact: Text | None = Field(default=None, description="an e-mail address in quotes")
    folder: Text | None = Field(default=None, description=FOLDER)
    old_after_h: float = number("the age in hours at which a forecast is old", 1, 240, 20.0)


def build_forecast(table: ForecastTable, folder: Path, place: Place) -> ForecastSettings:
    return ForecastSettings(
        product=None if table.product.casefold() == "none" else table.product,
        base_url=table.base_url,
        path=table.path,
        variables=table.variables,
        contact=table.contact or "",
        folder=full_path(table.folder, folder, place.at("folder")) if table.folder else None,
    )
