import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory

from estimation.records import Records
from storage.errors import InputError
from storage.history import History, migrations, schema
from storage.history.database import open_for_writing
from storage.history.live_history import LiveHistory
from storage.retention import Retention


def execute(path, script):
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(script)


def test_the_migrations_build_exactly_the_schema(tmp_path):
    with closing(open_for_writing(tmp_path / "h.db")) as database, database.transaction() as connection:
        context = MigrationContext.configure(connection, opts={"version_table": migrations.VERSION_TABLE})
        assert compare_metadata(context, schema.metadata) == []
    scripts = ScriptDirectory(str(Path(migrations.__file__).parent)).walk_revisions()
    assert tuple(script.revision for script in scripts)[::-1] == migrations.REVISIONS


def test_a_current_file_opens_without_alembic(tmp_path):
    History.open(tmp_path / "h.db").close()
    code = (
        "import sys, pathlib; from storage.history import History;"
        "History.open(pathlib.Path(sys.argv[1])).close(); print('alembic' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", code, tmp_path / "h.db"], text=True) == "False\n"


def text_file(path):
    path.write_text("time_s,heave_m\n" * 100)


def one_byte(path):
    path.write_text("\n")


def foreign(path):
    execute(path, "create table photos (name)")


def foreign_with_log(path):
    execute(path, "pragma journal_mode = wal; create table alembic_version (version_num)")


def newer(path):
    History.open(path).close()
    execute(path, "update heavewatch_version set version_num = '9999'")


def truncated(path):
    History.open(path).close()
    path.write_bytes(path.read_bytes()[:9000])


def overwritten(path):
    History.open(path).close()
    path.write_bytes(path.read_bytes()[:-8192] + b"\xa5" * 8192)


@pytest.mark.parametrize("opener", [History.open, History.open_existing])
@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (text_file, "not a Heavewatch history"),
        (one_byte, "not a Heavewatch history"),
        (foreign, "not a Heavewatch history"),
        (foreign_with_log, "not a Heavewatch history"),
        (newer, "newer Heavewatch"),
        (truncated, "damaged"),
        (overwritten, "damaged"),
    ],
)
def test_a_file_that_cannot_be_used_is_refused_and_left_alone(tmp_path, opener, make, cause):
    path = tmp_path / "h.db"
    make(path)
    before = path.read_bytes()
    with pytest.raises(InputError, match=f"h.db .*{cause}"):
        opener(path)
    assert path.read_bytes() == before
    assert list(tmp_path.iterdir()) == [path]


def test_a_wrong_path_is_refused_and_nothing_is_created(tmp_path):
    with pytest.raises(InputError, match="no folder"):
        History.open(tmp_path / "missing" / "h.db")
    with pytest.raises(InputError, match="is a folder"):
        History.open(tmp_path)
    with pytest.raises(InputError, match="does not exist"):
        History.open_existing(tmp_path / "h.db")
    assert list(tmp_path.iterdir()) == []


def test_a_history_opened_for_reading_cannot_be_written(tmp_path):
    History.open(tmp_path / "h.db").close()
    with History.open_existing(tmp_path / "h.db") as history, pytest.raises(InputError, match="read-only"):
        history.append([Records("Rig")])


@pytest.mark.parametrize("damage", ["'{broken'", "CAST(x'ff00' AS TEXT)"])
def test_a_history_with_a_damaged_cell_is_set_aside_and_other_units_keep_their_states(tmp_path, damage):
    with History.open(tmp_path / "h.db") as history:
        history.append([Records("A", states={"a": 1}), Records("B", states={"b": 2})])
    execute(tmp_path / "h.db", f"UPDATE states SET value = {damage} WHERE key = 'a'")
    with closing(LiveHistory(tmp_path / "h.db", "live", "1", Retention(), float)) as live:
        live.start()
        assert live.set_aside[1].is_file()
        with live.reading() as history:
            assert history.states("B") == {"b": 2}
