import math
import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from estimation.heave.outlook import HeaveCriteria
from estimation.mooring.layout import Attachment
from estimation.unit import Mount
from storage.errors import InputError
from storage.feed_settings import FeedSettings
from storage.presets import preset_table
from storage.site import load_preset, load_site
from storage.site.table import Table

DOCS = Path(__file__).parents[3] / "docs"
MANUAL = (DOCS / "site-file.md").read_text(encoding="utf-8")
SMALLEST, FULL, _ = re.findall(r"```toml\n(.*?)```", MANUAL, re.DOTALL)
RIG = '[[units]]\nname = "Rig"\npreset = "drilling-semi"\n'
BARE = '[[units]]\nname = "Rig"\nheave = { limit_m = 1, job_duration_s = 60 }\n'
FEED = '[[units.feeds]]\nurl = "udp://127.0.0.1:5602"\n'
MOORING = RIG + "[units.mooring]\n"
TYPE = RIG + "[units.mooring.line_types.new]\n"
LINE = """[[units.mooring.lines]]
fairlead_m = [0, 0, -10]
anchor_m = [900, 0]
segments = [{ type = "wire", length_m = 1000 }]
"""
WELL = f"""{RIG}[units.well]
pore_margin_bar = 10
fracture_margin_bar = 10
mud_density_kg_per_m3 = 1500
plastic_viscosity_cP = 800
sections = [{{ length_m = 4000, hole_diameter_mm = 216, pipe_diameter_mm = 127 }}]
"""


@pytest.fixture(scope="module")
def load(tmp_path_factory):
    path = tmp_path_factory.mktemp("site") / "field.toml"

    def load(content):
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return load_site(path)

    return load


def test_the_smallest_site_takes_the_rest_from_its_preset(load):
    site = load(SMALLEST)
    (rig,) = site.units
    assert (site.name, site.history_path) == ("field", site.path.parent / "history.db")
    assert rig.feeds == (FeedSettings("Feed 1", "udp://127.0.0.1:5602"),)
    assert rig.unit.mooring == load_preset("drilling-semi").mooring
    assert rig.unit.position is None
    assert "not this unit's own" in rig.unit.example_note


def test_the_manuals_full_example_loads_in_si_units(load):
    site = load(FULL)
    rig, turbine = (entry.unit for entry in site.units)
    assert (site.name, site.history_path) == ("Example field", site.path.parent / "records/history.db")
    assert rig.position.latitude_rad == pytest.approx(math.radians(60.645))
    assert rig.position.longitude_rad == pytest.approx(math.radians(3.726))
    assert rig.heading_rad == pytest.approx(1.75 * math.pi)
    assert rig.well_centre_m == (2.5, 0, 0)
    assert rig.criteria == HeaveCriteria(1.2, 420, 0.02, 0.1)
    assert rig.mounts == {"MRU": Mount(motion_sensor_m=(12, -4, 18.5)), "GNSS": Mount(antenna_m=(35, 0, 41))}
    assert (site.units[0].feeds[0].format, site.units[0].feeds[0].invert) == ("tss1", {"roll"})
    assert [line.anchor_m[2] for line in turbine.mooring.lines] == [-184, -180, -180]
    rope, chain = turbine.mooring.lines[0].segments
    assert rope.wet_weight_N_per_m == pytest.approx(6.3 * 9.80665)
    assert (rope.length_m, rope.axial_stiffness_N, rope.breaking_load_N) == (200, 155e6, 11e6)
    assert chain.breaking_load_N == pytest.approx(0.0223 * 130**2 * (44 - 0.08 * 130) * 1e3)
    assert chain.wet_weight_N_per_m / (chain.mass_kg_per_m * 9.80665) == pytest.approx(0.869, abs=1e-3)
    assert turbine.example_note == ""


def test_the_manual_names_every_key():
    pages = ("line-failure", "simulator", "presets", "turbine-models", "twin-training")
    reference = MANUAL.partition("## Keys")[2].partition("## Presets")[0]
    reference += "".join((DOCS / f"{page}.md").read_text(encoding="utf-8") for page in pages)
    # A turbine's design is a file of its own, and the bundled ones explain each key.
    tables = [table for table in Table.__subclasses__() if table.__module__ != "storage.site.turbine_design"]
    keys = {key for table in tables for key in table.model_fields}
    assert {key for key in keys if not re.search(rf"[`.\[]{key}[`.\]]", reference)} == set()


