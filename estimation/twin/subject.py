"""The unit that a twin is the twin of."""

from dataclasses import dataclass, replace
from functools import cached_property

from estimation.mooring.layout import Mooring
from estimation.series import FloatArray
from estimation.simulation.floater import Floater
from estimation.simulation.linear import LinearFloater, linearise
from estimation.simulation.weather import WaveTrain
from estimation.twin.outlook import Correction


@dataclass(frozen=True)
class Subject:
    floater: Floater
    mooring: Mooring
    correction: Correction = Correction()  # noqa: RUF009 - it is frozen

    @cached_property
    def mooring_stiffness(self) -> FloatArray:
        """At rest, as (6, 6), before any correction."""
        from estimation.simulation.lines.catenary import CatenaryLines

        return CatenaryLines(self.mooring).stiffness()

    def linear(self, sea: WaveTrain) -> LinearFloater:
        """With the drag that it has in this sea, and corrected."""
        ratios = self.correction
        stiffness = self.floater.stiffness.copy()
        stiffness[3:5, 3:5] *= ratios.tilt_stiffness
        floater = replace(self.floater, mass=ratios.mass * self.floater.mass, stiffness=stiffness)
        linear = linearise(floater, ratios.mooring_stiffness * self.mooring_stiffness, sea)
        return replace(linear, damping=ratios.damping * linear.damping)
