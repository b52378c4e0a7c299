"""The tables as they are now. Any change here needs a migration."""

from sqlalchemy import (
    BigInteger,
    Boolean,
    Column,
    ColumnElement,
    Double,
    ForeignKey,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
    UniqueConstraint,
    select,
    text,
)

# SQLite numbers rows by itself only for the type INTEGER, which has 64 bits there.
_LongId = BigInteger().with_variant(Integer, "sqlite")

metadata = MetaData()

units = Table(
    "units",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("name", Text, nullable=False),
    UniqueConstraint("name", name="uq_units_name"),
)

runs = Table(
    "runs",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("started_s", Double, nullable=False),
    Column("mode", Text, nullable=False),
    Column("version", Text, nullable=False),
)

series = Table(
    "series",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("unit_id", Integer, ForeignKey("units.id", name="fk_series_unit"), nullable=False),
    Column("stream", Text, nullable=False),
    Column("column_names", Text, nullable=False),
    UniqueConstraint("unit_id", "stream", "column_names", name="uq_series_layout"),
)

chunks = Table(
    "chunks",
    metadata,
    Column("id", _LongId, primary_key=True),
    Column("series_id", Integer, ForeignKey("series.id", name="fk_chunks_series"), nullable=False),
    Column("run_id", Integer, ForeignKey("runs.id", name="fk_chunks_run")),
    Column("first_s", Double, nullable=False),
    Column("last_s", Double, nullable=False),
    Column("row_count", Integer, nullable=False),
    Column("closed", Boolean, nullable=False),
    Column("encoding", Text, nullable=False),
    Column("data", LargeBinary, nullable=False),
    Index("ix_chunks_time", "series_id", "first_s"),
    Index("ix_chunks_open", "series_id", "closed", sqlite_where=text("closed = 0")),
)

summaries = Table(
    "summaries",
    metadata,
    Column("id", _LongId, primary_key=True),
    Column("unit_id", Integer, ForeignKey("units.id", name="fk_summaries_unit"), nullable=False),
    Column("stream", Text, nullable=False),
    Column("level_s", Integer, nullable=False),
    Column("start_s", Double, nullable=False),
    Column("column_names", Text, nullable=False),
    Column("bin_count", Integer, nullable=False),
    Column("encoding", Text, nullable=False),
    Column("data", LargeBinary, nullable=False),
    Index("ix_summaries_time", "unit_id", "stream", "level_s", "start_s", unique=True),
)

thinned = Table(
    "thinned",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("unit_id", Integer, ForeignKey("units.id", name="fk_thinned_unit"), nullable=False),
    Column("from_s", Double, nullable=False),
    Column("to_s", Double, nullable=False),
    Index("ix_thinned_time", "unit_id", "to_s"),
)

alarm_events = Table(
    "alarm_events",
    metadata,
    Column("id", _LongId, primary_key=True),
    Column("unit_id", Integer, ForeignKey("units.id", name="fk_alarm_events_unit"), nullable=False),
    Column("run_id", Integer, ForeignKey("runs.id", name="fk_alarm_events_run")),
    Column("time_s", Double, nullable=False),
    Column("tag", Text, nullable=False),
    Column("event", Text, nullable=False),
    Column("priority", Text, nullable=False),
    Column("message", Text, nullable=False),
    Index("ix_alarm_events_time", "unit_id", "time_s"),
)

actions = Table(
    "actions",
    metadata,
    Column("id", _LongId, primary_key=True),
    Column("unit_id", Integer, ForeignKey("units.id", name="fk_actions_unit"), nullable=False),
    Column("run_id", Integer, ForeignKey("runs.id", name="fk_actions_run")),
    Column("time_s", Double, nullable=False),
    Column("kind", Text, nullable=False),
    Column("message", Text, nullable=False),
    Index("ix_actions_time", "unit_id", "time_s"),
)

documents = Table(
    "documents",
    metadata,
    Column("id", _LongId, primary_key=True),
    Column("unit_id", Integer, ForeignKey("units.id", name="fk_documents_unit"), nullable=False),
    Column("run_id", Integer, ForeignKey("runs.id", name="fk_documents_run")),
    Column("time_s", Double, nullable=False),
    Column("kind", Text, nullable=False),
    Column("value", Text, nullable=False),
    Index("ix_documents_time", "unit_id", "kind", "time_s"),
)

states = Table(
    "states",
    metadata,
    Column("unit_id", Integer, ForeignKey("units.id", name="fk_states_unit"), primary_key=True),
    Column("key", Text, primary_key=True),
    Column("value", Text, nullable=False),
)

OPEN_CHUNKS = select(chunks, series.c.column_names).join(series).where(~chunks.c.closed)


def of_unit(table: Table, unit: str) -> ColumnElement[bool]:
    return table.c.unit_id == select(units.c.id).filter_by(name=unit).scalar_subquery()
