import calendar
import math
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from storage.tables.numbers import NumberParser
from storage.tables.times import DateParser, parse_time

MOMENT_S = calendar.timegm((2026, 3, 14, 21, 30, 5)) + 0.25


@pytest.mark.parametrize(
    "text",
    [
        "2026-03-14T21:30:05.25Z",
        " 2026-03-14 21:30:05,250 ",
        "2026-03-14T23:00:05.25+01:30",
        "2026-03-14 16:30:05.25 UTC-5",
        "20260314T213005.25",
        "2026/3/14 21:30:05.25 GMT",
        "14.03.2026 21:30:05,25",
        "14/03/2026 21:30:05.25",
        "3/14/2026 9:30:05.25 PM",
        "14-Mar-2026 21:30:05.25",
        "Sat, 14 Mar 2026 22:30:05.25 +0100",
        "March 14, 2026 21:30:05.25",
        f"{MOMENT_S}",
    ],
)
def test_the_usual_spellings_give_the_same_moment(text):
    assert parse_time(text) == MOMENT_S


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("03/04/2026 10:00", "day or the month"),
        ("14/03/26 10:00", "four digits"),
        ("2026-02-30 10:00", "not a date"),
        ("10:00:00", "not a date"),
        ("2026-03-14 10:00 CET", "not a date"),
        ("1773523805250", "milliseconds"),
    ],
)
def test_a_doubtful_time_is_refused_with_its_cause(text, cause):
    with pytest.raises(ValueError, match=cause):
        parse_time(text)


def test_one_plain_date_settles_day_and_month_for_the_file():
    assert DateParser(["01/04/2026", "31/03/2026"]).parse("01/04/2026") == parse_time("2026-04-01")
    assert DateParser(["03/31/2026"]).parse("04/01/2026") == parse_time("2026-04-01")


@pytest.mark.parametrize(
    ("sample", "cell", "value"),
    [
        (["0,5"], "1,234", 1.234),
        (["0.5"], "1.234", 1.234),
        (["1,234,567.5"], "1,234", 1234),
        (["1.234.567"], "950.000", 950_000),
        ([], "1.234,5", 1234.5),
        ([], "−1\u00a0234,5", -1234.5),
        ([], "1,5E-3", 0.0015),
    ],
)
def test_separators_are_read_as_the_rest_of_the_file_uses_them(sample, cell, value):
    assert NumberParser(sample, ";").parse(cell) == value


def test_a_separator_that_could_mean_either_is_refused():
    with pytest.raises(ValueError, match="decimals or thousands"):
        NumberParser(["0,5"], ";").parse("1.234")


@given(st.floats(allow_nan=False, allow_infinity=False), st.sampled_from(".,"))
def test_any_number_survives_either_decimal_mark(value, mark):
    assert NumberParser([f"0{mark}5"], ";").parse(repr(value).replace(".", mark)) == value


@given(st.text("0123456789-+/.,: TZeinfamr"))
def test_garbage_is_refused_or_finite(text):
    with suppress(ValueError):
        assert math.isfinite(parse_time(text))
    with suppress(ValueError):
        assert not math.isinf(NumberParser([], ";").parse(text))
