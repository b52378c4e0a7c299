"""The `heavewatch` command."""

import argparse
import io
import logging
import os
import sys
from collections.abc import Sequence
from contextlib import nullcontext
from importlib import import_module
from importlib.metadata import version

from desktop.kernel_cache import use_kernel_cache
from desktop.log_file import logging_to_file
from desktop.process import tune_process
from storage.errors import InputError

_COMMANDS = {
    "demo": "simulated units, sent over loopback UDP",
    "run": "watch the units of a site file",
    "replay": "run recorded logs through the engine",
    "windows": "list the weather windows of a forecast",
    "simulate": "simulate a unit's motion and loads in waves and wind",
    "loads": "forecast the mooring loads",
    "rao": "learn the unit's response to waves from logs",
    "train": "build the twin's trained models for a unit",
    "validate": "repeat the papers' experiments",
    "forecast": "fetch a forecast, to check the link to the server",
    "export": "write out a history",
    "report": "write a shift report from a history",
    "backup": "copy a history, even while it is in use",
    "prepare": "compile now, so that the first start is quick",
}
_LOGGED = ("run", "demo")
_INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, as from the shell. Returns the exit status: 0, or 2 for bad input."""
    tune_process()
    use_kernel_cache()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    logging.basicConfig(format="heavewatch: %(message)s")
    words = list(sys.argv[1:] if arguments is None else arguments)
    try:
        unasked = not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version"))
        if unasked:
            from desktop.last_site import last_site

            site = last_site()
            words = ["demo", *words] if site is None else ["run", str(site), *words]
        chosen = _parser(words[0]).parse_args(words)
        with logging_to_file() if words[0] in _LOGGED else nullcontext():
            (import_module("desktop.commands.run").run_unasked if unasked else chosen.run)(chosen)
    except SystemExit as request:
        return int(request.code or 0)
    except InputError as error:
        print(f"heavewatch: {error}", file=sys.stderr)
        from desktop.display import show_error

        show_error(str(error), chosen)
        return 2
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        # The reader of our output, such as `head`, has had enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0


def _parser(command: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="heavewatch",
        description="Heave go/no-go and mooring loads for floating rigs and wind turbines. "
        "With no command, it opens the last site used, or else offers a new site or the demo.",
    )
    parser.add_argument("--version", action="version", version=f"heavewatch {version('heavewatch')}")
    commands = parser.add_subparsers(title="commands", required=True, metavar="COMMAND")
    for name, summary in _COMMANDS.items():
        subparser = commands.add_parser(name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.")
        # Only the command asked for is imported, so that each starts as fast as it can.
        if name == command:
            module = import_module(f"desktop.commands.{name}")
            module.add_arguments(subparser)
            subparser.set_defaults(run=module.run)
    return parser
