"""`heavewatch rao`: learn the heave RAO from recorded motion and waves."""

import argparse
import math
import sys
from collections import deque
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np

from desktop.commands.options import (
    add_raw_log_options,
    add_unit_options,
    chosen_unit,
)
from desktop.commands.overwriting import refuse_shared_files, site_files
from desktop.commands.progress import share_bar, with_bar
from desktop.replay.logs import Logs
from estimation import channels
from estimation.motion.merger import MotionMerger
from estimation.rao.learner import METHODS, RaoLearner, check_method
from estimation.rao.learning import RaoCurve, RaoLearning
from estimation.series import Series
from estimation.unit import Unit
from estimation.waves.spectrum import MeasuredWaves
from storage.errors import InputError
from storage.forecast_files import read_forecast
from storage.rao_files import read_rao, write_rao
from storage.wave_files import read_waves
from widgets.wording import is_dated, utc

_BLOCK_READINGS = 600
_PERIODS_SHOWN_S = (5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 26, 28, 30)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_unit_options(parser)
    several: dict[str, Any] = {"type": Path, "nargs": "+", "action": "extend"}
    parser.add_argument("--motion", required=True, metavar="LOG", help="raw, CSV or .xlsx", **several)
    parser.add_argument(
        "--waves",
        default=[],
        metavar="FILE",
        help="from a radar or buoy (default: the log's own waves)",
        **several,
    )
    parser.add_argument("--forecast", type=Path, metavar="FILE", help="for times with no measured waves")
    parser.add_argument("--rao", type=Path, metavar="FILE", help="the design RAO to start from")
    parser.add_argument("--method", type=_method, metavar="NAME", help=f"{', '.join(METHODS)} or mean-N")
    parser.add_argument("--out", type=Path, metavar="FILE.csv", help="write the learnt RAO")
    add_raw_log_options(parser)


def run(arguments: argparse.Namespace) -> None:
    chosen = chosen_unit(arguments)
    inputs = [*arguments.motion, *arguments.waves, arguments.forecast, arguments.rao]
    refuse_shared_files([*inputs, *site_files(arguments.site)], {"--out": arguments.out})
    unit = replace(
        chosen.unit,
        design_rao=read_rao(arguments.rao) if arguments.rao else chosen.unit.design_rao,
        rao_method=arguments.method or chosen.unit.rao_method,
    )
    learner = RaoLearner(unit)
    waves = [measured for path in with_bar("Waves", arguments.waves) for measured in read_waves(path)]
    spans = {"waves": [t for w in waves for t in (w.end_s - w.duration_s, w.end_s)]}
    if arguments.forecast:
        forecast = read_forecast(arguments.forecast, unit.position)
        learner.set_forecast(forecast)
        spans["forecast"] = forecast.hours.time_s.tolist()
    logs = Logs(arguments.motion, chosen, arguments.feed, arguments.rate)
    spans = _learn(learner, _trusted(logs, unit), waves, spans)

    learning, rao = learner.learning(), learner.rao
    if learning.learnt is None or rao is None:
        raise InputError(f"{', '.join(map(str, arguments.motion))}: {_why_nothing(learning, spans)}")
    if arguments.out:
        write_rao(arguments.out, rao)
        # Beside --out, which may be the standard output itself, it is only a remark.
        print(*_summary(learning), sep="\n", file=sys.stderr)
    else:
        print(*_summary(learning), "", *_table(learning.design, learning.learnt), sep="\n")


def _method(name: str) -> str:
    try:
        return check_method(name)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def _trusted(logs: Logs, unit: Unit) -> Iterator[tuple[Series, list[MeasuredWaves]]]:
    """Blocks of the motion that passes the console's checks, each with the waves logged beside it."""
    readings, merger = iter(logs), None
    with share_bar() as show:
        while block := list(islice(readings, _BLOCK_READINGS)):
            merger = merger or MotionMerger(unit, block[0].arrived_s)
            merged = merger.merge(block, block[-1].arrived_s)
            yield merged.motion.rows(merged.trusted), [r.waves for r in block if r.waves is not None]
            show(logs.progress)


def _learn(
    learner: RaoLearner,
    blocks: Iterator[tuple[Series, list[MeasuredWaves]]],
    waves: list[MeasuredWaves],
    spans: dict[str, list[float]],
) -> dict[str, list[float]]:
    """Gives `spans` back with the times of what the logs held."""
    heave_s: list[float] = []
    waves_s = list(spans["waves"])
    coming = deque(sorted(waves, key=lambda measured: measured.end_s - measured.duration_s))
    for motion, logged in blocks:
        for measured in logged:
            learner.add_waves(measured)
            waves_s += [measured.end_s - measured.duration_s, measured.end_s]
        if not len(motion):
            continue
        while coming and coming[0].end_s - coming[0].duration_s <= motion.time_s[-1]:
            learner.add_waves(coming.popleft())
        # Files that the user names are what the user wants to learn from.
        elevation_m = np.full(len(motion), np.nan) if waves else motion[channels.WAVE_ELEVATION]
        learner.add_motion(motion.time_s, motion[channels.WELL_HEAVE], elevation_m)
        heave_s += motion.time_s[[0, -1]].tolist()
        with_elevation_s = motion.time_s[np.isfinite(elevation_m)].tolist()
        waves_s += with_elevation_s[:1] + with_elevation_s[-1:]
    learner.finish()
    return {"heave": heave_s} | spans | {"waves": waves_s}


def _why_nothing(learning: RaoLearning, spans: dict[str, list[float]]) -> str:
    if not spans["heave"]:
        return "there is no usable heave. Give a log with a heave_m column, or a motion sensor's telegrams."
    known = {name: f"{_time(min(times))} to {_time(max(times))}" for name, times in spans.items() if times}
    told = "; ".join(f"{name} from {span}" for name, span in known.items())
    if len(known) == 1:
        return f"there are no waves for its {told}. Give --waves, --forecast or a wave_elevation_m column."
    if learning.hours_learnt:
        return f"the waves do not fit the heave ({told}). Check the units of both."
    return (
        f"the heave and the waves do not overlap enough to learn from ({told}). "
        "Give about 20 minutes of both, on the same clock, in a sea of over 0.2 m."
    )


def _time(time_s: float) -> str:
    return utc(time_s, "%Y-%m-%d %H:%M UTC") if is_dated(time_s) else f"{time_s:.0f} s"


def _summary(learning: RaoLearning) -> list[str]:
    lines = [f"Learnt for {learning.hours_learnt:.1f} h from {learning.source} (method: {learning.method})."]
    if learning.heading_rad is not None:
        lines.append(
            f"The last waves' heading was {math.degrees(learning.heading_rad):.0f}° (180° is a head sea)."
        )
    return lines + [text for text in (learning.status.reason, learning.warning) if text]


def _table(design: RaoCurve | None, learnt: RaoCurve) -> list[str]:
    """A dash for what is unknown."""
    columns = (
        design.amplitude_m_per_m if design else None,
        learnt.amplitude_m_per_m,
        learnt.uncertainty_m_per_m,
    )
    lines = [f"{'Period, s':>9}{'Design, m/m':>14}{'Learnt, m/m':>14}{'± 1 sd':>14}"]
    for period_s in _PERIODS_SHOWN_S:
        cells = (
            "-" if c is None else f"{np.interp(1 / period_s, learnt.frequency_hz, c):.3f}" for c in columns
        )
        lines.append(f"{period_s:>9}" + "".join(f"{cell:>14}" for cell in cells))
    return lines
