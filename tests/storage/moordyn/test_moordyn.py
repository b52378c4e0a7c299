import re
from pathlib import Path

import moorpy
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from estimation import channels
from estimation.mooring.layout import Attachment
from estimation.mooring.quasi_static import QuasiStaticMooring
from estimation.series import Series
from storage.errors import InputError
from storage.site import load_site

HERE = Path(__file__).parent
V1, V2 = ((HERE / f"version{n}.dat").read_text() for n in (1, 2))
UNIT = '[[units]]\nname = "A"\npreset = "oc4-turbine"\n[units.mooring]\nmoordyn = "lines.dat"\n'
SITE = f"""{UNIT}line_types.wire.breaking_load_kN = 5000
line_types.chain = {{ kind = "studless-chain", nominal_diameter_mm = 84, grade = "R4" }}
"""


def with_table(title, *rows):
    heading = "---------------------- POINTS"
    return V2.replace(heading, "\n".join([f"--- {title} ---", "ID Type", "(#) (-)", *rows, heading]))


def changed(text, old, new):
    """Any run of spaces in the text matches one in `old`."""
    result, count = re.subn(re.escape(old).replace(r"\ ", " +"), new, text)
    assert count
    return result


@pytest.fixture(scope="module")
def load(tmp_path_factory):
    folder = tmp_path_factory.mktemp("moordyn")

    def load(content, site=SITE):
        (folder / "lines.dat").write_bytes(content if isinstance(content, bytes) else content.encode())
        (folder / "site.toml").write_text(site)
        return load_site(folder / "site.toml").units[0].unit

    return load


def test_lines_through_a_free_point_become_one_line_from_the_fairlead(load):
    unit = load(V2)
    buoyed, plain = unit.mooring.lines
    wire, chain = buoyed.segments
    assert (buoyed.fairlead_m, buoyed.anchor_m) == ((30, 5, -10), (850, 60, -150))
    assert (plain.fairlead_m, plain.anchor_m, plain.length_m) == ((-30, 0, -12), (-700, 0, -150), 700)
    assert (wire.length_m, wire.attachment, chain.attachment) == (305, Attachment(1500, 6, 3, 0.6), None)
    assert (wire.drag_across, wire.added_mass_across) == (2.2, 0.9)
    assert (wire.drag_along, wire.added_mass_along) == (0.01, 0.05)
    assert (chain.mass_kg_per_m, chain.axial_stiffness_N, chain.kind) == (140, 6e8, "studless-chain")
    assert chain.diameter_m == pytest.approx(0.15)
    assert (wire.breaking_load_N, chain.breaking_load_N) == pytest.approx((5e6, 7208e3), rel=1e-4)
    assert "Example mooring" not in unit.example_note


def test_tensions_are_those_that_moorpy_finds_in_the_same_file(load):
    system = moorpy.System(file=str(HERE / "version2.dat"))
    system.initialize()
    system.solveEquilibrium(tol=1e-4, maxIter=2000)
    expected_N = np.linalg.norm([system.lineList[1].fB, system.lineList[2].fA], axis=1)
    rest = Series.from_rows([0.0], [dict.fromkeys(channels.POSE, 0.0)])
    loads = QuasiStaticMooring(load(V2).mooring).loads(rest)
    assert [loads[channels.tension(n)][0] for n in (1, 2)] == pytest.approx(expected_N, rel=2e-3)


ON_BODY = changed(
    changed(with_table("BODIES", "1 Coupled 0 0 -4 0 0 0"), "Coupled 30 5 -10", "Body1 30 5 -6"),
    "Coupled -30 0 -12",
    "Body1 -30 0 -8",
)
SAME = {
    "version 1": V1,
    "older headings": V1.replace("LINE TYPES", "LINE DICTIONARY").replace("CONNECTION", "NODE"),
    "no counts": re.sub(r"\d +N(Types|Connects|Lines)\n", "", V1),
    "ends swapped": changed(V2, "wire 2 3", "wire 3 2"),
    "on a body": ON_BODY,
    "no rods": with_table("RODS"),
    "comments": changed(V2, "0.6\n", "0.6 # the buoy\n\n# on board:\n"),
    "lower case and tabs": re.sub(" +", "\t", V2.lower()),
    "saved on Windows": V2.replace("\n", "\r\n").encode("utf-16"),
}


@pytest.mark.parametrize("name", SAME)
def test_another_way_to_write_it_gives_the_same_mooring(load, name):
    assert load(SAME[name]).mooring == load(V2).mooring


