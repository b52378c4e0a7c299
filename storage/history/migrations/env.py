"""The script that alembic runs for `upgrade`."""

from alembic import context

from storage.history.migrations import VERSION_TABLE

context.configure(connection=context.config.attributes["connection"], version_table=VERSION_TABLE)
context.run_migrations()
