import errno
import os
import socket
import sys
import time
from pathlib import Path

import pytest

from desktop.feeds.formats import tss1
from desktop.feeds.reader import FeedReader
from desktop.feeds.transport import REOPEN_AFTER_SILENCE_S
from estimation.channels import HEAVE
from estimation.readings import FeedState
from storage.errors import InputError
from storage.feed_settings import FeedSettings
from tests.desktop.feeds.bench import wait_for

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux pseudo-terminals and loopback")


class Console:
    """Stands at the receiving end of readers, with a clock that a test can put forward."""

    def __init__(self):
        self.readers, self.heave_m, self.ahead_s = [], [], 0.0

    def deliver(self, readings):
        self.heave_m += [reading.values[HEAVE] for reading in readings]
        return True

    def listen(self, url, deliver=None):
        reader = FeedReader(
            FeedSettings("mru", url), deliver or self.deliver, lambda: time.time() + self.ahead_s
        )
        self.readers.append(reader)
        reader.open()
        reader.start()
        return reader


@pytest.fixture
def console():
    console = Console()
    yield console
    for reader in console.readers:
        reader.stop()


def send(reader, data, host="127.0.0.1"):
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as sender:
        sender.setsockopt(socket.SOL_SOCKET, socket.SO_BROADCAST, 1)
        sender.sendto(data, (host, reader.port))


def plug_in(link):
    master, slave = os.openpty()
    link.unlink(missing_ok=True)
    link.symlink_to(os.ttyname(slave))
    os.close(slave)
    return os.fdopen(master, "wb", buffering=0)


def test_udp_delivers_and_frees_its_port_when_stopped(console):
    reader = console.listen("udp://127.0.0.1:0")
    assert reader.address == f"udp://127.0.0.1:{reader.port}"
    send(reader, tss1.encode(0.5) + tss1.encode(0.6))
    wait_for(lambda: console.heave_m == [0.5, 0.6])
    with pytest.raises(InputError, match=r"mru.*in use"):
        console.listen(reader.address)
    reader.stop()
    assert console.listen(reader.address).port == reader.port


def test_a_shared_broadcast_reaches_both_listeners(console):
    first = console.listen("udp://127.255.255.255:0?shared=true")
    console.listen(first.address)
    send(first, tss1.encode(0.5), "127.255.255.255")
    wait_for(lambda: console.heave_m == [0.5, 0.5])


def test_a_multicast_group_is_joined_on_the_named_interface(console):
    def joined_on_loopback():
        devices = Path("/proc/net/igmp").read_text().replace("\n\t", " ").splitlines()
        return any(line.split()[1] == "lo" and "4D00C0EF" in line for line in devices)

    if not Path("/proc/net/igmp").exists():
        pytest.skip("this kernel does not list its multicast groups")
    reader = console.listen("udp://239.192.0.77:0?interface=127.0.0.1")
    assert joined_on_loopback()
    reader.stop()
    assert not joined_on_loopback()


@pytest.mark.parametrize(
    ("url", "cause"),
    [
        ("ftp://127.0.0.1:1", "udp:// or serial://"),
        ("udp://127.0.0.1", "HOST:PORT"),
        ("udp://127.0.0.1:70000", "HOST:PORT"),
        ("udp://[", "IPv6"),
        ("udp://mru:1", "not an IPv4"),
        ("udp://127.0.0.1:1?share=true", "unknown option"),
        ("udp://127.0.0.1:1?shared=maybe", "true or false"),
        ("udp://127.0.0.1:1?interface=127.0.0.1", "multicast"),
        ("serial://dev/ttyUSB0", "three slashes"),
        ("serial://COM3?baud=fast", "baud rate"),
        ("serial://COM3?parity=X", "parity"),
    ],
)
def test_a_wrong_url_is_refused_with_its_cause(url, cause):
    with pytest.raises(InputError, match=f"Feed 'mru'.*{cause}"):
        FeedReader(FeedSettings("mru", url), bool, time.time)


@pytest.mark.parametrize(
    ("code", "cause"),
    [(errno.EADDRNOTAVAIL, "not an address of this computer"), (errno.EACCES, "no permission")],
)
def test_a_refused_address_names_the_cause(console, monkeypatch, code, cause):
    def refuse(*_):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(socket.socket, "bind", refuse)
    with pytest.raises(InputError, match=cause):
        console.listen("udp://127.0.0.1:0")


def test_health_follows_the_data(console):
    reader = console.listen("udp://127.0.0.1:0")
    assert (reader.health().state, reader.health().age_s) == (FeedState.WAITING, None)
    send(reader, tss1.encode(0.5) * 3)
    wait_for(lambda: reader.health().state is FeedState.LIVE)
    assert (reader.health().accepted, round(reader.health().rate_hz)) == ({"tss1": 3}, 10)
    console.ahead_s = 5
    assert reader.health().state is FeedState.SILENT
    send(reader, b"$HEHDT,1.0,T*00\r\n")
    wait_for(lambda: reader.health().state is FeedState.UNREADABLE)
    assert "bad checksum" in reader.health().detail


def test_a_long_silent_port_is_reopened_and_still_shown_as_silent(console):
    def sockets():
        return {os.path.realpath(entry) for entry in Path("/proc/self/fd").iterdir() if entry.is_socket()}

    reader = console.listen("udp://127.0.0.1:0")
    before = sockets()
    console.ahead_s = REOPEN_AFTER_SILENCE_S + 1
    wait_for(lambda: sockets() - before)
    assert reader.health().state is FeedState.SILENT
    wait_for(lambda: send(reader, tss1.encode(0.5)) or console.heave_m)


@pytest.mark.parametrize(
    ("deliver", "reason"), [(lambda _: False, "console too busy"), (lambda _: 1 / 0, "internal error")]
)
def test_a_receiver_that_fails_is_counted_and_reading_goes_on(console, deliver, reason):
    reader = console.listen("udp://127.0.0.1:0", deliver)
    send(reader, tss1.encode(0.5))
    wait_for(lambda: reader.health().dropped == {reason: 1})
    send(reader, tss1.encode(0.5))
    wait_for(lambda: reader.health().dropped == {reason: 2})


def test_a_serial_adapter_may_come_late_vanish_and_return(console, tmp_path):
    link = tmp_path / "ttyUSB0"
    reader = console.listen(f"serial://{link}?baud=19200&parity=none&stopbits=2")
    for heave_m in (0.5, 0.6):
        wait_for(lambda: reader.health().state is FeedState.CLOSED)
        assert "Check the cable" in reader.health().detail
        with plug_in(link) as sensor:
            wait_for(lambda: reader.health().state is not FeedState.CLOSED)
            sensor.write(tss1.encode(heave_m))
            wait_for(lambda expected_m=heave_m: expected_m in console.heave_m)
            link.unlink()


def test_a_serial_port_is_held_exclusively(console, tmp_path):
    with plug_in(tmp_path / "tty"):
        first = console.listen(f"serial://{tmp_path}/tty")
        with pytest.raises(InputError, match="in use"):
            console.listen(first.address)
        first.stop()


def test_a_plain_file_is_not_a_serial_port(console, tmp_path):
    (tmp_path / "log").touch()
    with pytest.raises(InputError, match="not a serial port"):
        console.listen(f"serial://{tmp_path}/log")


def test_a_forbidden_serial_port_names_the_cause(console, tmp_path):
    (tmp_path / "tty").touch(mode=0)
    if os.access(tmp_path / "tty", os.R_OK):
        pytest.skip("this user may open any file")
    with pytest.raises(InputError, match="no permission"):
        console.listen(f"serial://{tmp_path}/tty")
