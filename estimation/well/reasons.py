"""The downhole advice in a driller's words."""

from estimation.heave.decision import plain_decision
from estimation.heave.outlook import Decision, HeaveCriteria
from estimation.well.well import Well

SETTLING = "Downhole pressure is not known until heave has been seen without a break, for up to a minute."
WARMING_UP = "Watching the downhole pressure swing before giving advice."


def explain(decision: Decision, risk: float, well: Well, criteria: HeaveCriteria) -> str:
    """The swing is as large one way as the other, so the smaller margin is the one at risk."""
    if decision == Decision.GO:
        return "Downhole pressure should stay between pore and fracture pressure for the whole job."
    swab, surge = "swab the well below pore pressure", "surge the well above fracture pressure"
    if well.pore_margin_Pa == well.fracture_margin_Pa:
        harm = f"{swab} or surge it above fracture pressure"
    else:
        harm = swab if well.pore_margin_Pa < well.fracture_margin_Pa else surge
    if plain_decision(risk, criteria) < decision:
        return f"Heave is now less likely to {harm}. Holding {decision.label} until that is sure."
    if decision == Decision.MARGINAL:
        return f"With the string in slips, the biggest waves could {harm}."
    return f"With the string in slips, there is a real chance that heave will {harm}."
