"""`heavewatch run`: watch the units of a site file."""

import argparse
from pathlib import Path

from desktop.display import add_display_options, chosen_display, present
from desktop.last_site import remember_site
from desktop.live import live_station
from storage.site import load_site


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("site", type=Path, metavar="SITE.toml")
    add_display_options(parser)


def run(arguments: argparse.Namespace) -> None:
    site = load_site(arguments.site)
    display = chosen_display(arguments)
    with live_station(site, "live") as live:
        remember_site(site.path)
        present(live.station, display, site.name, badge=lambda: "")
