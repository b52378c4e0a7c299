"""Finding the sea cell that serves a position."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from desktop.forecast.dap import constraint
from desktop.forecast.errors import RunError
from desktop.forecast.grids import Axis, Grid, Outline
from desktop.forecast.replies import Arrays, Layout
from estimation.series import FloatArray
from estimation.unit import Position
from storage.forecast_files.nearest import EARTH_RADIUS_M, distance_m, place_words, position_at

Ask = Callable[[list[str]], Arrays]

_CELLS_EACH_WAY = 2
_REACH_IN_CELLS = 2.5


@dataclass(frozen=True)
class Cell:
    row: int
    column: int
    position: Position
    distance_m: float


def read_grid(outline: Outline, layout: Layout, ask: Ask) -> Grid:
    names = [layout.product.variables[key] for key in ("rlat", "rlon")]
    arrays = ask(names)
    return Grid(outline.pole, _axis(arrays.get(names[0])), _axis(arrays.get(names[1])))


def _axis(degrees: FloatArray | None) -> Axis:
    if degrees is not None and degrees.ndim == 1 and len(degrees) > 1 and (np.abs(degrees) <= 360).all():
        step_deg = float(degrees[-1] - degrees[0]) / (len(degrees) - 1)
        if step_deg and np.allclose(np.diff(degrees), step_deg, rtol=0.05, atol=0):
            first_deg = math.remainder(degrees[0], 360)
            return Axis(first_deg, step_deg, len(degrees))
    raise RunError("The forecast server's grid has no regular axes.")


def nearest_wet_cell(
    grid: Grid, index: tuple[int, int], position: Position, layout: Layout, ask: Ask
) -> Cell:
    """Looks round `index`. The server's own coordinates check ours, in case its grid has changed."""
    rows, columns = (
        grid.rows.around(index[0], _CELLS_EACH_WAY),
        grid.columns.around(index[1], _CELLS_EACH_WAY),
    )
    variables, shape = layout.product.variables, (len(rows), len(columns))
    arrays = ask(
        [
            constraint(variables["latitude"], rows, columns),
            constraint(variables["longitude"], rows, columns),
            constraint(variables["hs_m"], range(1), rows, columns),
        ]
    )
    latitude, longitude = (layout.values(arrays, key, shape) for key in ("latitude", "longitude"))
    distances_m = distance_m(position, latitude, longitude)
    cell_m = EARTH_RADIUS_M * math.radians(abs(grid.rows.step_deg))
    if distances_m.min() > cell_m:
        raise RunError(f"The server's {layout.product.title} grid has changed. Choose another product.")
    distances_m = np.where(layout.heights_m(arrays, shape) > 0, distances_m, np.inf)
    row, column = divmod(int(distances_m.argmin()), len(columns))
    if distances_m[row, column] > _REACH_IN_CELLS * cell_m:
        raise RunError(
            f"{layout.product.title} has only land or ice within {_REACH_IN_CELLS * cell_m / 1e3:.0f} km "
            f"of {place_words(position)}. Check the position."
        )
    place = position_at(latitude[row, column], longitude[row, column])
    return Cell(rows[row], columns[column], place, float(distances_m[row, column]))
