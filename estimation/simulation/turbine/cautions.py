"""Warnings for the conditions in which Kvittem et al. found that the simple models fail."""

import math

from estimation.simulation.turbine.design import Turbine
from estimation.simulation.turbine.names import RATED_BAND

_HIGH_WIND = 0.8
"""As a share of cut-out. The paper's yaw was steady at 17 m/s and fishtailed at 23."""
_OFF_CENTRE = 0.05
"""As a share of the rotor's radius."""


def cautions(turbine: Turbine, model_name: str, mean_wind_mps: float, wind_towards_rad: float) -> list[str]:
    """The wind is that at the hub, and its direction runs from the hull's x axis towards its y axis."""
    if model_name == "rotor":
        return []
    found = []
    x_m, y_m = turbine.tower_m
    upwind_m = -x_m * math.cos(wind_towards_rad) - y_m * math.sin(wind_towards_rad)
    if mean_wind_mps >= _HIGH_WIND * turbine.cut_out_mps and upwind_m > _OFF_CENTRE * turbine.radius_m:
        found.append(
            "In high wind with the tower on the upwind side, the hull may swing far in yaw. "
            f"The {model_name} model misses this, so tensions may be higher. Check with the rotor model."
        )
    if not turbine.runs_in(mean_wind_mps):
        return found
    if model_name == "disc":
        found.append(
            "The disc model has no controller and no side loads. Its means hold, but it tends to "
            "overstate surge and pitch, and gives almost no sway or roll."
        )
    elif abs(mean_wind_mps / turbine.rated_mps - 1) < RATED_BAND:
        found.append(
            f"Near rated wind ({turbine.rated_mps:g} m/s) the {model_name} model misses the controller's "
            "answer to the hull's motion, so surge and tensions are less sure. Check with the rotor model."
        )
    elif model_name == "loads":
        error = "overstate" if mean_wind_mps < turbine.rated_mps else "understate"
        found.append(f"The loads model ignores the hull's motion, so in this wind it tends to {error} surge.")
    return found
