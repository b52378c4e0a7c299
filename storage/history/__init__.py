"""The history database. docs/history.md describes its format."""

from storage.history.database import HistoryError
from storage.history.history import History, Run

__all__ = ["History", "HistoryError", "Run"]
