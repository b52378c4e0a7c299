"""The time and memory of a report of one eight-line unit's 13 hours at 10 Hz, in all three formats."""

import os
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.desktop.reports.night import HOUR, START, night_site, write_night


def written(folder):
    return write_night(night_site(folder), step_s=0.1)


def main():
    with TemporaryDirectory() as folder:
        # A child's peak memory starts from its parent's, so this process must never hold the samples.
        with ProcessPoolExecutor(1) as pool:
            db = pool.submit(written, Path(folder)).result()
        for hours in (1, 13):
            command = [sys.executable, "-m", "desktop", "report", f"--db={db}"]
            command += [f"--from={START}", f"--to={START + hours * HOUR}"]
            command += [f"--out={folder}/report.{name}" for name in ("pdf", "xlsx", "csv")]
            _, status, used = os.wait4(subprocess.Popen(command, stdout=subprocess.DEVNULL).pid, 0)
            assert status == 0
            print(f"{hours} h: {used.ru_utime + used.ru_stime:.1f} s of CPU, {used.ru_maxrss / 1024:.0f} MB")


if __name__ == "__main__":
    main()
