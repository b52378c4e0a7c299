import pytest

from estimation.mooring.register import LineRegister
from estimation.mooring.state import Break
from estimation.records import Records
from storage.history import History
from storage.site import load_preset

HOURS = """time,hs_m,tp_s
2024-01-01T00:00Z,3,9
2024-01-01T01:00Z,,
2024-01-01T02:00Z,3,9
"""
SITE = """
[history]
path = "history.db"

[[units]]
name = "T1"
preset = "oc4-turbine"

[[units.feeds]]
url = "udp://127.0.0.1:5602"
"""


@pytest.fixture
def hours(tmp_path):
    (path := tmp_path / "hours.csv").write_text(HOURS)
    return path


def test_the_table_has_a_row_a_step_and_the_summary_says_what_was_assumed(heavewatch, read_csv, hours):
    out = hours.with_name("loads.csv")
    status, printed = heavewatch("loads", "--unit", "oc4-turbine", "--forecast", hours, "--out", out)
    first, unknown, _ = read_csv(out)
    assert status == 0
    figures = [float(first[f"tension_2_{figure}_N"]) for figure in ("mean", "max", "max_high")]
    assert 1.104e6 < figures[0] < figures[1] < figures[2]
    assert (first["time"], first["lost_drifts_off"], unknown["tension_2_max_N"]) == (
        "2024-01-01T00:00:00Z",
        "1",
        "",
    )
    for words in ("no wind", "worst side", "No current", "drift off", "1 of 3 steps are unknown"):
        assert words in printed


def test_a_line_that_the_history_holds_as_broken_is_left_out(heavewatch, hours):
    (site := hours.with_name("site.toml")).write_text(SITE)
    register = LineRegister(load_preset("oc4-turbine").mooring)
    register.breaks[1] = Break(0.0, confirmed=True)
    with History.open(hours.with_name("history.db")) as history:
        history.begin_run(0.0, "live", "0")
        history.append([Records("T1", states={"lines": register.state()})])
    status, printed = heavewatch("loads", "--site", site, "--forecast", hours, "--hours", 1)
    assert status == 0
    assert "BROKEN" in printed
    assert "it drifts off" in printed


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (("--from", "2025-01-01"), "runs from 2024-01-01 00:00"),
        (("--from", "tonight"), "give a time such as"),
        (("--hours", "0"), "give a number"),
        (("--out", "no/such/folder/loads.csv"), "loads.csv"),
    ],
)
def test_bad_options_are_explained(heavewatch, hours, options, words):
    status, printed = heavewatch("loads", "--unit", "oc4-turbine", "--forecast", hours, *options)
    assert status == 2
    assert words in printed
