import csv
import os
import subprocess
import sys
from datetime import datetime

import numpy as np
import openpyxl
import pytest
from pypdf import PdfReader

from estimation.records import NOTE, Action, AlarmEvent, Priority, Records
from storage.history import History
from tests.desktop.reports.night import END, HOUR, NOTES, START, night_site, write_night
from tests.seas import irregular


def sheet(path, title):
    titles, *rows = openpyxl.load_workbook(path)[title].values
    return [dict(zip(titles, row, strict=True)) for row in rows]


def pages(path):
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


@pytest.fixture(scope="module")
def made(night, tmp_path_factory):
    """All three formats, by a process that has no screen."""
    out = tmp_path_factory.mktemp("made") / "night"
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    command = [sys.executable, "-m", "desktop", "report", "--db", night.history_path]
    command += [f"--out={out}.{name}" for name in ("pdf", "xlsx", "csv")]
    subprocess.run(command, env={k: v for k, v in os.environ.items() if k not in hidden}, check=True)
    return out.with_suffix


def test_with_no_period_the_first_page_hands_over_the_last_shift_that_has_data(made):
    first, *others = pages(made(".pdf"))
    for words in (
        "Sat 25 Oct 2025 18:00 CEST to Sun 26 Oct 2025 06:00 CET (13 h)",
        "1 h 30 min",
        "−2.50 26 Oct 02:20:02 CEST",
        "Line 3 4,200",
        "The limit was passed in 1",
        "thrusters are coming on",
        "GO: Sun 26 Oct 18:00 CET until at least Tue 28 Oct 18:00 CET",
        "Line 3, 4,400 kN",
        "No heave for 30 min",
        "Handed over by",
    ):
        assert words in first
    assert all("SIMULATED" in page for page in (first, *others))


def test_the_workbook_holds_numbers_and_local_dates(made):
    assert sheet(made(".xlsx"), "Summary")[0]["NO-GO (h)"] == pytest.approx(7)
    line = sheet(made(".xlsx"), "Largest tensions")[2]
    assert (line["Largest (kN)"], line["Time"].isoformat()) == (4200, "2025-10-26T02:20:02")


def test_formulas_and_markup_stay_text_in_every_format(made):
    cells = openpyxl.load_workbook(made(".xlsx"))["Crew's notes"]["C"][1:]
    assert [(cell.value, cell.data_type) for cell in cells] == [(note, "s") for note in NOTES]
    with made(".csv").open(newline="", encoding="utf-8-sig") as file:
        rows = list(csv.reader(file))
    start = rows.index(["Crew's notes"]) + 2
    assert [row[2] for row in rows[start : start + 4]] == [f"'{NOTES[0]}", *NOTES[1:]]
    assert datetime.fromisoformat(rows[start + 2][0]).timestamp() == START + 9 * HOUR
    text = " ".join(pages(made(".pdf"))[1:])
    assert all(words in text for words in (*NOTES[:3], "Øystein", "Сергей"))


def test_figures_are_in_the_crews_units_and_their_own_words_are_not(heavewatch, tmp_path):
    db = write_night(night_site(tmp_path, ("=Rig",), "ft", "tonnes"), step_s=60.0)
    out = tmp_path / "r.xlsx"
    assert heavewatch("report", "--db", db, "--out", out)[0] == 0
    heave = sheet(out, "Largest motion")[0]
    assert (heave["Unit"], heave["Largest (ft)"]) == ("=Rig", pytest.approx(-2.5 / 0.3048))
    assert sheet(out, "Largest tensions")[2]["Largest (t)"] == pytest.approx(4.2e6 / 9806.65)
    assert sheet(out, "Changed limits")[0]["Change"] == "Heave limit changed from 3.3 ft to 3.9 ft."
    assert "12 m." in sheet(out, "Crew's notes")[3]["Note"]
    assert "40 m" in sheet(out, "Open and shelved alarms")[2]["Alarm"]


