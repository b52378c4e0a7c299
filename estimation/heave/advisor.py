"""From heave samples to predictions, the risk of passing the limit, and the decision."""

import math
from dataclasses import dataclass

import numpy as np

from estimation import channels
from estimation.heave import reasons
from estimation.heave.decision import Hysteresis, is_eased
from estimation.heave.exceedance import Exceedance, chance_of_staying_within
from estimation.heave.level import HeaveStatistics
from estimation.heave.methods import PREDICTORS
from estimation.heave.outlook import Decision, Fan, HeaveCriteria, HeaveOutlook
from estimation.heave.predictor import HORIZON_S
from estimation.heave.tracker import LONGEST_STEP_S, RECENT_S, HeaveTracker, Paths
from estimation.quality import Quality, Status
from estimation.series import FloatArray, Series

WARM_UP_S = 180.0
SETTLED_S = 600.0
LONG_GAP_S = 120.0
"""After this long unseen the sea may have changed, and the advisor starts again."""
REVIEW_S = 20.0
GAPPY_SHARE = 0.05
JUST_NOW_S = 60.0
SPARSE_STEPS = 3
"""This many gaps in a row mean that the feed is too slow to follow the waves."""
BATCH = 1024

REPORTED_HORIZONS_S = (1, 2, 5, 10, 20)
COLUMNS = (*(f"heave_in_{h}s_m" for h in REPORTED_HORIZONS_S), "heave_in_10s_sd_m", "p_exceed", "decision")
_REPORTED = HORIZON_S.searchsorted(REPORTED_HORIZONS_S)
_BAND = int(HORIZON_S.searchsorted(10))


@dataclass(frozen=True)
class _Advice:
    path: Paths
    statistics: HeaveStatistics
    risk: float
    decision: Decision


