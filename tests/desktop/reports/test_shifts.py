from datetime import datetime, time
from itertools import islice, pairwise

import pytest

from desktop.reports.shifts import Calendar
from storage.errors import InputError
from storage.site import load_site


def at(text):
    return datetime.fromisoformat(text).timestamp()


@pytest.mark.parametrize(
    ("starts", "moment", "start", "end"),
    [
        # In 2026 the EU's clocks change at 01:00 UTC on 29 March and 25 October.
        ((time(6), time(18)), "2026-03-29T01:30Z", "2026-03-28T17:00Z", "2026-03-29T04:00Z"),
        ((time(6), time(18)), "2026-10-25T01:30Z", "2026-10-24T16:00Z", "2026-10-25T05:00Z"),
        ((time(2, 30), time(14)), "2026-03-29T01:10Z", "2026-03-29T01:00Z", "2026-03-29T12:00Z"),
        ((time(2, 30), time(14)), "2026-10-25T01:10Z", "2026-10-25T00:30Z", "2026-10-25T13:00Z"),
        ((time(6), time(18)), "2026-06-01T04:00Z", "2026-06-01T04:00Z", "2026-06-01T16:00Z"),
    ],
    ids=["11 hours", "13 hours", "skipped start", "repeated start", "the change itself"],
)
def test_a_shift_begins_when_the_local_clocks_first_reach_its_start(starts, moment, start, end):
    shift = Calendar("Europe/Oslo", starts).shift_at(at(moment))
    assert (shift.from_s, shift.to_s) == (at(start), at(end))


@pytest.mark.parametrize("zone", ["Europe/Oslo", "America/Santiago", "Australia/Lord_Howe"])
def test_the_shifts_of_a_year_leave_no_hole_and_none_is_empty(zone):
    calendar = Calendar(zone, (time(0), time(2, 15), time(2, 45)))
    shifts = list(islice(calendar.ended_shifts(at("2027-01-01T00:00Z")), 3 * 365))
    assert all(earlier.to_s == later.from_s < later.to_s for later, earlier in pairwise(shifts))


def site_with(tmp_path, table):
    (path := tmp_path / "site.toml").write_text(f'[reports]\n{table}\n[[units]]\nname="A"\npreset="iswec"')
    return load_site(path)


def test_shift_starts_are_sorted_and_the_folder_is_beside_the_site_file(tmp_path):
    reports = site_with(tmp_path, 'shift_starts = ["19:00", "7:00"]\nfolder = "out"').reports
    assert (reports.shift_starts, reports.folder) == ((time(7), time(19)), tmp_path / "out")


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ('time_zone = "oslo"', "Did you mean Europe/Oslo"),
        ('time_zone = "Europe"', "reports.time_zone"),
        ('time_zone = "../x"', "is not a time zone"),
        ('shift_starts = ["06:00", "24:00"]', r"shift_starts\[2\]"),
        ('shift_starts = ["06:00", "6:00"]', "given twice"),
        ("shift_starts = []", "shift_starts"),
        ('formats = ["xls"]', "Did you mean xlsx"),
    ],
)
def test_a_mistake_in_the_table_is_named(tmp_path, table, words):
    with pytest.raises(InputError, match=words):
        site_with(tmp_path, table)
