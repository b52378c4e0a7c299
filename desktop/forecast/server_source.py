"""When to ask the server, and for which units."""

import math
from collections.abc import Callable, Iterator, Mapping

from desktop.forecast.client import ForecastClient
from desktop.forecast.errors import ForecastError, LinkError, NotReadyError, OutsideError
from desktop.forecast.products import HOUR_S
from estimation.unit import Position
from estimation.waves.forecast import Forecast

_FIRST_WAIT_S = 60.0
_LONGEST_WAIT_S = 1800.0
_LONGEST_RETRY_AFTER_S = 6.0 * HOUR_S
_USUAL_LATENESS_S = 2.0 * HOUR_S
_NO_POSITION = "The unit has no position, so no forecast can be fetched. Give it one in the site file."


class ServerSource:
    """`unserved` says why a unit can never have a forecast from here, and `problems` why not just now."""

    def __init__(
        self, client: ForecastClient, positions: Mapping[str, Position | None], clock: Callable[[], float]
    ) -> None:
        self._client, self._clock = client, clock
        self._positions = {unit: position for unit, position in positions.items() if position}
        self.unserved = {unit: _NO_POSITION for unit in positions if unit not in self._positions}
        self.problems: dict[str, str] = {}
        self._sought_s = math.nan
        self._wait_s = _FIRST_WAIT_S
        self._next_try_s = self._barred_until_s = -math.inf

    def poll(self, known_issued_s: Mapping[str, float]) -> Iterator[tuple[str, Forecast]]:
        now_s = self._clock()
        due_s = self._due_s(now_s)
        behind = {
            unit: known_s
            for unit in self._positions
            if unit not in self.unserved and (known_s := known_issued_s.get(unit, -math.inf)) < due_s
        }
        self.problems = {unit: words for unit, words in self.problems.items() if unit in behind}
        if due_s != self._sought_s:
            self._sought_s, self._wait_s, self._next_try_s = due_s, _FIRST_WAIT_S, -math.inf
        if not behind or now_s < max(self._next_try_s, self._barred_until_s):
            return
        try:
            yield from self._round(now_s, behind)
        finally:
            # The pause counts from the end of the round, which a stalled link makes minutes long.
            self._next_try_s = self._clock() + self._wait_s
            self._wait_s = min(2 * self._wait_s, _LONGEST_WAIT_S)

    def _round(self, now_s: float, behind: dict[str, float]) -> Iterator[tuple[str, Forecast]]:
        for done, (unit, known_s) in enumerate(behind.items()):
            self.problems.pop(unit, None)
            try:
                yield unit, self._client.fetch(self._positions[unit], now_s, known_s).forecast
            except OutsideError as error:
                self.unserved[unit] = str(error)
            except LinkError as error:
                self.problems |= dict.fromkeys(list(behind)[done:], str(error))
                self._barred_until_s = now_s + min(error.retry_after_s, _LONGEST_RETRY_AFTER_S)
                return
            except ForecastError as error:
                if not isinstance(error, NotReadyError) or known_s < self._due_s(now_s - _USUAL_LATENESS_S):
                    self.problems[unit] = str(error)

    def _due_s(self, now_s: float) -> float:
        return next(self._client.product.runs_due(now_s)).time_s
