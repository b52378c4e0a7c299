"""The mooring loses a fifth of its stiffness at a stroke. How soon, and how well, is that found?"""

import math

import numpy as np

from estimation import channels
from estimation.mooring.layout import Mooring
from estimation.series import FloatArray
from estimation.simulation.floater import Floater
from estimation.simulation.options import Options
from estimation.simulation.runs import Run
from estimation.simulation.weather import Weather, jonswap_sea
from estimation.twin.method import STEP_S
from estimation.twin.parameters.control_model import SURGE, Motion, adapting, published_terms
from estimation.twin.parameters.laws import Tuning
from estimation.twin.parameters.watch import ParameterWatch
from estimation.twin.subject import Subject
from estimation.twin.training import with_noise
from estimation.validation.comparison import Comparison
from estimation.validation.faults import softened
from estimation.validation.huang_plant import record

_RATIO = 0.8
_NEAR = 0.05
_WEATHER = Weather(jonswap_sea(2.88, 9.98, math.radians(30)))
_TUNING = Tuning(filter_s=10.0, forgetting_per_s=1 / 300, gradient_gain_per_s2=1.0)
_NOISE = dict.fromkeys(channels.POSE[:3], 0.05) | dict.fromkeys(channels.POSE[3:], math.radians(0.05))


def step_change(floater: Floater, mooring: Mooring, name: str, quick: bool) -> Comparison:
    half_s = 900.0 if quick else 3600.0
    motion = record(floater, mooring, _WEATHER, 2 * half_s, 30, softened(mooring, _RATIO)).unmoored
    found = [_summary(*_by_law(motion, law, half_s)) for law in ("adaptive", "gradient")]
    found.append(_summary(*_by_watch(floater, mooring, 3600.0 if quick else 7200.0)))
    names = ("stiffness after, % of before", "minutes to stay within 5 points", "scatter before the step, %")
    true = (100 * _RATIO, math.nan, math.nan)
    return Comparison(
        f"Huang: {name}, a 20 % loss of mooring stiffness",
        ("", "true", "adaptive law", "gradient descent", "our default"),
        list(zip(names, true, *found, strict=True)),
        (
            "The paper has no such test. The two laws are given every load but the lines', with no noise.",
            "Our default is the live watch: it is given no load at all, and noisy motion.",
        ),
        digits=1,
    )


def _by_law(motion: Motion, law: str, step_at_s: float) -> tuple[FloatArray, FloatArray]:
    """Times from the step, and surge stiffness over mass. The lines' steady pull gets its own term."""
    terms = published_terms(motion.load.shape[1])[: SURGE + 1]
    terms[SURGE, -1] = True
    path = np.array([(at_s, -theta[SURGE, SURGE]) for at_s, theta in adapting(motion, terms, law, _TUNING)])
    settled = path[path[:, 0] > step_at_s / 2]
    return settled[:, 0] - step_at_s, settled[:, 1]


def _by_watch(floater: Floater, mooring: Mooring, half_s: float) -> tuple[FloatArray, FloatArray]:
    run, random = Run(floater, mooring, Options(dynamic_lines=False)), np.random.default_rng(32)
    watch, path, step_at_s = ParameterWatch(Subject(floater, mooring)), [], math.inf
    for truth in run.endless(lambda _: _WEATHER, 900.0, seed=31):
        now_s = float(truth.time_s[-1])
        on_grid = np.round(truth.time_s / run.simulator.step_s) % round(STEP_S / run.simulator.step_s) == 0
        watch.update(with_noise(truth.rows(on_grid), _NOISE, random), now_s)
        if (value := watch.outlook().parameters[0].value) is not None:
            path.append((now_s, value))
        if now_s > step_at_s + half_s:
            break
        if half_s < now_s < step_at_s:
            run.simulator.set_mooring(softened(mooring, _RATIO))
            step_at_s = now_s
    time_s, stiffness = np.array(path).T
    return time_s - step_at_s, stiffness


def _summary(time_s: FloatArray, stiffness: FloatArray) -> tuple[float, float, float]:
    """The last tenth's mean, the time from which it stays near the truth, and the scatter before."""
    ratio = stiffness / stiffness[time_s <= 0].mean()
    last_off = np.flatnonzero(np.abs(ratio - _RATIO) > _NEAR)[-1]
    settled_s = time_s[last_off + 1] if last_off + 1 < len(time_s) else math.nan
    after = ratio[time_s > 0.9 * time_s[-1]].mean()
    return float(100 * after), float(settled_s / 60), float(100 * ratio[time_s <= 0].std())
