import socket
import threading
from contextlib import ExitStack

import pytest

from desktop.last_site import last_site
from desktop.setup.host import Host
from desktop.window.main_window import MainWindow
from estimation.heave.outlook import Decision
from estimation.readings import FeedState
from estimation.records import MOTION_STREAM, Action, Records
from storage.errors import InputError
from storage.history import History
from storage.history.renaming import rename_units
from storage.site import load_site
from tests.desktop.setup.crew import Crew, retype, sensor, until


def is_live(console, unit):
    return console.window.station.feeds(unit)[0].state is FeedState.LIVE


def is_over(console):
    return (
        console.host.outcome and not console.host.is_busy and console.window.station is console.host.station
    )


def test_a_renamed_unit_keeps_its_history_and_the_change_is_logged(console):
    crew, history_path = console.crew, console.path.with_name("history.db")
    with sensor(console.port, 0.01), History.open_existing(history_path) as history:
        until(lambda: history.count("Rig", MOTION_STREAM))
        first_s = history.span("Rig")[0]
        crew.enter("Name", "Deepsea")
        crew.open("Limits")
        crew.enter("Job duration", "7,5")
        crew.apply()
        until(lambda: is_over(console) and is_live(console, "Deepsea") and history.actions("Deepsea"))
        assert (history.units(), history.span("Deepsea")[0]) == (["Deepsea"], first_s)
        assert [action.message for action in history.actions("Deepsea")] == [
            'Set-up: Unit > Name changed from "Rig" to "Deepsea".',
            "Set-up: Heave > Job duration changed from 5 min to 7.5 min.",
        ]
    assert console.window.station.snapshots()["Deepsea"].criteria.job_duration_s == 450
    assert crew.field("Job duration").box.text() == "7.5"


def test_a_busy_port_leaves_the_old_settings_the_file_and_the_history_as_they_were(console):
    crew, before = console.crew, console.path.read_bytes()
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as other, sensor(console.port, 0.01):
        other.bind(("127.0.0.1", 0))
        until(lambda: is_live(console, "Rig"))
        crew.enter("Name", "Deepsea")
        crew.open("Sensors")
        crew.listen_on(other.getsockname()[1])
        crew.apply()
        until(lambda: is_over(console) and is_live(console, "Rig") and "is in use" in crew.status)
    assert "old settings are still in force" in crew.status
    assert console.path.read_bytes() == before
    assert console.host.desk.editor.value(("units", 0, "name")) == "Deepsea"
    with History.open_existing(console.path.with_name("history.db")) as history:
        assert history.units() == ["Rig"]


def test_the_window_goes_on_drawing_and_says_no_data_while_it_restarts(console):
    slow_stop = threading.Event()
    console.host.running.callback(slow_stop.wait, 30)
    with sensor(console.port, 0.01):
        until(lambda: console.window.station.snapshots()["Rig"].measured)
        console.crew.apply()
        until(lambda: not console.window.station.snapshots()["Rig"].measured)
        shown = console.window.station.snapshots()["Rig"]
        until(lambda: "Applying" in console.crew.status)
        slow_stop.set()
    assert (shown.heave.decision, shown.heave.reason) == (Decision.NO_DATA, "New settings are being applied.")
    assert "engine_stalled" not in [alarm.tag for alarm in shown.alarms]
    until(lambda: is_over(console))


def test_the_demo_gives_way_to_a_new_site_and_takes_its_badge_with_it(qtbot, tmp_path):
    (tmp_path / "demo.toml").write_text(
        '[[units]]\nname = "Toy"\nheave = { limit_m = 1, job_duration_s = 60 }\n'
    )
    with Host() as host:
        station = host.start(load_site(tmp_path / "demo.toml"), "simulated").station
        window = MainWindow(station, "demo", lambda: "SIMULATED")
        qtbot.addWidget(window)
        window.show()
        window.show_page("setup")
        detached, crew = window.detach("overview", "Toy"), Crew(lambda: window.pages["setup"])
        assert last_site() is None
        retype(crew.page.start.folder, str(tmp_path / "Field"))
        crew.site.add_unit.click()
        crew.apply()
        until(lambda: window.station is not station)
        assert list(detached.station.snapshots()) == ["Rig", "Unit 2"]
        assert (window.header.badge.text(), detached.header.badge.text()) == ("", "")
        assert (window.windowTitle(), last_site()) == ("Heavewatch – Field", tmp_path / "Field" / "site.toml")
        window.close()


def test_names_can_be_swapped_but_two_histories_are_never_mixed(tmp_path):
    path = tmp_path / "history.db"
    with History.open(path) as history:
        history.begin_run(0.0, "live", "0")
        history.append([Records(name, actions=(Action(1.0, "note", name),)) for name in "ABC"])
    rename_units(path, {"A": "B", "B": "A"})
    with pytest.raises(InputError, match="earlier unit named C"):
        rename_units(path, {"A": "C"})
    with History.open_existing(path) as history:
        assert [history.actions(name)[0].message for name in "ABC"] == ["B", "A", "C"]


def test_it_is_an_alarm_if_the_old_settings_cannot_start_again_either(console):
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as other:
        # Another program takes the port in the moment that it is free.
        running, console.host.running = console.host.running, ExitStack()
        console.host.running.callback(other.bind, ("127.0.0.1", console.port))
        console.host.running.push(running)
        console.crew.apply()
        until(lambda: "nothing is being watched" in console.crew.status)
        assert console.window.station.snapshots()["Rig"].alarms[0].tag == "engine_stalled"
    console.crew.apply()
    until(lambda: is_over(console))
    assert console.host.outcome.is_applied
