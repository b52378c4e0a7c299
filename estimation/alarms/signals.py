"""What the watches last said, and the timing and causes that decide what it means."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase

from estimation.alarms import Condition
from estimation.alarms.catalogue import Kind, entry

REPEAT_S = 300.0
"""A system fault that is back within this time must then stay away for as long, so it cannot chatter."""
RECOVERY_S = 15.0
"""What follows from a cause has this long to recover after it: slow sensors come back last."""
_BLINDING = ("feed_stale", "position_stale")


@dataclass(frozen=True)
class Signal:
    """`condition` is the last true one. `doubted_s` is when its watch was lost, if none has spoken since."""

    condition: Condition
    began_s: float
    ended_s: float = math.inf
    repeats: bool = False
    doubted_s: float | None = None

    @property
    def true(self) -> bool:
        return self.ended_s == math.inf

    @property
    def message(self) -> str:
        return self.condition.message + (" This keeps coming and going." if self.repeats else "")


class Signals:
    def __init__(self) -> None:
        self.by_tag: dict[str, Signal] = {}

    def is_news(self, condition: Condition) -> bool:
        known = self.by_tag.get(condition.tag)
        if known is None or not known.true:
            return condition.active
        reworded = condition.message != known.condition.message
        return not condition.active or reworded or known.doubted_s is not None

    def take(self, condition: Condition) -> None:
        tag, now_s = condition.tag, condition.time_s
        known = self.by_tag.get(tag)
        if known is not None and known.true:
            known = replace(known, doubted_s=None)
            self.by_tag[tag] = (
                replace(known, condition=condition) if condition.active else replace(known, ended_s=now_s)
            )
        elif condition.active:
            soon = known is not None and now_s < known.ended_s + REPEAT_S
            self.by_tag[tag] = Signal(condition, now_s, repeats=soon and entry(tag).kind is Kind.SYSTEM)

    def doubt(self, tags: Iterable[str], now_s: float) -> None:
        """Their watches are new. Each ends unless its watch finds it again in the time that it needs."""
        for tag in tags:
            self.by_tag[tag] = replace(self.by_tag[tag], doubted_s=now_s)

    def lapse(self, now_s: float) -> None:
        for tag in self.by_tag:
            if self._lapses_s(tag) <= now_s:
                self.take(Condition(now_s, tag, False))

    def stands(self, tag: str, stood: bool, now_s: float) -> bool:
        """Whether its alarm is true, after the delays on and off."""
        if (signal := self.by_tag.get(tag)) is None:
            return False
        if signal.true:
            return stood or now_s >= signal.began_s + entry(tag).wait_s
        return stood and signal.repeats and now_s < signal.ended_s + REPEAT_S

    def causes(self, tag: str, now_s: float) -> Iterator[str]:
        """The tags that explain it just now."""
        listed, began_s = entry(tag), self.by_tag[tag].began_s
        for name, within_s in ({listed.above: math.inf} | listed.follows).items():
            grace_s = RECOVERY_S if within_s < math.inf else 0.0
            for other, cause in self.by_tag.items():
                together = abs(cause.began_s - began_s) <= within_s and now_s < cause.ended_s + grace_s
                if together and fnmatchcase(other, name):
                    yield other

    def deadlines_s(self) -> Iterator[float]:
        """Every time at which an answer above can change without news."""
        for tag, signal in self.by_tag.items():
            yield from (signal.began_s + entry(tag).wait_s, self._lapses_s(tag))
            yield from (signal.ended_s + RECOVERY_S, signal.ended_s + REPEAT_S)

    def _lapses_s(self, tag: str) -> float:
        if (from_s := self.by_tag[tag].doubted_s) is None:
            return math.inf
        if entry(tag).needs_motion:
            from_s = max([from_s, *(self.by_tag[name].ended_s for name in _BLINDING if name in self.by_tag)])
        return from_s + entry(tag).proof_s
