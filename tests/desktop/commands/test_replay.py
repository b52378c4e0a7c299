import gzip
import math
from datetime import UTC, datetime

import numpy as np
import pytest
from PySide6.QtGui import QImage

from desktop.feeds.formats import gga, hdt, tss1
from tests.seas import irregular, write_motion_log

TIME_S = np.arange(0, 400, 0.5)
HEAVE_M = irregular(TIME_S, 0.2).round(2)
START_S = 1_800_000_000
RIG = ("--unit", "drilling-semi")


@pytest.fixture
def log(tmp_path):
    return write_motion_log(tmp_path / "motion.csv", TIME_S, heave_m=HEAVE_M)


def raw_log(path, times_s, telegrams):
    path.write_bytes(
        b"".join(b"%.3f %s" % (START_S + t, line) for t, line in zip(times_s, telegrams, strict=True))
    )
    return path


def numbers(rows, name):
    return np.array([float(row[name] or "nan") for row in rows])


def test_the_output_has_the_promised_columns_and_a_row_per_sample(heavewatch, read_csv, log, tmp_path):
    assert heavewatch("replay", log, "--unit", "oc4-turbine", "--out", tmp_path / "out.csv")[0] == 0
    rows = read_csv(tmp_path / "out.csv")
    assert " ".join(rows[0]) == (
        "time_s heave_m heave_in_1s_m heave_in_2s_m heave_in_5s_m heave_in_10s_m heave_in_20s_m "
        "heave_in_10s_sd_m p_exceed decision tension_1_N tension_2_N tension_3_N mooring_fx_N mooring_fz_N "
        "mooring_my_Nm wave_elevation_m excitation_fx_N excitation_fz_N excitation_my_Nm "
        "tension_1_sd_N tension_2_sd_N tension_3_sd_N "
        "wave_elevation_sd_m excitation_fx_sd_N excitation_fz_sd_N excitation_my_sd_Nm"
    )
    np.testing.assert_array_equal(numbers(rows, "time_s"), TIME_S)
    np.testing.assert_array_equal(numbers(rows, "heave_m"), HEAVE_M)
    assert (rows[0]["decision"], rows[0]["p_exceed"]) == ("NO DATA", "")
    assert (rows[-1]["decision"], rows[-1]["tension_1_N"]) == ("GO", "")


def test_the_limit_on_the_command_line_overrides_the_presets(heavewatch, log):
    assert "At end    NO-GO" in heavewatch("replay", log, *RIG, "--heave-limit", 0.2)[1]


def test_a_gap_in_a_log_is_an_alarm_at_the_time_it_would_have_been_seen(heavewatch, read_csv, tmp_path):
    heard = (TIME_S <= 100) | (TIME_S >= 130)
    log = write_motion_log(tmp_path / "gap.csv", TIME_S[heard], heave_m=HEAVE_M[heard])
    heavewatch("replay", log, *RIG, "--alarms", tmp_path / "alarms.csv")
    events = [(row["time_s"], row["tag"], row["event"]) for row in read_csv(tmp_path / "alarms.csv")]
    assert events == [("103.0", "feed_stale", "raised"), ("131.0", "feed_stale", "cleared")]


def test_a_history_written_by_replay_exports_the_same_values(heavewatch, read_csv, log, tmp_path):
    heavewatch("replay", log, *RIG, "--out", tmp_path / "out.csv", "--db", tmp_path / "h.db")
    assert heavewatch("export", "--db", tmp_path / "h.db", "--out", tmp_path / "export.csv")[0] == 0
    for name in ("time_s", "heave_m", "heave_in_5s_m", "p_exceed", "decision"):
        replayed, exported = (
            [row[name] for row in read_csv(tmp_path / f)] for f in ("out.csv", "export.csv")
        )
        assert replayed == exported


def test_the_same_log_is_not_stored_twice(heavewatch, log, tmp_path):
    heavewatch("replay", log, *RIG, "--db", tmp_path / "h.db")
    status, said = heavewatch("replay", log, *RIG, "--db", tmp_path / "h.db")
    assert status == 2
    assert "already holds drilling-semi" in said


