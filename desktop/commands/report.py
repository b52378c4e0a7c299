"""`heavewatch report`: a shift's report from a history."""

import argparse
import time
from math import inf
from pathlib import Path
from pkgutil import resolve_name
from typing import TYPE_CHECKING

from desktop.commands.export import chosen_times, chosen_units
from desktop.commands.overwriting import refuse_shared_files
from desktop.reports.setup import setup_at
from desktop.reports.shifts import Period
from storage.errors import InputError
from widgets.wording import is_dated

if TYPE_CHECKING:
    from storage.history import History

_WRITERS = {
    ".pdf": "desktop.reports.pdf.document:write_pdf",
    ".xlsx": "desktop.reports.sheets:write_workbook",
    ".csv": "desktop.reports.sheets:write_csv",
}
_EARLIEST_DATE_S, _LATEST_DATE_S = 0.0, 1e10


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--db", type=Path, required=True, metavar="FILE", help="the history; it may be in use"
    )
    parser.add_argument(
        "--out",
        type=Path,
        action="append",
        default=[],
        metavar="FILE.pdf|.xlsx|.csv",
        help="where to write, once for each format; without it, a summary is printed",
    )
    parser.add_argument("--name", metavar="UNIT", help="only the unit of this name")
    parser.add_argument(
        "--from",
        dest="start",
        metavar="TIME",
        help="such as 2026-03-14T06:00 (UTC), 2026-03-14T06:00+01:00 or a time_s; "
        "with no period, the last shift that has data is covered",
    )
    parser.add_argument("--to", dest="end", metavar="TIME", help="the last time to include")


def run(arguments: argparse.Namespace) -> None:
    # SQLAlchemy is slow to import, and --help does not need it.
    from desktop.reports.content import gather
    from desktop.reports.words import summary
    from storage.history import History

    from_s, to_s = chosen_times(arguments)
    for out in arguments.out:
        if out.suffix.lower() not in _WRITERS:
            raise InputError(f"--out {out}: end the name in .pdf, .xlsx or .csv, which sets the format.")
        refuse_shared_files([arguments.db], {"--out": out})
    now_s = time.time()
    with History.open_existing(arguments.db) as history:
        if not (units := chosen_units(history, arguments)):
            raise InputError(f"{arguments.db} holds no unit yet, so there is nothing to report.")
        report = gather(history, units, _period(history, units, from_s, to_s, now_s), now_s)
    for out in arguments.out:
        resolve_name(_WRITERS[out.suffix.lower()])(report, out)
        print(f"Wrote {out}{f' ({report.mark})' if report.mark else ''}.")
    if not arguments.out:
        print(*summary(report), "\nAdd --out FILE.pdf, .xlsx or .csv for the whole report.", sep="\n")


def _period(history: "History", units: list[str], from_s: float, to_s: float, now_s: float) -> Period:
    """An end that is not given is that of the data. A log with no dates has no shifts, and is taken whole."""
    from desktop.reports.content import data_span

    span = data_span(history, units)
    if span is None:
        if inf in (-from_s, to_s):
            raise InputError("The history holds no samples. Give --from and --to for a report of its logs.")
        span = Period(from_s, to_s)
    dated = is_dated(span.to_s)
    if dated and (from_s, to_s) == (-inf, inf):
        calendar = setup_at(history, units, inf).calendar
        shift = calendar.shift_before(span.to_s) if span.duration_s else calendar.shift_at(span.to_s)
        # What has yet to come of a shift is no gap.
        return Period(shift.from_s, now_s if span.to_s <= now_s < shift.to_s else shift.to_s)
    period = Period(span.from_s if from_s == -inf else from_s, span.to_s if to_s == inf else to_s)
    if period.duration_s < 0:
        raise InputError("The history holds no samples in that period. Give both --from and --to.")
    if dated and not _EARLIEST_DATE_S <= period.from_s <= period.to_s < _LATEST_DATE_S:
        raise InputError("--from or --to is centuries from the data. Write it like 2026-03-14T06:00.")
    return period
