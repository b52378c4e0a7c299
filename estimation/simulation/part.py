"""What acts on a simulated hull. Lines, rotors and gyroscopes all take this one form."""

from typing import NamedTuple, Protocol

from estimation.series import FloatArray
from estimation.simulation.forcing import Forcing


class Moment(NamedTuple):
    """One time step. The arrays have an entry for each of the hull's modes.

    `pose` is in the site's axes. `velocity` and `load` are in level axes that turn with the hull's yaw,
    and moments are about the reference point. `step` counts from the start of the block.
    """

    step: int
    step_s: float
    pose: FloatArray
    velocity: FloatArray
    load: FloatArray


class Part(Protocol):
    """A NamedTuple of floats and arrays, made for one block of steps.

    `act` is compiled into the simulator's loop: it may call `compiler.part` functions and kernels, and
    must not allocate. State that outlives a block lives in an array that each block's part shares.
    """

    def act(self, now: Moment) -> None:
        """Adds to `now.load`, notes its signals at `now.step`, and advances its state by one step."""

    def columns(self) -> dict[str, FloatArray]:
        """The signals noted, by channel."""


class Component(Protocol):
    def part(self, forcing: Forcing) -> Part: ...

    def steady_load(self, pose: FloatArray, forcing: Forcing) -> FloatArray:
        """Its mean load on a hull held at this pose, as six numbers like `Moment.load`. It must be quick."""