@pytest.mark.parametrize("moves", [(), ("surge_m", "sway_m", "roll_deg", "pitch_deg", "yaw_deg")])
def test_the_figures_of_a_replayed_log_from_zero_equal_the_exports(
    heavewatch, read_csv, qapp, tmp_path, moves
):
    time_s = np.arange(0, 500, 0.5)
    heave_m = irregular(time_s, sd=0.3)
    table = np.column_stack([time_s, heave_m, *(np.roll(heave_m, 9 + n) for n in range(len(moves)))])
    np.savetxt(
        log := tmp_path / "log.csv",
        table,
        "%.4f",
        ",",
        header=",".join(["time_s", "heave_m", *moves]),
        comments="",
    )
    db, out, pdf = tmp_path / "h.db", tmp_path / "r.xlsx", tmp_path / "r.pdf"
    assert heavewatch("replay", log, "--unit", "drilling-semi", "--heave-limit", 2, "--db", db)[0] == 0
    assert heavewatch("report", "--db", db, "--out", out, "--out", pdf)[0] == 0
    heavewatch("export", "--db", db, "--out", tmp_path / "export.csv")
    rows = read_csv(tmp_path / "export.csv")

    def largest(name):
        row = max((row for row in rows if row[name]), key=lambda row: float(row[name]))
        return pytest.approx((float(row[name]), float(row["time_s"])))

    highest, (summary,) = sheet(out, "Largest motion")[1], sheet(out, "Summary")
    assert (highest["Largest (m)"], highest["Time (s)"]) == largest("heave_m")
    assert (summary["Samples"], summary["Heave limit (m)"]) == (len(rows), 2)
    for decision in ("GO", "MARGINAL", "NO-GO", "NO DATA"):
        expected_s = 0.5 * sum(row["decision"] == decision for row in rows[:-1])
        assert 3600 * summary[f"{decision} (h)"] == pytest.approx(expected_s)
    assert summary["NO DATA (h)"] < 499.5 / 3600
    line = sheet(out, "Largest tensions")[0]
    if moves:
        assert (1e3 * line["Largest (kN)"], line["Time (s)"]) == largest("tension_1_N")
    else:
        assert line["Largest (kN)"] is None
    assert "REPLAY" in pages(pdf)[0]
    assert "0.0 s to 499.5 s" in pages(pdf)[0]


def test_a_crowded_farm_keeps_its_handover_to_one_page_and_loses_no_word_after_it(heavewatch, qapp, tmp_path):
    names = [f"{'Long name ' * 6}{n}" for n in range(4)]
    db = write_night(night_site(tmp_path, names), step_s=3600.0)
    alarms = [AlarmEvent(START + n, f"tag{n}", "raised", Priority.HIGH, f"a{n}z " * 20) for n in range(25)]
    note = Action(START, NOTE, " ".join(f"w{n}z" for n in range(1100)))
    with History.open(db) as history:
        history.append([Records(names[2], alarms=tuple(alarms), actions=(note,))])
    out = tmp_path / "r.pdf"
    for only in ((), ("--name", names[2])):
        assert heavewatch("report", "--db", db, "--out", out, *only)[0] == 0
        first, *others = pages(out)
        assert all(words in first for words in ("Data gaps", "Handed over by", "more: see"))
        assert sum("Peak tension" in page for page in others) == (1 if only else 3)
        words = " ".join(others).split()
        assert {*note.message.split(), *(f"a{n}z" for n in range(25))} <= set(words)


def test_a_period_with_nothing_in_it_is_all_no_data(heavewatch, night):
    period = "--from", END + 24 * HOUR, "--to", END + 36 * HOUR
    status, said = heavewatch("report", "--db", night.history_path, *period)
    assert status == 0
    assert all(words in said for words in ("holds no samples", "GO 0 s", "NO DATA 12 h"))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (("--out", "r.docx"), ".pdf, .xlsx or .csv"),
        (("--name", "Ship"), "Its units are: Rig"),
        (("--from", "soon"), "--from 'soon'"),
        (("--from", "2031-01-01"), "no samples in that period"),
        (("--from", "0001-01-01"), "centuries"),
        (("--from", END - 9, "--out", "/no/such/folder/r.xlsx"), "Cannot write"),
    ],
)
def test_bad_input_is_named(heavewatch, night, options, words):
    status, said = heavewatch("report", "--db", night.history_path, *options)
    assert (status, words in said) == (2, True)
