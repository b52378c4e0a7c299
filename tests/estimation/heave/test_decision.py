from estimation.heave.decision import Hysteresis
from estimation.heave.outlook import Decision, HeaveCriteria
from estimation.heave.reasons import explain

CRITERIA = HeaveCriteria(limit_m=2.0, job_duration_s=180.0)


def decisions(risks):
    return Hysteresis().decide(list(range(len(risks))), risks, CRITERIA)


def test_decision_worsens_at_once():
    assert decisions([0.049, 0.05, 0.21]) == [Decision.GO, Decision.MARGINAL, Decision.NO_GO]


def test_decision_improves_after_half_a_job_of_quiet():
    assert decisions([0.5] + [0.01] * 90) == [Decision.NO_GO] * 90 + [Decision.GO]


def test_risk_that_hovers_at_a_threshold_does_not_flicker():
    assert set(decisions([0.051] + [0.04] * 300)) == {Decision.MARGINAL}


def test_reason_says_when_a_worse_decision_is_held():
    assert "Holding NO-GO" in explain(Decision.NO_GO, 0.01, 0.01, False, CRITERIA)
