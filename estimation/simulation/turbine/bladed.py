"""What the three models with blades share."""

from estimation.series import FloatArray
from estimation.simulation.forcing import Forcing
from estimation.simulation.turbine.design import Turbine
from estimation.simulation.turbine.nacelle import load_on_hull, nacelle_of
from estimation.simulation.turbine.steady import operating_points, running
from estimation.simulation.turbine.turning import Air, Turning, air_of


class BladedModel:
    """The rotor starts at the operating point of the first wind that it meets."""

    def __init__(self, turbine: Turbine) -> None:
        self._turbine = turbine
        self._nacelle = nacelle_of(turbine)
        self._points = operating_points(turbine)
        self._turning: Turning | None = None

    def steady_load(self, pose: FloatArray, forcing: Forcing) -> FloatArray:
        return load_on_hull(self._nacelle, pose, forcing, self._points.at_start_of(forcing))

    def _rotor_and_air(self, forcing: Forcing) -> tuple[Turning, Air]:
        if self._turning is None:
            self._turning = self._points.start(forcing)
        return self._turning, air_of(forcing.wind, running(self._turbine, forcing))
