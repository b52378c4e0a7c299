"""`heavewatch windows`: the hours of a forecast in which a job can be done."""

import argparse
import sys
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from desktop.commands.forecast_choice import add_forecast_options, chosen_forecast, placed
from desktop.commands.options import (
    add_unit_options,
    chosen_unit,
)
from desktop.commands.overwriting import refuse_shared_files, site_files
from desktop.commands.progress import with_bar
from desktop.commands.windows_tables import hour_lines, window_lines, write_plan
from estimation.rao.rao import Rao
from estimation.rao.sparsity import sparsity_warning
from estimation.unit import Unit
from estimation.windows.alpha import ALPHA_TABLES
from estimation.windows.hourly_decisions import make_plan
from storage.errors import InputError
from storage.rao_files import read_rao
from storage.site import Site, load_preset, load_site, preset_names
from widgets.wording import duration


@dataclass(frozen=True)
class _ChosenRao:
    rao: Rao
    origin: str


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_unit_options(parser)
    add_forecast_options(parser)
    parser.add_argument(
        "--rao", type=Path, metavar="FILE", help="CSV, .xlsx or WAMIT (default: the unit's own)"
    )
    parser.add_argument(
        "--alpha",
        choices=ALPHA_TABLES,
        metavar="TABLE",
        help=f"reduce the limit by DNV's alpha factors: one of {', '.join(ALPHA_TABLES)}",
    )
    parser.add_argument("--out", type=Path, metavar="FILE.csv", help="write a row per forecast step")


def run(arguments: argparse.Namespace) -> None:
    unit = placed(chosen_unit(arguments).unit, arguments)
    unit = replace(unit, alpha_table=arguments.alpha or unit.alpha_table)
    site = None if arguments.site is None else load_site(arguments.site)
    inputs = [arguments.forecast, arguments.rao, *site_files(arguments.site)]
    refuse_shared_files(inputs, {"--out": arguments.out})
    response = _rao(arguments.rao, site, unit)
    sea = chosen_forecast(arguments, site, unit)
    criteria = unit.criteria
    plan = make_plan(
        sea.forecast, response.rao, unit, criteria, from_s=sea.from_s, track=partial(with_bar, "Steps")
    )
    if not len(plan.hours):
        raise InputError(f"The forecast has run out ({sea.origin}). Give a newer one with --forecast FILE.")
    lines = [
        f"{unit.name}: heave limit ±{criteria.limit_m:g} m, job of {duration(criteria.job_duration_s)}",
        f"Forecast: {sea.origin}. {sea.forecast.credit}".rstrip(),
        f"RAO: {response.origin}.",
        *filter(None, [sparsity_warning(response.rao), *plan.notes]),
        "",
        *window_lines(plan),
    ]
    if arguments.out is None:
        print(*lines, "", *hour_lines(plan), sep="\n")
    else:
        write_plan(arguments.out, plan)
        # Beside --out, which may be the standard output itself, it is only a remark.
        print(*lines, sep="\n", file=sys.stderr)


def _rao(path: Path | None, site: Site | None, unit: Unit) -> _ChosenRao:
    if path is not None:
        return _ChosenRao(read_rao(path), str(path))
    if site is not None:
        from desktop.stored import learnt_rao

        if (learnt := learnt_rao(site, unit)) is not None:
            return _ChosenRao(learnt, f"learnt on board, from {site.history_path}")
    design = unit.design_rao
    if design is None:
        raise InputError(f"{unit.name} has no RAO, by design or learnt. Give one with --rao FILE.")
    if site is None or any(_is_same(design, load_preset(name).design_rao) for name in preset_names()):
        return _ChosenRao(design, "the preset's. It is an example, not this unit's own: give that with --rao")
    return _ChosenRao(design, f"the design RAO that {site.path} names")


def _is_same(rao: Rao, other: Rao | None) -> bool:
    return other is not None and rao.amplitude_m_per_m.tolist() == other.amplitude_m_per_m.tolist()
