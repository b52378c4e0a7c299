"""How finely a unit is simulated."""

from dataclasses import dataclass

from estimation.simulation.turbine.names import DEFAULT


class SimulationError(Exception):
    """The run cannot go on. The message finishes the sentence "The simulation stopped: ..."."""


@dataclass(frozen=True)
class Options:
    turbine_model: str = DEFAULT
    dynamic_lines: bool = True
    longest_step_s: float = 0.1
