"""What the engine's parts share."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar

from estimation.alarms import Condition
from estimation.alarms.board import AlarmBoard
from estimation.alarms.fault import Fault
from estimation.parts.guard import Failure, Guard
from estimation.unit import Unit
from estimation.waves.forecast import Forecast

_Part = TypeVar("_Part")


@dataclass
class Context:
    """`states` and `forecast` are the newest, from which a part is built again.

    `conditions`, `unsaved` and `failures` gather until the engine takes them.
    """

    unit: Unit
    now_s: float
    dynamic: bool
    board: AlarmBoard = field(default_factory=AlarmBoard)
    states: dict[str, Any] = field(default_factory=dict)
    forecast: Forecast | None = None
    conditions: list[Condition] = field(default_factory=list)
    unsaved: dict[str, Any] = field(default_factory=dict)
    failures: list[Failure] = field(default_factory=list)

    def guard(self, fault: Fault) -> Guard[Any]:
        return Guard(fault, self.conditions, self.failures)

    def save(self, states: dict[str, Any]) -> None:
        self.states |= states
        self.unsaved |= states

    def revive(self, guard: Guard[_Part], make: Callable[[], _Part | None], *prefixes: str) -> None:
        """If its wait is over. Its alarms, whose tags have `prefixes`, must then be found again."""
        if guard.is_due(self.now_s):
            guard.build(make, self.now_s)
            if not guard.is_down:
                others = [tag for tag in self.board.true_tags if not tag.startswith(prefixes)]
                self.board.doubt(others, self.now_s)
