"""Telegrams made from the formats' layouts, without the product's encoders."""

import struct

import pynmea2

from desktop.feeds.decoder import Decoder
from storage.feed_settings import FeedSettings

NOON_S = 1_780_315_200.0
"""2026-06-01 12:00:00 UTC."""


def nmea(body):
    return f"${body}*{pynmea2.NMEASentence.checksum(body):02X}\r\n".encode()


def em3000(roll=120, pitch=-230, heave=45, heading=27000, status=0x90):
    return struct.pack("<BBhhhH", status, 0x90, roll, pitch, heave, heading)


def km_binary(time_s=NOON_S, heave=-0.5, status=0):
    head = struct.pack("<4sHHIII", b"#KMB", 132, 1, int(time_s), round(time_s % 1 * 1e9), status)
    return (head + struct.pack("<ddfffff", 60.5, -3.25, 40.0, 2.0, 3.0, 90.0, heave)).ljust(132, b"\0")


def new_decoder(**settings):
    return Decoder(FeedSettings("mru", "udp://127.0.0.1:0", **settings))


def tag(text):
    return f"\\{text}*{pynmea2.NMEASentence.checksum(text):02X}\\".encode()


def gill(body):
    return f"\x02{body}\x03{pynmea2.NMEASentence.checksum(body):02X}\r\n".encode()


def lci90(body, start=b"\x01"):
    return start + f"{body}{sum(body.encode()):04d}\r\n".encode()
