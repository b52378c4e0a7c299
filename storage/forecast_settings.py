"""Where a site's forecasts come from, as the site file describes it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class ForecastSettings:
    """`product` is None to fetch nothing. `base_url`, `path` and `variables` override the product's own."""

    product: str | None = "ww3-4km"
    base_url: str | None = None
    path: str | None = None
    variables: Mapping[str, str] = field(default_factory=dict)
    contact: str = ""
    folder: Path | None = None
