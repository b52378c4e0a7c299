import math
import subprocess
import sys

import pytest

from estimation.simulation.turbine.cautions import cautions
from tests.estimation.simulation.turbine.stand import nrel, windmoor

PAPER_CASES_MPS = (4, 8, 10.6, 12, 14, 17, 23, 38, 46)


def warned(turbine, name, towards_rad, word):
    return [wind for wind in PAPER_CASES_MPS if word in " ".join(cautions(turbine, name, wind, towards_rad))]


@pytest.mark.parametrize("name", ["disc", "loads", "corrected"])
def test_yaw_is_warned_of_in_the_cases_where_the_paper_met_it(name):
    assert warned(windmoor(), name, math.pi, "yaw") == [23, 38, 46]
    assert warned(windmoor(), name, 0.0, "yaw") == []
    assert warned(nrel(), name, math.pi, "yaw") == []


def test_each_model_is_warned_of_where_it_lacks_the_controller():
    assert warned(windmoor(), "corrected", 0.0, "model") == [10.6]
    assert warned(windmoor(), "loads", 0.0, "overstate") == [4, 8]
    assert warned(windmoor(), "loads", 0.0, "understate") == [12, 14, 17, 23]
    assert warned(windmoor(), "disc", 0.0, "controller") == [4, 8, 10.6, 12, 14, 17, 23]
    assert warned(windmoor(), "rotor", math.pi, "model") == []


def test_designs_names_and_cautions_load_without_numba():
    modules = "storage.site.turbine, estimation.simulation.turbine.cautions"
    code = f"import sys, {modules}; print('numba' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"
