"""GO, MARGINAL or NO-GO from the risk, without flicker."""

import math

from estimation.heave.outlook import Decision, HeaveCriteria

CLEARLY_LOWER = 0.7
"""The share of a threshold that the risk must stay under for the decision to improve."""
HOLD_RANGE_S = (10.0, 90.0)
_BY_THRESHOLDS_PASSED = (Decision.GO, Decision.MARGINAL, Decision.NO_GO)


def plain_decision(risk: float, criteria: HeaveCriteria) -> Decision:
    if risk > criteria.no_go_risk:
        return Decision.NO_GO
    return Decision.GO if risk < criteria.marginal_risk else Decision.MARGINAL


def hold_s(criteria: HeaveCriteria) -> float:
    """Half the job, within bounds: a long wait would use up the lull that a short job needs."""
    return min(max(criteria.job_duration_s / 2, HOLD_RANGE_S[0]), HOLD_RANGE_S[1])


class Hysteresis:
    """Worsens at once; improves once the risk has stayed clearly under a threshold for the hold time."""

    def __init__(self) -> None:
        self._marginal_until_s = self._no_go_until_s = -math.inf

    def decide(self, clock_s: list[float], risks: list[float], criteria: HeaveCriteria) -> list[Decision]:
        """The clock counts usable data only, so that a gap never counts as a quiet spell."""
        wait_s, decisions = hold_s(criteria), []
        for now_s, risk in zip(clock_s, risks, strict=True):
            no_go = risk > criteria.no_go_risk or now_s < self._no_go_until_s
            marginal = no_go or risk >= criteria.marginal_risk or now_s < self._marginal_until_s
            if marginal and risk >= CLEARLY_LOWER * criteria.marginal_risk:
                self._marginal_until_s = now_s + wait_s
            if no_go and risk >= CLEARLY_LOWER * criteria.no_go_risk:
                self._no_go_until_s = now_s + wait_s
            decisions.append(_BY_THRESHOLDS_PASSED[marginal + no_go])
        return decisions


def is_eased(old: HeaveCriteria, new: HeaveCriteria) -> bool:
    return (
        new.limit_m > old.limit_m
        or new.job_duration_s < old.job_duration_s
        or new.marginal_risk > old.marginal_risk
        or new.no_go_risk > old.no_go_risk
    )
