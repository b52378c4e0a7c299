"""Where an installed Heavewatch keeps its compiled kernels.

numba's own cache outlives an upgrade that changes a constant in another file, is tied to the program's
path, and fails for a user with no home. This one is a folder named after all the estimation code.
"""

import atexit
import hashlib
import os
import shutil
import tempfile
import zlib
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Self

from platformdirs import user_cache_path

_ROOT = Path(__file__).parents[1]


def use_kernel_cache() -> None:
    """A checkout keeps numba's own cache, or every edit would compile everything again."""
    if not (_ROOT / "pyproject.toml").exists():
        os.environ.setdefault("NUMBA_CACHE_LOCATOR_CLASSES", f"{__name__}.{Locator.__name__}")


@cache
def kernel_folder() -> Path:
    sources = _ROOT / "estimation"
    if named := os.environ.get("NUMBA_CACHE_DIR"):
        return choose_folder(sources, [Path(named).absolute()])
    return choose_folder(sources, [sources / "__pycache__", user_cache_path("heavewatch", appauthor=False)])


def choose_folder(sources: Path, places: Sequence[Path]) -> Path:
    """In the first place that can be written to. It starts with what the installer compiled, if anything."""
    name = f"kernels-{_digest(sources)}"
    installed = sources / "__pycache__" / name
    for place in places:
        with suppress(OSError):
            return _made(place / name, installed)
    # The files hold code that will be run, so they cannot go under a name that another user could guess.
    private = tempfile.mkdtemp(prefix="heavewatch-")
    atexit.register(shutil.rmtree, private, ignore_errors=True)
    return _made(Path(private, name), installed)


def _digest(sources: Path) -> str:
    digest = hashlib.sha256()
    for name in sorted(path.relative_to(sources).as_posix() for path in sources.rglob("*.py")):
        digest.update(name.encode() + (sources / name).read_bytes())
    return digest.hexdigest()[:16]


def _made(folder: Path, installed: Path) -> Path:
    """It appears whole or not at all. Raises OSError if it cannot be written to."""
    own_name = f".{os.urandom(6).hex()}"
    if not folder.is_dir():
        (draft := folder.with_name(own_name)).mkdir(parents=True)
        try:
            for file in installed.glob("*.nb[ic]"):
                shutil.copyfile(file, draft / file.name)
            # Another process may have got there first.
            with suppress(OSError):
                draft.rename(folder)
        finally:
            shutil.rmtree(draft, ignore_errors=True)
    (folder / own_name).touch()
    (folder / own_name).unlink()
    return folder


class Locator:
    """The methods are those that numba asks of a cache locator."""

    def __init__(self, function: FunctionType, source: str) -> None:
        self._function, self._py_file = function, source

    @classmethod
    def from_function(cls, function: FunctionType, source: str) -> Self:
        return cls(function, source)

    def ensure_cache_path(self) -> None:
        kernel_folder().mkdir(parents=True, exist_ok=True)

    def get_cache_path(self) -> str:
        return str(kernel_folder())

    def get_source_stamp(self) -> str:
        return kernel_folder().name

    def get_disambiguator(self) -> str:
        """Files in different packages may share a name."""
        return f"{self._function.__code__.co_firstlineno}-{zlib.crc32(self._function.__module__.encode()):x}"
