import pytest
from PySide6.QtCore import QTimer

from desktop.commands import demo
from desktop.last_site import last_site, remember_site
from desktop.setup.welcome import Welcome
from desktop.window.main_window import MainWindow
from storage.site import load_site
from tests.desktop.setup.crew import Crew, free_port, retype


@pytest.fixture
def start(heavewatch, qapp, monkeypatch):
    """Runs `heavewatch` as if on a screen. Gives the exit status, and the console's title if it opened."""
    monkeypatch.setattr(qapp, "platformName", lambda: "xcb")

    def run(answer):
        titles, answered = [], []

        def look():
            for window in [window for window in qapp.topLevelWidgets() if window.isVisible()]:
                if isinstance(window, MainWindow):
                    titles.append(window.windowTitle())
                    qapp.exit()
                elif isinstance(window, Welcome) and not answered:
                    answered.append(window)
                    try:
                        answer(Crew(lambda window=window: window.page))
                    except BaseException:
                        window.close()
                        raise

        timer = QTimer(interval=20)
        timer.timeout.connect(look)
        timer.start()
        status, _ = heavewatch()
        timer.stop()
        return status, titles[:1]

    return run


def test_a_first_run_leads_through_a_new_site_to_the_console(start, tmp_path):
    port = free_port()

    def set_up(crew):
        retype(crew.page.start.folder, str(tmp_path / "Field"))
        crew.open("Sensors")
        crew.site.bar.add.click()
        crew.listen_on(port)
        crew.apply()

    assert start(set_up) == (0, ["Heavewatch – Field"])
    assert load_site(last_site()).units[0].feeds[0].url == f"udp://127.0.0.1:{port}"


def test_a_first_run_offers_the_demo(start, monkeypatch):
    monkeypatch.setattr(demo, "run", (asked := []).append)
    assert start(lambda crew: crew.page.start.demo.click()) == (0, [])
    assert ([arguments.scenario for arguments in asked], last_site()) == (["normal"], None)


def test_a_last_site_with_a_wrong_value_opens_to_be_mended(start, tmp_path):
    path = tmp_path / "old.toml"
    path.write_text('[[units]]\nname = "Rig"\nheave = { limit_m = "1,5", job_duration_s = 60 }\n')
    remember_site(path)

    def mend(crew):
        crew.open("Limits")
        assert "as text" in crew.mistake_at("Heave limit")
        crew.enter("Heave limit", "1,5")
        crew.apply()

    assert start(mend) == (0, ["Heavewatch – old"])
    assert load_site(path).units[0].unit.criteria.limit_m == 1.5


def test_a_last_site_that_is_gone_is_named_and_another_can_be_opened(start, tmp_path):
    remember_site(tmp_path / "gone.toml")
    (tmp_path / "moved.toml").write_text(
        '[[units]]\nname = "Rig"\nheave = { limit_m = 1, job_duration_s = 60 }\n'
    )

    def open_other(crew):
        assert "gone.toml: there is no such site file" in crew.status
        retype(crew.page.start.file, str(tmp_path / "moved.toml"))
        crew.apply()

    assert start(open_other) == (0, ["Heavewatch – moved"])
