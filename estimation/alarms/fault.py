"""A fault that a watch can report, and the reporting of one whose words change."""

from dataclasses import dataclass

from estimation.alarms import Condition
from estimation.records import Priority


@dataclass(frozen=True)
class Fault:
    tag: str
    priority: Priority
    what: str = ""


class Notice:
    """An alarm that stands for as long as there is something to say."""

    def __init__(self, fault: Fault, conditions: list[Condition]) -> None:
        self.words = ""
        self._fault, self._conditions = fault, conditions

    def say(self, words: str, now_s: float) -> None:
        if words != self.words:
            self.words = words
            self._conditions.append(
                Condition(now_s, self._fault.tag, bool(words), self._fault.priority, words)
            )
