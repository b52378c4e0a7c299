import math
import os
from pathlib import Path

import pytest

from estimation.records import AlarmEvent, Priority
from estimation.series import Series
from storage.errors import InputError
from storage.tables import AlarmWriter, SeriesWriter


def test_values_leave_in_users_units_with_unknowns_empty(tmp_path):
    first = {"heave_m": -0.0, "roll_rad": math.pi / 2, "rotor_radps": math.pi, "decision": 3}
    second = {"heave_m": 0.12345678, "latitude_rad": math.radians(61.123456789), "roll_rad": math.inf}
    with SeriesWriter(tmp_path / "out.csv", [*first, "latitude_rad", "absent_m"]) as writer:
        writer.write(Series.from_rows([100.0, 1773523805.000001], [first, second]))
    assert (tmp_path / "out.csv").read_text().splitlines() == [
        "time_s,heave_m,roll_deg,rotor_rpm,decision,latitude_deg,absent_m",
        "100.0,0,90,30,NO-GO,,",
        "1773523805.000001,0.12345678,,,,61.123456789,",
    ]


def test_a_formula_in_an_alarm_stays_text(tmp_path):
    with AlarmWriter(tmp_path / "a.csv") as writer:
        writer.write([AlarmEvent(1.5, "feed_stale", "raised", Priority.HIGH, "=SUM(1,2)")])
    assert (tmp_path / "a.csv").read_text().splitlines() == [
        "time_s,tag,event,priority,message",
        '1.5,feed_stale,raised,high,"\'=SUM(1,2)"',
    ]


def test_a_failure_keeps_the_old_file_and_leaves_no_other(tmp_path):
    path = tmp_path / "a.csv"
    path.write_text("old")
    with pytest.raises(KeyError), AlarmWriter(path):
        raise KeyError
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


@pytest.mark.parametrize("name", ["missing/a.csv", "."])
def test_an_unwritable_path_is_refused_on_entry(tmp_path, name):
    with pytest.raises(InputError, match="Cannot write"):
        AlarmWriter(tmp_path / name).__enter__()


def test_a_pipe_is_written_directly(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with os.fdopen(os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)) as pipe:
        with AlarmWriter(tmp_path / "pipe"):
            pass
        assert pipe.read() == "time_s,tag,event,priority,message\n"


def test_standard_output_keeps_what_is_printed_around_the_table(capfd):
    os.write(1, b"before\n")
    with AlarmWriter(Path("/dev/stdout")):
        pass
    os.write(1, b"after\n")
    assert capfd.readouterr().out.split() == ["before", "time_s,tag,event,priority,message", "after"]
