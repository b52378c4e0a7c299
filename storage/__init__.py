"""History, the site file, presets, and readers of users' files."""

__all__: list[str] = []
