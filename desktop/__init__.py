"""The application: commands, main window, worker threads and feeds."""

__all__: list[str] = []
