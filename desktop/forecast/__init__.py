"""Fetching forecasts from MET Norway's THREDDS server, or from a folder. See docs/forecast.md."""

from desktop.forecast.client import fetch_forecast as fetch_forecast
from desktop.forecast.errors import ForecastError as ForecastError
from desktop.forecast.fetcher import ForecastFetcher as ForecastFetcher
