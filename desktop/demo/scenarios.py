"""What happens in the demo, in seconds from its start."""

from dataclasses import dataclass

import numpy as np

from estimation.series import FloatArray


@dataclass(frozen=True)
class Scenario:
    """The sea follows the points (`time_s`, `hs_m`), and stays as it is before and after them."""

    summary: str
    time_s: tuple[float, ...] = (0.0,)
    hs_m: tuple[float, ...] = (3.2,)
    rig_motion_lost_s: tuple[float, float] = (0.0, 0.0)
    turbine_line_breaks_s: float | None = None

    def sea_m(self, time_s: FloatArray) -> FloatArray:
        return np.interp(time_s, self.time_s, self.hs_m)


SCENARIOS = {
    "normal": Scenario("a workable sea"),
    "rising-sea": Scenario(
        "within two minutes the sea rises to NO-GO and a tension alarm", time_s=(5.0, 100.0), hs_m=(3.2, 9.0)
    ),
    "lost-sensor": Scenario(
        "the rig's motion sensor is silent from 8 s to 45 s", rig_motion_lost_s=(8.0, 45.0)
    ),
    "line-failure": Scenario("the turbine's upwind line breaks at 30 s", turbine_line_breaks_s=30.0),
}
