"""Arrival times for a log that has none: from the telegrams' own clock, or from a given rate."""

from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice

from desktop.feeds.formats.telegram import Received
from desktop.feeds.timing import SANE_WITHIN_S, nearest_day, own_time_s

_MOST_HELD = 20_000
_JUMP_S = 30.0
"""A longer step of the clock is believed only when the next timed telegram agrees."""
_BEHIND_TO_REFUSE = 3


class Untimeable(Exception):
    """The log's times cannot be inferred. The message says why, and what to do."""


def infer_arrivals(stream: Iterator[Received], rate_hz: float | None) -> Iterator[list[Received]]:
    """Batches in non-decreasing `arrived_s`. With no date, times count from the first midnight."""
    head = []
    for item in islice(stream, _MOST_HELD):
        head.append(item)
        if item.telegram.time_of_day_s is not None and item.telegram.midnight_s is not None:
            break
    timed = [item.telegram for item in head if item.telegram.time_of_day_s is not None]
    samples = Counter(item.format.name for item in head if item.telegram.values)
    if timed:
        # The last is the dated one, if any is; it dates the first.
        first_s = timed[0].time_of_day_s or 0.0
        start_s = nearest_day(first_s, own_time_s(timed[-1], first_s) or 0.0)
        yield from _by_own_clock(chain(head, stream), first_s if timed[-1].midnight_s is None else start_s)
    elif rate_hz:
        beat = samples.most_common(1)[0][0] if samples else None
        yield from _by_rate(chain(head, stream), rate_hz, beat)
    elif samples:
        raise Untimeable(
            f"its {', '.join(samples)} telegrams carry no time, and no logger has added one. "
            "Give the sensor's rate in Hz with --rate."
        )
    elif head:
        raise Untimeable(f"it holds no usable telegram ({head[0].telegram.fault}). Choose another log.")


def _by_rate(stream: Iterator[Received], rate_hz: float, beat: str | None) -> Iterator[list[Received]]:
    """Each telegram of the format `beat` is one period after the last; the others share its time."""
    beats = 0
    for item in stream:
        if beat in (item.format.name, None) and not item.telegram.ratings:
            beats += 1
        yield [Received(item.format, item.telegram, max(beats - 1, 0) / rate_hz)]


class _OwnClock:
    """The latest time that the log has stated, proof against single wild times and dates."""

    def __init__(self, start_s: float) -> None:
        self.now_s = start_s
        self._leader: str | None = None
        self._jump_s: float | None = None
        self._behind = 0

    def follow(self, item: Received) -> bool:
        """True if the telegram's own time is in step with the clock, which has then caught up with it."""
        time_of_day_s = item.telegram.time_of_day_s
        if time_of_day_s is None:
            return False
        time_s = nearest_day(time_of_day_s, self.now_s)
        if abs(time_s - self.now_s) > _JUMP_S:
            time_s = own_time_s(item.telegram, self._jump_s or self.now_s) or time_s
            confirmed = self._jump_s is not None and abs(time_s - self._jump_s) <= _JUMP_S
            self._jump_s = time_s
            if time_s < self.now_s:
                self._note_behind(item)
            if time_s < self.now_s or not confirmed:
                return False
        self._jump_s = None
        if time_s >= self.now_s:
            self.now_s, self._leader, self._behind = time_s, item.format.name, 0
        return time_s >= self.now_s - SANE_WITHIN_S

    def _note_behind(self, item: Received) -> None:
        self._behind += item.format.name == self._leader
        if self._behind >= _BEHIND_TO_REFUSE:
            raise Untimeable("its time steps backwards. Split it there, and replay the parts.")


class _Spreader:
    """Spreads each format's untimed telegrams evenly from one tick of the clock to the next."""

    def __init__(self) -> None:
        self._periods_s: dict[str, float] = {}

    def between(
        self, held: list[tuple[Received, bool]], start_s: float, span_s: float | None
    ) -> list[Received]:
        """`held` pairs each telegram with whether it is timed. With no span, the last periods go on."""
        counts = Counter(item.format.name for item, timed in held if not (timed or item.telegram.ratings))
        for name, count in counts.items():
            known_s = self._periods_s.get(name)
            even_s = (span_s or 1.0) / count
            gap_in_log = known_s and span_s and span_s > SANE_WITHIN_S and even_s > 2 * known_s
            if known_s is None or (span_s and not gap_in_log):
                self._periods_s[name] = even_s
        seen: Counter[str] = Counter()
        spread = []
        for item, timed in held:
            name = item.format.name
            after_s = 0.0 if timed else seen[name] * self._periods_s.get(name, 0.0)
            seen[name] += not (timed or item.telegram.ratings)
            spread.append(Received(item.format, item.telegram, start_s + min(after_s, span_s or after_s)))
        return sorted(spread, key=lambda item: item.arrived_s)

    def before(self, lead: list[Received], end_s: float) -> list[Received]:
        """Telegrams from before the first time stated, counted back from it."""
        counts = Counter(item.format.name for item in lead if not item.telegram.ratings)
        left = counts.copy()
        spread = []
        for item in lead:
            name = item.format.name
            period_s = self._periods_s.get(name, 1.0 / max(counts[name], 1))
            spread.append(Received(item.format, item.telegram, end_s - left[name] * period_s))
            left[name] -= not item.telegram.ratings
        return sorted(spread, key=lambda item: item.arrived_s)


def _by_own_clock(stream: Iterator[Received], start_s: float) -> Iterator[list[Received]]:
    clock, spreader = _OwnClock(start_s), _Spreader()
    lead: list[Received] = []
    held: list[tuple[Received, bool]] = []
    for item in stream:
        if item.telegram.time_of_day_s is not None:
            held.append((item, clock.follow(item)))
            break
        lead.append(item)
    tick_s = start_s
    for item in stream:
        timed = clock.follow(item)
        ticked = clock.now_s > tick_s
        if ticked or len(held) >= _MOST_HELD:
            batch = spreader.between(held, tick_s, clock.now_s - tick_s if ticked else None)
            yield spreader.before(lead, start_s) + batch
            lead, held, tick_s = [], [], max(clock.now_s, batch[-1].arrived_s)
        held.append((item, timed))
    batch = spreader.between(held, tick_s, None)
    yield spreader.before(lead, start_s) + batch
