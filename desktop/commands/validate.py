"""`heavewatch validate`: each paper's experiment, with its published figures beside ours."""

import argparse
import math
import textwrap
import time
from functools import partial
from importlib import import_module

from desktop.commands.progress import with_bar
from estimation.validation.comparison import Bench, Comparison, Experiment
from storage.errors import InputError
from storage.site import load_preset

PAPERS = ("vettestad", "kvittem", "yung", "bonfanti", "huang")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("papers", nargs="*", metavar="PAPER", help=f"{', '.join(PAPERS)} (default: all)")
    parser.add_argument("--quick", action="store_true", help="short runs: to see it work, not to quote")


def run(arguments: argparse.Namespace) -> None:
    papers = [paper.lower() for paper in arguments.papers] or PAPERS
    if unknown := [paper for paper in papers if paper not in PAPERS]:
        raise InputError(f"There is no experiment {unknown[0]!r}. The choices are: {', '.join(PAPERS)}.")
    print("Every figure of ours comes from Heavewatch's nonlinear simulator.")
    for paper in papers:
        experiment: Experiment = import_module(f"estimation.validation.{paper}").experiment
        bench = Bench(load_preset, partial(with_bar, paper.capitalize()), arguments.quick, time.process_time)
        for comparison in experiment(bench):
            print("", *_lines(comparison), sep="\n", flush=True)


def _lines(comparison: Comparison) -> list[str]:
    """A Markdown table that is also readable as it is."""
    rows = [list(comparison.headings)] + [
        [_cell(v, comparison.digits) for v in row] for row in comparison.rows
    ]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    rows.insert(1, ["-" * width for width in widths])
    table = [
        " | ".join([f"| {row[0]:{widths[0]}}", *map(str.rjust, row[1:], widths[1:])]) + " |" for row in rows
    ]
    notes = [line for note in comparison.notes for line in textwrap.wrap(note, 110)]
    return [comparison.title, "", *table, *([""] if notes else []), *notes]


def _cell(value: str | float, digits: int) -> str:
    if isinstance(value, str):
        return value
    return "-" if math.isnan(value) else f"{value:z,.{digits if abs(value) < 100 else 0}f}"
