"""Fetching the newest sound run for a position, with as few bytes as can be."""

import math
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import Any, TypeVar, cast

from desktop.forecast.cells import Cell, nearest_wet_cell, read_grid
from desktop.forecast.errors import ForecastError, MissingError, NotReadyError, OutsideError, RunError
from desktop.forecast.grids import Grid
from desktop.forecast.products import Domain, Product, Run, chosen_product
from desktop.forecast.replies import Arrays, Layout
from desktop.forecast.server import Server
from estimation.unit import Position
from estimation.waves.forecast import Forecast
from storage.forecast_files.nearest import place_words
from storage.forecast_settings import ForecastSettings

_RUNS_TRIED = 4
_Answer = TypeVar("_Answer")


@dataclass(frozen=True)
class Fetched:
    forecast: Forecast
    cell: Cell


def fetch_forecast(settings: ForecastSettings, position: Position, now_s: float) -> Forecast:
    """Raises ForecastError, or InputError for wrong settings."""
    return ForecastClient(chosen_product(settings), Server(settings)).fetch(position, now_s).forecast


class ForecastClient:
    """Remembers descriptions, grids and cells until a check fails.

    Calls with the same `now_s` are one round, in which no request is made twice: a farm's units share cells.
    """

    def __init__(self, product: Product, server: Server) -> None:
        self.product = product
        self._server = server
        self._layouts: dict[Domain, Layout] = {}
        self._grids: dict[Domain, Grid] = {}
        self._cells: dict[Position, tuple[Domain, Cell]] = {}
        self._round_s = math.nan
        self._answers: dict[Hashable, Any] = {}

    def fetch(self, position: Position, now_s: float, newer_than_s: float = -math.inf) -> Fetched:
        if now_s != self._round_s:
            self._round_s, self._answers = now_s, {}
        problems: list[RunError] = []
        for run in islice(self.product.runs_due(now_s), _RUNS_TRIED):
            if run.time_s <= newer_than_s:
                break
            try:
                return self._fetch_run(position, run)
            except RunError as problem:
                problems.append(problem)
                if not isinstance(problem, NotReadyError):
                    self._forget(position)
        raise self._most_telling(problems)

    def _most_telling(self, problems: list[RunError]) -> ForecastError:
        if found := [problem for problem in problems if not isinstance(problem, MissingError)]:
            return min(found, key=lambda problem: isinstance(problem, NotReadyError))
        if len(problems) == _RUNS_TRIED:
            return NotReadyError(
                f"The forecast server has none of the last {_RUNS_TRIED} {self.product.title} runs. "
                "Check the computer's clock; if the files have moved, set forecast.path."
            )
        return NotReadyError(f"The forecast server has no newer {self.product.title} run yet.")

    def _forget(self, position: Position) -> None:
        self._layouts.clear()
        self._grids.clear()
        self._cells.pop(position, None)

    def _fetch_run(self, position: Position, run: Run) -> Fetched:
        if position not in self._cells:
            self._cells[position] = self._locate(position, run)
        domain, cell = self._cells[position]
        layout = self._layout(domain, run)
        arrays = self._arrays(domain, run, layout.point_request(run, cell.row, cell.column))
        return Fetched(layout.forecast(arrays, run), cell)

    def _locate(self, position: Position, run: Run) -> tuple[Domain, Cell]:
        problem: ForecastError | None = None
        for domain in self.product.domains:
            try:
                grid = self._grid(domain, run, position)
                if grid and (index := grid.index(position)):
                    ask = partial(self._arrays, domain, run)
                    return domain, nearest_wet_cell(grid, index, position, self._layout(domain, run), ask)
            except RunError as error:
                # Domains overlap, and the next may have the position.
                problem = problem or error
        raise problem or OutsideError(
            f"{place_words(position)} is outside the area of MET Norway's {self.product.title} forecast. "
            "Choose another product, or set forecast.folder in the site file to watch a folder "
            "for forecast files."
        )

    def _grid(self, domain: Domain, run: Run, position: Position) -> Grid | None:
        if isinstance(domain.grid, Grid):
            return domain.grid
        if not domain.grid.holds(position):
            return None
        if domain not in self._grids:
            ask = partial(self._arrays, domain, run)
            self._grids[domain] = read_grid(domain.grid, self._layout(domain, run), ask)
        return self._grids[domain]

    def _layout(self, domain: Domain, run: Run) -> Layout:
        if domain not in self._layouts:
            file = self.product.file(domain, run)
            attributes = self._once(file, (), partial(self._server.attributes, file))
            self._layouts[domain] = Layout(self.product, attributes)
        return self._layouts[domain]

    def _arrays(self, domain: Domain, run: Run, constraints: list[str]) -> Arrays:
        file = self.product.file(domain, run)
        return self._once(file, tuple(constraints), partial(self._server.arrays, file, constraints))

    def _once(self, file: str, question: tuple[str, ...], request: Callable[[], _Answer]) -> _Answer:
        """A refusal is an answer too, and a missing file answers every question about it."""
        answer = self._answers.get(file, self._answers.get((file, question)))
        if answer is None:
            try:
                answer = self._answers[file, question] = request()
            except RunError as error:
                answer = self._answers[file if isinstance(error, MissingError) else (file, question)] = error
        if isinstance(answer, RunError):
            raise answer
        return cast(_Answer, answer)
