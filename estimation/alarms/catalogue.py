"""Every alarm tag: its kind, what to do about it, and what it follows from.

`#` stands for a line's number. In a cause it is the same line. `*` stands for anything.
"""

import math
import re
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cache


class Kind(StrEnum):
    SEA = "sea"
    """The sea, and what it does to the unit and its moorings."""
    SYSTEM = "system"
    """A fault of a sensor, a feed or the console."""


@dataclass(frozen=True)
class Entry:
    """`above` is the next higher level of the same watch, which stands for this one while it is true.

    `follows` has the causes that suppress it, each with how close in seconds the two must begin.
    `wait_s` gives a cause time to show first. No limit has one, since it would hide a peak.
    `proof_s` is how long a new watch needs to find the condition again after a restart; with
    `needs_motion`, that time runs only while heave and position are coming.
    One that `leads` is listed before the others of its priority, since it may well explain them.
    """

    title: str
    kind: Kind
    advice: str
    above: str = ""
    follows: dict[str, float] = field(default_factory=dict)
    wait_s: float = 0.0
    proof_s: float = 10.0
    needs_motion: bool = False
    leads: bool = False


_SEA, _SYSTEM, _ALWAYS = Kind.SEA, Kind.SYSTEM, math.inf
_OWN_BREAK = {"line_failure_#": _ALWAYS}
_DRIFTING_OFF = {"line_failure_*": 900.0}
_BY_EYE = "Judge the heave by other means until it is back."
_RETRIED = "It is started again by itself. If this lasts, send the log file with a report."
_SEE_FORECAST = "See the load forecast on the Mooring page"

