"""What happens in the demo, in seconds from its start."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Storm:
    """Weather that the forecast did not see coming. The wind is at 10 m."""

    start_s: float
    rising_s: float
    hs_m: float
    wind_mps: float
    current_mps: float


@dataclass(frozen=True)
class Scenario:
    summary: str
    storm: Storm | None = None
    motion_lost_s: tuple[float, float] = (0.0, 0.0)
    """Between these times, the first unit's motion sensor is silent."""
    turbine_line_breaks_s: float | None = None
    is_farm: bool = False


SCENARIOS = {
    "normal": Scenario("a workable sea"),
    "rising-sea": Scenario(
        "within two minutes the sea rises to NO-GO and a tension alarm", Storm(5.0, 75.0, 11.0, 35.0, 1.0)
    ),
    "lost-sensor": Scenario("the rig's motion sensor is silent from 8 s to 45 s", motion_lost_s=(8.0, 45.0)),
    "line-failure": Scenario("the turbine's upwind line breaks at 30 s", turbine_line_breaks_s=30.0),
    "farm": Scenario("fifty turbines, a few of them in trouble", is_farm=True),
}
