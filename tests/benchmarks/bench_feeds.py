"""Processor time to decode a made telegram, one to a chunk, and a feed's delay over loopback UDP."""

import math
import queue
import socket
import statistics
import time

import pynmea2

from desktop.feeds.formats import gga, psxn, tss1
from desktop.feeds.reader import FeedReader
from storage.feed_settings import FeedSettings
from tests.desktop.feeds.telegrams import NOON_S, em3000, km_binary, new_decoder

COUNT = 5_000
PERIOD_S = 0.1
MAKERS = {
    "tss1": lambda time_s: tss1.encode(math.sin(time_s)),
    "psxn": lambda time_s: psxn.encode(math.sin(time_s)),
    "gga": lambda time_s: gga.encode(time_s, 1.0, 0.1),
    "em3000": lambda time_s: em3000(heave=round(100 * math.sin(time_s))),
    "km-binary": lambda time_s: km_binary(time_s, math.sin(time_s)),
}


def decode_us(stream):
    decoder = new_decoder()
    start_s = time.process_time()
    count = sum(len(decoder.decode(data, time_s)) for data, time_s in stream)
    assert count == COUNT
    return 1e6 * (time.process_time() - start_s) / COUNT


def pynmea2_us(stream):
    start_s = time.process_time()
    for data, _ in stream:
        fix = pynmea2.parse(data.decode(), check=True)
        assert all((fix.timestamp, fix.latitude, fix.longitude))
    return 1e6 * (time.process_time() - start_s) / COUNT


def udp_delays_ms():
    delivered = queue.SimpleQueue()

    def deliver(_):
        delivered.put(time.perf_counter())
        return True

    reader = FeedReader(FeedSettings("mru", "udp://127.0.0.1:0"), deliver, time.time)
    reader.open()
    reader.start()
    delays_ms = []
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as sender:
        for _ in range(300):
            time.sleep(0.005)
            sent_s = time.perf_counter()
            sender.sendto(tss1.encode(0.5), ("127.0.0.1", reader.port))
            delays_ms.append(1e3 * (delivered.get(timeout=5) - sent_s))
    reader.stop()
    return delays_ms


def main():
    for name, make in MAKERS.items():
        stream = [(make(NOON_S + n * PERIOD_S), NOON_S + n * PERIOD_S) for n in range(COUNT)]
        print(f"{name:12} {min(decode_us(stream) for _ in range(5)):5.1f} µs a telegram")
        if name == "gga":
            print(f"{'  pynmea2':12} {min(pynmea2_us(stream) for _ in range(5)):5.1f} µs, parsing alone")
    print(f"UDP send to delivery: median {statistics.median(udp_delays_ms()):.2f} ms")


if __name__ == "__main__":
    main()
