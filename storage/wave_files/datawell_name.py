"""A Datawell file's only time is in its name."""

import re

from storage.wave_files.fields import Malformed, utc_s

DURATION_S = 1800.0

_TIME = re.compile(r"(\d{4}-\d\d-\d\d)T(\d\d)h(\d\d)Z")


def named_time_s(name: str) -> float:
    if not (found := _TIME.search(name)):
        raise Malformed(
            "a Datawell file's time is in its name, and this name has none. "
            "Keep the name that the receiver gave it, like site}2026-03-14T09h30Z"
        )
    return utc_s(" ".join(found.groups()), "%Y-%m-%d %H %M")
