"""`heavewatch loads`: what the weather of a forecast will do to the moorings."""

import argparse
import sys
from datetime import UTC, datetime
from pathlib import Path

from tqdm import tqdm

from desktop.commands.forecast_choice import add_forecast_options, chosen_forecast, placed
from desktop.commands.forecast_steps import step_time
from desktop.commands.loads_tables import hour_lines, summary_lines, table_columns, table_rows
from desktop.commands.options import (
    add_unit_choice,
    named_unit,
    number_between,
    simulated_unit,
)
from desktop.commands.overwriting import refuse_shared_files, site_files
from estimation.load_forecast.job import Job
from estimation.load_forecast.state import HORIZON_S, LoadForecast
from estimation.mooring.register import LineRegister
from estimation.waves.steps import HOUR_S
from storage.errors import InputError
from storage.site import load_site
from storage.tables import TableWriter

_USUAL_HOURS, _MOST_HOURS = 240, 366 * 24


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_unit_choice(parser)
    add_forecast_options(parser)
    parser.add_argument(
        "--from", dest="from_s", type=_time_s, metavar="TIME", help="such as 2022-11-01T06:00, UTC"
    )
    parser.add_argument(
        "--hours",
        type=number_between(1, _MOST_HOURS, "h"),
        metavar="N",
        help=f"how far to go (default: {_USUAL_HOURS} of a file, else {HORIZON_S / HOUR_S:g})",
    )
    parser.add_argument("--out", type=Path, metavar="FILE.csv", help="write a row per forecast step")


def run(arguments: argparse.Namespace) -> None:
    unit, floater, laid = simulated_unit(named_unit(arguments))
    unit, lines = placed(unit, arguments), LineRegister(laid)
    site = None if arguments.site is None else load_site(arguments.site)
    refuse_shared_files([arguments.forecast, *site_files(arguments.site)], {"--out": arguments.out})
    if site is not None:
        from desktop.stored import lines_in_force

        lines = lines_in_force(site, unit, laid)
    sea = chosen_forecast(arguments, site, unit)
    usual_s = HORIZON_S if arguments.forecast is None else _USUAL_HOURS * HOUR_S
    from_s = sea.from_s if arguments.from_s is None else arguments.from_s
    span_s = usual_s if arguments.hours is None else arguments.hours * HOUR_S
    job = Job(floater, lines.mooring, lines.lost, unit.heading_rad, sea.forecast, from_s, span_s)
    first_s, last_s = sea.forecast.hours.time_s[[0, -1]].tolist()
    if not (steps := job.steps()):
        raise InputError(
            f"The forecast ({sea.origin}) runs from {step_time(first_s)} to {step_time(last_s)} UTC, "
            "and has no step in the time asked for. Change --from, or give a newer one with --forecast FILE."
        )
    heading = [
        f"{unit.name}: mooring load forecast",
        f"Forecast: {sea.origin}. {sea.forecast.credit}".rstrip(),
    ]
    if steps[-1][1] < last_s and arguments.hours is None:
        heading.append(
            f"ONLY {span_s / HOUR_S:g} H ARE WORKED OUT. The forecast goes on to {step_time(last_s)}: "
            "choose a span with --from and --hours."
        )
    heading += filter(None, [unit.example_note])
    if arguments.out is None:
        forecast = _worked_out(job)
        print(*heading, *summary_lines(forecast), "", *hour_lines(forecast), sep="\n")
        return
    # Opened first, so that a file which cannot be written does not cost the whole wait.
    with TableWriter(arguments.out, table_columns(job.mooring)) as table:
        forecast = _worked_out(job)
        table.write_rows(table_rows(forecast))
    print(*heading, *summary_lines(forecast), sep="\n", file=sys.stderr)


def _worked_out(job: Job) -> LoadForecast:
    from estimation.load_forecast.forecaster import Forecaster

    with tqdm(total=len(job.steps()), unit="step", disable=None, leave=False) as bar:
        for forecast in Forecaster().work(job):
            bar.update(len(forecast.moored.hours) - bar.n)
    return forecast


def _time_s(text: str) -> float:
    try:
        time = datetime.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"give a time such as 2022-11-01T06:00, not {text!r}") from None
    return time.replace(tzinfo=time.tzinfo or UTC).timestamp()
