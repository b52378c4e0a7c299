import os
import socket

import numpy as np
import pytest
import serial

from desktop.setup.sign_check import SignCheck, is_opposite
from estimation.readings import FeedState
from tests.desktop.setup.crew import pick, retype, sensor, until

TIMES_S = np.arange(0, 1, 0.1)


def samples(values, start_s=0.0):
    return list(zip(1.8e9 + start_s + TIMES_S, values, strict=True))


def test_a_rising_bow_is_falling_pitch():
    wave = 0.5 * np.sin(2 * np.pi * TIMES_S / 10)
    assert [is_opposite(name, samples(wave)) for name in ("heave", "roll", "pitch")] == [False, False, True]


@pytest.mark.parametrize("values", [0 * TIMES_S, 0.01 * TIMES_S, np.cos(2 * np.pi * (TIMES_S - 0.5) / 8)])
def test_a_calm_or_the_top_of_a_wave_gives_no_verdict(values):
    assert is_opposite("heave", samples(values)) is None


def test_only_two_separate_presses_that_agree_set_a_sign():
    check = SignCheck()
    presses = [(1, 0), (1, 0.3), (-1, 10), (-1, 20)]
    verdicts = [check.judge("heave", samples(sign * TIMES_S, at_s))[0] for sign, at_s in presses]
    assert verdicts == [None, None, None, True]


def test_the_sign_check_inverts_a_sensor_on_a_port_that_the_console_holds(console):
    crew = console.crew
    crew.open("Sensors")
    watch = crew.site.watch
    with sensor(console.port, heave_rate_mps=-0.2):
        watch.watch.click()
        until(lambda: "down" in watch.values[0].text())

        def press():
            watch.sights["heave"].click()
            return "Inverted" in watch.verdict.text()

        until(press)
        until(lambda: "up" in watch.values[0].text())
        assert watch.raw.text().startswith(":")
        assert console.window.station.feeds("Rig")[0].state is FeedState.LIVE
    assert console.host.desk.editor.site().units[0].feeds[0].invert == {"heave"}


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="there are no pseudo-terminals")
def test_a_serial_port_is_watched_let_go_and_then_taken_by_the_console(console):
    crew, (master, slave) = console.crew, os.openpty()
    device = os.ttyname(slave)
    crew.open("Sensors")
    port, watch = crew.field("Port"), crew.site.watch
    pick(port.link, "Serial")
    assert "Choose one" in crew.mistake_at("Port")
    retype(port.device.lineEdit(), device)
    pick(port.baud, "19200")
    with os.fdopen(master, "wb", 0) as cable, os.fdopen(slave, "rb", 0):
        watch.watch.click()
        until(lambda: "Waiting" in watch.state.text())
        cable.write(bytes(range(128, 192)))
        until(lambda: "bd be bf" in watch.raw.text())
        console.window.show_page("overview")
        serial.Serial(device, exclusive=True).close()
        console.window.show_page("setup")
        with sensor(cable):
            watch.watch.click()
            until(lambda: "TSS1" in watch.state.text())
            crew.apply()
            until(lambda: console.host.outcome and console.window.station is console.host.station)
            until(lambda: console.window.station.feeds("Rig")[0].state is FeedState.LIVE)
            crew.site.watch.watch.click()
            until(lambda: "TSS1" in crew.site.watch.state.text())
    assert f'url = "serial://{device}?baud=19200"' in console.path.read_text()


def test_a_tcp_feed_is_decoded_by_the_signals_that_only_the_file_gives(console):
    crew = console.crew
    with socket.create_server(("127.0.0.1", 0)) as server:
        url = f"tcp://127.0.0.1:{server.getsockname()[1]}"
        console.path.write_text(
            console.path.read_text().replace(f"udp://127.0.0.1:{console.port}", url)
            + 'columns = 2\nsignals = [{ column = 2, quantity = "heave", unit = "cm", positive = "down" }]\n'
        )
        until(lambda: console.host.desk.editor.value(("units", 0, "feeds", 0, "url")) == url)
        until(crew.page.apply.isEnabled)
        crew.open("Sensors")
        assert crew.field("Port").link.currentText() == "Network (TCP)"
        crew.site.watch.watch.click()
        server.settimeout(30)
        with server.accept()[0] as link:
            until(lambda: link.send(b"7,125\r\n") and "1.25 m down" in crew.site.watch.values[0].text())