def test_raw_logs_merge_by_time_and_take_their_feeds_signs(heavewatch, read_csv, tmp_path):
    (tmp_path / "site.toml").write_text("""
        [[units]]
        name = "Rig"
        preset = "drilling-semi"
        latitude_deg = 60
        longitude_deg = 5
        heading_deg = 0
        feeds = [
            { name = "MRU", url = "udp://127.0.0.1:5602", invert = ["heave"] },
            { name = "GNSS", url = "udp://127.0.0.1:5603" },
        ]""")
    motion = raw_log(tmp_path / "mru.log", TIME_S + 0.1, map(tss1.encode, HEAVE_M))
    north = math.radians(60.0001), math.radians(5)
    fixes = raw_log(tmp_path / "gnss.log", TIME_S, (gga.encode(START_S + t, *north) for t in TIME_S))
    gyro = raw_log(tmp_path / "gyro.log", TIME_S, (hdt.encode(0.0) for _ in TIME_S))
    command = ("replay", fixes, motion, gyro, "--site", tmp_path / "site.toml", "--out", tmp_path / "out.csv")
    status, said = heavewatch(*command)
    assert (status, "--feed" in said) == (2, True)
    assert heavewatch(*command, "--feed", "GNSS", "--feed", "MRU", "--feed", "GNSS")[0] == 0
    rows = read_csv(tmp_path / "out.csv")
    np.testing.assert_array_equal(numbers(rows, "heave_m"), -HEAVE_M)
    assert (numbers(rows, "tension_4_N") > 1.5 * numbers(rows, "tension_1_N")).all()


@pytest.mark.parametrize(
    ("name", "count", "start"),
    [
        ("openrvdas-LMG1903/LMG1903_lsep.d085.gz", 2000, "2019-03-26T10:05:55.17"),
        ("openrvdas-NBP1406/NBP1406_seap-2014-08-01.gz", 714, "2014-08-01T00:00:00.70"),
        ("openrvdas-SKQ201822S/SKQ201822S_ins_seapath_position-2018-12-06.gz", 500, "2018-12-05T23:59:59.69"),
    ],
)
def test_a_real_seapath_log_replays_to_its_own_heave_turned_upwards(
    heavewatch, read_csv, shared_data, tmp_path, name, count, start
):
    path = shared_data / "sensors" / name
    assert (
        heavewatch("replay", path, *RIG, "--out", tmp_path / "o.csv", "--alarms", tmp_path / "a.csv")[0] == 0
    )
    rows = read_csv(tmp_path / "o.csv")
    lines = gzip.decompress(path.read_bytes()).decode().splitlines()
    down_m = [float(line.split(",")[5].split("*")[0]) for line in lines if "$PSXN,23," in line]
    np.testing.assert_array_equal(numbers(rows, "heave_m"), np.negative(down_m))
    start_s = datetime.fromisoformat(start).replace(tzinfo=UTC).timestamp()
    np.testing.assert_allclose(numbers(rows, "time_s") - start_s, np.arange(count), atol=0.15)
    assert read_csv(tmp_path / "a.csv") == []


def test_a_replay_can_be_played_in_the_window(heavewatch, qapp, log, tmp_path):
    shot = tmp_path / "shot.png"
    assert (
        heavewatch("replay", log, *RIG, "--gui", "--speed", 1000, "--duration", 1, "--screenshot", shot)[0]
        == 0
    )
    assert QImage(str(shot)).width() == 1366


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("missing.csv", *RIG), "missing.csv"),
        (("motion.csv", "--unit", "drillship"), "drilling-semi"),
        (("motion.csv", *RIG, "--out", "motion.csv"), "would overwrite"),
        (("motion.csv", *RIG, "--out", "no/folder.csv"), "folder.csv"),
        (("motion.csv", *RIG, "--heave-limit", "nan"), "--heave-limit"),
        (("motion.csv", *RIG, "--job-duration", "-3"), "--job-duration"),
        (("motion.csv", *RIG, "--db", "noise.bin"), "noise.bin"),
        (("noise.bin", *RIG), "noise.bin"),
    ],
)
def test_bad_input_is_named_and_changes_no_file(heavewatch, log, tmp_path, monkeypatch, arguments, cause):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "noise.bin").write_bytes(np.random.default_rng(0).bytes(5000))
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    status, said = heavewatch("replay", *arguments)
    assert (status, cause in said) == (2, True)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before
