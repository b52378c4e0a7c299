"""One mooring line from the side."""

import numpy as np
from PySide6.QtCore import Qt

from estimation.mooring.state import LineLoad
from widgets import wording
from widgets.plot import Plot
from widgets.theme import PALETTE


class LineProfile(Plot):
    def __init__(self) -> None:
        super().__init__("", "")
        self.measure_axis("left", "Height", wording.units().length)
        self.measure_axis("bottom", "", wording.units().length)
        self.add_rule(PALETTE.muted, style=Qt.PenStyle.SolidLine)
        self._seabed = self.add_rule(PALETTE.muted, style=Qt.PenStyle.SolidLine)
        self._surface_text = self.add_text((1, 0), text="Sea surface")
        self._seabed_text = self.add_text((0, 0), text="Seabed")
        self.shape = self.add_curve(PALETTE.accent, 2.5)

    def draw(self, load: LineLoad) -> None:
        anchor_m, fairlead_m = np.array(load.line.anchor_m), np.array(load.line.fairlead_m)
        span_m, seabed_m = 1.05 * float(np.hypot(*(anchor_m - fairlead_m)[:2])) + 1, float(anchor_m[2])
        shape_m = np.empty((0, 3)) if load.shape_m is None else load.shape_m
        self.shape.setData(np.hypot(*(shape_m - shape_m[:1])[:, :2].T), shape_m[:, 2])
        self._seabed.setPos(seabed_m)
        self._seabed_text.setPos(0, seabed_m)
        self._surface_text.setPos(span_m, 0)
        self.set_ranges((0, span_m), (1.17 * seabed_m, -0.05 * seabed_m))
