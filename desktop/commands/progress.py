"""Telling whoever waits for a command that it is still at work."""

import sys
import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

from tqdm import tqdm

_Item = TypeVar("_Item")
_SLOW_S = 4.0


@contextmanager
def saying_if_slow(words: str) -> Iterator[None]:
    timer = threading.Timer(_SLOW_S, print, [words], {"file": sys.stderr})
    timer.start()
    try:
        yield
    finally:
        timer.cancel()


def with_bar(title: str, items: Sequence[_Item]) -> Iterable[_Item]:
    """The bar shows only on a terminal."""
    return tqdm(items, desc=title, disable=None, leave=False)
