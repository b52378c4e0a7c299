"""Keeping a command's outputs off its inputs, and off the files of its site."""

import os
from collections.abc import Iterable
from pathlib import Path

from storage.errors import InputError
from storage.site import load_site
from storage.site.document import read_document


def site_files(path: Path | None) -> list[Path]:
    """The site file, its history, and whatever else a text in it could name, such as a design RAO."""
    if path is None:
        return []
    named = (path.parent / os.path.expanduser(text) for text in _texts(read_document(path)))  # noqa: PTH111
    return [path, load_site(path).history_path, *filter(os.path.isfile, named)]


def _texts(value: object) -> list[str]:
    if isinstance(value, dict):
        return _texts(list(value.values()))
    if isinstance(value, list):
        return [text for inner in value for text in _texts(inner)]
    return [value] if isinstance(value, str) else []


def refuse_shared_files(inputs: Iterable[Path | None], outputs: dict[str, Path | None]) -> None:
    """An output must not overwrite an input, or another output."""
    taken = {path.resolve() for path in inputs if path is not None}
    for option, path in outputs.items():
        if path is not None:
            if path.resolve() in taken:
                raise InputError(f"{option} {path} would overwrite another file of this command. Rename it.")
            taken.add(path.resolve())
