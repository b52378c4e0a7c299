import os
import shutil
import signal
import socket
import subprocess
import sys
from pathlib import Path

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtGui import QImage

from storage.history import History

COMMAND = [sys.executable, "-m", "desktop"]
ROOT = Path(__file__).parents[3]


def site_with(tmp_path, url):
    path = tmp_path / "site.toml"
    path.write_text(f'[[units]]\nname = "Rig"\npreset = "drilling-semi"\nfeeds = [{{ url = "{url}" }}]\n')
    return path


def without_screen(**more):
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return {name: value for name, value in os.environ.items() if name not in hidden} | more


def finished(*arguments, environment):
    return subprocess.run(arguments, env=environment, cwd=ROOT, capture_output=True, text=True, timeout=120)


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_missing_serial_port_is_an_alarm_and_a_signal_ends_the_run_cleanly(tmp_path, stop):
    site = site_with(tmp_path, f"serial://{tmp_path}/ttyUSB9")
    with subprocess.Popen(
        [*COMMAND, "run", site, "--headless"], cwd=ROOT, stdout=subprocess.PIPE, text=True
    ) as run:
        said = ""
        while "feed_stale" not in said and run.poll() is None:
            said += run.stdout.readline()
        run.send_signal(stop)
        assert run.wait(60) == 0
    assert "ttyUSB9) is closed" in said
    with History.open_existing(tmp_path / "history.db") as history:
        assert [event.tag for event in history.alarms("Rig")] == ["feed_stale"]


def test_a_busy_port_is_named(heavewatch, tmp_path):
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as other:
        other.bind(("127.0.0.1", 0))
        url = f"udp://127.0.0.1:{other.getsockname()[1]}"
        status, said = heavewatch("run", site_with(tmp_path, url), "--headless")
    assert (status, url in said) == (2, True)


def test_no_command_opens_the_demo_at_first_and_then_the_last_site(heavewatch, tmp_path):
    briefly = ("--headless", "--duration", 0.2)
    assert "SIMULATED" in heavewatch(*briefly)[1]
    site = site_with(tmp_path, "udp://127.0.0.1:0")
    heavewatch("run", site, *briefly)
    status, said = heavewatch(*briefly)
    assert (status, "SIMULATED" in said, "Rig" in said) == (0, False, True)
    site.unlink()
    status, said = heavewatch(*briefly)
    assert (status, str(site) in said) == (2, True)


@pytest.mark.parametrize("screen", [{}, {"DISPLAY": ":4711"}])
def test_a_window_without_a_screen_is_refused_with_advice(tmp_path, screen):
    done = finished(
        *COMMAND, "run", site_with(tmp_path, "udp://127.0.0.1:0"), environment=without_screen(**screen)
    )
    assert (done.returncode, "--headless" in done.stderr, "Traceback" in done.stderr) == (2, True, False)


@pytest.mark.skipif(not shutil.which("xvfb-run"), reason="Xvfb is not installed")
def test_the_window_opens_and_closes_cleanly_on_a_real_x_server(tmp_path):
    shot = tmp_path / "shot.png"
    arguments = ("demo", "--duration", "1", "--page", "Mooring", "--screenshot", shot)
    done = finished("xvfb-run", "-a", *COMMAND, *arguments, environment=without_screen())
    assert (done.returncode, "Traceback" in done.stderr) == (0, False)
    assert QImage(str(shot)).height() == 768


def test_a_wrong_site_file_is_explained_on_screen_too(heavewatch, qapp, monkeypatch, tmp_path):
    monkeypatch.setattr(qapp, "platformName", lambda: "xcb")
    seen = []

    def read_and_close():
        if (box := qapp.activeModalWidget()) is not None:
            seen.append(box.text())
            box.accept()

    timer = QTimer(interval=20)
    timer.timeout.connect(read_and_close)
    timer.start()
    (tmp_path / "site.toml").write_text('[[units]]\nname = "Rig"\npresett = "drilling-semi"\n')
    status, said = heavewatch("run", tmp_path / "site.toml")
    timer.stop()
    assert status == 2
    assert "presett" in seen[0]
    assert seen[0] in said


def test_a_live_run_refuses_a_history_of_simulated_data(heavewatch, tmp_path):
    with History.open(tmp_path / "history.db") as history:
        history.begin_run(0.0, "simulated", "0")
    status, said = heavewatch("run", site_with(tmp_path, "udp://127.0.0.1:0"), "--headless", "--duration", 0)
    assert (status, "holds simulated data" in said) == (2, True)
