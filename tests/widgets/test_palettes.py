import ast
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest

import widgets
from widgets.palettes import PALETTES, contrast
from widgets.theme import PALETTE, in_use, ink_on, use_palette

# Machado, Oliveira and Fernandes (2009), at full severity, on linear RGB.
VISION = {
    "normal": np.eye(3),
    "protanopia": [
        [0.152286, 1.052583, -0.204868],
        [0.114503, 0.786281, 0.099216],
        [-0.003882, -0.048116, 1.051998],
    ],
    "deuteranopia": [
        [0.367322, 0.860646, -0.227968],
        [0.280085, 0.672501, 0.047413],
        [-0.01182, 0.04294, 0.968881],
    ],
}
TO_XYZ = np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])
CLEARLY_APART = 20
"""In CIELAB, where about 2.3 can just be noticed."""


def lab(colour, vision):
    levels = np.array(list(bytes.fromhex(colour[1:]))) / 255
    linear = np.where(levels <= 0.04045, levels / 12.92, ((levels + 0.055) / 1.055) ** 2.4)
    xyz = TO_XYZ @ np.clip(VISION[vision] @ linear, 0, 1) / TO_XYZ.sum(axis=1)
    x, y, z = np.where(xyz > 0.008856, np.cbrt(xyz), 7.787 * xyz + 16 / 116)
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


def apart(one, other, vision):
    return np.linalg.norm(lab(one, vision) - lab(other, vision))


@pytest.fixture(params=PALETTES)
def palette(request):
    use_palette(request.param)
    return PALETTE


def test_the_measures_give_their_known_values():
    assert contrast("#000000", "#ffffff") == pytest.approx(21)
    assert contrast("#767676", "#ffffff") == pytest.approx(4.54, abs=0.01)
    assert apart("#198100", "#c03010", "deuteranopia") < CLEARLY_APART < apart("#198100", "#c03010", "normal")


def test_text_meets_wcag_aa_on_every_ground(palette):
    for ground in (palette.window, palette.panel, palette.raised):
        for ink in (palette.text, palette.secondary, palette.attention, palette.accent):
            assert contrast(ink, ground) >= 4.5, (ink, ground)
    for ground in (palette.go, palette.caution, palette.warning, palette.alarm, palette.accent, palette.rule):
        assert contrast(ink_on(ground), ground) >= 4.5, ground


@pytest.mark.parametrize("vision", VISION)
def test_decisions_and_priorities_stay_apart_for_the_colour_blind(palette, vision):
    decisions = palette.go, palette.caution, palette.alarm, palette.rule
    priorities = palette.alarm, palette.warning, palette.caution, palette.panel
    for pair in (*combinations(decisions, 2), *combinations(priorities, 2)):
        assert apart(*pair, vision) >= CLEARLY_APART, pair


def test_a_colour_kept_from_any_palette_finds_its_place_in_the_one_in_use(palette):
    for other in PALETTES.values():
        assert {role: in_use(colour) for role, colour in vars(other).items()} == vars(palette)


def test_no_colour_or_unit_is_read_when_a_module_is_imported():
    def run_on_import(node):
        yield node
        is_function = isinstance(node, ast.FunctionDef | ast.Lambda)
        for child in [node.args] if is_function else ast.iter_child_nodes(node):
            yield from run_on_import(child)

    reads = [
        f"{path.name}:{node.lineno}"
        for path in Path(widgets.__file__).parent.rglob("*.py")
        for node in run_on_import(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Attribute | ast.Subscript)
        and ast.unparse(node).startswith(
            ("PALETTE.", "PRIORITY_COLOUR[", "DECISION_COLOUR[", "wording.units")
        )
    ]
    assert reads == []
