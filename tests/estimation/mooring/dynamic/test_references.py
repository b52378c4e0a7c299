import numpy as np
import pytest

from estimation import channels
from tests.estimation.mooring.dynamic import cases, moordyn_oracle


@pytest.mark.parametrize("name", cases.OTHER_LINES)
def test_tension_follows_moordyn(name):
    mooring, motion = cases.OTHER_LINES[name]
    time_s = np.arange(501) / 10
    settled = time_s > 20
    ours = cases.drive(mooring, motion, time_s)["tension_1_N"][settled]
    theirs = moordyn_oracle.simulate(mooring, motion, time_s, 25, 0.002).tension_N[0, settled]
    assert np.std(ours - theirs) < 0.06 * theirs.std()
    assert [ours.mean(), ours.max()] == pytest.approx([theirs.mean(), theirs.max()], rel=0.01)


@pytest.mark.parametrize("run", ["parked_hs5_tp11.8", "operating_u18_hs4.44_tp10.66"])
def test_tensions_and_totals_follow_openfast(shared_data, run):
    record, loads = cases.openfast(shared_data / "oc4" / f"{run}.csv.gz")
    for name, column in loads.columns.items():
        assert cases.rms((column - record[name])[300:]) < 0.15 * record[name].std()


def test_lines_dragged_over_the_seabed_after_a_failure_follow_openfast(shared_data):
    record, loads = cases.openfast(shared_data / "oc4" / "failure_line2_u10_hs2.5_tp9.63.csv.gz")
    for name in map(channels.tension, (1, 2, 3)):
        assert cases.rms((loads[name] - record[name])[record.time_s > 401]) < 10e3


@pytest.mark.parametrize("period_s", [1.25, 3.5])
def test_peaks_match_a_chain_measured_in_a_tank(shared_data, period_s):
    measured, ours = cases.tank_peaks_N(shared_data / "chain" / "expData.dat.gz", period_s)
    assert ours == pytest.approx(measured, rel=0.05)