def test_history_stays_beside_a_site_file_given_by_a_relative_path(tmp_path, monkeypatch):
    (tmp_path / "a.toml").write_text(BARE)
    monkeypatch.chdir(tmp_path)
    assert load_site(Path("a.toml")).history_path == tmp_path / "history.db"


def test_tables_merge_with_the_presets_by_key(load):
    text = MOORING + "alarm_share = 0.7\nline_types.wire.breaking_load_kN = 4000\n[units.heave]\nlimit_m = 2"
    unit = load(text).units[0].unit
    assert unit.criteria == HeaveCriteria(2, 300)
    assert (unit.mooring.warning_share, unit.mooring.alarm_share) == (0.5, 0.7)
    assert [line.breaking_load_N for line in unit.mooring.lines] == [4e6] * 8
    assert unit.example_note


def test_own_lines_replace_the_presets_and_leave_a_note_on_its_hull(load):
    unit = load(RIG + LINE).units[0].unit
    assert [line.name for line in unit.mooring.lines] == ["Line 1"]
    assert unit.hull == load_preset("drilling-semi").hull
    assert unit.example_note == "Example hull from preset drilling-semi: not this unit's own"


def test_the_note_ends_only_when_the_whole_hull_is_the_units_own(load):
    keys = [f"hull.{key} = {value}\n" for key, value in preset_table("drilling-semi")["hull"].items()]
    assert "Example hull" in load(RIG + "".join(keys[1:]) + LINE).units[0].unit.example_note
    assert load(RIG + "".join(keys) + LINE).units[0].unit.example_note == ""


def test_a_kinds_drag_is_the_same_force_on_the_volume_diameter(load):
    chain = load(RIG).units[0].unit.mooring.lines[0].segments[0]
    assert (chain.kind, chain.nominal_diameter_m) == ("studless-chain", 0.076)
    assert chain.drag_across * chain.diameter_m == pytest.approx(2.4 * 0.076)
    assert chain.drag_along * math.pi * chain.diameter_m == pytest.approx(1.15 * 0.076)


def test_attachments_fatigue_and_levels_reach_the_mooring(load):
    buoyed = (
        'length_m = 400, attachment = { mass_kg = 900, volume_m3 = 4 } }, { type = "wire", length_m = 600'
    )
    text = MOORING + 'fatigue_curves = "api"\nfatigue_factor = 3\nslack_share = 0.05\n'
    text += "damaged_alarm_share = 0.75\nline_types.wire.drag_across = 1.1\n"
    text += LINE.replace("length_m = 1000", buoyed) + "fatigue_used_before = 0.3"
    mooring = load(text).units[0].unit.mooring
    (line,) = mooring.lines
    assert [segment.attachment for segment in line.segments] == [Attachment(900, 4), None]
    assert (line.fatigue_used_before, line.segments[0].drag_across) == (0.3, 1.1)
    assert (mooring.fatigue_curves, mooring.fatigue_factor, mooring.slack_share) == ("api", 3, 0.05)
    assert (mooring.damaged_warning_share, mooring.damaged_alarm_share) == (0.7, 0.75)


def test_with_a_flow_index_the_viscosity_is_the_consistency(load):
    mud = load(WELL + "flow_index = 0.7").units[0].unit.well.mud
    assert (mud.flow_index, mud.plastic_viscosity_Pa_s) == (0.7, 0.8)


def test_a_type_that_names_its_kind_keeps_none_of_the_presets_figures(load):
    text = RIG.replace("drilling-semi", "oc4-turbine") + "[units.mooring.line_types.chain]\n"
    unit = load(text + 'kind = "studlink-chain"\nnominal_diameter_mm = 84\ngrade = "r4"').units[0].unit
    assert unit.mooring.lines[0].breaking_load_N == pytest.approx(7208e3, rel=1e-4)


@pytest.mark.parametrize("text", [BARE, MOORING + "enabled = false"])
def test_a_unit_can_have_no_mooring(load, text):
    unit = load(text).units[0].unit
    assert (unit.mooring, unit.example_note) == (None, "")


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_any_usual_encoding_gives_the_same_name(load, encoding, ending):
    text = "# 60° N, ±2 m, €\n" + BARE.replace("Rig", "Blåøy Sør")
    assert load(text.replace("\n", ending).encode(encoding)).units[0].unit.name == "Blåøy Sør"


