"""Noticing the files that another program drops in a folder."""

import os
from dataclasses import dataclass
from pathlib import Path

from storage.errors import InputError

_HIDDEN_STARTS = (".", "~", "#")
_UNFINISHED_ENDS = (
    *(".tmp", ".temp", ".part", ".partial", ".filepart", ".crdownload", ".download"),
    *(".lock", ".lck", ".swp", "~", "thumbs.db", "desktop.ini"),
)


@dataclass(frozen=True, order=True)
class _Version:
    modified_ns: int
    size: int


class FolderWatch:
    """A file has stopped changing when two looks in a row find it the same, so look every few seconds.

    No clock is read: a network share's may differ from ours. Subfolders and empty files are passed over.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._last_look: dict[Path, _Version] | None = None
        self._reported: dict[Path, _Version] = {}

    def new_files(self) -> list[Path]:
        """Files that are new or changed and now at rest, oldest first. At first, all that are there."""
        found = self._look()
        before = found if self._last_look is None else self._last_look
        self._last_look = found
        self._reported = {path: version for path, version in self._reported.items() if path in found}
        fresh = {
            path: version
            for path, version in found.items()
            if before.get(path) == version != self._reported.get(path)
        }
        self._reported |= fresh
        return sorted(fresh, key=lambda path: (fresh[path].modified_ns, path))

    def _look(self) -> dict[Path, _Version]:
        try:
            with os.scandir(self.folder) as entries:
                return {Path(entry.path): version for entry in entries if (version := _version(entry))}
        except OSError as error:
            raise InputError(
                f"Cannot read the folder {self.folder}: {error.strerror}. Create it, or correct its name."
            ) from error


def _version(entry: os.DirEntry[str]) -> _Version | None:
    if entry.name.startswith(_HIDDEN_STARTS) or entry.name.lower().endswith(_UNFINISHED_ENDS):
        return None
    try:
        status = entry.stat()
        return _Version(status.st_mtime_ns, status.st_size) if entry.is_file() and status.st_size else None
    except OSError:
        # It was removed or renamed while we looked.
        return None
