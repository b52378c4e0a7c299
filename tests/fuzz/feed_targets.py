"""What must hold of the feeds' parsers, for any bytes. Each target has seeds from which to start."""

import gzip
import math
import struct
import tempfile
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from desktop.feeds.capture_source import CaptureSource
from desktop.feeds.formats import gga, hdt, mwd, nmea, psxn, tss1, xdr, zda
from desktop.feeds.log_source import RawLogSource
from desktop.feeds.reader import decoder_for
from estimation.channels import HEADING, HEAVE, load_cell
from storage.capture import Capture, is_capture
from storage.errors import InputError
from storage.feed_settings import FeedSettings, LineLayout, Register, Signal, Signals
from tests import wave_samples
from tests.desktop.feeds.telegrams import NOON_S, em3000, gill, km_binary, lci90, tag

_A, _B, _C = (Signal(channel, 0.5, 0.0, -100.0, 100.0) for channel in (HEAVE, HEADING, load_cell(1)))
_REGISTERS = (Register(3, 0, "f", True), _A), (Register(3, 2, "h"), _B), (Register(4, 0, "d"), _C)
_SIGNALS = Signals(((1, _A), (3, _B)), ((2, _A), (3, _B)), _REGISTERS, ((0, _C), (2, _C)), (("A", _C),))
_FEED = FeedSettings("fuzz", "", signals=_SIGNALS, psxn_token=1)
_LINES = replace(_FEED, format="delimited", layout=LineLayout(3, ";", ","))

_SENTENCES = [
    *(
        sentence[1:-5]
        for sentence in (
            *(gga.encode(NOON_S, 1.0, 0.1), zda.encode(NOON_S), hdt.encode(1.0), mwd.encode(9.0, 1.0)),
            *(psxn.encode(0.5), psxn.encode_quality(1), xdr.encode(1.0), nmea.sentence("YXXDR,N,9,N,LINE1")),
        )
    ),
    *b"""PSXN,24,1,2,3,4 PSXN,10,1,1e0,,2.0, PRDID,1,2,3 PASHR,120000.0,10,T,1,2,3,0,0,0,2,1 GPTHS,1,A
    PHTRO,1,M,2,T PHLIN,1,2,3 PHSPD,1,2,3 PHINF,00000008 PSMCA,1,2,3,4,5 PSMCS,+rr.rr,+pp.pp,+hh.hh
    PSMCI,1,2,3,4,5,6,7,8,9,1,2,3, PSMCT,2026/06/01,12:00:00.00,1,2,3 PSMCU,120000,010626,A
    GPRMC,120000,A,6000.0,N,00300.0,E,0,0,010626,,,A GPGLL,6000.0,N,00300.0,E,120000,A
    GPGST,120000,1,3,1,0,1,1,1 WIMWV,10,R,5,N,A YXXDR,N,5,N,A""".split(),
]
_TEXT = [
    tss1.encode(0.5),
    b"UdPbC\0" + tag("s:A1") + gga.encode(NOON_S, 1.0, 0.1) + zda.encode(NOON_S + 1) + psxn.encode(1),
    lci90("02RD,2026-06-01T12:00:00.0,AFT,61,0,-3.0,") + lci90("RD,1,2,3,", b""),
    gill("A,356,006.94,M,60,"),
]
_BINARY = [em3000() * 6, km_binary() + km_binary(NOON_S + 1)]
_PREFIXES = (
    b"2026-06-01T12:00:00.25Z ",
    b"26+152:12:00:00.250 ",
    b"06/01/2026,12:00:00.250,",
    b"mru 2026:152:12:00:00.25+01:00\t",
    b"MRU 2026/06/01 12:00:00.250 AFT ",
    b"1780315200.25 ",
)


def _check(readings):
    latest_s = {}
    for reading in readings:
        assert all(map(math.isfinite, (reading.time_s, reading.arrived_s, *reading.values.values())))
        assert reading.invalid.isdisjoint(reading.values)
        assert abs(reading.values.get(HEAVE, 0.0)) <= 100
        if reading.waves:
            assert math.isfinite(reading.waves.spectrum.significant_height_m)
        else:
            assert reading.time_s > latest_s.get(reading.format, -math.inf)
            latest_s[reading.format] = reading.time_s


