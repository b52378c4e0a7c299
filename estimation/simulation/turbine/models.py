"""The turbine models by name. A new one is a file, an entry here and a line in `names`."""

from collections.abc import Callable

from estimation.simulation.part import Component
from estimation.simulation.turbine.corrected import CorrectedModel
from estimation.simulation.turbine.design import Turbine
from estimation.simulation.turbine.disc import DiscModel
from estimation.simulation.turbine.loads import LoadsModel
from estimation.simulation.turbine.rotor import RotorModel

TURBINE_MODELS: dict[str, Callable[[Turbine], Component]] = {
    "disc": DiscModel,
    "loads": LoadsModel,
    "corrected": CorrectedModel,
    "rotor": RotorModel,
}
