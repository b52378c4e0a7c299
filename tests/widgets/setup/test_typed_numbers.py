import pytest

from widgets.setup.typed_numbers import degrees_and_minutes, read_degrees, read_number


@pytest.mark.parametrize(
    ("text", "value"), [("1,2", 1.2), (" −4.5 ", -4.5), ("0,125", 0.125), ("1 250,5", 1250.5), (",5", 0.5)]
)
def test_a_number_may_have_a_decimal_comma(text, value):
    assert read_number(text) == value


@pytest.mark.parametrize("text", ["1,250", "1.250,5", "1,250.5", "12 m", "nan", "1 2", "-"])
def test_what_could_be_misread_is_refused(text):
    with pytest.raises(ValueError, match="Type"):
        read_number(text)


@pytest.mark.parametrize("text", ["-0,51", "0 30.6 S", "S 0°30,6′", "-0 30 36", "0° 30' 36\" s"])
def test_south_is_negative_also_within_a_degree_of_the_equator(text):
    assert read_degrees(text, "NS") == pytest.approx(-0.51)


@pytest.mark.parametrize("text", ["60 60 N", "3 43 E", "-60 30 N", "60.5 30", "N", "1 2 3 4"])
def test_a_doubtful_latitude_is_refused(text):
    with pytest.raises(ValueError, match=r"Type|under 60"):
        read_degrees(text, "NS")


def test_minutes_that_round_to_sixty_carry():
    assert degrees_and_minutes(-3.9999999, "EW") == "4° 00.000′ W"
