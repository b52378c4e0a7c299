"""Every field of the Setup page. A key of the site file that is not listed here is left as it is."""

from widgets.setup.fields import Entries, Field, Group, Kind, Sheet

_AXES = "From the reference point, which is at sea level. Aft, starboard and down are negative."


def _number(key: str, label: str, unit: str = "", hint: str = "") -> Field:
    return Field(tuple(key.split(".")), label, unit, hint=hint)


def _text(key: str, label: str, hint: str = "", span: int = 1) -> Field:
    return Field(tuple(key.split(".")), label, kind=Kind.TEXT, hint=hint, span=span)


def _choice(key: str, label: str, span: int = 1) -> Field:
    return Field(tuple(key.split(".")), label, kind=Kind.CHOICE, span=span)


def _point(key: str, up_hint: str = "") -> tuple[Field, ...]:
    return (
        Field((key, 0), "Forward", "m", needed=True),
        Field((key, 1), "To port", "m", needed=True),
        Field((key, 2), "Up", "m", hint=up_hint, needed=not up_hint),
    )


# fmt: off
SITE = Sheet("Site", of_unit=False, groups=(
    Group("Site", (_text("name", "Name of the site", span=3),)),
    Group("Display units", (
        _choice("display.length", "Length"),
        _choice("display.force", "Force"),
        _choice("display.pressure", "Pressure"),
        _choice("display.speed", "Speed"),
    ), "These fields follow at once, and the other pages when you save."),
    Group("Shift reports", (
        _text("reports.time_zone", "Time zone", "Such as Europe/Oslo."),
        Field(("reports", "shift_starts"), "Shifts start at", kind=Kind.WORDS, hint="In that time zone."),
        Field(("reports", "automatic"), "Write automatically", kind=Kind.SWITCH, on=True),
        _text("reports.folder", "Folder for the reports", "Empty: “reports”, beside the history.", span=3),
    )),
    Group("Wave forecast", (
        _choice("forecast.product", "Fetched from MET Norway"),
        _text("forecast.contact", "Your e-mail address", "MET Norway asks for it.", span=2),
        _text("forecast.folder", "Folder with forecast files", "Optional.", span=3),
    ), "A forecast is fetched for each unit that has a position."),
))

UNIT = Sheet("Unit", (
    Group("Unit", (_text("name", "Name"), _choice("preset", "Preset", span=2)),
          "A preset is an example, and not your unit. Its figures stand in italics until you type your own."),
    Group("Position at rest", (
        Field(("latitude_deg",), "Latitude", "latitude", Kind.DEGREES, "60.645 or 60 38.7 N"),
        Field(("longitude_deg",), "Longitude", "longitude", Kind.DEGREES, "3.726 or 3 43.56 E"),
        _number("heading_deg", "Bow's heading", "° true"),
    ), "Of the reference point, on WGS 84. The offset and the forecast need it."),
    Group("Well centre", _point("well_centre_m"), f"The point whose heave is judged. {_AXES}"),
    Group("Mooring", (
        Field(("mooring", "enabled"), "Watch the mooring", kind=Kind.SWITCH, on=True),
        _number("mooring.water_depth_m", "Water depth", "m"),
        _text("mooring.moordyn", "MoorDyn file", "Optional, in place of Lines."),
    )),
))

SENSORS = Sheet("Sensors", each=Entries(("feeds",), "feed", {"url": "udp://0.0.0.0:"}), groups=(
    Group("Connection", (
        Field(("url",), "Port", kind=Kind.PORT, span=3),
        _text("name", "Name"),
        _choice("format", "Format", span=2),
        *(Field(("invert",), f"{name.capitalize()} sign", kind=Kind.INVERTED, on=name)
          for name in ("heave", "roll", "pitch")),
    )),
    Group("Lever arm of the motion sensor", _point("motion_sensor_m"), _AXES),
    Group("Lever arm of the GNSS antenna", _point("antenna_m")),
))

LIMITS = Sheet("Limits", (
    Group("Heave", (
        _number("heave.limit_m", "Heave limit", "m", "Up or down from the mean."),
        _number("heave.job_duration_s", "Job duration", "min"),
    ), "A limit that was set on the Overview holds until the one here is changed."),
    Group("Risk of passing the limit during the job", (
        _number("heave.marginal_risk", "MARGINAL from", "share"),
        _number("heave.no_go_risk", "NO-GO from", "share"),
    )),
    Group("Line tension", (
        _number("mooring.warning_share", "Warning", "share"),
        _number("mooring.alarm_share", "Alarm", "share"),
        _number("mooring.slack_share", "Slack below", "share"),
        _number("mooring.damaged_warning_share", "Warning, line lost", "share"),
        _number("mooring.damaged_alarm_share", "Alarm, line lost", "share"),
    ), "Of the breaking load, as in the operating manual. Quasi-static tensions get lower levels.",
          when=("mooring", "enabled")),
    Group("Watch circles", (
        _number("mooring.offset_warning_m", "Warning radius", "m"),
        _number("mooring.offset_alarm_m", "Alarm radius", "m"),
    ), when=("mooring", "enabled")),
))

