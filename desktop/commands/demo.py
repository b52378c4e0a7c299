"""`heavewatch demo`: a simulated rig and turbine, through the real feeds."""

import argparse
import time
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from desktop.commands.progress import saying_if_slow
from desktop.demo.farm import farm_units
from desktop.demo.forecast_server import serving_forecast
from desktop.demo.past import write_past
from desktop.demo.scenarios import SCENARIOS
from desktop.demo.sender import sending
from desktop.demo.units import demo_units
from desktop.demo.weather import forecast_hours
from desktop.display import Display, add_display_options, chosen_display, present
from desktop.setup.host import Host
from storage.errors import InputError
from storage.forecast_settings import ForecastSettings
from storage.site import Site


def add_arguments(parser: argparse.ArgumentParser) -> None:
    summaries = "; ".join(f"{name}: {scenario.summary}" for name, scenario in SCENARIOS.items())
    parser.add_argument("--scenario", choices=list(SCENARIOS), default="normal", help=summaries)
    parser.add_argument("--db", type=Path, metavar="FILE", help="keep the history, in this new file")
    add_display_options(parser)


def run(arguments: argparse.Namespace) -> None:
    display, scenario = chosen_display(arguments), SCENARIOS[arguments.scenario]
    if scenario.is_farm:
        display = replace(display, page=display.page or "fleet")
    if arguments.db is not None and arguments.db.exists():
        raise InputError(f"--db {arguments.db} exists, and simulated data must not join it. Give a new name.")
    with saying_if_slow("Compiling the simulator. Only the first start takes this long."), _notice(display):
        units = farm_units(scenario) if scenario.is_farm else demo_units(scenario)
    start_s = time.time()
    with (
        TemporaryDirectory(prefix="heavewatch-demo-", ignore_cleanup_errors=True) as folder,
        serving_forecast(partial(forecast_hours, start_s)) as url,
    ):
        path = arguments.db or Path(folder, "history.db")
        site = Site(
            Path(folder),
            "demo",
            path,
            tuple(unit.site_unit for unit in units),
            ForecastSettings(base_url=url),
        )
        write_past(units, path, start_s, time.time)
        with Host() as host:
            live = host.start(site, "simulated")
            ports = {
                (unit, reader.health().name): reader.port or 0
                for unit, readers in live.readers.items()
                for reader in readers
            }
            host.running.enter_context(sending(units, ports, start_s))
            present(live.station, display, "demo", badge=lambda: "SIMULATED")


def _notice(display: Display) -> AbstractContextManager[None]:
    """Someone who started the demo from a menu has no terminal to watch."""
    if not display.on_screen:
        return nullcontext()
    from desktop.window.application import showing_notice

    return showing_notice("Heavewatch is preparing its demo.\nThe first start can take half a minute.")
