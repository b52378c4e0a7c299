"""Strangers, floods and garbage, on loopback."""

import math
import random
import sys
import tracemalloc

import pytest

from desktop.feeds.formats import hdt, tss1
from desktop.feeds.ports import transport_for
from desktop.feeds.rate_limit import OVER_THE_LIMIT, RateLimit
from estimation.channels import HEADING, HEAVE
from estimation.engine import Engine
from estimation.heave.outlook import Decision
from estimation.readings import FeedState, Reading
from storage.errors import InputError
from storage.feed_settings import FeedSettings
from storage.site import load_site
from tests.desktop.feeds.bench import UDP, wait_for

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs all of 127.0.0.0/8 on loopback")


def swell_m(time_s):
    return 0.2 * math.sin(0.6 * time_s) + 0.1 * math.sin(0.83 * time_s)


@on_linux
def test_only_named_senders_are_heard_and_others_are_counted(bench):
    reader = bench.listen(UDP + 'senders = ["127.0.0.2"]')
    for host in range(3, 13):
        bench.sender(reader, f"127.0.0.{host}")(tss1.encode(9.0))
    wait_for(lambda: sum(reader.health().dropped.values()) == 10)
    assert reader.health().dropped["sent by 127.0.0.3, not in `senders`"] == 1
    assert reader.health().dropped["sent by other addresses, not in `senders`"] == 2
    bench.sender(reader, "127.0.0.2")(tss1.encode(0.5))
    wait_for(lambda: bench.readings)
    assert bench.values(HEAVE) == [0.5]


@on_linux
def test_a_feed_listens_on_its_own_address_and_no_other(bench):
    first = bench.listen(UDP)
    # The same port could not be bound again if the first had taken every address.
    assert bench.listen(f'url = "udp://127.0.0.2:{first.port}"').port == first.port
    with pytest.raises(InputError, match="not an IPv4 address"):
        bench.listen('url = "udp://:0"')


def test_a_flood_gives_no_go_ahead_spares_other_feeds_and_is_recovered_from(bench):
    motion, gyro = bench.listen(UDP, 'url = "udp://localhost:0"')
    send, send_heading = bench.sender(motion), bench.sender(gyro)
    past_s = [bench.clock() - 700 + n / 2 for n in range(1400)]
    engine = Engine(load_site(bench.site).units[0].unit, past_s[0])
    engine.step([Reading("Feed 1", "tss1", t, t, {HEAVE: swell_m(t)}) for t in past_s], past_s[-1])
    assert engine.snapshot().heave.decision is Decision.GO

    def flood(datagrams):
        wanted = motion.health().dropped.get(OVER_THE_LIMIT, 0) + datagrams
        wait_for(
            lambda: [send(calm) for _ in range(8)] and motion.health().dropped.get(OVER_THE_LIMIT, 0) > wanted
        )

    calm = tss1.encode(swell_m(past_s[-1])).ljust(60_000)
    flood(1)
    admitted = len(bench.readings)
    tracemalloc.start()
    for _ in range(8):
        bench.ahead_s += 0.5
        flood(40)
    send_heading(hdt.encode(1.0))
    wait_for(lambda: flood(1) or bench.values(HEADING))
    peak_bytes = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak_bytes < 10e6
    assert len(bench.values(HEAVE)) == admitted
    assert (motion.health().state, gyro.health().state) == (FeedState.UNREADABLE, FeedState.LIVE)
    assert OVER_THE_LIMIT in motion.health().detail
    engine.step(bench.readings, bench.clock())
    assert engine.snapshot().heave.decision is Decision.NO_DATA
    wait_for(lambda: send(tss1.encode(0.77)) and bench.values(HEAVE)[-1:] == [0.77])


@pytest.mark.parametrize(
    ("size", "rate_hz", "is_shut_out"),
    [(132, 400, False), (27, 1900, False), (1, 2500, True), (1400, 100, True)],
)
def test_the_rate_limit_passes_all_of_a_sensor_and_none_of_a_lasting_flood(size, rate_hz, is_shut_out):
    limit = RateLimit()
    admitted = [limit.admits([bytes(size)] * (rate_hz // 10), n / 10) for n in range(600)]
    assert set(admitted[300:]) == {not is_shut_out}
    assert limit.admits([bytes(size)], 61.5)


def test_garbage_is_shown_as_unreadable_and_the_feed_recovers(bench):
    reader, rng = bench.listen(UDP), random.Random(8)
    send = bench.sender(reader)
    bench.ahead_s = 5
    for _ in range(40):
        send(rng.randbytes(rng.randrange(1400)))
    wait_for(lambda: reader.health().state is FeedState.UNREADABLE)
    send(b"\r\n" * 300 + tss1.encode(0.5))
    wait_for(lambda: bench.readings)
    assert bench.values(HEAVE) == [0.5]
    assert "internal error" not in reader.health().dropped


@pytest.mark.parametrize(
    ("written", "name"),
    [("COM3", "COM3"), ("com12", "COM12"), ("/COM12", "COM12"), ("COM3:", "COM3"), (r"\\.\COM12", "COM12")],
)
def test_windows_port_names_are_taken_as_people_write_them(written, name):
    feed = FeedSettings("mru", f"serial://{written}?baud=4800")
    assert transport_for(feed, {}).address == f"serial://{name}?baud=4800"


def test_on_windows_a_group_is_not_bound_to_every_address_unasked(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    with pytest.raises(InputError, match="interface"):
        transport_for(FeedSettings("mru", "udp://239.192.0.4:60004"), {})
