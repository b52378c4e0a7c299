"""What a load forecast is asked for, and what comes back."""

import math
from dataclasses import dataclass

from estimation.load_forecast.state import HORIZON_S, LoadForecast
from estimation.mooring.layout import Mooring
from estimation.simulation.floater import Floater
from estimation.waves.forecast import Forecast
from estimation.waves.steps import step_ends_s


@dataclass(frozen=True, eq=False)
class Job:
    floater: Floater
    mooring: Mooring
    lost: frozenset[int]
    heading_rad: float | None
    forecast: Forecast
    from_s: float = -math.inf
    span_s: float = HORIZON_S

    def steps(self) -> list[tuple[int, float, float]]:
        """The row, start and end of each forecast step in the span, which begins no sooner than they do."""
        starts_s = self.forecast.hours.time_s
        to_s = max(self.from_s, float(starts_s.min(initial=math.inf))) + self.span_s
        spans = enumerate(zip(starts_s.tolist(), step_ends_s(starts_s).tolist(), strict=True))
        return [
            (row, start_s, end_s) for row, (start_s, end_s) in spans if end_s > self.from_s and start_s < to_s
        ]


@dataclass(frozen=True)
class JobNews:
    """The forecast as far as it has come, or else why it failed."""

    job: Job
    forecast: LoadForecast | None = None
    problem: str = ""
