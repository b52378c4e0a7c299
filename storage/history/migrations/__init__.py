"""Schema migrations. To add one, put a file in `versions/` and its revision in REVISIONS."""

from pathlib import Path

from sqlalchemy import Connection

REVISIONS = ("0001",)
"""Oldest first. They are listed here so that opening a current file need not import alembic."""

VERSION_TABLE = "heavewatch_version"
"""Its name is also what tells a history from another program's database."""


def upgrade(connection: Connection) -> None:
    """Bring the schema to the newest revision, inside the caller's transaction."""
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(Path(__file__).parent).replace("%", "%%"))
    command.upgrade(config, "head")
