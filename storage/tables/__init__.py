"""Tables as users bring them and as we hand them out. docs/tables.md says what is accepted."""

from storage.tables.reader import Table as Table
from storage.tables.times import parse_time as parse_time
from storage.tables.writers import AlarmWriter as AlarmWriter
from storage.tables.writers import SeriesWriter as SeriesWriter
from storage.tables.writers import TableWriter as TableWriter