REFUSALS = [
    ("", ["units is missing", "[[units]]"]),
    ("units = []", ["units = []", "at least one"]),
    ("units = [1]", ["units[1] = 1"]),
    (RIG.replace("[[units]]", "[units]"), ["double brackets"]),
    (RIG + "heading_deg 4", ["line 4", "key = value"]),
    (RIG + 'name = "B"', ["line 4", "twice"]),
    (RIG + "heading_deg = 4,5", ["line 4", "point"]),
    (RIG + "heading_deg = 045", ["line 4", "leading zeros"]),
    (RIG + "heading_deg = 45°", ["line 4", "plain decimal"]),
    (RIG.replace('"Rig"', "“Rig”"), ["line 2", "curly"]),
    (RIG.replace('"Rig"', "Rig"), ["line 2", "in quotes"]),
    ('[history]\npath = "C:\\Users\\h.db"\n' + RIG, ["line 2", "backslash", "single quotes"]),
    ('[history]\npath = "C:\\temp\\new.db"\n' + RIG, ["history.path", "control character", "single quotes"]),
    (BARE.replace("Rig", "Буровая").encode("cp1251"), ["line 2", "UTF-8"]),
    (b"SQLite format 3\0\x10\x00\x81", ["not a text file"]),
    (RIG + "latitude = 60", ['unit "Rig": latitude is not a known key', "mean latitude_deg"]),
    (RIG + "[units.heave]\nlimt_m = 1", ["heave.limt_m", "mean limit_m"]),
    (RIG + FEED + "heading_deg = 3", ["feeds[1].heading_deg", "belongs to [[units]]"]),
    (RIG + FEED.replace("units.", ""), ["feeds is not a known key", "[[units.feeds]]"]),
    (RIG + "[heave]\nlimit_m = 1", ["heave is not a known key", "[units.heave]"]),
    (TYPE + "diameter_mm = 76", ["line_types.new.diameter_mm", "mean nominal_diameter_mm"]),
    (RIG + 'heave.limit_m = "1.5"', ['heave.limit_m = "1.5" is not a number']),
    (RIG + "heave.limit_m = true", ["heave.limit_m = true is not a number"]),
    (RIG + "heave.limit_m = nan", ["heave.limit_m = nan"]),
    (RIG + "well_centre_m = [0, inf, 0]", ["well_centre_m[2] = inf"]),
    (RIG + "well_centre_m = [0, 0]", ["well_centre_m = [0, 0]", "[forward, to port, up]"]),
    (RIG + "heave.limit_m = 150", ["heave.limit_m = 150 is out of range", "0.01 to 20"]),
    (RIG + "heave.marginal_risk = 0.3", ["marginal_risk = 0.3 is above no_go_risk = 0.2"]),
    (RIG + "latitude_deg = 60", ["longitude_deg is missing"]),
    (RIG + "latitude_deg = 60\nlongitude_deg = 3", ["heading_deg is missing"]),
    ('[[units]]\nname = "Rig"', ["heave is missing", "preset"]),
    ('[[units]]\npreset = "drilling-semi"', ["unit 1: name is missing"]),
    (RIG.replace("drilling-semi", "drilling_semi"), ['preset = "drilling_semi"', "mean drilling-semi"]),
    (RIG + RIG.replace("Rig", "rig "), ['units[2].name = "rig" is used twice']),
    (RIG + FEED + RIG.replace("Rig", "B") + FEED, ['unit "B": feeds[1].url', 'feed 1 of unit "Rig"']),
    (RIG + FEED + FEED.replace("02", "03") + 'name = "Feed 1"', ["feeds[2].name", "twice"]),
    (RIG + FEED + 'invert = ["yaw"]', ['invert[1] = "yaw"', '"pitch"']),
    (MOORING + "warning_share = 40", ["warning_share = 40 is out of range"]),
    (MOORING + "warning_share = 0.7", ["warning_share = 0.7 is above alarm_share = 0.6"]),
    (MOORING + "damaged_alarm_share = 0.6", ["damaged_warning_share = 0.7 is above damaged_alarm_share"]),
    (MOORING + 'fatigue_curves = "abs"', ['fatigue_curves = "abs"', '"dnv" or "api"']),
    (RIG + LINE.replace("1000", "1000, attachment = { mass_kg = 1, volume_m3 = 0 }"), ["at the anchor"]),
    (WELL, ["plastic_viscosity_cP = 800.0 is out of range", "flow_index"]),
    (RIG + "hull.draught_m = 0", ["hull.draught_m = 0 is out of range"]),
    (MOORING + "offset_alarm_m = 5", ["offset_warning_m = 12.0 is above offset_alarm_m = 5"]),
    (MOORING + "water_depth_m = 900", ["mooring.lines[1] would break", "water_depth_m"]),
    (MOORING + "lines = []", ["mooring.lines is missing", "enabled = false"]),
    (BARE + LINE, ["offset_warning_m is missing"]),
    (RIG + LINE.replace("1000", "900"), ["lines[1] would break", "900 m long", "946 m away"]),
    (RIG + LINE.replace("1000", "10"), ["lines[1] would break"]),
    (RIG + LINE.replace("900, 0", "900, 0, 300"), ["lines[1].anchor_m", "negative"]),
    (RIG + LINE.replace("wire", "wires"), ['lines[1].segments[1].type = "wires"', "mean wire"]),
    (RIG + LINE + LINE + 'name = "Line 1"', ["lines[2].name", "twice"]),
    (TYPE + "mass_kg_per_m = 100", ["new.wet_mass_kg_per_m is missing"]),
    (TYPE + "nominal_diameter_mm = 76", ["new.kind is missing"]),
    (TYPE + 'kind = "chain"', ["studless-chain"]),
    (TYPE + 'kind = "studless-chain"\nnominal_diameter_mm = 76', ["new.grade is missing", "R4"]),
    (TYPE + 'kind = "polyester"\nnominal_diameter_mm = 0.2', ["millimetres"]),
    (MOORING + 'line_types.wire.grade = "R4"', ["chain only"]),
    (MOORING + 'line_types.rig-chain.grade = "R9"', ['grade = "R9"', "R4S"]),
    (MOORING + "line_types.wire.breaking_load_kN = 5e6", ["out of range", "kilonewtons"]),
    (MOORING + "line_types.wire.axial_stiffness_kN = 327", ["not above the breaking load"]),
    (MOORING + "line_types.wire.wet_mass_kg_per_m = 275", ["more than the mass in air"]),
]


