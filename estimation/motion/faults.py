"""What can be wrong with the sensors, each with its alarm."""

from estimation.alarms.fault import Fault
from estimation.records import Priority

HEAVE_SILENT = Fault("feed_stale", Priority.HIGH, "No heave from the motion sensor.")
HEAVE_FLAGGED = Fault("heave_invalid", Priority.HIGH, "The motion sensor marks its heave as not valid.")
HEAVE_IMPLAUSIBLE = Fault("heave_implausible", Priority.HIGH, "The motion sensor gives impossible heave.")
HEAVE_FROZEN = Fault("heave_frozen", Priority.HIGH, "The motion sensor is stuck on one value.")
HEAVE_STILL = Fault(
    "heave_still",
    Priority.MEDIUM,
    "The motion has not changed for two minutes: a flat calm, or a stuck sensor.",
)
TILT_MISSING = Fault(
    "attitude_stale", Priority.HIGH, "No roll and pitch, so heave cannot be moved to the well centre."
)
POSITION_LOST = Fault("position_stale", Priority.MEDIUM, "No usable position: mooring loads are unknown.")
HEADING_LOST = Fault("heading_stale", Priority.LOW, "No heading.")
WIND_LOST = Fault("wind_stale", Priority.LOW, "No wind reading.")
MOTION_SENSOR_LOST = Fault("motion_sensor_lost", Priority.MEDIUM)
MOTION_SENSORS_DIFFER = Fault("motion_sensors_differ", Priority.MEDIUM)
RECEIVER_LOST = Fault("receiver_lost", Priority.LOW)
RECEIVERS_DIFFER = Fault("receivers_differ", Priority.MEDIUM)
GYRO_LOST = Fault("gyro_lost", Priority.LOW)
GYROS_DIFFER = Fault("gyros_differ", Priority.LOW)