def test_the_site_files_own_figure_comes_first(load):
    wire = load(V2, SITE + "line_types.wire.axial_stiffness_kN = 4e5").mooring.lines[0].segments[0]
    assert wire.axial_stiffness_N == 4e8


def test_missing_strengths_are_asked_for_and_never_taken_from_the_preset(load):
    wanted = r"Add \[units.mooring.line_types.wire\] and \[units.mooring.line_types.chain\], with breaking"
    with pytest.raises(InputError, match=wanted):
        load(V2, UNIT)


def test_the_manuals_example_loads(load):
    manual = (HERE.parents[2] / "docs" / "site-file.md").read_text(encoding="utf-8")
    site = re.findall(r"```toml\n(.*?)```", manual, re.DOTALL)[-1].replace("a2-moordyn", "lines")
    text = re.sub(r"\b(chain|wire)\b", "main", re.sub(r"(?m)^wire.*\n", "", V2))
    assert load(text, site).mooring.lines[1].segments[0].nominal_diameter_m == 0.13


REFUSALS = [
    (changed(V2, "chain 4 5", "chain 4 2"), "line 12: 3 lines meet.*bridle"),
    (changed(V2, "chain 4 5", "chain 4 3"), "line 21: .*shared line"),
    (changed(V2, "chain 4 5", "chain 1 5"), "line 21: .*no fairlead"),
    (changed(V2, "chain 4 5", "chain 4 9"), "line 21: AttachB = 9 is not in"),
    (changed(V2, "chain 4 5", "chain R1A 5"), "line 21: .*rod"),
    (changed(V2, "chain 4 5", "rope 4 5"), "line 21: LineType = rope.*chain, wire"),
    (changed(V2, "5 Fixed", "5 Free"), "line 15: .*hangs loose"),
    (changed(V2, "5 Fixed", "4 Fixed"), "line 15: ID = 4 is used twice"),
    (changed(V2, "-700 0 -150", "-700 0 -90"), "line 15: Z = -90 is not on the seabed"),
    (with_table("RODS", "1 pipe"), "line 11: rods"),
    (V2.replace("3.3e8", "rope.txt"), "line 7: .*nonlinear stiffness"),
    (V2.replace("3.3e8", "3.3e8|5e8"), "line 7: .*static and a dynamic"),
    (V2.replace("0.072", "0,072"), "line 7: Diam = 0,072 is not a number"),
    (V2.replace("0.072", "72"), "line 7: Diam = 72 is out of range"),
    (V2.partition("3    chain")[0], "line 20: the file ends within LINES"),
    (changed(ON_BODY, "Coupled 0 0", "Coupled 40 0"), "line 11: the body is moved"),
    (changed(ON_BODY, "Body1 -30", "Body2 -30"), "line 18: .*second floating body"),
    (changed(V1, "3 NLines", "2 NLines"), "line 20: 2 NLines does not match"),
    (changed(V1, "6 0 0 0", "6 0 0 9"), "line 15: FZ = 9 is an outside force"),
    (V1.replace("WtrDpth", "other"), "line 18: Z = depth needs a depth"),
    ("", "has no LINE TYPES table"),
]


@pytest.mark.parametrize(("content", "message"), REFUSALS, ids=[message for _, message in REFUSALS])
def test_what_cannot_be_modelled_is_refused_with_its_line_and_reason(load, content, message):
    with pytest.raises(InputError, match=rf"site\.toml.*mooring\.moordyn.*lines\.dat,? {message}"):
        load(content)


WORDS = ["", "0", "-1", "2", "3", "1e999", "nan", "²", "Free", "Body1", "---", "(", "#", "\n", "9" * 5000]


@given(
    st.sampled_from([V1, ON_BODY]),
    st.lists(st.tuples(st.integers(0, 999), st.sampled_from(WORDS)), max_size=3),
)
def test_any_word_in_any_place_loads_or_is_refused(load, text, changes):
    parts = re.split(r"(\s+)", text)
    for place, word in changes:
        parts[2 * (place % (len(parts) // 2))] = word
    try:
        lines = load("".join(parts)).mooring.lines
    except InputError as refusal:
        assert "site.toml" in str(refusal)  # noqa: PT017
    else:
        assert all(np.isfinite([*line.fairlead_m, *line.anchor_m, line.length_m]).all() for line in lines)


@given(st.binary(max_size=200))
def test_stray_bytes_are_refused(load, content):
    with pytest.raises(InputError, match=r"lines\.dat"):
        load(content)