@pytest.mark.parametrize(("content", "phrases"), REFUSALS, ids=[phrases[0] for _, phrases in REFUSALS])
def test_a_mistake_is_refused_with_its_place_and_remedy(load, content, phrases):
    with pytest.raises(InputError) as refusal:
        load(content)
    for phrase in ["field.toml", *phrases]:
        assert phrase in str(refusal.value)


def test_a_missing_file_and_a_folder_are_named(tmp_path):
    with pytest.raises(InputError, match=r"absent\.toml: there is no such"):
        load_site(tmp_path / "absent.toml")
    with pytest.raises(InputError, match="is a folder"):
        load_site(tmp_path)


VALUES = ["0", "-1", "1e400", "9" * 400, '""', '"x"', "[]", "[[]]", "{}", "[{}]", "{ a = 1 }", "2026-01-01"]


@given(st.sampled_from([line for line in FULL.splitlines() if " = " in line]), st.sampled_from(VALUES))
def test_any_value_for_any_key_loads_or_is_refused_by_name(load, line, value):
    try:
        outcome = str(load(FULL.replace(line, f"{line.split()[0]} = {value}", 1)).path)
    except InputError as refusal:
        outcome = str(refusal)
    assert "field.toml" in outcome


@given(st.binary(max_size=60))
def test_stray_bytes_are_refused(load, content):
    with pytest.raises(InputError, match=r"field\.toml"):
        load(content)


def test_the_presets_trained_twin_is_not_used_in_another_depth(tmp_path):
    models = []
    for change in ("offset_alarm_m = 30", "water_depth_m = 190"):
        (tmp_path / "s.toml").write_text(f"{MOORING.replace('drilling-semi', 'oc4-turbine')}{change}\n{FEED}")
        models.append(bool(load_site(tmp_path / "s.toml").units[0].unit.twin.models))
    assert models == [True, False]


def test_a_path_that_cannot_be_looked_up_is_refused_with_its_key(tmp_path):
    (tmp_path / "s.toml").write_text(f"{RIG}[units.twin]\nmodels = '{'m' * 300}'\n{FEED}")
    with pytest.raises(InputError, match=r"models.*cannot be reached"):
        load_site(tmp_path / "s.toml")
