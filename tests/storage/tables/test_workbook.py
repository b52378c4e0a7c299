import io
import math
import zipfile
from datetime import UTC, date, datetime, time, timedelta

import openpyxl
import pytest
import xlsxwriter

from desktop.forecast.folder_source import FolderSource
from storage.errors import InputError
from storage.forecast_files import read_forecast
from storage.motion_log import MotionLogSource, is_motion_log
from storage.rao_files import read_rao
from storage.simulation_inputs import read_inputs
from storage.wave_files import read_waves
from tests.wave_samples import END_S

END = datetime.fromtimestamp(END_S, UTC).replace(tzinfo=None)
LOG = [["time_s", "heave_m"], [0.5, 1.125], [1.5, -0.25]]
SEAS = [["Time", "Hs", "Tp"], ["UTC", "m", "s"], [END, 3, 10], [END + timedelta(hours=1), 2.5, 9]]


@pytest.fixture
def book(tmp_path):
    """Written by another library than the one that reads it. A tuple is a formula and its saved value."""

    def save(hidden=(), options=None, **sheets):
        path = tmp_path / "book.xlsx"
        with xlsxwriter.Workbook(path, {"default_date_format": "dd/mm/yy hh:mm"} | (options or {})) as made:
            for title, rows in sheets.items():
                sheet = made.add_worksheet(title)
                sheet.merge_range(0, 0, 1, 4, "Time and heave, 14 March")
                for number, row in enumerate(rows, 3):
                    for column, cell in enumerate(row, 1):
                        if isinstance(cell, tuple):
                            sheet.write_formula(number, column, cell[0], None, cell[1])
                        else:
                            sheet.write(number, column, cell)
                if title in hidden:
                    sheet.hide()
        return path

    return save


def heave(path):
    assert is_motion_log(path)
    return [(reading.time_s, reading.values.get("heave_m")) for reading in MotionLogSource(path, "log")]


def archive(path, parts):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as file:
        for name, content in parts.items():
            file.writestr(name, content)
    return path


def altered(path, old, new):
    with zipfile.ZipFile(io.BytesIO(path.read_bytes())) as file:
        parts = {name: file.read(name) for name in file.namelist()}
    assert old in parts["xl/worksheets/sheet1.xml"]
    parts["xl/worksheets/sheet1.xml"] = parts["xl/worksheets/sheet1.xml"].replace(old, new)
    return archive(path, parts)


def test_the_table_is_found_among_notes_hidden_sheets_and_a_merged_title(book):
    path = book(Notes=[["Time"], ["after lunch"]], Old=LOG[:2], Log=[*LOG[:2], [], LOG[2]], hidden=["Old"])
    assert heave(path) == [(0.5, 1.125), (1.5, -0.25)]


def test_formulas_give_their_saved_values_and_typed_texts_their_numbers(book):
    rows = [LOG[0], [1, ("=9/8", 1.125)], [2, "-0,25"], [3, ("=NA()", "#N/A")], [4, 1.234]]
    assert heave(book(Log=rows)) == [(1, 1.125), (2, -0.25), (3, None), (4, 1.234)]


def test_a_formula_that_was_never_worked_out_is_not_taken_for_an_empty_cell(tmp_path):
    made = openpyxl.Workbook()
    for row in (LOG[0], [1, None], [2, "=1+1"]):
        made.active.append(row)
    made.active["B2"].number_format = "0.00"
    made.save(tmp_path / "book.xlsx")
    with pytest.raises(InputError, match="row 3, column heave_m: 'formula with no saved value"):
        heave(tmp_path / "book.xlsx")


@pytest.mark.parametrize("options", [{}, {"date_1904": True}])
def test_date_cells_keep_their_tenths_of_a_second_in_both_of_excels_calendars(book, options):
    rows = [["time", "heave_m"], [END, 1], [END + timedelta(seconds=0.1), 2]]
    assert heave(book(Log=rows, options=options)) == [(END_S, 1), (END_S + 0.1, 2)]


def test_a_date_and_a_time_of_day_may_stand_in_two_columns(book):
    assert heave(book(Log=[["Date", "Time", "heave_m"], [date(2026, 3, 14), time(9, 30), 1]])) == [(END_S, 1)]


def test_a_sheet_that_understates_its_size_is_read_whole(book):
    assert len(heave(altered(book(Log=LOG), b'dimension ref="A1:E6"', b'dimension ref="A1:A1"'))) == 2


def test_every_kind_of_table_may_be_a_workbook(book):
    assert read_forecast(book(Seas=SEAS), None).hours["hs_m"].tolist() == [3, 2.5]
    assert [waves.end_s for waves in read_waves(book(Seas=SEAS))] == [END_S, END_S + 3600]
    rao = read_rao(book(RAO=[["Period (s)", "Amplitude (m/m)"], [5, 0.1], [10, 0.4], [20, 1]]))
    assert rao.amplitude_m_per_m.tolist() == [[1, 0.4, 0.1]]
    inputs = read_inputs(book(Waves=[["time_s", "wave_elevation_m"], *([t, math.sin(t)] for t in range(12))]))
    assert inputs["wave_elevation_m"] == pytest.approx([math.sin(t) for t in range(12)])


def test_a_watched_folder_takes_a_workbook_and_passes_over_excels_lock_file(book):
    folder = book(Seas=SEAS).parent
    (folder / "~$book.xlsx").write_bytes(b"\x05Mate")
    source = FolderSource(folder, {"Rig": None}, lambda: END_S)
    assert [forecast.issued_s for _, forecast in source.poll({})] == [END_S]
    assert not source.problems


def test_a_bad_workbook_is_refused_with_its_place_and_cause(book):
    with pytest.raises(InputError, match="sheets 'Day' and 'Night' each hold such a table"):
        heave(book(Day=LOG, Night=LOG))
    with pytest.raises(InputError, match="sheet 'Log', row 7, column heave_m: '#DIV/0!' is not a number"):
        heave(book(Log=[*LOG, [2, ("=1/0", "#DIV/0!")]]))
    with pytest.raises(InputError, match="damaged or incomplete workbook"):
        heave(altered(book(Log=LOG), b"</sheetData>", b"<"))


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        ({"mimetype": "", "content.xml": ""}, r"\(\.ods\).* Save it as \.xlsx or CSV"),
        ({"xl/workbook.bin": ""}, r"\(\.xlsb\)"),
        ({"log.csv": "time_s,heave_m"}, "zip archive.* Unpack it"),
        ({"xl/sharedStrings.xml": " " * 3_000_000}, "over 300 times its size"),
    ],
    ids=range(4),
)
def test_other_archives_are_refused_by_name(tmp_path, parts, message):
    with pytest.raises(InputError, match=message):
        heave(archive(tmp_path / "book", parts))


def test_an_old_workbook_is_refused_by_name(tmp_path):
    (tmp_path / "book").write_bytes(bytes.fromhex("d0cf11e0a1b11ae1") + bytes(600))
    with pytest.raises(InputError, match=r"old Excel workbook \(\.xls\)"):
        read_rao(tmp_path / "book")
