"""Kvittem et al.: four turbine models on the softly moored WINDMOOR, in nine load cases."""

import math
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from estimation import channels
from estimation.mooring.layout import SEA_WATER_KG_PER_M3
from estimation.series import FloatArray
from estimation.simulation.floater import DragPoints, Floater
from estimation.simulation.options import Options
from estimation.simulation.runs import Run
from estimation.simulation.weather import Weather, jonswap_sea
from estimation.validation.comparison import Bench, Comparison

MODELS = ("rotor", "disc", "loads", "corrected")
"""The first is the reference."""


@dataclass(frozen=True)
class LoadCase:
    """A row of the paper's table 2. The dampings are in surge and sway."""

    wind_mps: float
    shear_exponent: float
    hs_m: float
    tp_s: float
    linear_Ns_per_m: tuple[float, float]
    quadratic_Ns2_per_m2: float


LOAD_CASES = (
    LoadCase(4, 0.065, 0.8, 6.4, (5.242e3, 4.840e3), 0),
    LoadCase(8, 0.065, 1.2, 6.9, (1.027e4, 9.898e3), 0),
    LoadCase(10.6, 0.065, 1.5, 7.4, (1.401e4, 1.400e4), 0),
    LoadCase(12, 0.065, 1.6, 7.5, (1.552e4, 1.561e4), 0),
    LoadCase(14, 0.065, 2.0, 7.9, (2.184e4, 2.244e4), 0),
    LoadCase(17, 0.065, 2.5, 8.3, (3.084e4, 3.218e4), 6.148e4),
    LoadCase(23, 0.065, 4.2, 9.5, (6.194e4, 6.536e4), 9.838e4),
    LoadCase(38, 0.09, 9.8, 10.8, (1.805e5, 1.854e5), 2.578e5),
    LoadCase(46, 0.09, 11.8, 11.7, (1.901e5, 1.987e5), 3.902e5),
)
_OPERATING_TO_MPS = 25.0
_SETTLING_S = 200.0
"""With the run's own lead-in, the paper's 400 s."""
_SHOWN = {
    "surge, m": (channels.SURGE, 1.0),
    "sway, m": (channels.SWAY, 1.0),
    "pitch, deg": (channels.PITCH, math.radians(1)),
    "yaw, deg": (channels.YAW, math.radians(1)),
    "tension of line 2, kN": (channels.tension(2), 1e3),
}
_FINDINGS = (
    "Published: all the models match the means in surge, pitch and tension. The disc mostly overstates the "
    "deviations of surge and pitch. The loads overstate them below rated wind and understate them above. The "
    "correction improves both, most of all below rated wind. The simple models took 45 % less time than a "
    "model with flexible blades.",
    "Here `loads` and `corrected` first run the rotor on a fixed tower, and that is in their time.",
)


def experiment(bench: Bench) -> list[Comparison]:
    unit = bench.subject("windmoor-turbine")
    cases = LOAD_CASES[1::3] if bench.quick else LOAD_CASES
    duration_s = 900.0 if bench.quick else 3 * 3600.0
    options = {model: Options(model, dynamic_lines=not bench.quick) for model in MODELS}
    figures = np.zeros((len(cases), len(MODELS), len(_SHOWN), 2))
    seconds = np.zeros(len(MODELS))
    for number, column in bench.progress(list(product(range(len(cases)), range(len(MODELS))))):
        case, chosen = cases[number], options[MODELS[column]]
        weather = Weather(
            jonswap_sea(case.hs_m, case.tp_s), case.wind_mps, shear_exponent=case.shear_exponent
        )
        floater = _damped(unit.floater, case)
        if not number:
            # So that compiling is not timed.
            Run(floater, unit.mooring, chosen).whole(weather, 1.0, number)
        began_s = bench.clock()
        rows = Run(floater, unit.mooring, chosen).whole(weather, _SETTLING_S + duration_s, number)
        seconds[column] += bench.clock() - began_s
        rows = rows.rows(rows.time_s >= _SETTLING_S)
        figures[number, column] = [(rows[n].mean() / per, rows[n].std() / per) for n, per in _SHOWN.values()]
    tables = [_table(title, cases, figures[:, :, index]) for index, title in enumerate(_SHOWN)]
    return [*tables, _summary(cases, figures, seconds)]


def _damped(floater: Floater, case: LoadCase) -> Floater:
    """The quadratic damping is drag in the still water of the seabed, so that it acts on motion alone."""
    damping, drag = floater.damping.copy(), floater.drag
    damping[(0, 1), (0, 1)] = case.linear_Ns_per_m
    area_m2 = 2 * case.quadratic_Ns2_per_m2 / SEA_WATER_KG_PER_M3
    drag = DragPoints(
        np.vstack([drag.at_m, [0.0, 0.0, -floater.depth_m]]),
        np.vstack([drag.area_m2, [area_m2, area_m2, 0.0]]),
        np.concatenate([drag.lever, np.eye(3, 6)[None]]),
    )
    return replace(floater, damping=damping, drag=drag)


def _table(title: str, cases: tuple[LoadCase, ...], figures: FloatArray) -> Comparison:
    headings = [f"{kind}: {model}" for kind in ("mean", "sd") for model in MODELS]
    rows = [
        [f"{LOAD_CASES.index(case) + 1}: {case.wind_mps:g} m/s", *row.T.ravel().tolist()]
        for case, row in zip(cases, figures, strict=True)
    ]
    return Comparison(f"Kvittem et al.: {title}", ("Case", *headings), rows, digits=2)


def _summary(cases: tuple[LoadCase, ...], figures: FloatArray, seconds: FloatArray) -> Comparison:
    operating = figures[[case.wind_mps <= _OPERATING_TO_MPS for case in cases]]
    errors = 100 * np.abs(operating / operating[:, :1] - 1).mean(axis=0)
    rows: list[list[str | float]] = [
        [f"{kind} of {title.split(',')[0]}, % from the rotor's", *errors[:, index, moment].tolist()]
        for moment, kind in enumerate(("Mean", "Deviation"))
        for index, title in enumerate(_SHOWN)
        if not title.startswith(("sway", "yaw"))
    ]
    rows.append(["Run time for all cases, s", *seconds.tolist()])
    title = "Kvittem et al.: mean error over the operating cases (our default is `corrected`)"
    return Comparison(title, ("", *MODELS), rows, _FINDINGS, digits=1)
