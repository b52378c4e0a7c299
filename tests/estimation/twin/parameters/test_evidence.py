import math

import numpy as np
import pytest

from estimation.twin.outlook import Correction
from estimation.twin.parameters.acceptance import corrected
from estimation.twin.parameters.evidence import Evidence
from estimation.twin.parameters.quantities import MOORING, Reading
from estimation.twin.parameters.state import Tracking


def verdicts(ratios, sd=0.02, evidence=None):
    evidence, drifted = evidence or Evidence(MOORING), []
    for ratio in ratios:
        evidence.add(Reading(math.log(ratio), sd))
        drifted.append(evidence.drifted)
    return drifted


def test_a_unit_that_never_matched_its_site_file_has_not_drifted():
    assert not any(verdicts([0.7] * 100))


def test_there_is_no_baseline_for_the_first_two_hours():
    verdicts([1.0] * 6, evidence=(evidence := Evidence(MOORING)))
    assert (evidence.shown(None).tracking, evidence.shown(None).baseline) == (Tracking.LEARNING, None)


def test_one_event_is_no_lasting_drift():
    assert not any(verdicts([1.0] * 20 + [0.4] * 2 + [1.0] * 20))


def test_a_drift_stays_reported_until_the_unit_is_back():
    drifted = verdicts([1.0] * 10 + [0.8] * 200 + [1.0] * 12)
    assert all(drifted[14:210])
    assert not drifted[-1]


def test_a_creep_over_ten_days_does_not_pass_into_the_baseline():
    assert verdicts(np.linspace(1, 0.8, 960))[-1]


def test_vague_readings_need_longer():
    ratios = [1.0] * 48 + [0.8] * 24
    assert verdicts(ratios, sd=0.15).index(True) > verdicts(ratios).index(True) + 8


def test_accepting_more_mass_keeps_the_measured_period():
    correction = corrected(
        Correction(), {"mooring_stiffness": math.log(0.9), "mass": math.log(1.2)}, (0.5, 0.5)
    )
    assert correction.mooring_stiffness / (0.5 + 0.5 * correction.mass) == pytest.approx(0.9)