# fmt: off
CATALOGUE = {
    "feed_stale": Entry("Heave feed", _SYSTEM, f"Check the sensor, its cable and the Feeds page. {_BY_EYE}"),
    "heave_invalid": Entry("Heave not valid", _SYSTEM, f"Let the sensor settle, or check it. {_BY_EYE}"),
    "heave_implausible": Entry(
        "Heave impossible", _SYSTEM, f"Check the sensor, and the line for noise. {_BY_EYE}"),
    "heave_frozen": Entry("Heave stuck", _SYSTEM, f"Restart or replace the sensor. {_BY_EYE}", proof_s=130.0),
    "heave_still": Entry(
        "No motion", _SYSTEM, "Look at the sea. If the unit is moving, restart the sensor.", proof_s=130.0),
    "attitude_stale": Entry("Roll and pitch feed", _SYSTEM, f"Check the motion sensor's output. {_BY_EYE}"),
    "motion_sensor_lost": Entry(
        "Motion sensor lost", _SYSTEM, "Advice goes on from the other sensor. Repair the one that failed."),
    "motion_sensors_differ": Entry(
        "Motion sensors differ", _SYSTEM,
        "Compare both with the sea, and check their signs and lever arms. Unplug the wrong one.",
        proof_s=30.0),
    "receiver_lost": Entry("GNSS lost", _SYSTEM, "The other receiver is in use. Repair the one that failed."),
    "receivers_differ": Entry(
        "Positions differ", _SYSTEM, "Check the antennas' places in the site file. Unplug the wrong one."),
    "gyro_lost": Entry("Gyro lost", _SYSTEM, "The other gyro is in use. Repair the one that failed."),
    "gyros_differ": Entry("Headings differ", _SYSTEM, "Check both gyros. Unplug the wrong one."),
    "position_stale": Entry(
        "Position feed", _SYSTEM, "Check the GNSS receiver. Watch the position by other means.",
        follows={"feed_stale": 10.0}, wait_s=0.8),
    "heading_stale": Entry(
        "Heading feed", _SYSTEM, "Check the gyro and its cable.",
        follows={"feed_stale": 10.0, "position_stale": 10.0}, wait_s=1.8),
    "wind_stale": Entry(
        "Wind feed", _SYSTEM, "Check the anemometer and its cable.",
        follows={"feed_stale": 70.0, "position_stale": 70.0}, proof_s=70.0),
    "load_cell_lost_#": Entry(
        "Line # load cell lost", _SYSTEM, "Look at the line. Go by the calculated tension meanwhile.",
        follows=_OWN_BREAK | {"feed_stale": 70.0}, proof_s=600.0, needs_motion=True),
    "load_cell_stuck_#": Entry(
        "Line # load cell stuck", _SYSTEM, "Go by the calculated tension until the cell is repaired.",
        follows=_OWN_BREAK, proof_s=1800.0, needs_motion=True),
    "load_cell_drift_#": Entry(
        "Line # load cell drift", _SYSTEM, "Go by the higher of the two tensions until the cause is found.",
        follows=_OWN_BREAK | _DRIFTING_OFF, proof_s=7200.0, needs_motion=True),
    "forecast_missing": Entry(
        "No forecast", _SYSTEM, "Check the network link. Plan from another forecast.", proof_s=300.0),
    "forecast_old": Entry(
        "Old forecast", _SYSTEM, "Check the network link. Compare the windows with a newer forecast."),
    "history_fault": Entry(
        "History not written", _SYSTEM, "Free some disk space, or check the history file. Advice goes on."),
    "history_damaged": Entry(
        "History damaged", _SYSTEM, "Keep the old file. Check the disk, and the limits in force."),
    "history_disk_low": Entry(
        "Disk filling", _SYSTEM, "Free some disk space, or set full_rate_days under [history].",
        follows={"history_fault": _ALWAYS}, proof_s=900.0),
    "report_fault": Entry(
        "Report not written", _SYSTEM, "Check the reports' folder and its disk. It is tried every minute.",
        follows={"history_fault": _ALWAYS}, proof_s=900.0),
    "engine_stalled": Entry(
        "Calculations stopped", _SYSTEM, "Close other programs on this computer. Trust no earlier advice."),
    "engine_fault": Entry(
        "Calculations failed", _SYSTEM, "Wait for the warm-up. Report it if it comes again.", proof_s=60.0),
    "advice_fault": Entry("Advice failed", _SYSTEM, f"{_BY_EYE} {_RETRIED}", proof_s=60.0),
    "mooring_fault": Entry(
        "Mooring watch failed", _SYSTEM, f"Watch the lines and the position by other means. {_RETRIED}",
        proof_s=60.0),
    "twin_fault": Entry("Twin failed", _SYSTEM, f"Advice goes on. {_RETRIED}", proof_s=60.0),
    "planning_fault": Entry("Windows failed", _SYSTEM, f"Plan from the forecast. {_RETRIED}", proof_s=60.0),
    "load_forecast_fault": Entry(
        "Load forecast failed", _SYSTEM, f"The present loads are still watched. {_RETRIED}", proof_s=60.0),
    "clock_step": Entry(
        "Clock changed", _SYSTEM,
        "Check the computer's clock. If it is right and Heavewatch's time is not, restart Heavewatch."),
    "line_failure_#": Entry(
        "Line # broken", _SEA,
        "Call the person in charge and follow the line-failure procedure. Watch the offset and other lines.",
        leads=True),
    "tension_high_#": Entry(
        "Line # tension alarm", _SEA,
        "Call the person in charge. Ease the line as the operating manual says, and keep people clear of it.",
        follows=_OWN_BREAK),
    "tension_warning_#": Entry(
        "Line # tension warning", _SEA, "Watch its trend on the Mooring page. Get ready to ease the line.",
        above="tension_high_#", follows=_OWN_BREAK),
    "line_slack_#": Entry(
        "Line # slack", _SEA, "Keep people clear of the line. Consider hauling in.",
        follows=_OWN_BREAK | _DRIFTING_OFF),
    "offset_high": Entry(
        "Offset alarm", _SEA, "Call the person in charge. Secure the riser or cable as the manual says."),
    "offset_warning": Entry(
        "Offset warning", _SEA, "Check the lines on the Mooring page. Get ready to stop work.",
        above="offset_high", follows=_DRIFTING_OFF),
    "fatigue_high_#": Entry(
        "Line # fatigue high", _SEA, "Tell the mooring engineer. Plan to replace the line.",
        proof_s=60.0, needs_motion=True),
    "fatigue_warning_#": Entry(
        "Line # fatigue warning", _SEA, "Tell the mooring engineer. Plan an inspection.",
        above="fatigue_high_#", proof_s=60.0, needs_motion=True),
    "tension_forecast_high": Entry(
        "Tension alarm forecast", _SEA, f"{_SEE_FORECAST}, and prepare the unit before then.",
        proof_s=3600.0),
    "tension_forecast_warning": Entry(
        "Tension warning forecast", _SEA, f"{_SEE_FORECAST}, and plan the work around it.",
        above="tension_forecast_high", proof_s=3600.0),
    "offset_forecast_high": Entry(
        "Offset alarm forecast", _SEA, f"{_SEE_FORECAST}, and prepare the unit before then.",
        follows={"offset_high": _ALWAYS}, proof_s=3600.0),
    "offset_forecast_warning": Entry(
        "Offset warning forecast", _SEA, f"{_SEE_FORECAST}, and plan the work around it.",
        above="offset_forecast_high", follows={"offset_high": _ALWAYS} | _DRIFTING_OFF, proof_s=3600.0),
    "drift_*": Entry(
        "Drift in *", _SEA, "See the trend on the Model page. If the change is meant, set a new baseline.",
        follows={"line_failure_*": 7200.0}, proof_s=7200.0, needs_motion=True),
}
# fmt: on

_UNLISTED_ADVICE = "Find the cause, and tell the person in charge."


def pattern(tag: str) -> str:
    """The tag's key in the catalogue."""
    return "drift_*" if tag.startswith("drift_") else re.sub(r"_\d+$", "_#", tag)


@cache
def entry(tag: str) -> Entry:
    """With the line's number filled in. A tag that is not listed is never delayed or suppressed."""
    listed, number = CATALOGUE.get(pattern(tag)), tag.rpartition("_")[2]
    if listed is None:
        title = tag.replace("_", " ").capitalize()
        return Entry(title, _SEA, _UNLISTED_ADVICE, proof_s=3600.0, needs_motion=True)
    return replace(
        listed,
        title=listed.title.replace("#", number).replace("*", tag.partition("_")[2].replace("_", " ")),
        above=listed.above.replace("#", number),
        follows={cause.replace("#", number): within_s for cause, within_s in listed.follows.items()},
    )
