"""What the bundle's executables run."""

import os
import sys
from pathlib import Path

from desktop import main

# A windowed program on Windows has no streams, and progress bars would fail on that.
if sys.stdout is None or sys.stderr is None:
    nowhere = Path(os.devnull).open("w", encoding="utf-8")  # noqa: SIM115
    sys.stdout, sys.stderr = sys.stdout or nowhere, sys.stderr or nowhere

# The system's sound player and PDF viewer must not load our libraries. This process has read the path
# already, and the one that it starts for a report is told to set it afresh.
if sys.platform == "linux":
    os.environ.pop("LD_LIBRARY_PATH", None)
    if original := os.environ.pop("LD_LIBRARY_PATH_ORIG", None):
        os.environ["LD_LIBRARY_PATH"] = original
    os.environ["PYINSTALLER_RESET_ENVIRONMENT"] = "1"

sys.exit(main())
