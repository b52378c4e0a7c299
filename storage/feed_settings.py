"""A feed as the site file describes it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class FeedSettings:
    """`format` is None to recognise it; `invert` holds any of `heave`, `roll` and `pitch`."""

    name: str
    url: str
    format: str | None = None
    invert: frozenset[str] = frozenset()