class HeaveAdvisor:
    """Advice for one unit. A row uses no later sample, and does not depend on how blocks were cut."""

    def __init__(
        self, criteria: HeaveCriteria, predictor: str = "adaptive", *, downward_ratio: float = 1.0
    ) -> None:
        """`predictor` is one of `PREDICTORS`. `downward_ratio` (1 or more) widens the limit downward."""
        self._criteria = criteria
        self._make_method = PREDICTORS[predictor]
        self._downward_ratio = downward_ratio
        self._newest_rejected = False
        self._exceedance: Exceedance | None = None
        self._advice: _Advice | None = None
        self._start_again()

    @property
    def criteria(self) -> HeaveCriteria:
        return self._criteria

    @criteria.setter
    def criteria(self, criteria: HeaveCriteria) -> None:
        if is_eased(self._criteria, criteria):
            self._hysteresis = Hysteresis()
        self._criteria, self._exceedance = criteria, None
        if self._advice is not None:
            self._judge(self._advice.path, self._advice.statistics, [self._usable_s], np.empty((2, 1)))

    def update(
        self, time_s: FloatArray, heave_m: FloatArray, wave_elevation_m: FloatArray | None = None
    ) -> Series:
        """`COLUMNS`, and what was judged, per sample. Times rise strictly; NaN marks a rejected sample.

        The elevation is measured, never estimated from motion, and is held or NaN between its readings.
        """
        time_s, heave_m = np.asarray(time_s, dtype=float), np.asarray(heave_m, dtype=float)
        waves_m = (
            np.full(len(time_s), np.nan)
            if wave_elevation_m is None
            else np.asarray(wave_elevation_m, dtype=float)
        )
        table = np.full((len(COLUMNS), len(time_s)), np.nan)
        table[-1] = Decision.NO_DATA
        from_mean_m = np.full(len(time_s), np.nan)
        accepted = np.isfinite(heave_m)
        rows = accepted.nonzero()[0]
        while len(rows):
            batch = rows[:BATCH]
            taken, advice = self._take(time_s[batch], heave_m[batch], waves_m[batch])
            if advice is not None:
                table[:, batch[:taken]] = advice
            from_mean_m[batch[:taken]] = heave_m[batch[:taken]] - self._tracker.level.mean_m
            rows = rows[taken:]
        if len(time_s):
            self._newest_rejected = not accepted[-1]
        judged = {
            channels.HEAVE_FROM_MEAN: from_mean_m,
            channels.HEAVE_LIMIT: np.full(len(time_s), self._criteria.limit_m, float),
            channels.JOB_DURATION: np.full(len(time_s), self._criteria.job_duration_s, float),
        }
        return Series(time_s, dict(zip(COLUMNS, table, strict=True)) | judged)

    def outlook(self) -> HeaveOutlook:
        if self._newest_rejected:
            return _no_data(Quality.UNAVAILABLE, reasons.REJECTED)
        if not len(self._tracker.trace):
            return _no_data(Quality.WARMING_UP, reasons.NO_READINGS)
        if self._sparse_steps >= SPARSE_STEPS:
            return _no_data(Quality.UNAVAILABLE, reasons.TOO_SPARSE)
        if self._advice is None:
            return _no_data(Quality.WARMING_UP, reasons.warming_up(WARM_UP_S - self._usable_s))
        advice, criteria, tracker = self._advice, self._criteria, self._tracker
        sea_risk = 1 - chance_of_staying_within(
            criteria.limit_m, criteria.job_duration_s, advice.statistics, self._downward_ratio
        )
        just_passed = tracker.largest_m(JUST_NOW_S) > criteria.limit_m
        mean_m = tracker.level.mean_m
        return HeaveOutlook(
            decision=advice.decision,
            reason=reasons.explain(advice.decision, advice.risk, sea_risk, just_passed, criteria),
            status=self._status(),
            p_exceed=advice.risk,
            fan=Fan(self._newest_s + HORIZON_S, advice.path.heave_m[0] + mean_m, advice.path.sd_m[0].copy()),
            mean_level_m=mean_m,
            significant_heave_m=4 * advice.statistics.sd_m,
            period_s=advice.statistics.period_s,
            largest_recent_m=tracker.largest_m(RECENT_S),
            uses_waves=advice.path.uses_waves,
        )

    def _status(self) -> Status:
        if self._usable_s < SETTLED_S:
            return Status(Quality.DEGRADED, reasons.SHORT_RECORD)
        if self._tracker.gap_share > GAPPY_SHARE or self._newest_s - self._resumed_s < JUST_NOW_S:
            return Status(Quality.DEGRADED, reasons.GAPPY_RECORD)
        return Status(Quality.GOOD)

    def _start_again(self) -> None:
        self._tracker = HeaveTracker(self._make_method)
        self._hysteresis = Hysteresis()
        self._exceedance = None
        self._advice = None
        self._newest_s = self._resumed_s = -math.inf
        self._usable_s = self._unseen_s = 0.0
        self._sparse_steps = 0
        self._review_at_s = REVIEW_S

    def _take(
        self, time_s: FloatArray, heave_m: FloatArray, waves_m: FloatArray
    ) -> tuple[int, FloatArray | None]:
        """Take samples up to the next gap or review. Returns how many, and their columns if any."""
        first_step_s = time_s[0] - self._newest_s
        if first_step_s > LONGEST_STEP_S:
            self._note_gap(float(time_s[0]))
        elif self._usable_s >= self._review_at_s:
            self._tracker.review(self._usable_s)
            self._exceedance = None
            self._review_at_s += REVIEW_S
        clock_s = self._advance_clock(time_s)
        time_s, heave_m = time_s[: len(clock_s)], heave_m[: len(clock_s)]
        self._tracker.trace.append(time_s, heave_m)
        self._tracker.waves.append(time_s, waves_m[: len(clock_s)])
        self._advice, statistics = None, self._tracker.statistics
        if self._review_at_s <= WARM_UP_S or statistics is None or self._sparse_steps >= SPARSE_STEPS:
            return len(clock_s), None
        paths = self._tracker.paths(time_s, heave_m)
        if paths is None:
            return len(clock_s), None
        columns = np.empty((len(COLUMNS), len(clock_s)))
        columns[:-3] = paths.heave_m[:, _REPORTED].T + self._tracker.level.mean_m
        columns[-3] = paths.sd_m[:, _BAND]
        self._judge(paths, statistics, clock_s, columns[-2:])
        return len(clock_s), columns

    def _note_gap(self, time_s: float) -> None:
        """Lone samples do not end a gap: a feed that only stutters has lost sight of the sea all the same."""
        self._unseen_s += time_s - self._newest_s
        sparse_steps = self._sparse_steps + 1 if len(self._tracker.trace) else 0
        if self._unseen_s > LONG_GAP_S:
            self._start_again()
        self._sparse_steps, self._resumed_s = sparse_steps, time_s

    def _advance_clock(self, time_s: FloatArray) -> list[float]:
        """The usable time at each sample, as far as the next gap or review."""
        clock_s: list[float] = []
        for now_s in time_s.tolist():
            step_s = now_s - self._newest_s
            if clock_s and (step_s > LONGEST_STEP_S or self._usable_s >= self._review_at_s):
                break
            if step_s <= LONGEST_STEP_S:
                self._usable_s += step_s
                self._unseen_s = max(0.0, self._unseen_s - 2 * step_s)
                self._sparse_steps = 0
            self._newest_s = now_s
            clock_s.append(self._usable_s)
            if self._sparse_steps:  # whether this sample stays a lone one decides what its row says
                break
        return clock_s

    def _judge(
        self, paths: Paths, statistics: HeaveStatistics, clock_s: list[float], out: FloatArray
    ) -> None:
        """Write each path's risk and decision into the two rows of `out`, and keep the newest."""
        if self._exceedance is None:
            self._exceedance = Exceedance(self._criteria, statistics, self._downward_ratio)
        risks = self._exceedance.probability(paths.heave_m, paths.sd_m).tolist()
        decisions = self._hysteresis.decide(clock_s, risks, self._criteria)
        out[0], out[1] = risks, decisions
        self._advice = _Advice(
            Paths(paths.heave_m[-1:], paths.sd_m[-1:], paths.uses_waves), statistics, risks[-1], decisions[-1]
        )


def _no_data(quality: Quality, reason: str) -> HeaveOutlook:
    return HeaveOutlook(Decision.NO_DATA, reason, Status(quality, reason))
