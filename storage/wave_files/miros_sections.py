"""The layout that Miros DF-037 and DF-038 share: sections of `key=value`, then rows under [DATA]."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from storage.wave_files.fields import COPY_AGAIN, USUAL_DURATION_S, Malformed, utc_s

START, DATA = "[GENERAL]", "[DATA]"
GOOD_STATUS = ("1", "2")
"""Good, and accepted with comments. 0 is not validated; 7 to 9 are out of range, rejected and invalid."""

_DURATION = re.compile(r"(\d\d):(\d\d):(\d\d)", re.ASCII)


@dataclass(frozen=True)
class Row:
    """`words` are those after the time."""

    header: Mapping[str, str]
    line_number: int
    end_s: float
    words: Sequence[str]

    @property
    def duration_s(self) -> float:
        stated = _DURATION.fullmatch(self.header.get("Averaging_Period", ""))
        seconds = 3600.0 * int(stated[1]) + 60 * int(stated[2]) + int(stated[3]) if stated else 0.0
        return seconds or USUAL_DURATION_S

    def setting(self, key: str) -> str:
        if key not in self.header:
            raise Malformed(f"the header above has no {key}. {COPY_AGAIN}", self.line_number)
        return self.header[key]

    def wrong_length(self) -> Malformed:
        return Malformed(f"the row's length is not what its header says. {COPY_AGAIN}", self.line_number)


def is_format(head: Sequence[str], name: str) -> bool:
    return head[0].strip() == START and any(line.strip() == f"Miros_Format_No={name}" for line in head)


def rows(lines: Iterable[str]) -> Iterator[Row]:
    header: dict[str, str] = {}
    in_data = False
    for number, line in enumerate(map(str.strip, lines), 1):
        if line == START:
            header, in_data = {}, False
        elif line == DATA:
            in_data = True
        elif not in_data:
            key, _, value = line.partition("=")
            header[key.strip()] = value.strip()
        elif words := line.split():
            if words[2:3] != ["Z"]:
                raise Malformed("the row has no UTC time. Set the radar to send UTC, marked Z", number)
            end_s = utc_s(f"{words[0]} {words[1].partition('.')[0]}", "%Y-%m-%d %H:%M:%S", number)
            yield Row(header, number, end_s, words[3:])
