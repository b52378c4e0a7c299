"""Telling whoever waits for a command that it is still at work."""

import sys
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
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


@contextmanager
def share_bar() -> Iterator[Callable[[float], None]]:
    """Call what it gives with the share done. The bar shows only on a terminal, once the work is slow."""
    with tqdm(total=1.0, delay=2, disable=None, leave=False, bar_format="{l_bar}{bar} {remaining}") as bar:

        def show(share: float) -> None:
            bar.update(min(max(share, bar.n), 1.0) - bar.n)

        yield show


def with_bar(title: str, items: Sequence[_Item]) -> Iterable[_Item]:
    """The bar shows only on a terminal."""
    return tqdm(items, desc=title, disable=None, leave=False)
