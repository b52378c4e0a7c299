"""What both methods keep an eye on: the sensors, the sea's bearing and the warm-up."""

import math
from collections.abc import Iterator

import numpy as np

from estimation import channels
from estimation.quality import Quality, Status
from estimation.series import FloatArray, Series
from estimation.twin.bonfanti.bearing import Bearing
from estimation.twin.bonfanti.response import Response
from estimation.twin.bonfanti.sensors import COLUMNS, MOTIONS, table
from estimation.twin.bonfanti.survey import Heard, Survey
from estimation.twin.method import ESTIMATES, STEP_S

SPELL_STEPS = 50
"""Slow decisions are taken this often, counted from the start, so that they do not depend on the blocks."""
OUTPUTS = (*ESTIMATES, *map(channels.deviation, ESTIMATES))
_WARM_UP_WAVES = 3


class Watch:
    def __init__(self, response: Response) -> None:
        self.bearing, self.steps = Bearing(response), 0
        self.live, self.variance = np.zeros(len(MOTIONS), bool), np.full(len(MOTIONS), np.nan)
        self._floater, self._survey = response.linear.floater, Survey()
        self._spell = np.full((4, SPELL_STEPS, len(COLUMNS)), np.nan)
        self._warm_up_steps = round(_WARM_UP_WAVES * math.tau / response.middle_radps / STEP_S)
        self._deaf_step = 0

    def spells(self, sensed: Series) -> Iterator[tuple[Heard, FloatArray]]:
        """The rows, cut where a spell ends, with a factor that is one once warm and NaN before.

        `steps` counts the rows before those given.
        """
        values = table(self._floater, sensed)
        while len(values):
            first = self.steps % SPELL_STEPS
            heard, values = self._survey.hear(values[: SPELL_STEPS - first]), values[SPELL_STEPS - first :]
            steps = self.steps + np.arange(len(heard.values))
            deaf = np.maximum.accumulate(np.where(heard.axes.any(axis=1), self._deaf_step, steps))
            yield heard, np.where(steps - deaf > self._warm_up_steps, 1.0, np.nan)
            self._spell[:, first : first + len(steps)] = (
                heard.values,
                heard.held,
                heard.variance,
                heard.interval,
            )
            self.steps, self._deaf_step = self.steps + len(steps), int(deaf[-1])
            self.live, self.variance = heard.live[-1, : len(MOTIONS)], heard.variance[-1, : len(MOTIONS)]
            if not self.steps % SPELL_STEPS:
                self.bearing.judge(Heard(*self._spell.copy()))

    def status(self, fault: str) -> Status:
        """`fault` is the method's own reason to be degraded, if it has one."""
        if not self.live.any() and self.steps > self._warm_up_steps:
            return Status(Quality.UNAVAILABLE, "No sensor gives surge, heave or pitch.")
        if self.steps - 1 - self._deaf_step <= self._warm_up_steps:
            return Status(Quality.WARMING_UP, "Watching the first waves.")
        if self.bearing.from_side:
            fault = "Sway and roll show a sea from the side. This method needs one from ahead or astern."
        return Status(Quality.DEGRADED, fault) if fault else Status(Quality.GOOD)


def as_series(sensed: Series, lag_steps: int, blocks: list[FloatArray]) -> Series:
    """From blocks of `OUTPUTS` by row."""
    columns = np.vstack([np.empty((0, len(OUTPUTS))), *blocks]).T
    return Series(sensed.time_s - lag_steps * STEP_S, dict(zip(OUTPUTS, columns, strict=True)))
