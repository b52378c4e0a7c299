"""What is known of each line beyond the site file: whether it is lost, and how much is paid out."""

from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import Any

from estimation.mooring.layout import Mooring
from estimation.mooring.state import Break

SHORTEST_TOP_M = 0.1


class LineRegister:
    """Lines count from 0. The stored form is keyed by their names, so that it outlives a change of order."""

    def __init__(self, laid: Mooring) -> None:
        self.mooring = self._laid = laid
        self.breaks: dict[int, Break] = {}

    @property
    def lost(self) -> frozenset[int]:
        return frozenset(self.breaks)

    def set_length(self, index: int, length_m: float) -> bool:
        """Refused if the first segment would be all hauled in."""
        lines = list(self.mooring.lines)
        lines[index] = self._laid.lines[index].with_length(length_m)
        if not lines[index].segments[0].length_m >= SHORTEST_TOP_M:
            return False
        self.mooring = replace(self.mooring, lines=tuple(lines))
        return True

    def state(self) -> dict[str, Any]:
        return {
            laid.name: {
                "site_length_m": laid.length_m,
                "length_m": line.length_m,
                "break": asdict(self.breaks[index]) if index in self.breaks else None,
            }
            for index, (laid, line) in enumerate(zip(self._laid.lines, self.mooring.lines, strict=True))
        }

    def restore(self, state: Mapping[str, Any]) -> None:
        """A length that the site file has changed since is the later word, and stands."""
        for index, laid in enumerate(self._laid.lines):
            if (stored := state.get(laid.name)) is None:
                continue
            if stored["site_length_m"] == laid.length_m != stored["length_m"]:
                self.set_length(index, stored["length_m"])
            if stored["break"] is not None:
                self.breaks[index] = Break(**stored["break"])
