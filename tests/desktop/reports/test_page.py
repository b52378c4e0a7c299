from contextlib import contextmanager

from desktop.reports.briefing import Briefing
from desktop.running.live import live_station
from desktop.window.main_window import MainWindow
from estimation.operator_requests import LONGEST_NOTE, SetCriteria
from storage.history import History
from storage.site import load_site

WAIT_MS = 60_000
NOTE = "=1+1 <b>Pump 2</b> is down"
SITE = """
name = "A/B"
[forecast]
product = "none"
[reports]
formats = ["csv"]
automatic = false
[[units]]
name = "Rig"
heave = { limit_m = 1.0, job_duration_s = 300 }
"""


@contextmanager
def reports_page(site):
    with live_station(site, "live") as live:
        window = MainWindow(live.station, "test", lambda: "")
        window.show_page("reports")
        window.show()
        try:
            yield live.station, window.pages["reports"]
        finally:
            window.close()


def test_a_note_outlives_a_restart_and_is_in_the_report_made_by_button(qtbot, tmp_path):
    (tmp_path / "site.toml").write_text(SITE)
    site = load_site(tmp_path / "site.toml")
    with reports_page(site) as (station, page):
        station.request("Rig", SetCriteria(1.5, 300))
        page.draft.setPlainText("x" * (LONGEST_NOTE + 1))
        qtbot.waitUntil(lambda: "too long" in page.hint.text(), timeout=WAIT_MS)
        assert not page.add_note.isEnabled()
        page.draft.setPlainText(NOTE)
        qtbot.waitUntil(page.add_note.isEnabled, timeout=WAIT_MS)
        page.add_note.click()
        qtbot.waitUntil(lambda: NOTE in page.notes.toPlainText(), timeout=WAIT_MS)

    with reports_page(site) as (station, page):
        qtbot.waitUntil(lambda: NOTE in page.notes.toPlainText(), timeout=WAIT_MS)
        assert page.last_shift.isEnabled()
        (folder := tmp_path / "reports").write_text("in the folder's way")
        page.so_far.click()
        qtbot.waitUntil(lambda: "Cannot write" in page.status.text(), timeout=WAIT_MS)
        folder.unlink()
        qtbot.waitUntil(page.so_far.isEnabled, timeout=WAIT_MS)
        page.so_far.click()
        qtbot.waitUntil(lambda: page.status.text().startswith("Made"), timeout=WAIT_MS)
        qtbot.waitUntil(lambda: page.files.rowCount() == 1, timeout=WAIT_MS)
        text = (folder / page.files.texts()[0][0]).read_text("utf-8-sig")
    assert f"'{NOTE}" in text
    assert text.count("Heave limit changed from 1 m to 1.5 m.") == 2, "in the operator log and changed limits"
    assert "Site file" not in text
    with History.open_existing(site.history_path) as history:
        assert Briefing.read(history, "Rig", last=1)[0].criteria.limit_m == 1.5
