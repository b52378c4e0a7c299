import shutil
import threading
from dataclasses import replace

import pytest

from desktop.feeds.formats import gga, psxn, tss1
from desktop.feeds.raw_recorder import MOST_WAITING_BYTES, NOT_LOGGED, RawRecorder
from desktop.replay.logs import Logs
from estimation.channels import HEAVE
from estimation.readings import FeedHealth, FeedState
from storage.capture import Capture, CaptureWriter, Read
from storage.feed_settings import RawLogSettings
from storage.site import load_site
from tests.desktop.feeds.bench import UDP, modbus_device, wait_for
from tests.desktop.feeds.telegrams import NOON_S, em3000, km_binary

LOGGED = "raw_log = 'raw'\n"


def files(bench):
    return sorted((bench.folder / "raw").iterdir())


def replayed(bench):
    """In the wrong order, and with no feed named."""
    return list(Logs(files(bench)[::-1], load_site(bench.site).units[0], [], None))


@pytest.mark.parametrize(
    "telegram",
    [
        lambda now_s, n: gga.encode(now_s, 1.0, 0.1) + b"noise%\t\n" + psxn.encode(n / 10),
        lambda _, n: em3000(roll=0x0A0D, pitch=0x0925, heave=n),
        lambda now_s, n: km_binary(now_s, n / 10),
    ],
    ids=["text", "em3000", "km-binary"],
)
def test_a_replay_across_midnight_gives_the_very_readings_that_came_live(bench, telegram):
    bench.ahead_s = NOON_S + 43_190 - bench.clock()
    reader, _ = bench.listen(UDP + LOGGED + 'invert = ["heave"]', 'url = "udp://localhost:0"')
    send = bench.sender(reader)
    for n in range(20):
        data = telegram(bench.clock(), n)
        send(data[:7])
        if n == 10:
            wait_for(lambda: len(bench.values(HEAVE)) == 10)
            bench.ahead_s += 60
        send(data[7:])
    wait_for(lambda: len(bench.values(HEAVE)) == 20)
    reader.stop()
    assert [path.name[:19] for path in files(bench)] == ["Rig-Feed_1-20260601", "Rig-Feed_1-20260602"]
    assert replayed(bench) == bench.readings


def test_a_modbus_feed_replays_without_its_device(bench, heavewatch):
    signal = '{quantity="heave", address=0, table="input", type="int16", unit="mm", positive="up"}'
    with modbus_device([0], [0x0A25]) as (port, _):
        reader = bench.listen(
            f'url = "modbus://127.0.0.1:{port}?device=7&rate=50"\n{LOGGED}signals = [{signal}]'
        )
        wait_for(lambda: len(bench.readings) >= 5)
        reader.stop()
    assert replayed(bench) == bench.readings
    status, printed = heavewatch("replay", *files(bench), "--site", bench.site)
    assert (status, f"{len(bench.readings)} motion samples" in printed) == (0, True)


def test_a_full_disk_is_shown_while_the_feed_goes_on_and_logging_resumes(bench, monkeypatch):
    reader = bench.listen(UDP + LOGGED)
    send, full = bench.sender(reader), shutil.disk_usage(bench.folder)._replace(free=1000)
    with monkeypatch.context() as patch:
        patch.setattr(shutil, "disk_usage", lambda _: full)
        send(tss1.encode(0.1))
        wait_for(lambda: reader.health().dropped == {NOT_LOGGED: 1})
        assert reader.health().detail.endswith("Its raw log is not being written: the disk is nearly full.")
    send(tss1.encode(0.2))
    wait_for(lambda: "raw log" not in reader.health().detail)
    assert bench.values(HEAVE) == [0.1, 0.2]
    assert [reading.values[HEAVE] for reading in replayed(bench)] == [0.2]


def test_a_folder_that_cannot_be_made_does_not_stop_the_feed(bench):
    (bench.folder / "raw").touch()
    reader = bench.listen(UDP + LOGGED)
    bench.sender(reader)(tss1.encode(0.1))
    wait_for(lambda: "raw log is not being written" in reader.health().detail)
    assert bench.values(HEAVE) == [0.1]


def test_a_disk_that_hangs_costs_bounded_memory_and_leaves_a_marked_gap(tmp_path):
    hanging, freed = threading.Event(), threading.Event()

    class Hanging(CaptureWriter):
        def write(self, reads):
            hanging.set()
            freed.wait(20)
            super().write(reads)

    def note():
        return recorder.noted_in(FeedHealth("mru", "", FeedState.LIVE))

    recorder, read = RawRecorder(Hanging(RawLogSettings(tmp_path, "Rig"), "mru"), "mru"), Read(NOON_S, [b"x"])
    recorder.start()
    recorder.add(read)
    hanging.wait(20)
    for _ in range(10):
        recorder.add(replace(read, chunks=[b"x" * (MOST_WAITING_BYTES // 4)]))
    assert (note().dropped, "too slow" in note().detail) == ({NOT_LOGGED: 6}, True)
    freed.set()
    wait_for(lambda: sum(path.stat().st_size for path in tmp_path.iterdir()) > MOST_WAITING_BYTES)
    recorder.add(read)
    recorder.stop()
    assert [read.follows_break for read in Capture(*tmp_path.iterdir())] == [False] * 5 + [True]


def test_files_are_cut_by_size_keep_every_byte_and_never_replace_one_another(tmp_path):
    reads = [Read(NOON_S + n / 7, [bytes(range(256)), b" %41 "]) for n in range(3)]
    writer = CaptureWriter(RawLogSettings(tmp_path, "../A:B"), 'c\\"d', largest_bytes=100)
    writer.write(reads)
    writer.close()
    captures = [Capture(path) for path in sorted(tmp_path.iterdir())]
    assert [list(capture) for capture in captures] == [[read] for read in reads]
    assert (captures[0].path.name, captures[0].feed) == ("_A_B-c_d-20260601T120000Z.log", 'c\\"d')


def test_a_log_cut_by_a_power_failure_is_read_up_to_the_cut(bench):
    unit = bench.unit(UDP)
    writer = CaptureWriter(RawLogSettings(bench.folder / "raw", "Rig"), "Feed 1")
    writer.write([Read(NOON_S + n, [tss1.encode(n)]) for n in range(3)])
    writer.close()
    (path,) = files(bench)
    path.write_bytes(path.read_bytes()[:-4] + bytes(50))
    logs = Logs([path], unit, [], None)
    assert [reading.values[HEAVE] for reading in logs] == [0, 1]
    assert logs.counts()[1] == {"damaged line in the raw log": 1}
