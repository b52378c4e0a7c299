"""An RAO as a table, with a row for each period and heading."""

import math
from pathlib import Path

import numpy as np

from estimation.rao.rao import Rao
from storage.errors import InputError
from storage.rao_files.grid import BadPoint, Grid, Point
from storage.tables import Table, TableWriter

COLUMNS = Point._fields
"""The first two are required."""

_SPELLINGS = {name.replace("m_per_m", "m_m"): name for name in COLUMNS} | {name: name for name in COLUMNS}
"""`Amplitude (m/m)` is normalised to `amplitude_m_m`."""
_EXAMPLE = ",".join(COLUMNS[:2])


def read(path: Path) -> Rao:
    table = Table(path, _SPELLINGS.__contains__, _EXAMPLE)
    columns = {_SPELLINGS[name]: index for name, index in table.columns.items()}
    if missing := [name for name in COLUMNS[:2] if name not in columns]:
        raise InputError(
            f"{table.header_place}: there is no column {missing[0]}. "
            f"Name the columns {_EXAMPLE}, and optionally {', '.join(COLUMNS[2:])}."
        )
    indices = list(columns.values())
    grid = Grid(path)
    for row in table.rows():
        values = dict(zip(columns, table.numbers(row, indices), strict=True))
        try:
            grid.add(Point(*[values.get(name, math.nan) for name in COLUMNS]))
        except BadPoint as problem:
            raise table.error(row, columns[problem.field], str(problem)) from None
    if table.cut_short:
        raise InputError(f"{path} stops in the middle of its last row. Copy it again.")
    return grid.rao()


def write_rao(path: Path, rao: Rao) -> None:
    """Heading by heading, in rising period. A column that the RAO lacks is left out."""
    values = (
        1 / rao.frequency_hz,
        rao.amplitude_m_per_m,
        None if rao.heading_rad is None else np.degrees(rao.heading_rad)[:, np.newaxis],
        None if rao.phase_rad is None else np.degrees(rao.phase_rad),
        rao.uncertainty_m_per_m,
    )
    columns = {
        name: np.broadcast_to(column, rao.amplitude_m_per_m.shape)[:, ::-1].ravel().tolist()
        for name, column in zip(COLUMNS, values, strict=True)
        if column is not None
    }
    with TableWriter(path, list(columns)) as writer:
        writer.write_rows(
            [f"{value:z.7g}" if math.isfinite(value) else "" for value in row]
            for row in zip(*columns.values(), strict=True)
        )
