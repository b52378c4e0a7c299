import math

import numpy as np
import pytest

RIG = ("simulate", "--unit", "drilling-semi", "--lines", "catenary")
TURBINE = ("simulate", "--unit", "oc4-turbine")


def table(path):
    return np.genfromtxt(path, delimiter=",", names=True)


def test_the_log_replays_and_the_console_finds_the_true_tensions_without_seeing_them(heavewatch, tmp_path):
    log, sensed, out = (tmp_path / name for name in ("log.csv", "sensed.csv", "out.csv"))
    weather = ("--hs", 5, "--tp", 11, "--wind", 14, "--waves-from", 130, "--spreading", 6)
    assert heavewatch(*TURBINE, "--duration", 200, *weather, "--out", log)[0] == 0
    assert heavewatch("replay", log, "--unit", "oc4-turbine")[0] == 0
    sensed.write_text("\n".join(",".join(line.split(",")[:7]) for line in log.read_text().splitlines()))
    assert heavewatch("replay", sensed, "--unit", "oc4-turbine", "--out", out)[0] == 0
    truth, estimate = table(log), table(out)
    np.testing.assert_allclose(truth["time_s"], np.arange(2001) / 10)
    for name in ("tension_1_N", "tension_2_N", "tension_3_N"):
        assert np.abs(estimate[name] - truth[name])[1200:-40].max() < 25e3


def test_weather_from_starboard_sets_the_unit_to_port(heavewatch, tmp_path):
    assert (
        heavewatch(*RIG, "--duration", 60, "--wind", 25, "--wind-from", 90, "--out", tmp_path / "a.csv")[0]
        == 0
    )
    rows = table(tmp_path / "a.csv")
    assert rows["sway_m"].mean() > 3 * abs(rows["surge_m"].mean()) + 2


def test_a_trip_sheds_the_thrust_and_a_broken_line_carries_nothing(heavewatch, tmp_path):
    events = ("--trip-at", 20, "--break-line", 3, "--break-at", 10)
    assert heavewatch(*TURBINE, "--duration", 80, "--wind", 9, *events, "--out", tmp_path / "a.csv")[0] == 0
    rows = table(tmp_path / "a.csv")
    assert rows["thrust_N"][:200].mean() > 10 * abs(rows["thrust_N"][-100:].mean())
    assert ((rows["tension_3_N"] == 0) == (rows["time_s"] >= 10)).all()


def test_a_record_keeps_its_own_times_and_waves(heavewatch, tmp_path):
    time_s = 1000 + 0.5 * np.arange(200)
    rows = "".join(f"{t},{math.sin(0.6 * t):.4f}\n" for t in time_s)
    (tmp_path / "in.csv").write_text("time_s,wave_elevation_m\n" + rows)
    assert heavewatch(*RIG, "--inputs", tmp_path / "in.csv", "--out", tmp_path / "a.csv")[0] == 0
    out = table(tmp_path / "a.csv")
    assert (out["time_s"][0], out["time_s"][-1]) == (time_s[0], time_s[-1])
    np.testing.assert_allclose(out["wave_elevation_m"], np.sin(0.6 * out["time_s"]), atol=0.08)


def test_it_warns_near_rated_wind(heavewatch):
    status, printed = heavewatch(*TURBINE, "--duration", 5, "--wind", 11.4)
    assert (status, "warning: Near rated wind" in printed, "tension_2_kN" in printed) == (0, True, True)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (("--hs", 3), "--hs and --tp go together"),
        (("--hs", 20, "--tp", 5), "steeper than any sea"),
        (("--regular",), "--regular needs --hs"),
        (("--turbine-model", "disc"), "needs a turbine"),
        (("--break-line", 9), "lines 1 to 8"),
        (("--break-at", 9), "needs --break-line"),
        (("--seed", -1), "whole number"),
    ],
)
def test_options_that_make_no_sense_are_refused(heavewatch, options, words):
    status, printed = heavewatch(*RIG, "--duration", 10, *options)
    assert (status, words in printed) == (2, True)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("time_s,wind_mps\n0,5\n1,5\n", "no wave_elevation_m"),
        ("time_s,wave_elevation_m\n0,0\n1,0\n", "spans 1 s"),
        ("time_s,wave_elevation_m\n0,0\n1,0\n30,0\n", "for 29 s after time 1"),
        ("time_s,wave_elevation_m\n" + "".join(f"{t},{9 * t}\n" for t in range(20)), "= 45 at time 5"),
    ],
)
def test_a_record_that_cannot_drive_it_is_refused(heavewatch, tmp_path, text, words):
    (tmp_path / "in.csv").write_text(text)
    status, printed = heavewatch(*RIG, "--inputs", tmp_path / "in.csv", "--out", tmp_path / "a.csv")
    assert (status, words in printed, (tmp_path / "a.csv").exists()) == (2, True, False)
