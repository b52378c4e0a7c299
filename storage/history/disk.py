"""How much room the history takes, and how long the rest will last."""

import shutil
from collections import deque
from dataclasses import dataclass
from math import inf

from storage.history.database import Database

_MEMORY_S = 86_400.0
_SHORTEST_S = 600.0
_RESERVE_BYTES = 500e6
_CLEARS_AT = 1.25


@dataclass(frozen=True)
class Space:
    """`reusable_bytes` lie inside the file, freed by thinning; `free_bytes` lie outside it."""

    file_bytes: int
    reusable_bytes: int
    free_bytes: int


@dataclass(frozen=True)
class DiskUse:
    """`days_left` is None until the growth has been measured, and infinite while there is none."""

    space: Space
    days_left: float | None
    low: bool


def measure(database: Database) -> Space:
    with database.transaction() as connection:
        page_bytes, pages, unused = (
            connection.exec_driver_sql(f"PRAGMA {name}").scalar_one()
            for name in ("page_size", "page_count", "freelist_count")
        )
    return Space(pages * page_bytes, unused * page_bytes, shutil.disk_usage(database.path).free)


class DiskWatch:
    """Days left = the room inside and outside the file / the history's growth over the last day."""

    def __init__(self, warning_days: float) -> None:
        self._warning_days = warning_days
        self._used: deque[tuple[float, int]] = deque()
        self._low = False

    def update(self, elapsed_s: float, space: Space) -> DiskUse:
        used_bytes = space.file_bytes - space.reusable_bytes
        self._used.append((elapsed_s, used_bytes))
        while elapsed_s - self._used[0][0] > _MEMORY_S:
            self._used.popleft()
        # From the lowest point, or the room that a first thinning frees would hide a day's growth.
        since_s, then_bytes = min(self._used, key=lambda item: item[1])
        days_left = None
        if elapsed_s - self._used[0][0] >= _SHORTEST_S:
            daily_bytes = (used_bytes - then_bytes) * 86_400 / max(elapsed_s - since_s, _SHORTEST_S)
            days_left = (space.free_bytes + space.reusable_bytes) / daily_bytes if daily_bytes > 0 else inf
        margin = _CLEARS_AT if self._low else 1.0
        self._low = space.free_bytes < margin * _RESERVE_BYTES or (
            days_left is not None and days_left < margin * self._warning_days
        )
        return DiskUse(space, days_left, self._low)


def size_text(size_bytes: float) -> str:
    return f"{size_bytes / 1e9:,.1f} GB" if size_bytes >= 1e9 else f"{size_bytes / 1e6:,.0f} MB"
