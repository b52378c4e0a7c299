"""Forecasts and measured spectra as the history keeps them. Later releases must read these forms."""

import numpy as np

from estimation.records import Document
from estimation.series import Series
from estimation.stored_numbers import listed
from estimation.waves.forecast import Forecast
from estimation.waves.spectrum import MeasuredWaves

FORECAST = "forecast"
WAVES = "waves"


def forecast_document(forecast: Forecast, received_s: float) -> Document:
    value = {
        "source": forecast.source,
        "credit": forecast.credit,
        "received_s": received_s,
        "time_s": forecast.hours.time_s.tolist(),
        "columns": {name: listed(values) for name, values in forecast.hours.columns.items()},
    }
    return Document(forecast.issued_s, FORECAST, value)


def stored_forecast(document: Document) -> Forecast:
    value = document.value
    columns = {name: np.array(values, dtype=float) for name, values in value["columns"].items()}
    hours = Series(np.array(value["time_s"], dtype=float), columns)
    return Forecast(value["source"], document.time_s, hours, value["credit"])


def waves_document(waves: MeasuredWaves) -> Document:
    value = {
        "source": waves.source,
        "duration_s": waves.duration_s,
        "from_rad": waves.from_rad,
        "is_parametric": waves.is_parametric,
        "frequency_hz": listed(waves.spectrum.frequency_hz),
        "density_m2_per_hz": listed(waves.spectrum.density_m2_per_hz),
    }
    return Document(waves.end_s, WAVES, value)
