import gzip
import math
from contextlib import suppress
from dataclasses import astuple

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from estimation.rao.rao import Rao
from estimation.waves.spectrum import FREQUENCY_HZ
from storage.errors import InputError
from storage.rao_files import read_rao, write_rao

PLAIN = "period_s,amplitude_m_per_m\n10,0.3\n20,1.5\n5,0.1\n"


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("rao") / "design.txt"

    def read(data):
        path.write_bytes(data.encode() if isinstance(data, str) else data)
        return read_rao(path)

    return read


def by_heading(headings_deg):
    """Each heading's amplitude is 1 + heading / 1000, so that a row tells where it came from."""
    rows = (f"{h},{period},{1 + h / 1000}\n" for period in (20, 5, 10) for h in headings_deg)
    return "Heading (deg),Period (s),Amplitude (m/m)\n" + "".join(rows)


def wamit(header="", first=float):
    return header + "".join(
        f" {first(period):.6E} {heading:.6E} {mode:5d} {mode * period / 60:.6E} -3.0E+01 0.0E+00 0.0E+00\n"
        for period in (5, 10, 20)
        for heading in (0, 180)
        for mode in (1, 3, 5)
    )


def test_rows_in_any_order_give_rising_frequencies(read):
    rao = read(PLAIN)
    assert rao.frequency_hz.tolist() == [0.05, 0.1, 0.2]
    assert rao.amplitude_m_per_m.tolist() == [[1.5, 0.3, 0.1]]
    assert rao.heading_rad is rao.phase_rad is rao.uncertainty_m_per_m is None


@pytest.mark.parametrize(
    ("given_deg", "sources_deg"),
    [
        ([0, 45, 90], [0, 45, 90, 45, 0, 45, 90, 45]),
        ([180, 135, 90], [180, 135, 90, 135, 180, 135, 90, 135]),
        ([0, 60, 120, 180], [0, 60, 120, 180, 120, 60]),
        ([180, 240, 300, 360], [360, 300, 240, 180, 240, 300]),
        ([-180, -90, 0, 90, 180], [0, 90, -180, -90]),
        ([0, 120, 240], [0, 120, 240]),
    ],
)
def test_symmetry_fills_only_the_headings_that_are_missing(read, given_deg, sources_deg):
    rao = read(by_heading(given_deg))
    assert rao.heading_rad == pytest.approx(np.linspace(0, math.tau, len(sources_deg), endpoint=False))
    assert 1000 * (rao.amplitude_m_per_m[:, 0] - 1) == pytest.approx(sources_deg)


def test_one_heading_stands_for_all(read):
    assert read(by_heading([45])).heading_rad is None


@pytest.mark.parametrize(
    ("header", "first"),
    [
        ("", float),
        (" WAMIT Numeric Output -- Filename  freq.4   01-Jan-2026\n", float),
        ("Frequency (rad/s), heading, mode\n", lambda period: math.tau / period),
        ("Frequency (Hz), heading, mode\n", lambda period: 1 / period),
    ],
)
def test_wamit_gives_mode_three_by_period_or_frequency(read, header, first):
    rao = read(gzip.compress(wamit(header, first).encode()))
    assert rao.frequency_hz == pytest.approx([0.05, 0.1, 0.2])
    assert rao.amplitude_m_per_m.tolist() == [[1.0, 0.5, 0.25]] * 2
    assert rao.phase_rad == pytest.approx(math.radians(-30))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PLAIN + "7,-0.2\n", "line 5, column amplitude_m_per_m.*negative"),
        (PLAIN + "7,\n", "line 5.*no amplitude"),
        (PLAIN + "0,0.2\n", "line 5.*not a wave period"),
        (PLAIN + "10,0.4\n", "line 5.*twice"),
        (PLAIN + "30", "middle of its last row"),
        (by_heading([0, 90]) + "0,30,1\n", "90° has no amplitude at 30 s"),
        (by_heading([0, 90]) + ",30,1\n", "line 8.*every row a heading"),
        ("period_s,amplitude_m_per_m\n10,0.3\n", "too few"),
        ("period_s,amplitude_m_per_m\n5,1\n10,12\n15,25\n", "cm/m"),
        ("period_s,amplitude_m_per_m\n5,0\n10,0\n15,0\n", "not plausible"),
        ("period_s,heave\n5,0.1\n", "no column amplitude_m_per_m"),
        (wamit(first=lambda period: math.tau / period), "look like frequencies"),
        (wamit().replace("    3 ", "    2 "), "no rows for mode 3"),
        (wamit()[:-30], "line 18.*seven numbers"),
    ],
    ids=range(14),
)
def test_a_refusal_names_the_file_and_the_fault(read, text, message):
    with pytest.raises(InputError, match=f"design.txt.*{message}"):
        read(text)


@pytest.mark.parametrize("heading_rad", [None, np.radians([0, 90, 180, 270])])
def test_what_is_written_is_read_back(tmp_path, heading_rad):
    shape = (3, 1 if heading_rad is None else 4, len(FREQUENCY_HZ))
    amplitude, phase, uncertainty = np.random.default_rng(3).uniform(0, 2, shape)
    rao = Rao(FREQUENCY_HZ, amplitude, heading_rad, phase, uncertainty)
    write_rao(tmp_path / "rao.csv", rao)
    for back, written in zip(astuple(read_rao(tmp_path / "rao.csv")), astuple(rao), strict=True):
        assert back == pytest.approx(written)


@pytest.mark.parametrize("text", [by_heading([0, 90]), wamit()], ids=["table", "wamit"])
@given(
    start=st.floats(0, 1),
    length=st.sampled_from([0, 1, 5, 10**6]),
    damage=st.binary(max_size=20) | st.sampled_from([b"nan", b"999", b"e308", b"-", b"\n"]),
)
def test_damaged_bytes_give_an_input_error_or_a_sound_rao(read, text, start, length, damage):
    data, at = text.encode(), round(start * len(text))
    with suppress(InputError):
        rao = read(data[:at] + damage + data[at + length :])
        assert np.all(np.diff(rao.frequency_hz) > 0)
        assert np.all(rao.amplitudes_at(FREQUENCY_HZ) >= 0)


def test_a_real_wamit_file_gives_its_published_heave(shared_data):
    rao = read_rao(shared_data / "rao" / "semisub-mss.4")
    assert rao.amplitudes_at(np.array([0.1]))[[0, 9, 27], 0] == pytest.approx([0.186, 0.064, 0.064], abs=1e-3)


def test_real_wamit_forces_are_not_taken_for_motions(shared_data):
    with pytest.raises(InputError, match="not plausible"):
        read_rao(shared_data / "oc4" / "wamit" / "marin_semi.3.gz")
