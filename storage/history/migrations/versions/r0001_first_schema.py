"""Units, runs, chunked streams and their summaries, alarm events, operator actions, documents and states."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

_LongId = sa.BigInteger().with_variant(sa.Integer, "sqlite")


def upgrade() -> None:
    op.create_table(
        "units",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("name", sa.Text, nullable=False),
        sa.UniqueConstraint("name", name="uq_units_name"),
    )
    op.create_table(
        "runs",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("started_s", sa.Double, nullable=False),
        sa.Column("mode", sa.Text, nullable=False),
        sa.Column("version", sa.Text, nullable=False),
    )
    op.create_table(
        "series",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("unit_id", sa.Integer, sa.ForeignKey("units.id", name="fk_series_unit"), nullable=False),
        sa.Column("stream", sa.Text, nullable=False),
        sa.Column("column_names", sa.Text, nullable=False),
        sa.UniqueConstraint("unit_id", "stream", "column_names", name="uq_series_layout"),
    )
    op.create_table(
        "chunks",
        sa.Column("id", _LongId, primary_key=True),
        sa.Column(
            "series_id", sa.Integer, sa.ForeignKey("series.id", name="fk_chunks_series"), nullable=False
        ),
        sa.Column("run_id", sa.Integer, sa.ForeignKey("runs.id", name="fk_chunks_run")),
        sa.Column("first_s", sa.Double, nullable=False),
        sa.Column("last_s", sa.Double, nullable=False),
        sa.Column("row_count", sa.Integer, nullable=False),
        sa.Column("closed", sa.Boolean, nullable=False),
        sa.Column("encoding", sa.Text, nullable=False),
        sa.Column("data", sa.LargeBinary, nullable=False),
    )
    op.create_index("ix_chunks_time", "chunks", ["series_id", "first_s"])
    op.create_index("ix_chunks_open", "chunks", ["series_id", "closed"], sqlite_where=sa.text("closed = 0"))
    _create_summaries()
    _create_log("alarm_events", "tag", "event", "priority", "message")
    _create_log("actions", "kind", "message")
    _create_log("documents", "kind", "value", indexed=("kind",))
    op.create_table(
        "states",
        sa.Column("unit_id", sa.Integer, sa.ForeignKey("units.id", name="fk_states_unit"), primary_key=True),
        sa.Column("key", sa.Text, primary_key=True),
        sa.Column("value", sa.Text, nullable=False),
    )


def _create_summaries() -> None:
    op.create_table(
        "summaries",
        sa.Column("id", _LongId, primary_key=True),
        sa.Column("unit_id", sa.Integer, sa.ForeignKey("units.id", name="fk_summaries_unit"), nullable=False),
        sa.Column("stream", sa.Text, nullable=False),
        sa.Column("level_s", sa.Integer, nullable=False),
        sa.Column("start_s", sa.Double, nullable=False),
        sa.Column("column_names", sa.Text, nullable=False),
        sa.Column("bin_count", sa.Integer, nullable=False),
        sa.Column("encoding", sa.Text, nullable=False),
        sa.Column("data", sa.LargeBinary, nullable=False),
    )
    op.create_index(
        "ix_summaries_time", "summaries", ["unit_id", "stream", "level_s", "start_s"], unique=True
    )
    op.create_table(
        "thinned",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("unit_id", sa.Integer, sa.ForeignKey("units.id", name="fk_thinned_unit"), nullable=False),
        sa.Column("from_s", sa.Double, nullable=False),
        sa.Column("to_s", sa.Double, nullable=False),
    )
    op.create_index("ix_thinned_time", "thinned", ["unit_id", "to_s"])


def _create_log(table: str, *texts: str, indexed: tuple[str, ...] = ()) -> None:
    op.create_table(
        table,
        sa.Column("id", _LongId, primary_key=True),
        sa.Column("unit_id", sa.Integer, sa.ForeignKey("units.id", name=f"fk_{table}_unit"), nullable=False),
        sa.Column("run_id", sa.Integer, sa.ForeignKey("runs.id", name=f"fk_{table}_run")),
        sa.Column("time_s", sa.Double, nullable=False),
        *(sa.Column(name, sa.Text, nullable=False) for name in texts),
    )
    op.create_index(f"ix_{table}_time", table, ["unit_id", *indexed, "time_s"])
