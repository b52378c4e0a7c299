"""The application: commands, main window, worker threads and feeds."""

from desktop.cli import main

__all__ = ["main"]
