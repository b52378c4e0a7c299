"""One decision from the heave limit and the downhole margins."""

from dataclasses import replace

import numpy as np

from estimation.heave.outlook import Decision, HeaveOutlook
from estimation.quality import Quality
from estimation.series import FloatArray
from estimation.well.outlook import DownholeOutlook

_BEST_TO_WORST = (Decision.GO, Decision.MARGINAL, Decision.NO_DATA, Decision.NO_GO)
"""An unknown criterion may be a NO-GO, so only a NO-GO from the other one stands against it."""
_SEVERITY = np.argsort(_BEST_TO_WORST)


def combine(heave: HeaveOutlook, downhole: DownholeOutlook) -> HeaveOutlook:
    """The worse decision and its reason; of equal ones the higher risk binds. `p_exceed` stays heave's.

    Without heave there is no downhole estimate either, so heave's NO DATA always stands.
    """
    if heave.decision == Decision.NO_DATA:
        return heave
    heave_rank, downhole_rank = ((_SEVERITY[o.decision], o.p_exceed or 0.0) for o in (heave, downhole))
    is_unknown = downhole.decision == Decision.NO_DATA
    if heave.status.quality is Quality.GOOD and downhole.status.quality is Quality.DEGRADED:
        heave = replace(heave, status=downhole.status)
    if downhole_rank <= heave_rank:
        return heave
    return replace(
        heave,
        decision=downhole.decision,
        reason=downhole.reason,
        status=downhole.status if is_unknown else heave.status,
        downhole_binds=True,
    )


def combine_decisions(heave: FloatArray, downhole: FloatArray) -> FloatArray:
    """`combine`, row by row, for columns of decisions. NaN counts as NO DATA."""
    heave, downhole = (np.nan_to_num(column, nan=Decision.NO_DATA) for column in (heave, downhole))
    is_worse = _SEVERITY[downhole.astype(int)] > _SEVERITY[heave.astype(int)]
    return np.where(is_worse & (heave != Decision.NO_DATA), downhole, heave)
