"""Tables as users bring them and as we hand them out. docs/tables.md says what is accepted."""

from storage.tables.reader import Table
from storage.tables.times import parse_time
from storage.tables.writers import AlarmWriter, SeriesWriter, TableWriter

__all__ = ["AlarmWriter", "SeriesWriter", "Table", "TableWriter", "parse_time"]