_SEGMENTS = Entries(("segments",), "segment", {"type": ""})
LINES = Sheet("Lines", each=Entries(("mooring", "lines"), "line", {"segments": [_SEGMENTS.first]}), groups=(
    Group("Fairlead", _point("fairlead_m"), _AXES),
    Group("Anchor", _point("anchor_m", "Empty: at the water depth."),
          "In the same axes, with the unit at rest at its position and heading."),
    Group("Segments, from the fairlead to the anchor", rows=_SEGMENTS, fields=(
        _choice("type", "Line type"),
        _number("length_m", "Unstretched length", "m"),
        _number("attachment.mass_kg", "Buoy or clump at its end", "kg"),
        _number("attachment.volume_m3", "Its volume", "m³"),
    )),
    Group("Line", (
        _text("name", "Name"),
        _number("fatigue_used_before", "Fatigue life used", "share", "Before Heavewatch counted."),
    )),
))

_TYPES = Entries(("mooring", "line_types"), "line type", {"kind": "studless-chain"}, is_named=True)
LINE_TYPES = Sheet("Line types", each=_TYPES, groups=(
    Group("Kind", (
        _choice("kind", "Kind"),
        _number("nominal_diameter_mm", "Nominal diameter", "mm"),
        _choice("grade", "Grade of chain"),
    ), "A kind gives typical figures for new line, and the fatigue curve."),
    Group("From the certificate", (
        _number("breaking_load_kN", "Breaking load", "kN"),
        _number("axial_stiffness_kN", "Stiffness EA", "kN"),
        _number("mass_kg_per_m", "Mass in air", "kg/m"),
        _number("wet_mass_kg_per_m", "Weight in sea water", "kg/m"),
    ), "Each overrides the kind's figure. Without a kind, all four are needed."),
))

HULL = Sheet("Hull", (
    Group("Stability", (
        _number("hull.displacement_t", "Displacement", "t"),
        _number("hull.draught_m", "Draught", "m"),
        _number("hull.kg_m", "KG", "m"),
        _number("hull.gm_transverse_m", "GM, transverse", "m"),
        _number("hull.gm_longitudinal_m", "GM, longitudinal", "m"),
        _number("hull.yaw_radius_m", "Gyration radius, yaw", "m"),
    ), "For the detection of a broken line. The hull is marked as an example until all are your own."),
    Group("Motion and forces", (
        _number("hull.roll_period_s", "Roll period", "s"),
        _number("hull.pitch_period_s", "Pitch period", "s"),
        _number("hull.added_mass_share", "Added mass, sway", "share"),
        _number("hull.wind_area_m2", "Wind area × drag", "m²"),
        _number("hull.wind_height_m", "Height of that area", "m"),
        _number("hull.largest_push_kN", "Largest push", "kN", "By thrusters or a vessel."),
    )),
))

WELL = Sheet("Well", (
    Group("Well", (Field(("well",), "Judge the pressure", kind=Kind.SWITCH, on={"sections": [{}]}),),
          "Surge and swab at the bit then count in the decision, beside heave."),
    Group("Margins at the bit", (
        _number("well.pore_margin_bar", "Above pore", "bar"),
        _number("well.fracture_margin_bar", "Below fracture", "bar"),
    ), "How far the static pressure lies from each.", when=("well",)),
    Group("Sections, from the surface to the bit", rows=Entries(("well", "sections"), "section", {}), fields=(
        _number("length_m", "Length", "m"),
        _number("hole_diameter_mm", "Hole, casing or riser bore", "bore"),
        _number("pipe_diameter_mm", "String's outer diameter", "bore"),
    ), when=("well",)),
    Group("Mud", (
        _number("well.mud_density_kg_per_m3", "Density", "mud"),
        _number("well.plastic_viscosity_cP", "Plastic viscosity", "cP"),
        _number("well.yield_stress_Pa", "Yield stress", "Pa"),
    ), when=("well",)),
))
# fmt: on

SHEETS = {sheet.title: sheet for sheet in (SITE, UNIT, SENSORS, LIMITS, LINES, LINE_TYPES, HULL, WELL)}
