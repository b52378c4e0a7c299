"""Using an installed Heavewatch as a crew would, in a folder outside the checkout."""

import csv
import math
import os
import signal
import subprocess
import sys
import time
import zipfile
from dataclasses import dataclass, field
from pathlib import Path

_PATIENCE_S = 1200
_LOG_ROWS = 600
_SMALLEST_PICTURE_BYTES = 30_000
_SITE = """
[reports]
time_zone = "Europe/Oslo"

[[units]]
name = "Rig"
preset = "drilling-semi"

[[units.feeds]]
url = "udp://127.0.0.1:0"
"""


def expect(holds: object, problem: str) -> None:
    if not holds:
        sys.exit(f"FAILED: {problem}")


@dataclass(frozen=True)
class Trial:
    """`folder` is both the home and the working folder. Of our own settings, only the screen gets through."""

    program: Path
    folder: Path
    settings: dict[str, str] = field(default_factory=dict)
    user: int | None = None

    @property
    def _environment(self) -> dict[str, str]:
        return {
            **{name: os.environ[name] for name in ("DISPLAY", "XAUTHORITY") if name in os.environ},
            "HOME": str(self.folder),
            "PATH": os.defpath,
            "HEAVEWATCH_FORECAST_URL": "http://127.0.0.1:9/thredds",
            # As on Windows, the time zones must come from our own files.
            "PYTHONTZPATH": "",
            **self.settings,
        }

    def _start(self, *words: str) -> "subprocess.Popen[str]":
        return subprocess.Popen(
            [self.program, *words],
            cwd=self.folder,
            env=self._environment,
            user=self.user,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )

    def _finish(self, process: "subprocess.Popen[str]") -> str:
        try:
            said = process.communicate(timeout=_PATIENCE_S)[0]
        finally:
            process.kill()
        # A thread that fails logs its traceback, and the console goes on.
        expect(process.returncode == 0 and "Traceback" not in said, f"{process.args!r}:\n{said}")
        return said

    def run(self, *words: str) -> str:
        began_s, before = time.monotonic(), os.times()
        said = self._finish(self._start(*words))
        busy_s = sum(os.times()[2:4]) - sum(before[2:4])
        print(f"{time.monotonic() - began_s:6.1f} s, {busy_s:5.1f} s of CPU: {self.program.name}", *words)
        return said

    def demo(self) -> None:
        self.run("demo", "--duration", "5", "--screenshot", "demo.png")
        size = (self.folder / "demo.png").stat().st_size
        expect(size > _SMALLEST_PICTURE_BYTES, f"the screenshot is all but blank, at {size} bytes")

    def replay_and_report(self) -> None:
        heave_m = [round(0.5 * math.sin(row / 3) + 0.2 * math.sin(row / 2), 3) for row in range(_LOG_ROWS)]
        lines = [f"{row / 2},{value}" for row, value in enumerate(heave_m)]
        (self.folder / "log.csv").write_text("\n".join(["time_s,heave_m", *lines]), encoding="utf-8")
        self.run("replay", "log.csv", "--unit", "drilling-semi", "--out", "out.csv", "--db", "replay.db")
        with (self.folder / "out.csv").open(encoding="utf-8") as file:
            rows = list(csv.DictReader(file))
        expect([float(row["heave_m"]) for row in rows] == heave_m, "the replay's heave is not the log's")
        expect(rows[-1]["heave_in_10s_m"], "the replay predicts nothing")

        self.run("report", "--db", "replay.db", "--out", "report.pdf", "--out", "report.xlsx")
        expect(b"/FontFile" in (self.folder / "report.pdf").read_bytes(), "the PDF report has no text")
        expect(zipfile.is_zipfile(self.folder / "report.xlsx"), "the workbook is not one")

    def log_until_stopped(self) -> None:
        """As the service does."""
        (self.folder / "site.toml").write_text(_SITE, encoding="utf-8")
        with self._start("run", "site.toml", "--headless") as process:
            assert process.stdout is not None
            first = process.stdout.readline()
            process.send_signal(signal.SIGTERM)
            expect("accepted" in self._finish(process), f"SIGTERM did not end the run cleanly: {first}")
        expect((self.folder / "history.db").exists(), "the run left no history")
