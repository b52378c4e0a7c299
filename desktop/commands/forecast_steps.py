"""How the commands write the steps of a forecast."""

from datetime import UTC, datetime, timedelta

ISO_TIME = "%Y-%m-%dT%H:%M:%SZ"
MOST_PRINTED = 120
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


def step_time(time_s: float, pattern: str = "%Y-%m-%d %H:%M") -> str:
    """Also before 1970, which hindcasts reach."""
    return (_EPOCH + timedelta(seconds=round(time_s))).strftime(pattern)


def unprinted_lines(count: int) -> list[str]:
    """What ends a printed table, for a forecast of this many steps."""
    more = count - MOST_PRINTED
    return [f"And {more} more steps: --out FILE.csv writes them all."] if more > 0 else []
