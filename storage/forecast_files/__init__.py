"""Forecasts in users' files. docs/forecast.md says what is accepted."""

from storage.forecast_files.reader import read_forecast as read_forecast