def _decode(feed, chunks, start_s=NOON_S):
    decoder = decoder_for(feed)
    readings = [
        r for n, chunk in enumerate(chunks) for r in decoder.decode_chunks([chunk], start_s + n / 100)
    ]
    _check(readings)
    return decoder, [reading.values for reading in readings]


def _cut(data):
    size = 1 + sum(data[-2:]) % 97
    return [data[start : start + size] for start in range(0, len(data), size)]


def stream(data):
    """Whatever came before, a sound telegram is read."""
    decoder, _ = _decode(_FEED, _cut(data))
    decoder.interrupt()
    (reading,) = decoder.decode(tss1.encode(1.23), NOON_S + 100)
    assert reading.values[HEAVE] == 1.23


def sentences(data):
    """Each line gets a good checksum, which a fuzzer would seldom find."""
    _decode(_FEED, [b"$%b*%02X\r\n" % (line, nmea.checksum(line)) for line in data.split(b"\n")])


def messages(data):
    assert _decode(_LINES, [data])[1] == _decode(_LINES, _cut(data))[1]
    _decode(replace(_FEED, format="modbus"), [data])


def miros(data):
    _decode(
        FeedSettings("fuzz", "", "miros"),
        [data[: len(data) // 2], data[len(data) // 2 :]],
        wave_samples.END_S,
    )


def logs(data):
    """A log is read in order of arrival, or refused."""
    with tempfile.TemporaryDirectory() as folder, suppress(InputError):
        (path := Path(folder) / "log").write_bytes(data)
        source = (
            CaptureSource([Capture(path)], _FEED) if is_capture(path) else RawLogSource(path, _FEED, 10.0)
        )
        readings = list(source)
        _check(readings)
        assert [r.arrived_s for r in readings] == sorted(r.arrived_s for r in readings)


SEEDS = {
    stream: [*_TEXT, *_BINARY],
    sentences: [*_SENTENCES, b"\n".join(_SENTENCES[:6] * 2)],
    messages: [
        b"x;1,5;2e1\r\n$P;1;2*53\n",
        struct.pack(">BHHBB3H", 3, 0, 3, 3, 6, 0, 0x3F80, 5) + struct.pack(">BHHBB", 4, 0, 4, 0x84, 2),
        struct.pack(">BHHBBd", 4, 0, 4, 4, 8, 1.5),
    ],
    miros: [wave_samples.df022(), wave_samples.df037(), wave_samples.df038()],
    logs: [
        *_TEXT,
        *_BINARY,
        *(2 * (prefix + _TEXT[0]) for prefix in _PREFIXES),
        b"".join(zda.encode(NOON_S + n) + psxn.encode(n) + b"$PSMCS,1,2,3\n" for n in (0, 1, 50, 51)),
        b"".join(b"$PSMCT,2026/06/01,12:00:%02d,1,2,3\n$PSMCR,1,2\n" % n for n in (0, 1, 50, 51)),
        b"$PSMCT,9530/06/10,12:00:01,1,2,3\n$PSMCR,1,2\n$PSMCT,2026/06/01,12:00:50,1,2,3\n",
        b"".join(b"9530-06-10T12:00:0%dZ $PSMCR,1,2\n" % (n // 90) for n in range(99)),
        nmea.sentence("GPZDA,120001,10,06,9530,,")
        + b"".join(gga.encode(NOON_S + n, 1, 0) for n in (1, 50, 0)),
        gzip.compress(_TEXT[0] * 3, mtime=0),
        (_TEXT[0] * 3).decode().encode("utf-16"),
        b'# Heavewatch raw log 1 ["Rig", "A"]\n# break\n1780315200.5\t$PSMCS,1,\t2,3%0A\n1780315201.0\t%90\n',
    ],
}
