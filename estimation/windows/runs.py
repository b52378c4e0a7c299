"""Runs of GO that are long enough for the job."""

import numpy as np

from estimation.heave.outlook import Decision
from estimation.series import Series
from estimation.windows.plan import DECISION, P_EXCEED, P_EXCEED_DOWNHOLE, UNTIL, Window


def find_windows(hours: Series, job_duration_s: float) -> tuple[Window, ...]:
    """A run ends at any row that is not GO, and at a hole in the times."""
    is_go = hours[DECISION] == Decision.GO
    joins_next = is_go[:-1] & is_go[1:] & (hours[UNTIL][:-1] >= hours.time_s[1:])
    firsts = np.flatnonzero(is_go & ~np.append(False, joins_next))
    lasts = np.flatnonzero(is_go & ~np.append(joins_next, False))
    risk = np.fmax(hours[P_EXCEED], hours[P_EXCEED_DOWNHOLE])
    return tuple(
        Window(
            start_s=float(hours.time_s[first]),
            end_s=float(hours[UNTIL][last]),
            p_exceed=float(risk[first : last + 1].max()),
            open_ended=last == len(hours) - 1,
        )
        for first, last in zip(firsts.tolist(), lasts.tolist(), strict=True)
        if hours[UNTIL][last] - hours.time_s[first] >= job_duration_s
    )
