"""TCP and Modbus feeds, against servers on loopback."""

import math
import struct
import subprocess
import sys
import time

import pytest

from desktop.feeds.formats import modbus, tss1
from desktop.feeds.reader import FeedReader
from estimation.channels import BLADE_PITCH, HEAVE, ROTOR_SPEED, load_cell
from estimation.readings import FeedState
from storage.errors import InputError
from storage.feed_settings import FeedSettings, Register
from tests.desktop.feeds.bench import modbus_device, wait_for

HIGH, LOW = struct.unpack(">HH", struct.pack(">f", 1250.5))
MAP = """signals = [
{quantity="tension_1", address=0, table="holding", type="float32", word_order="high-first", unit="kN"},
{quantity="tension_2", address=2, table="holding", type="float32", word_order="low-first", unit="kN"},
{quantity="tension_3", address=4, table="holding", type="uint32", word_order="high-first", unit="N"},
{quantity="rotor_speed", address=0, table="input", type="uint16", scale=0.01, unit="rpm"},
{quantity="blade_pitch", address=1, table="input", type="int16", scale=0.1, unit="deg"},
]"""
HOLDING, INPUTS = [HIGH, LOW, LOW, HIGH, 2, 1], [1200, 0xFFF6]
EXPECTED = {
    load_cell(1): 1_250_500,
    load_cell(2): 1_250_500,
    load_cell(3): 131_073,
    ROTOR_SPEED: 0.4 * math.pi,
    BLADE_PITCH: math.radians(-1),
}


def test_a_tcp_sensor_may_start_late_hang_up_and_return(bench):
    server, port = bench.server()
    reader = bench.listen(f'url = "tcp://127.0.0.1:{port}"')
    wait_for(lambda: "refuses port" in reader.health().detail)
    server.listen()
    with server.accept()[0] as link:
        link.sendall(tss1.encode(0.5) + tss1.encode(9.0)[:13])
    wait_for(lambda: "connection was lost" in reader.health().detail)
    with server.accept()[0] as link:
        # With the half from before, this would make a sound telegram.
        link.sendall(tss1.encode(0.0)[13:] + tss1.encode(0.6))
        wait_for(lambda: len(bench.readings) > 1)
    assert bench.values(HEAVE) == [0.5, 0.6]


def test_a_silent_connection_is_closed_before_the_next_and_tries_grow_rarer(bench):
    server, port = bench.server()
    server.listen()
    reader = bench.listen(f'url = "tcp://127.0.0.1:{port}?timeout=30"')
    closed_s = None
    for least_wait_s in (0, 0.5, 1.0):
        with server.accept()[0] as link:
            assert closed_s is None or time.monotonic() - closed_s >= least_wait_s
            link.sendall(b"port busy\r\n")
            wait_for(
                lambda least=least_wait_s: reader.health().dropped.get("unrecognised data", 0) > 2 * least
            )
            closed_s, bench.ahead_s = time.monotonic(), bench.ahead_s + 31
            link.settimeout(20)
            assert link.recv(1) == b""
            assert reader.health().state is FeedState.SILENT


def test_the_tail_of_a_line_is_not_read_as_a_whole_one(bench):
    server, port = bench.server()
    server.listen()
    signal = '{quantity = "tension_1", column = 1, unit = "N"}'
    bench.listen(f'url = "tcp://127.0.0.1:{port}"\ncolumns = 1\nsignals = [{signal}]')
    with server.accept()[0] as link:
        link.sendall(b"50\r\n1250\r\n")
        wait_for(lambda: bench.readings)
    assert bench.values(load_cell(1)) == [1250]


@pytest.mark.parametrize(
    ("url", "cause"),
    [
        ("tcp://127.0.0.1", "HOST:PORT"),
        ("tcp://0.0.0.0:1", "does not listen"),
        ("tcp://127.0.0.1:1?timeout=nan", "from 1 to 7200"),
        ("modbus://127.0.0.1:1?device=1.5", "whole number"),
        ("modbus://127.0.0.1:1?rate=1000", "from 0.5 to 50"),
    ],
)
def test_a_wrong_url_is_refused_with_its_cause(url, cause):
    with pytest.raises(InputError, match=cause):
        FeedReader(FeedSettings("mru", url), bool, time.time)


def test_registers_are_only_read_and_again_after_the_device_restarts(bench):
    with modbus_device(HOLDING, INPUTS) as (port, functions):
        reader = bench.listen(f'url = "modbus://127.0.0.1:{port}?device=7&rate=20"\n{MAP}')
        wait_for(lambda: len(bench.readings) > 2)
    assert bench.readings[0].values == pytest.approx(EXPECTED)
    assert functions[:4] == [3, 4, 3, 4]
    assert set(functions) == {3, 4}
    wait_for(lambda: reader.health().state is FeedState.CLOSED)
    with modbus_device(HOLDING, [0, 0], port):
        wait_for(lambda: bench.values(ROTOR_SPEED)[-1] == 0)


def test_a_refused_read_and_a_failed_cell_leave_the_other_signals(bench):
    with modbus_device([0x7FC0, 0, *HOLDING[2:]], INPUTS) as (port, _):
        absent = MAP.replace("address=1, table", "address=900, table")
        reader = bench.listen(f'url = "modbus://127.0.0.1:{port}?device=7"\n{absent}')
        wait_for(lambda: reader.health().dropped)
    assert bench.readings[0].values.keys() == {load_cell(2), load_cell(3), ROTOR_SPEED}
    assert reader.health().dropped.keys() == {"Modbus device refuses a read: no such address"}


def test_a_server_that_is_not_modbus_gives_no_values(bench):
    server, port = bench.server()
    server.listen()
    reader = bench.listen(f'url = "modbus://127.0.0.1:{port}"\n{MAP}')
    with server.accept()[0] as link:
        link.sendall(tss1.encode(0.5) * 20)
        wait_for(lambda: "does not answer" in reader.health().detail)
    assert not bench.readings


def test_no_request_spans_a_gap_or_over_125_registers():
    registers = [Register(3, address, "f") for address in (*range(0, 130, 2), 200)]
    assert modbus.requests(registers) == [(3, 0, 124), (3, 124, 6), (3, 200, 2)]


def test_pymodbus_is_not_loaded_until_a_feed_needs_it():
    code = "import sys, desktop.feeds.modbus_tcp; sys.exit('pymodbus' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
