"""Files that appear whole or not at all."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from storage.errors import InputError


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """What is written takes the name only if the block ends without an error."""
    if os.access(path, os.F_OK) and not os.access(path, os.W_OK):
        raise InputError(f"Cannot write {path}: it is read-only. Choose another name.")
    partial = path.resolve().with_name(f".heavewatch-{os.urandom(6).hex()}.partial")
    try:
        with explaining_writes(path):
            with partial.open("xb") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            with suppress(OSError):
                shutil.copymode(path, partial)
            partial.replace(path.resolve())
    finally:
        with suppress(OSError):
            partial.unlink()


@contextmanager
def explaining_writes(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(
            f"Cannot write {path}: {error.strerror}. Give a file name in a folder that exists, "
            "that you may write to and that has space."
        ) from error
