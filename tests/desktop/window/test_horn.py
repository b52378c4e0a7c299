import time
import wave

import numpy as np
import pytest
from PySide6.QtWidgets import QApplication

from desktop.display import Display
from desktop.running.station import Station
from desktop.running.unit_worker import UnitWorker
from desktop.window.application import open_window
from desktop.window.horn import Horn
from desktop.window.speaker import Speaker, write_tone
from estimation.alarms import Alarm
from estimation.records import Priority
from storage.site import load_preset
from widgets.view import UnitAlarm

NOTE = 'echo "${1##*/}" >> "${0%/*}/played"'


@pytest.fixture
def players(tmp_path, monkeypatch):
    """Puts scripts alone on the path; what it gives back lists the tones that they have played."""
    monkeypatch.setenv("PATH", str(tmp_path))
    (tmp_path / "played").touch()

    def install(**scripts):
        for name, script in scripts.items():
            (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
            (tmp_path / name).chmod(0o755)
        return lambda: (tmp_path / "played").read_text().replace(".wav", "").split()

    return install


@pytest.fixture
def follow(qtbot):
    horn = Horn()

    def follow(now_s, *alarms):
        horn.speaker = horn.speaker or Speaker()
        horn.follow([UnitAlarm("Rig", alarm) for alarm in alarms], now_s)
        qtbot.waitUntil(lambda: not horn.speaker.is_busy())
        return horn

    yield follow
    horn.close()


HIGH, LOW = Alarm("a", Priority.HIGH, "", 0.0), Alarm("b", Priority.LOW, "", 0.0)


@pytest.mark.parametrize(
    ("priority", "pulses"), [(Priority.HIGH, 3), (Priority.MEDIUM, 2), (Priority.LOW, 1)]
)
def test_the_number_of_pulses_tells_the_priority(tmp_path, priority, pulses):
    write_tone(priority, tmp_path / "tone.wav")
    with wave.open(str(tmp_path / "tone.wav")) as sound:
        loud = np.flatnonzero(np.frombuffer(sound.readframes(10**6), "<i2"))
        assert 1 + np.sum(np.diff(loud) > 0.05 * sound.getframerate()) == pulses


def test_the_highest_priority_repeats_until_silenced_and_a_new_alarm_sounds_again(players, follow):
    played = players(aplay=NOTE)
    for now_s in (0, 2, 3):
        horn = follow(now_s, LOW, HIGH)
    horn.silence()
    assert not follow(100, LOW, HIGH).is_sounding
    follow(101, LOW, HIGH, Alarm("c", Priority.MEDIUM, "", 101.0))
    follow(200, Alarm("a", Priority.HIGH, "", 0.0, acknowledged=True))
    assert played() == ["high", "high", "medium"]


def test_a_silenced_alarm_that_comes_back_from_the_shelf_sounds_again(players, follow):
    players(aplay=NOTE)
    follow(0, HIGH).silence()
    follow(10)
    assert follow(20, HIGH).is_sounding


def test_the_horn_test_plays_each_tone_by_the_first_player_that_works(players, follow):
    played = players(paplay="exit 1", aplay=NOTE)
    follow(0).test()
    for now_s in (2, 4, 6, 8):
        horn = follow(now_s)
    assert (played(), horn.problem) == (["high", "medium", "low"], "")


@pytest.mark.parametrize("scripts", [{}, {"aplay": "exit 1"}])
def test_with_no_working_player_it_beeps_and_says_so(players, follow, monkeypatch, scripts):
    players(**scripts)
    beeps = []
    monkeypatch.setattr(QApplication, "beep", lambda: beeps.append(1))
    assert "beep" in follow(0, HIGH).problem
    assert beeps == [1]


def test_a_player_that_hangs_holds_nothing_up(players):
    players(aplay="exec /bin/sleep 60")
    speaker, started_s = Speaker(), time.monotonic()
    speaker.play(Priority.HIGH)
    assert speaker.is_busy()
    speaker.close()
    assert time.monotonic() - started_s < 10


@pytest.mark.parametrize("screenshot", [False, True])
def test_the_window_sounds_an_alarm_unless_it_is_only_for_a_picture(players, qtbot, tmp_path, screenshot):
    played, times_s = players(aplay=NOTE), iter([0.0])
    worker = UnitWorker(load_preset("oc4-turbine"), lambda: next(times_s, 4.0), None)
    display = Display(False, None, tmp_path / "picture.png" if screenshot else None, None, (1366, 768))
    with Station([worker], {worker.unit.name: []}) as station:
        qtbot.addWidget(window := open_window(station, display, "site", lambda: ""))
        qtbot.waitUntil(window.banner.silence.isEnabled, timeout=20_000)
        window.redraw()
        qtbot.waitUntil(lambda: screenshot or not window.horn.speaker.is_busy())
        assert played()[:1] == ([] if screenshot else ["high"])
        window.banner.silence.click()
        assert not window.horn.is_sounding
        window.close()
