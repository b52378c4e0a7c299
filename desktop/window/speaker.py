"""The alarm tones, and playing them by whatever the system has. Qt's essentials have no audio."""

import shutil
import subprocess
import sys
import tempfile
import time
import wave
from collections import deque
from pathlib import Path

import numpy as np
from PySide6.QtWidgets import QApplication

from estimation.records import Priority

_PLAYERS = ("pw-play", "paplay", "aplay")
_RATE_HZ = 22_050
_HUNG_S = 5.0
_GAP_S, _EDGE_S = 0.08, 0.01
_TONES = {Priority.HIGH: (3, 960.0, 0.16), Priority.MEDIUM: (2, 660.0, 0.24), Priority.LOW: (1, 440.0, 0.35)}
"""Pulses, their pitch in Hz and their length in seconds: the count alone tells the priority."""


def write_tone(priority: Priority, path: Path) -> None:
    """With harmonics, which carry through machinery noise better than a pure tone."""
    pulses, pitch_hz, length_s = _TONES[priority]
    time_s = np.arange(round((length_s + _GAP_S) * _RATE_HZ)) / _RATE_HZ
    envelope = np.clip(np.minimum(time_s, length_s - time_s) / _EDGE_S, 0, 1)
    pulse = envelope * sum(np.sin(2 * np.pi * n * pitch_hz * time_s) / n for n in (1, 2, 3))
    samples = np.tile(0.8 * 32_767 * pulse / np.abs(pulse).max(), pulses).astype("<i2")
    with path.open("wb") as file, wave.open(file, "wb") as sound:
        sound.setparams((1, 2, _RATE_HZ, 0, "NONE", ""))
        sound.writeframes(samples.tobytes())


class Speaker:
    """No call waits for a sound. A player that fails or hangs gives way to the next."""

    def __init__(self) -> None:
        self._players = deque(["winsound"] if sys.platform == "win32" else filter(shutil.which, _PLAYERS))
        self._failures = 0
        self._folder: tempfile.TemporaryDirectory[str] | None = None
        self._playing: tuple[subprocess.Popen[bytes], Priority, float] | None = None

    @property
    def problem(self) -> str:
        if self._failures < len(self._players):
            return ""
        if self._players:
            return "Sound cannot be played, so only the system's beep is tried. Check the speakers."
        return "No sound player is installed, so only the system's beep is tried. Install alsa-utils."

    def is_busy(self) -> bool:
        """Ask often: it also notices how the last sound ended."""
        if self._playing is not None:
            process, priority, started_s = self._playing
            if (status := process.poll()) is not None:
                self._playing = None
                if status == 0:
                    self._failures = 0
                else:
                    self._give_way(priority)
            elif time.monotonic() - started_s > _HUNG_S:
                process.kill()
        return self._playing is not None

    def play(self, priority: Priority) -> None:
        if self.problem:
            QApplication.beep()
        if self._players:
            try:
                self._start(priority)
            except (OSError, RuntimeError):
                self._give_way(priority)

    def close(self) -> None:
        if self._playing is not None:
            self._playing[0].kill()
            self._playing[0].wait()
        if self._folder is not None:
            self._folder.cleanup()
        self._playing = self._folder = None

    def _start(self, priority: Priority) -> None:
        path = self._tone(priority)
        if sys.platform == "win32":
            import winsound

            winsound.PlaySound(str(path), winsound.SND_FILENAME | winsound.SND_ASYNC)
            self._failures = 0
        else:
            quiet = subprocess.DEVNULL
            process = subprocess.Popen([self._players[0], path], stdin=quiet, stdout=quiet, stderr=quiet)
            self._playing = process, priority, time.monotonic()

    def _tone(self, priority: Priority) -> Path:
        """Written again if it is gone: a console outlasts the system's sweeps of temporary files."""
        if self._folder is None or not Path(self._folder.name).is_dir():
            self._folder = tempfile.TemporaryDirectory(prefix="heavewatch-", ignore_cleanup_errors=True)
        path = Path(self._folder.name, f"{priority}.wav")
        if not path.exists():
            write_tone(priority, part := path.with_suffix(".part"))
            part.replace(path)
        return path

    def _give_way(self, priority: Priority) -> None:
        self._failures += 1
        self._players.rotate(-1)
        if self._failures < len(self._players):
            self.play(priority)
        elif self._failures == len(self._players):
            QApplication.beep()
