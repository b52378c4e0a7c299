"""Miros DF-022: a value to a line, in blocks. Its WM blocks give a height, a period and a direction."""

import re
from collections.abc import Iterable, Iterator, Sequence

from estimation.waves.spectrum import MeasuredWaves
from storage.wave_files.fields import (
    COPY_AGAIN,
    USUAL_DURATION_S,
    Malformed,
    numbers,
    parametric_waves,
    utc_s,
)

START, END = "!!!!", "$$$$$$$"

_NAME = re.compile(r"DF-?022")
_WAVE_BLOCK = re.compile(r"(WM\w)-(\d{3})", re.ASCII)
_BLOCK = re.compile(r"[A-Z]{2}\w-\d{3}")
_HM0, _TP1, _DMT_TRUE = 1, 4, 19
"""Positions in a WM block, from zero. Missing values are about −999, which no range lets through."""


def recognises(head: Sequence[str]) -> bool:
    return len(head) > 1 and head[0].strip() == START and bool(_NAME.match(head[1].strip()))


def parse(lines: Iterable[str], _name: str) -> Iterator[MeasuredWaves]:
    """A message that lacks its end mark is left out."""
    message: list[str] = []
    first_line = 0
    for number, line in enumerate(map(str.strip, lines), 1):
        if line == START:
            message, first_line = [line], number
        elif message and line == END:
            yield from _waves(message, first_line)
            message = []
        elif message:
            message.append(line)


def _waves(message: list[str], first_line: int) -> list[MeasuredWaves]:
    """From the first wave sensor that has values."""
    end_s = utc_s(" ".join(message[3:5]), "%d-%m-%Y %H:%M", first_line + 3)
    starts = [index for index, line in enumerate(message) if index > 4 and _BLOCK.fullmatch(line)]
    for start, stop in zip(starts, [*starts[1:], len(message)], strict=False):
        if not (block := _WAVE_BLOCK.fullmatch(message[start])):
            continue
        words = list(filter(None, message[start + 1 : stop]))
        if len(words) != int(block[2]) - 1 or len(words) <= _TP1:
            raise Malformed(f"block {block[0]} has {len(words)} values. {COPY_AGAIN}", first_line + start)
        values = numbers(words, first_line + start).tolist()
        from_deg = values[_DMT_TRUE] if len(values) > _DMT_TRUE else float("nan")
        source = f"Miros DF-022 {block[1]}"
        if waves := parametric_waves(source, end_s, USUAL_DURATION_S, values[_HM0], values[_TP1], from_deg):
            return waves
    return []
