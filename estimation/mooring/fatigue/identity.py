"""Which stored count belongs to which line, after the site file has been edited."""

import math
import re
from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Any

from estimation.mooring.layout import Line
from estimation.stored_numbers import finite

_NAME_BY_ORDER = re.compile(r"Line \d+")
_NEAR_SHARE_OF_REACH = 0.15


@dataclass(frozen=True)
class Identity:
    name: str
    fairlead_m: tuple[float, ...]
    anchor_m: tuple[float, ...]

    @classmethod
    def of(cls, line: Line) -> "Identity":
        return cls(line.name, tuple(map(float, line.fairlead_m)), tuple(map(float, line.anchor_m)))

    @classmethod
    def from_state(cls, state: Any) -> "Identity":
        forward, port, up, x, y, z = map(finite, (*state["fairlead_m"], *state["anchor_m"]))
        return cls(str(state["name"]), (forward, port, up), (x, y, z))

    def to_state(self) -> dict[str, Any]:
        return {"name": self.name, "fairlead_m": list(self.fairlead_m), "anchor_m": list(self.anchor_m)}


_MARKS: tuple[Callable[[Identity], Hashable], ...] = (
    lambda line: line,
    lambda line: (line.fairlead_m, line.anchor_m),
    # A name that only gives the line's place in the file moves when the lines are reordered.
    lambda line: None if _NAME_BY_ORDER.fullmatch(line.name) else line.name.casefold(),
    lambda line: line.fairlead_m,
    lambda line: line.anchor_m[:2],
)


def match(lines: Sequence[Identity], stored: Sequence[Identity]) -> dict[int, int]:
    """Index in `lines` to index in `stored`: by the surest mark that only they share, then by nearness."""
    pairs: dict[int, int] = {}
    for mark in _MARKS:
        new = {i: mark(line) for i, line in enumerate(lines) if i not in pairs}
        old = {j: mark(line) for j, line in enumerate(stored) if j not in pairs.values()}
        in_new, in_old = Counter(new.values()), Counter(old.values())
        index = {key: j for j, key in old.items()}
        pairs |= {i: index[k] for i, k in new.items() if k is not None and in_new[k] == in_old[k] == 1}
    moves = sorted((_moved(a, b), i, j) for i, a in enumerate(lines) for j, b in enumerate(stored))
    for moved, i, j in moves:
        if moved <= _NEAR_SHARE_OF_REACH and i not in pairs and j not in pairs.values():
            pairs[i] = j
    return pairs


def _moved(new: Identity, old: Identity) -> float:
    moved_m = math.dist(new.fairlead_m, old.fairlead_m) + math.dist(new.anchor_m, old.anchor_m)
    return moved_m / max(math.dist(new.fairlead_m, new.anchor_m), 1.0)
