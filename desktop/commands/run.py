"""`heavewatch run`: watch the units of a site file. Also what `heavewatch` does with no command."""

import argparse
import sys
from pathlib import Path

from desktop.display import Display, add_display_options, chosen_display, present, stop_on_signals
from desktop.setup.host import Host
from storage.errors import InputError
from storage.site import load_site


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("site", type=Path, metavar="SITE.toml")
    add_display_options(parser)


def run(arguments: argparse.Namespace) -> None:
    site = load_site(arguments.site)
    display = chosen_display(arguments)
    with Host() as host:
        host.start(site)
        _present(host, display)


def run_unasked(arguments: argparse.Namespace) -> None:
    """`arguments` are those of `run` for the last site, or else of `demo`. A crew is offered a way on."""
    display, last = chosen_display(arguments), getattr(arguments, "site", None)
    if not display.is_attended or (last is None and _asks_for_a_demo(arguments)) or not _can_be_seen():
        arguments.run(arguments)
        return
    with Host() as host:
        problem = ""
        try:
            if last is not None:
                host.start(load_site(last))
        except InputError as error:
            problem = str(error)
            print(f"heavewatch: {problem}", file=sys.stderr)
        wants_demo = host.station is None and _welcome(host, display, last, problem)
        _present(host, display)
    if wants_demo:
        from desktop.commands import demo

        demo.run(argparse.Namespace(**vars(_demo_defaults()) | vars(arguments)))


def _present(host: Host, display: Display) -> None:
    if host.station is not None and host.site is not None:
        present(host.station, display, host.site.name, badge=lambda: "")


def _demo_defaults() -> argparse.Namespace:
    from desktop.commands import demo

    parser = argparse.ArgumentParser()
    demo.add_arguments(parser)
    return parser.parse_args([])


def _asks_for_a_demo(arguments: argparse.Namespace) -> bool:
    usual = _demo_defaults()
    return (arguments.scenario, arguments.db) != (usual.scenario, usual.db)


def _can_be_seen() -> bool:
    from desktop.window.application import can_be_seen

    return can_be_seen()


def _welcome(host: Host, display: Display, last: Path | None, problem: str) -> bool:
    """Says whether the demo is wanted."""
    from desktop.setup.welcome import Welcome
    from widgets.theme import PALETTE, use_palette

    use_palette(display.palette or PALETTE.name)
    window = Welcome(host, last, problem)
    with stop_on_signals() as stop:
        window.wait(stop)
    return window.wants_demo
