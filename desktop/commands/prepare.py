"""`heavewatch prepare`: compile now what a first start would have to."""

import argparse

from desktop.commands.progress import saying_if_slow
from desktop.demo.scenarios import SCENARIOS
from desktop.demo.units import demo_units
from estimation.mooring.tension.estimator import compile_kernels
from estimation.twin.twin import precompile


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Run it as the user who installed Heavewatch, and it serves every user of the computer."


def run(arguments: argparse.Namespace) -> None:
    with saying_if_slow("Compiling for this computer. It takes a minute or two."):
        compile_kernels()
        # The demo's rig and turbine run the simulator as a site's load forecasts do.
        for unit in demo_units(SCENARIOS["normal"]):
            precompile(unit.site_unit.unit)
    print("Heavewatch is ready.")
