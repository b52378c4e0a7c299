import argparse
import math

import pytest

from desktop.commands import export
from estimation.records import Action, AlarmEvent, Priority, Records
from estimation.series import Series
from storage.errors import InputError
from storage.history import History
from storage.motion_log import MotionLogSource


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    motion = [{"heave_m": 0.5, "roll_rad": math.pi, "load_cell_1_N": 7e5}, {"heave_m": -0.5}]
    rig = Records(
        "Rig",
        {
            "motion": Series.from_rows([59.0, 60.0], motion),
            "heave": Series.from_rows([59.0, 60.0], [{"decision": 0}, {"decision": 1}]),
            "readings/TSS1/udp://127.0.0.1:5602": Series.from_rows([59.0], [{"heave_m": 0.4}]),
        },
        alarms=(AlarmEvent(60.0, "tension_high_2", "raised", Priority.HIGH, "Line 2 is high"),),
        actions=(Action(61.0, "note", "=1+1"),),
    )
    late = Records("Rig", {"mooring": Series.from_rows([59.0], [{"tension_1_N": 9e5, "tension_2_N": 8e5}])})
    with History.open(tmp_path / "h.db") as history:
        history.begin_run(0.0, "simulated", "0.1.0")
        history.append([rig, Records("T1", {"motion": Series.from_rows([70.0], [{"surge_m": 3}])})])
        history.append([late])
        parser = argparse.ArgumentParser()
        export.add_arguments(parser)
        yield lambda options="": export.run(parser.parse_args(["--db", "h.db", *options.split()]))


@pytest.mark.parametrize(
    ("options", "lines"),
    [
        (
            "",
            [
                "time_s,unit,heave_m,roll_deg,load_cell_1_N,surge_m,decision,tension_1_N,tension_2_N",
                "59.0,Rig,0.5,180,700000,,NO DATA,900000,800000",
                "60.0,Rig,-0.5,,,,GO,,",
                "70.0,T1,,,,3,,,",
            ],
        ),
        ("--name T1 --from 1970-01-01T00:01:10Z --to 70", ["time_s,unit,surge_m", "70.0,T1,3"]),
        ("--table readings", ["time_s,unit,feed,format,heave_m", "59.0,Rig,udp://127.0.0.1:5602,TSS1,0.4"]),
        (
            "--table alarms",
            ["time_s,unit,tag,event,priority,message", "60.0,Rig,tension_high_2,raised,high,Line 2 is high"],
        ),
        ("--table actions", ["time_s,unit,kind,message", "61.0,Rig,note,'=1+1"]),
    ],
)
def test_each_table_is_written_while_the_history_is_open(run, tmp_path, options, lines):
    run(f"--out out.csv {options}")
    assert (tmp_path / "out.csv").read_text().splitlines() == lines


def test_one_units_export_replays_its_measurements_and_not_its_estimates(run, tmp_path):
    run("--out out.csv --name Rig")
    assert [reading.values for reading in MotionLogSource(tmp_path / "out.csv", "log")] == [
        {"heave_m": 0.5, "roll_rad": math.pi, "load_cell_1_N": 7e5},
        {"heave_m": -0.5},
    ]


@pytest.mark.parametrize(
    ("options", "advice"), [("", "--name UNIT"), ("--table readings", "--table samples")]
)
def test_an_export_that_cannot_replay_says_how_to_make_one(run, tmp_path, options, advice):
    run(f"--out out.csv {options}")
    with pytest.raises(InputError, match=advice):
        list(MotionLogSource(tmp_path / "out.csv", "log"))


def test_the_summary_says_what_the_data_are(run, capsys):
    run()
    summary = " ".join(capsys.readouterr().out.split())
    assert "SIMULATED" in summary
    assert "Rig Recorded 59.0 s to 60.0 s Motion samples 2 Sensor readings 1" in summary
    assert "tension_high_2 (1)" in summary


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--out ./h.db", "overwrite the history"),
        ("--out h.db-wal", "overwrite the history"),
        ("--name rig", "Its units are: Rig, T1"),
        ("--from yesterday", "--from 'yesterday' is not a date"),
        ("--from 9 --to 8", "later than"),
    ],
)
def test_bad_options_are_refused(run, options, message):
    with pytest.raises(InputError, match=message):
        run(options)
