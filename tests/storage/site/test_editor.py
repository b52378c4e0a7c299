import codecs
import difflib
import tomllib

import pytest

from storage.errors import InputError
from storage.site import load_site
from storage.site.editor import SiteEditor, previous_version
from storage.site.problems import SiteError

TYPED = """\
# Blåfjell field
name = 'Field'

# The rig
[[units]]
name   = "Rig"     # as painted
preset = "drilling-semi"
well_centre_m = [ 2.50, 0, 0 ]

[units.heave]
limit_m = 1.20  # from the manual
predictor = "arx"

# The MRU in the moonpool
[[units.feeds]]
url = "udp://127.0.0.1:5602"

# The turbine
[[units]]
name = "A1"
preset = "oc4-turbine"
heave.limit_m = 1
feeds = [{ url = "udp://127.0.0.1:5603" }]

# Kept on the big disk
[history]
path = 'history.db'
"""
RIG, TURBINE = ("units", 0), ("units", 1)


@pytest.fixture
def path(tmp_path):
    (tmp_path / "site.toml").write_text(TYPED, encoding="utf-8")
    return tmp_path / "site.toml"


def save(editor):
    with editor.saving() as site:
        return site


def changed_lines(path, *edits):
    editor = SiteEditor.open(path)
    for key, value in edits:
        editor.set(key, value)
    save(editor)
    lines = difflib.ndiff(TYPED.splitlines(), path.read_text(encoding="utf-8").splitlines())
    return [line for line in lines if line[0] in "+-" and line[1:].strip()]


def test_only_the_changed_values_are_rewritten_and_the_old_file_is_kept(path):
    assert changed_lines(path, ((*RIG, "heave", "limit_m"), 1.3), ((*RIG, "well_centre_m", 1), -4)) == [
        "- well_centre_m = [ 2.50, 0, 0 ]",
        "+ well_centre_m = [ 2.50, -4, 0 ]",
        "- limit_m = 1.20  # from the manual",
        "+ limit_m = 1.3  # from the manual",
    ]
    assert previous_version(path).read_text(encoding="utf-8") == TYPED


def test_a_new_key_does_not_part_a_comment_from_its_heading(path):
    changed_lines(path, ((*RIG, "heave", "job_duration_s"), 60), ((*RIG, "feeds", 0, "name"), "MRU"))
    text = path.read_text(encoding="utf-8")
    assert "job_duration_s = 60\n\n# The MRU in the moonpool\n[[units.feeds]]" in text
    assert 'name = "MRU"\n\n# The turbine\n[[units]]' in text


def test_a_removed_unit_takes_its_own_comments_and_no_others(path):
    changed_lines(path, (RIG, None))
    comments = [line for line in path.read_text(encoding="utf-8").splitlines() if line.startswith("#")]
    assert comments == ["# Blåfjell field", "# The turbine", "# Kept on the big disk"]


@pytest.mark.parametrize("unit", [RIG, TURBINE])
@pytest.mark.parametrize("split", ["", "[display]\nforce = 'kips'\n\n"])
def test_tables_and_lists_can_be_added_whatever_the_style_of_the_file(path, unit, split):
    path.write_text(TYPED.replace("# The MRU", f"{split}# The MRU"), encoding="utf-8")
    editor = SiteEditor.open(path)
    editor.set((*unit, "feeds", 1), {"url": "udp://127.0.0.1:5604", "invert": ["heave"]})
    editor.set((*unit, "feeds", 0), None)
    editor.set((*unit, "heave", "job_duration_s"), 90)
    editor.set((*unit, "heave", "limit_m"), None)
    editor.set((*unit, "mooring", "lines", 1, "segments", 0, "length_m"), 900)
    editor.set((*unit, "heading_deg"), 10)
    editor.set(("units", 2), {"name": "B", "preset": "iswec", "heave": {"limit_m": 2}, "heading_deg": 3})
    editor.set(("display", "length"), "ft")
    save(editor)
    assert tomllib.loads(path.read_text(encoding="utf-8")) == editor.document
    assert load_site(path).units[unit[1]].unit.mooring.lines[1].segments[0].length_m == 900


@pytest.mark.parametrize(
    ("mark", "codec", "ending"),
    [(codecs.BOM_UTF8, "utf-8", "\r\n"), (codecs.BOM_UTF16_BE, "utf-16-be", "\n"), (b"", "cp1252", "\r\n")],
)
def test_the_encoding_and_line_endings_are_kept(path, mark, codec, ending):
    path.write_bytes(mark + TYPED.replace("\n", ending).encode(codec))
    editor = SiteEditor.open(path)
    editor.set((*RIG, "name"), "Ægir")
    save(editor)
    assert path.read_bytes() == mark + TYPED.replace("\n", ending).replace('"Rig"', '"Ægir"').encode(codec)


def test_a_name_that_the_code_page_cannot_hold_turns_the_file_into_utf8(path):
    path.write_bytes(TYPED.encode("cp1252"))
    assert changed_lines(path, (("name",), "Łeba")) == ["- name = 'Field'", "+ name = 'Łeba'"]


def test_a_value_is_the_files_else_the_presets_else_the_default(path):
    editor = SiteEditor.open(path)
    values = [editor.value((*RIG, "heave", key)) for key in ("limit_m", "job_duration_s", "no_go_risk")]
    assert values == [1.2, 300, 0.2]
    assert (editor.value(("display", "force")), editor.value((*RIG, "well", "flow_index"))) == ("kN", None)


def test_changing_a_presets_line_type_keeps_the_rest_of_it(path):
    editor = SiteEditor.open(path)
    editor.set((*RIG, "mooring", "line_types", "wire", "kind"), "spiral-strand-wire")
    assert editor.site().units[0].unit.mooring.lines[0].segments[1].nominal_diameter_m == 0.09


def test_a_mistake_carries_its_key_and_nothing_is_saved(path):
    editor = SiteEditor.open(path)
    editor.set((*TURBINE, "heave", "limit_m"), 25)
    with pytest.raises(SiteError) as refusal:
        save(editor)
    assert [(m.path, m.most) for m in refusal.value.mistakes] == [((*TURBINE, "heave", "limit_m"), 20)]
    assert (path.read_text(encoding="utf-8"), len(list(path.parent.iterdir()))) == (TYPED, 1)


def test_a_file_that_was_changed_meanwhile_is_not_overwritten(path):
    editor = SiteEditor.open(path)
    editor.set(("name",), "Mine")
    path.write_text(f"{TYPED}# Theirs\n", encoding="utf-8")
    with pytest.raises(InputError, match="changed elsewhere"):
        save(editor)
    assert path.read_text(encoding="utf-8").endswith("# Theirs\n")


def test_a_new_site_never_replaces_a_file(path):
    with pytest.raises(InputError, match="already exists"):
        SiteEditor.new(path, {})
