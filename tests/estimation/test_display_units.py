import pytest

from estimation.display_units import FORCES, LENGTHS, METRIC, PRESSURES, SPEEDS, DisplayUnits

OILFIELD = DisplayUnits(LENGTHS["ft"], FORCES["kips"], PRESSURES["psi"], SPEEDS["knots"])


@pytest.mark.parametrize(
    ("measure", "size_si"),
    [
        (LENGTHS["ft"], 0.3048),
        (FORCES["tonnes"], 9806.65),
        (FORCES["kips"], 4448.222),
        (PRESSURES["psi"], 6894.757),
        (SPEEDS["knots"], 0.5144444),
    ],
)
def test_each_unit_has_its_defined_size(measure, size_si):
    assert measure.to_si(1.0) == pytest.approx(size_si, rel=1e-6)
    assert measure.from_si(size_si) == pytest.approx(1.0, rel=1e-6)


def test_what_is_unknown_is_a_dash_in_any_unit():
    assert {OILFIELD.length.text(None), OILFIELD.force.text(float("nan"))} == {"—"}


@pytest.mark.parametrize(
    ("written", "shown"),
    [
        ("Heave may pass ±1.5 m.", "Heave may pass ±4.9 ft."),
        ("Line 2 reached 2,560 kN, 55 % of it", "Line 2 reached 576 kips, 55 % of it"),
        ("from 835.50 m to 830.00 m", "from 2,741.14 ft to 2,723.10 ft"),
        ("a swab of 12.4 bar (wind 25 m/s)", "a swab of 180 psi (wind 49 kt)"),
        ("1–2 m, or 100 ± 20 kN", "3.3–6.6 ft, or 22 ± 4.5 kips"),
        ("outside the 12 m circle", "outside the 39.4 ft circle"),
        ("It is 3.7 km away", "It is 2.0 nmi away"),
        ("−0.01 m and 0 m", "−0.033 ft and 0 ft"),
    ],
)
def test_a_sentences_figures_are_converted_and_keep_their_precision(written, shown):
    assert OILFIELD.sentence(written) == shown
    assert METRIC.sentence(written) == written


@pytest.mark.parametrize(
    "text",
    [
        "in 5 min",
        "2 m² or 3 m/s²",
        "40 kN/m, 9 kN·m",
        "3 barges",
        "waves/800 m.nc",
        'feed "Mast 30 m" is down',
        "B5 m",
    ],
)
def test_other_units_paths_and_quoted_words_are_left_alone(text):
    assert OILFIELD.sentence(text) == text


def test_a_name_that_looks_like_a_figure_is_kept_and_shields_nothing_else():
    names = ["Chain 76 m", "5 m", "2", "(a"]
    assert (
        OILFIELD.sentence("Chain 76 m moved 1.5 m, then 2 m.", names)
        == "Chain 76 m moved 4.9 ft, then 6.6 ft."
    )


def test_only_the_units_that_differ_are_touched():
    assert DisplayUnits(force=FORCES["tonnes"]).sentence("981 kN at 0.1 m") == "100 t at 0.1 m"
