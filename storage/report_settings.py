"""When a site's shifts change, and where their reports go."""

from dataclasses import dataclass
from datetime import time
from pathlib import Path

FORMATS = ("pdf", "xlsx", "csv")


@dataclass(frozen=True)
class ReportSettings:
    """`shift_starts` are in order, by the clocks of `time_zone`, which is a name of the IANA database."""

    time_zone: str = "UTC"
    shift_starts: tuple[time, ...] = (time(6), time(18))
    folder: Path | None = None
    formats: tuple[str, ...] = ("pdf", "xlsx")
    automatic: bool = True

    def folder_for(self, history_path: Path) -> Path:
        return self.folder or history_path.absolute().parent / "reports"
