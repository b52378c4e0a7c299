"""From heave samples to the pressure swing at the bit, the risk of using up a margin, and the decision."""

import math
from collections import deque
from dataclasses import replace

import numpy as np

from estimation.heave import reasons as heave_reasons
from estimation.heave.advisor import LONG_GAP_S, HeaveAdvisor
from estimation.heave.outlook import Decision, HeaveCriteria
from estimation.heave.tracker import RECENT_S
from estimation.quality import Quality, Status
from estimation.series import FloatArray, Series
from estimation.well import reasons
from estimation.well.cells import CELL_S, CellAverager
from estimation.well.outlook import DownholeOutlook
from estimation.well.swing import Swing
from estimation.well.transfer import resonant_period_s
from estimation.well.well import Well

COLUMNS = ("downhole_swing_Pa", "p_exceed_downhole", "downhole_decision")
_UNKNOWN_CELL = np.array([[-math.inf, np.nan, np.nan, np.nan, np.nan, Decision.NO_DATA]])
"""A cell's end, the three coefficients of its swing, its risk and its decision."""


class DownholeMonitor:
    """Advice for one well. A row uses no later sample, and does not depend on how blocks were cut.

    A heave advisor predicts and judges the swing twice a second, in units of the smaller margin and with
    that margin's side up. Of the criteria, the job's duration and the two risks count.
    """

    def __init__(self, well: Well, criteria: HeaveCriteria) -> None:
        self._well, self._criteria = well, criteria
        self._resonant_period_s = resonant_period_s(well)
        self._near_Pa, far_Pa = sorted((well.fracture_margin_Pa, -well.pore_margin_Pa), key=abs)
        self._advisor = HeaveAdvisor(replace(criteria, limit_m=1.0), downward_ratio=-far_Pa / self._near_Pa)
        self._recent_Pa: deque[float] = deque(maxlen=round(RECENT_S / CELL_S))
        self._newest_s = -math.inf
        self._newest_rejected = False
        self._swing_Pa = math.nan

    @property
    def criteria(self) -> HeaveCriteria:
        return self._criteria

    @criteria.setter
    def criteria(self, criteria: HeaveCriteria) -> None:
        self._criteria = criteria
        self._advisor.criteria = replace(criteria, limit_m=1.0)
        advice = self._advisor.outlook()
        if advice.p_exceed is not None and math.isfinite(self._swing_Pa):
            self._cell[0, -2:] = advice.p_exceed, advice.decision

    def update(self, time_s: FloatArray, heave_m: FloatArray) -> Series:
        """A row of `COLUMNS` per sample. Times rise strictly; NaN heave marks a rejected sample."""
        time_s, heave_m = np.asarray(time_s, dtype=float), np.asarray(heave_m, dtype=float)
        table = np.full((len(COLUMNS), len(time_s)), np.nan)
        table[-1] = Decision.NO_DATA
        accepted = np.isfinite(heave_m)
        rows = accepted.nonzero()[0]
        while len(rows):
            if time_s[rows[0]] - self._newest_s > LONG_GAP_S:
                self._start_again(float(time_s[rows[0]]), float(heave_m[rows[0]]))
                rows = rows[1:]
                continue
            long_gaps = (time_s[rows[1:]] - time_s[rows[:-1]] > LONG_GAP_S).nonzero()[0]
            count = long_gaps[0] + 1 if len(long_gaps) else len(rows)
            stretch, rows = rows[:count], rows[count:]
            table[:, stretch] = self._follow(time_s[stretch], heave_m[stretch])
        if len(time_s):
            self._newest_rejected = not accepted[-1]
        return Series(time_s, dict(zip(COLUMNS, table, strict=True)))

    def outlook(self) -> DownholeOutlook:
        if self._newest_rejected:
            return self._no_data(Quality.UNAVAILABLE, heave_reasons.REJECTED)
        if math.isnan(self._swing_Pa):
            return self._no_data(Quality.WARMING_UP, reasons.SETTLING)
        advice = self._advisor.outlook()
        if advice.p_exceed is None:
            outlook = self._no_data(Quality.WARMING_UP, reasons.WARMING_UP)
        else:
            reason = reasons.explain(advice.decision, advice.p_exceed, self._well, self._criteria)
            outlook = DownholeOutlook(
                advice.decision, reason, advice.status, self._resonant_period_s, advice.p_exceed
            )
        recent_Pa = np.array([0.0, self._swing_Pa, *self._recent_Pa])
        return replace(
            outlook,
            largest_surge_Pa=float(np.nanmax(recent_Pa)),
            largest_swab_Pa=abs(float(np.nanmin(recent_Pa))),
        )

    def _no_data(self, quality: Quality, reason: str) -> DownholeOutlook:
        return DownholeOutlook(Decision.NO_DATA, reason, Status(quality, reason), self._resonant_period_s)

    def _start_again(self, time_s: float, heave_m: float) -> None:
        self._averager, self._swing = CellAverager(time_s, heave_m), Swing(self._well)
        self._cell = _UNKNOWN_CELL.copy()
        self._recent_Pa.clear()
        self._newest_s, self._swing_Pa = time_s, math.nan

    def _follow(self, time_s: FloatArray, heave_m: FloatArray) -> FloatArray:
        """Each sample carries on the swing of the newest closed cell, and takes that cell's advice."""
        cells, table = self._averager.add(time_s, heave_m), self._cell
        if len(cells.end_s):
            swing = self._swing.follow(cells)
            advice = self._advisor.update(cells.end_s, swing[:, 0] / self._near_Pa)
            closed = np.column_stack([cells.end_s, swing, advice["p_exceed"], advice["decision"]])
            table, self._cell = np.vstack([table, closed]), closed[-1:].copy()
            self._recent_Pa.extend(swing[:, 0].tolist())
        end_s, level, slope, bend, risk, decision = table[table[:, 0].searchsorted(time_s, "right") - 1].T
        since_s = np.minimum(time_s - end_s, CELL_S)
        swing_Pa = level + since_s * (slope + since_s * bend)
        self._newest_s, self._swing_Pa = float(time_s[-1]), float(swing_Pa[-1])
        return np.array([swing_Pa, risk, decision])
