"""The names of the ways to learn an RAO."""

from estimation.rao.evidence import RECENT_PERIODS

METHODS = ("pooled", "last", "mean", "arx")
_PERIODS_AVERAGED = {"last": 1, "mean": 4} | {f"mean-{n}": n for n in range(1, RECENT_PERIODS + 1)}


def check_method(name: str) -> str:
    """The name, or a ValueError that lists the right ones."""
    if name not in METHODS and name not in _PERIODS_AVERAGED:
        raise ValueError(
            f"{name!r} is no way to learn an RAO: use {', '.join(METHODS)}, "
            f"or mean-N with N from 1 to {RECENT_PERIODS}"
        )
    return name


def periods_averaged(name: str) -> int | None:
    """For the methods that average ratios."""
    return _PERIODS_AVERAGED.get(name)
