"""The advice in a driller's words."""

import math

from estimation.heave.decision import plain_decision
from estimation.heave.outlook import Decision, HeaveCriteria

REJECTED = "The newest heave reading is not usable."
NO_READINGS = "Waiting for heave readings."
TOO_SPARSE = "Heave readings are too far apart to follow the waves."
SHORT_RECORD = "Less than 10 minutes of heave seen so far, so the advice is less certain."
GAPPY_RECORD = "The heave readings have gaps, so the advice is less certain."


def warming_up(left_s: float) -> str:
    left = f"{math.ceil(left_s / 60)} min" if left_s > 60 else f"{10 * max(1, math.ceil(left_s / 10))} s"
    return f"Watching the heave before giving advice. About {left} to go."


def explain(
    decision: Decision, risk: float, sea_risk: float, just_passed: bool, criteria: HeaveCriteria
) -> str:
    """`sea_risk` is the risk of the same job at any time in this sea, whatever the next waves are."""
    sea = plain_decision(sea_risk, criteria)
    if decision == Decision.GO:
        if sea == Decision.GO:
            return "Heave should stay inside the limit for the whole job."
        return "A lull: heave should stay inside the limit if the job starts now. Bigger waves will follow."
    if plain_decision(risk, criteria) < decision:
        return f"The risk has eased. Holding {decision.label} until it stays clearly lower."
    if just_passed:
        return "Heave has passed the limit within the last minute."
    if sea < decision:
        return "A group of bigger waves is coming through. Wait for it to pass."
    if decision == Decision.MARGINAL:
        return "The biggest waves in this sea come close to the limit. One could pass it during the job."
    return "The sea is too high for this job: there is a real chance that heave passes the limit."
