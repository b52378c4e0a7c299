"""A site file that is being changed. Nothing reaches the disk until it is saved."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from copy import deepcopy
from pathlib import Path
from typing import Any, Self

from storage.errors import InputError
from storage.site.document import parse_document, read_content
from storage.site.inherited import inherited, value_at
from storage.site.loader import Site, build_site
from storage.site.problems import KeyPath
from storage.site.rewriting import rewritten
from storage.whole_file import explaining_writes, replacing

_NEW_FILE = b"# A Heavewatch site. Change it on the Setup page or in a text editor; your comments are kept.\n"


def previous_version(path: Path) -> Path:
    return path.with_name(f"{path.name}.bak")


class SiteEditor:
    """`document` holds the file's own keys, as edited. Any value may be set; only a sound site is saved."""

    def __init__(self, path: Path, content: bytes | None) -> None:
        """`content` is None for a file that does not exist yet."""
        self.path, self._content = path.absolute(), content
        self.saved = parse_document(content or b"", path)
        self.document = deepcopy(self.saved)
        self.revision = 0
        self.is_spent = False
        self._origins = {id(entry): (entry, index) for index, entry in _entries(self.document)}

    @classmethod
    def open(cls, path: Path) -> Self:
        """A file with wrong values opens, to be mended. Raises InputError for one with no units."""
        editor = cls(path, read_content(path))
        units = editor.document.get("units")
        if not (isinstance(units, list) and units and all(isinstance(unit, dict) for unit in units)):
            editor.site()
        return editor

    @classmethod
    def new(cls, path: Path, document: dict[str, Any]) -> Self:
        editor = cls(path, None)
        editor._check_disk()
        editor.document = document
        return editor

    @property
    def is_new(self) -> bool:
        return self._content is None

    @property
    def edited(self) -> bool:
        return self.document != self.saved

    def value(self, path: KeyPath) -> Any:
        """What holds there: the file's own value, else the preset's, else the default, else None."""
        return inherited(self.document, path)

    def owns(self, path: KeyPath) -> bool:
        return value_at(self.document, path) is not None

    def set(self, path: KeyPath, value: Any) -> None:
        """None takes the key or entry out. The index after a list's last entry adds one."""
        self.revision += 1
        parent: Any = self.document
        for depth, step in enumerate(path[:-1], 1):
            wanted = list if isinstance(path[depth], int) else dict
            if not isinstance(value_at(parent, (step,)), wanted):
                # A preset's list or kind of line is replaced whole, so the file needs all of it.
                whole = self.value(path[:depth])
                copied = isinstance(whole, wanted) and (wanted is list or "kind" in whole)
                parent[step] = deepcopy(whole) if copied else wanted()
            parent = parent[step]
        last = path[-1]
        if value is None:
            with suppress(LookupError):
                del parent[last]
        elif isinstance(last, int) and last >= len(parent):
            parent += [*[""] * (last - len(parent)), deepcopy(value)]
        else:
            parent[last] = deepcopy(value)
        self._drop_if_emptied(path[:-1])

    def origin(self, entry: object) -> int | None:
        """Where a unit, feed, line or other entry of `document` stands in the saved file's list."""
        return self._origins[id(entry)][1] if id(entry) in self._origins else None

    def site(self) -> Site:
        """Raises InputError: a SiteError wherever a key is to blame."""
        return build_site(self.document, self.path)

    @contextmanager
    def saving(self) -> Iterator[Site]:
        """The file is replaced only if the block ends without an error. The editor is then spent."""
        site = self.site()
        self._check_disk()
        if not self.edited:
            yield site
            return
        content = rewritten(self._content or _NEW_FILE, self.document, self.origin, self.path)
        with explaining_writes(self.path):
            self.path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(self.path) as file:
            file.write(content)
            yield site
            self._check_disk()
            if self._content is not None:
                with replacing(previous_version(self.path)) as previous:
                    previous.write(self._content)
        self.is_spent = True

    def is_stale(self) -> bool:
        """Whether the file on disk is no longer the one that was opened."""
        try:
            return self.path.read_bytes() != self._content
        except OSError:
            return not self.is_new

    def _check_disk(self) -> None:
        if self.is_stale():
            raise InputError(
                f"{self.path} already exists. Open it, or choose another folder for the new site."
                if self.is_new
                else f"{self.path.name} has been changed elsewhere since it was opened here, so it was not "
                "overwritten. Press Discard changes to load it, and make your changes again."
            )

    def _drop_if_emptied(self, path: KeyPath) -> None:
        """An empty list or attachment goes, and so does a heading that was only added for a key."""
        if not path or isinstance(path[-1], int) or (left := value_at(self.document, path)) not in ({}, []):
            return
        if left == [] or path[-1] == "attachment" or value_at(self.saved, path) is None:
            self.set(path, None)


def _entries(value: Any) -> Iterator[tuple[int, dict[str, Any]]]:
    if isinstance(value, dict):
        for inner in value.values():
            yield from _entries(inner)
    elif isinstance(value, list):
        for index, entry in enumerate(value):
            if isinstance(entry, dict):
                yield index, entry
                yield from _entries(entry)
