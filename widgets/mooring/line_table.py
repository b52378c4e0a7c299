"""Every line's tension, load cell, fatigue and consequence of failure, side by side."""

from estimation.mooring.cells.state import Health, LineCell
from estimation.mooring.state import Level, LineLoad, MooringState
from widgets import wording
from widgets.painting import LEVEL_PRIORITY, PRIORITY_WORD, level_colour
from widgets.table import TextTable
from widgets.theme import PALETTE

_TITLES = (
    "Line",
    "Tension",
    "Of breaking",
    "Peak, 10 min",
    "Load cell",
    "Fatigue",
    "If it broke now",
)
_STATE, _CELL = 2, 4
_MOST_ROWS = 8


class LineTable(TextTable):
    def __init__(self) -> None:
        super().__init__(_TITLES, stretch=len(_TITLES) - 1)

    def draw(self, state: MooringState, chosen: int) -> None:
        self.set_rows([_row(load, state) for load in state.lines], row_em=1.6)
        shown = min(len(state.lines), _MOST_ROWS)
        self.setFixedHeight(self.horizontalHeader().sizeHint().height() + shown * self.rowHeight(0) + 2)
        self.setColumnHidden(_CELL, all(load.cell is None for load in state.lines))
        for row, load in enumerate(state.lines):
            colour = level_colour(Level.ALARM if load.broken else load.level, "")
            self.mark(row, 0, PALETTE.accent if row == chosen else "")
            self.mark(row, _STATE, colour)
            self.mark(row, _CELL, PALETTE.caution if load.cell and load.cell.health is not Health.OK else "")


def _row(load: LineLoad, state: MooringState) -> tuple[str, ...]:
    if load.broken is not None:
        tension, share = wording.UNKNOWN, wording.break_word(load.broken)
    elif load.tension_N is None or load.sd_N is None:
        tension, share = "NO DATA", ""
    else:
        force = wording.units().force
        # A doubt that rounds to nothing would claim a certainty.
        tension = f"{force.number(load.tension_N)} ± {force.text(max(2 * load.sd_N, force.size_si))}"
        share = f"{100 * load.tension_N / load.line.breaking_load_N:.0f} %"
    if load.broken is None and load.level is not Level.NORMAL:
        share = f"{share} {PRIORITY_WORD[LEVEL_PRIORITY[load.level]]}".strip()
    peak = wording.force(None if load.broken else load.peak_N)
    return (
        load.line.name,
        tension,
        share,
        peak,
        _cell(load.cell),
        wording.life_share(load.fatigue.used_share),
        _if_lost(load, state),
    )


def _cell(cell: LineCell | None) -> str:
    if cell is None:
        return ""
    return wording.force(cell.measured_N) if cell.health is Health.OK else cell.health.upper()


def _if_lost(load: LineLoad, state: MooringState) -> str:
    loss = load.if_lost
    if loss is None:
        return wording.UNKNOWN
    if loss.worst_line is None:
        return "Adrift"
    worst = state.lines[loss.worst_line].line
    peak, settled = 100 * loss.worst_share, 100 * loss.settled_N[loss.worst_line] / worst.breaking_load_N
    return f"{wording.length(loss.offset_m)} off, {worst.name} at {peak:.0f} %, then {settled:.0f} %"
