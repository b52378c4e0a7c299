"""A hull's potential-flow coefficients."""

from dataclasses import dataclass

from estimation.series import ComplexArray, FloatArray

RIGID_MODES = 6


@dataclass(frozen=True, eq=False)
class Hydrodynamics:
    """In SI, about the reference point. The modes are `channels.POSE`, then those of any hinged parts.

    A wave Re(a·e^{iωt}) at the reference point exerts Re(X·a·e^{iωt}) and a mean drift load of D·|a|².
    Headings are where waves travel towards, from +x towards +y. They rise within [0, 2π) and go round the
    whole circle. Frequencies rise, and are positive and finite.
    """

    omega_radps: FloatArray
    added_mass: FloatArray
    """(frequencies, modes, modes)."""
    damping: FloatArray
    """(frequencies, modes, modes)."""
    headings_rad: FloatArray
    excitation: ComplexArray
    """X, as (headings, frequencies, modes)."""
    drift: FloatArray | None
    """D, as (headings, frequencies, 3): surge, sway and yaw. None if the file has none."""
    buoyancy_stiffness: FloatArray
    """(modes, modes), without the weight's part."""

    @property
    def modes(self) -> int:
        return len(self.buoyancy_stiffness)
