"""The parts that only a moored unit has, and the order in which they work."""

from collections.abc import Mapping

from estimation.mooring.layout import Mooring
from estimation.motion.merged import MergedMotion
from estimation.parts.context import Context
from estimation.parts.mooring_part import LoadForecastPart, MooringPart
from estimation.parts.twin_part import TwinPart
from estimation.past import Past
from estimation.records import MOORING_STREAM, TWIN_STREAM
from estimation.series import Series


class Moored:
    """The others need only the lines in force from `lines`, and go on with the last while that is down."""

    def __init__(self, context: Context, laid: Mooring) -> None:
        unit, self._context = context.unit, context
        self.lines = MooringPart(context, laid)
        self.ahead = LoadForecastPart(context, self.lines)
        self.twin = TwinPart(context, self.lines, unit.twin.method) if unit.twin and unit.floater else None
        parts: dict[str, MooringPart | TwinPart | None] = {MOORING_STREAM: self.lines, TWIN_STREAM: self.twin}
        self._late = {name: part for name, part in parts.items() if part}

    def build(self, past: Past) -> None:
        for part in self._late.values():
            part.build(past)
        self.ahead.build()

    def enable_dynamics(self) -> None:
        self._context.dynamic = True
        for part in self._late.values():
            part.enable()

    def update(self, merged: MergedMotion) -> dict[str, Series]:
        return {name: rows for name, part in self._late.items() if len(rows := part.update(merged))}

    def finish(self) -> dict[str, Series]:
        return {name: rows for name, part in self._late.items() if len(rows := part.finish())}

    def gather(self, streams: Mapping[str, Series], final: bool) -> None:
        for part in self._late.values():
            part.gather(final)
        self.ahead.gather(streams.get(MOORING_STREAM))
