"""The history database. docs/history.md describes its format."""

from storage.history.database import HistoryError as HistoryError
from storage.history.history import History as History
from storage.history.history import Run as Run
