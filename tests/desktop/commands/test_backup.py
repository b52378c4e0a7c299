import numpy as np
import pytest

from storage.history import History, backup
from tests.recorded import START_S, recorded


@pytest.fixture
def history(tmp_path):
    with History.open(tmp_path / "h.db") as opened:
        opened.append([recorded(START_S + np.arange(2000.0))])
        yield opened


def test_a_backup_is_one_file_of_one_moment_while_writing_goes_on(history, tmp_path, monkeypatch):
    monkeypatch.setattr(backup, "_PAGES_AT_ONCE", 10)
    (folder := tmp_path / "stick").mkdir()
    backup.back_up(tmp_path / "h.db", folder / "b.db", lambda share: history.append([recorded([share])]))
    assert [path.name for path in folder.iterdir()] == ["b.db"]
    with History.open(folder / "b.db") as copy:
        assert copy.count("Rig", "motion") == 2000 < history.count("Rig", "motion") - 2


def test_backups_into_a_folder_get_new_names_and_no_file_is_overwritten(history, tmp_path, heavewatch):
    backup = ("backup", "--db", tmp_path / "h.db", "--out")
    assert [heavewatch(*backup, tmp_path)[0] for _ in range(2)] == [0, 0]
    assert len(list(tmp_path.glob("h-backup-*.db"))) == 2
    for out, cause in (("h.db", "never overwrites"), ("nowhere/b.db", "Cannot write")):
        status, said = heavewatch(*backup, tmp_path / out)
        assert (status, cause in said) == (2, True)
