import numpy as np
import pytest

from storage.twin_models import read_models

SITE = """
[[units]]
name = "T1"
preset = "oc4-turbine"
[units.twin]
method = "yung"
models = "t1.npz"
training_seas = [[3, 10]]
"""


@pytest.fixture
def site(tmp_path):
    (tmp_path / "site.toml").write_text(SITE)
    return tmp_path / "site.toml"


def simulated_log(heavewatch, path, duration_s, seed, columns):
    weather = ("--hs", 3, "--tp", 10, "--seed", seed, "--lines", "catenary")
    assert (
        heavewatch("simulate", "--unit", "oc4-turbine", "--duration", duration_s, *weather, "--out", path)[0]
        == 0
    )
    truth = np.genfromtxt(path, delimiter=",", names=True)
    names = [*truth.dtype.names[:7], *columns]
    noise = np.random.default_rng(seed).normal(0, 0.01, (len(truth), len(names))) * (
        np.arange(len(names)) > 0
    )
    np.savetxt(
        path,
        np.column_stack([truth[n] for n in names]) + noise,
        "%.4f",
        ",",
        header=",".join(names),
        comments="",
    )
    return truth


@pytest.mark.parametrize("from_logs", [False, True])
def test_a_trained_method_finds_waves_that_it_has_not_seen(heavewatch, site, tmp_path, from_logs):
    test, lesson, out = (tmp_path / name for name in ("test.csv", "lesson.csv", "out.csv"))
    truth = simulated_log(heavewatch, test, 200, 1, [])
    replay = ("replay", test, "--site", site, "--method", "yung", "--out", out)
    assert "Run heavewatch train" in heavewatch(*replay)[1]
    if from_logs:
        simulated_log(heavewatch, lesson, 1000, 2, ["wave_elevation_m"])
    assert heavewatch("train", "--site", site, "--method", "yung", *(["--logs", lesson] * from_logs))[0] == 0
    assert list(read_models(tmp_path / "t1.npz")) == ["yung"]
    assert heavewatch(*replay)[0] == 0
    found = np.genfromtxt(out, delimiter=",", names=True)
    for name in ("wave_elevation_m", "excitation_fx_N"):
        assert np.corrcoef(found[name][1000:-40], truth[name][1000:-40])[0, 1] > 0.9


def test_logs_with_no_wave_sensor_train_nothing(heavewatch, site, tmp_path):
    (tmp_path / "log.csv").write_text("time_s,heave_m\n0,0.1\n1,0.2\n")
    status, printed = heavewatch("train", "--site", site, "--logs", tmp_path / "log.csv")
    assert (status, "measured waves" in printed, (tmp_path / "t1.npz").exists()) == (2, True, False)


def test_it_asks_where_the_models_go_and_overwrites_no_other_file(heavewatch, tmp_path):
    assert "--out FILE.npz" in heavewatch("train", "--unit", "iswec")[1]
    (tmp_path / "notes.npz").write_text("mine")
    assert heavewatch("train", "--unit", "iswec", "--out", tmp_path / "notes.npz")[0] == 2
    assert (tmp_path / "notes.npz").read_text() == "mine"
