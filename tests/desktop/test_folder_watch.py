import os

import pytest

from desktop.folder_watch import FolderWatch
from storage.errors import InputError


def test_existing_files_count_once_oldest_first_without_hidden_or_partial_ones(tmp_path):
    for age, name in enumerate(["a.csv", "b.csv", ".c.csv", "~$d.csv", "e.csv.part", "f.LOCK"]):
        (tmp_path / name).write_text("x")
        os.utime(tmp_path / name, (0, 1000 - age))
    (tmp_path / "folder").mkdir()
    (tmp_path / "empty.csv").touch()
    watch = FolderWatch(tmp_path)
    assert watch.new_files() == [tmp_path / "b.csv", tmp_path / "a.csv"]
    assert watch.new_files() == []


def test_a_growing_file_waits_until_it_is_at_rest_each_time(tmp_path):
    watch, path = FolderWatch(tmp_path), tmp_path / "a.csv"
    watch.new_files()
    for texts in (["a", "ab"], ["abc", "abcd"]):
        for text in texts:
            path.write_text(text)
            assert watch.new_files() == []
        assert watch.new_files() == [path]


def test_a_missing_folder_is_named(tmp_path):
    with pytest.raises(InputError, match="gone"):
        FolderWatch(tmp_path / "gone").new_files()
