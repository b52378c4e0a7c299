"""Names of the measured quantities.

Axes are x forward, y to port and z up, and angles are right-handed: positive roll lifts the port
side, positive pitch dips the bow, positive yaw turns the bow to port. Headings and wind directions
run clockwise, and wind is named by where it comes from.
"""

SURGE = "surge_m"
SWAY = "sway_m"
HEAVE = "heave_m"
ROLL = "roll_rad"
PITCH = "pitch_rad"
YAW = "yaw_rad"
POSE = (SURGE, SWAY, HEAVE, ROLL, PITCH, YAW)

WELL_HEAVE = "well_heave_m"
HEAVE_FROM_MEAN = "heave_from_mean_m"
"""The well centre's heave above its mean level: what is judged against the limit."""
HEAVE_LIMIT = "heave_limit_m"
JOB_DURATION = "job_duration_s"
SURGE_ACCELERATION = "surge_acc_mps2"
HEAVE_ACCELERATION = "heave_acc_mps2"
SURGE_RATE = "surge_rate_mps"
HEAVE_RATE = "heave_rate_mps"
PITCH_RATE = "pitch_rate_radps"
RATES = (SURGE_RATE, HEAVE_RATE, PITCH_RATE)

LATITUDE = "latitude_rad"
LONGITUDE = "longitude_rad"
HEADING = "heading_rad"

WAVE_ELEVATION = "wave_elevation_m"
WIND_SPEED = "wind_mps"
WIND_FROM = "wind_from_rad"
WIND_FROM_BOW = "wind_from_bow_rad"

ROTOR_SPEED = "rotor_radps"
BLADE_PITCH = "blade_pitch_rad"
THRUST = "thrust_N"
POWER = "power_W"

PRECESSION = "precession_rad"
PRECESSION_RATE = "precession_radps"
FLYWHEEL_SPEED = "flywheel_radps"
GYROSCOPE_MOMENT = "gyroscope_my_Nm"
TAKE_OFF_POWER = "take_off_power_W"

LINE_MODEL = "line_model"
"""How tensions were estimated. The numbers are stored in histories and must never change."""
CATENARY_MODEL, DYNAMIC_MODEL = 1, 2
MOORING_TOTALS = ("mooring_fx_N", "mooring_fz_N", "mooring_my_Nm")
EXCITATION = ("excitation_fx_N", "excitation_fz_N", "excitation_my_Nm")


def float_angle(float_number: int) -> str:
    """A hinged float's arm against the hull, positive as the float rises. Floats count from 1."""
    return f"float_{float_number}_rad"


def load_cell(line_number: int) -> str:
    """A line's measured tension. Lines count from 1."""
    return f"load_cell_{line_number}_N"


def tension(line_number: int) -> str:
    """A line's estimated tension at the fairlead. Lines count from 1."""
    return f"tension_{line_number}_N"


def tension_sd(line_number: int) -> str:
    """The standard deviation of that estimate."""
    return deviation(tension(line_number))


def deviation(name: str) -> str:
    """The standard deviation of an estimated channel."""
    stem, _, unit = name.rpartition("_")
    return f"{stem}_sd_{unit}"
