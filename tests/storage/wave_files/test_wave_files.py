import gzip
import math
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from storage.errors import InputError
from storage.wave_files import read_waves
from tests import wave_samples as made
from tests.wave_samples import END_S, HS_M

SAMPLES = {
    "df022": made.df022(),
    "df037": made.df037(),
    "df038": made.df038(),
    "spt": made.spt(),
    "raw": made.raw(),
    "ndbc": made.ndbc(),
    "ndbc-real-time": made.ndbc_real_time(),
    "spectra": made.spectra_csv(),
    "sea-states": b"time,hs_m,tp_s,direction_deg\n2026-03-14T09:30Z,3,10,250\n",
}


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    folder = tmp_path_factory.mktemp("waves")

    def read(data, name=made.DATAWELL_NAME):
        (folder / name).write_bytes(data)
        return read_waves(folder / name)

    return read


def height_m(waves):
    return waves.spectrum.significant_height_m


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("name", SAMPLES)
def test_every_format_is_recognised_and_gives_the_same_sea(read, name, pack):
    (waves,) = read(pack(SAMPLES[name]))
    spectrum = waves.spectrum
    assert height_m(waves) == pytest.approx(HS_M, rel=0.015)
    assert spectrum.frequency_hz[spectrum.density_m2_per_hz.argmax()] == pytest.approx(0.1, abs=0.003)
    assert waves.end_s == END_S + (1800 if name == "raw" else 0)
    assert waves.duration_s == {"df038": 900, "spt": 1800, "raw": 1800}.get(name, 1200)
    assert waves.is_parametric == (name in ("df022", "df037", "sea-states"))
    assert waves.from_rad == (None if "ndbc" in name else pytest.approx(math.radians(250), abs=0.01))


UNUSABLE = {
    "missing code": made.df022(heights_m=[-999.88]),
    "no end mark": made.df022()[:-10],
    "height rejected": made.df037(status="1181"),
    "period not validated": made.df037(status="0111"),
    "spectrum invalid": made.df038(status="9---"),
    "zeros": made.df038(scale=0.0),
    "square centimetres": made.df038(scale=1e4),
    "negative": made.df038(scale=-1.0),
    "height at odds with the rows": made.spt(height_cm=150),
    "bad samples throughout": made.raw(bad_rows=range(0, 2304, 200)),
    "nines": made.ndbc(values=[999.0] * 28),
    "one band missing": made.ndbc(values=[999.0] + [1.0] * 27),
    "a file of r1, not densities": made.ndbc(values=[70.0] * 28),
    "no height": b"time,hs_m,tp_s\n2026-03-14T09:30Z,,10\n2026-03-14T10:30Z,99,99\n2026-03-14T11:30Z,0,0\n",
}


@pytest.mark.parametrize("name", UNUSABLE)
def test_missing_flagged_or_implausible_waves_never_become_a_sea(read, name):
    with pytest.raises(InputError, match="no usable waves"):
        read(UNUSABLE[name])


def test_a_second_radar_stands_in_for_the_first(read):
    assert height_m(read(made.df022(heights_m=[2, 4]))[0]) == pytest.approx(2, rel=0.015)
    assert height_m(read(made.df022(heights_m=[-999.99, 4]))[0]) == pytest.approx(4, rel=0.015)


@pytest.mark.parametrize(
    "data", [made.df037(status="1119"), made.df038(heading="-999"), made.df038(convention="Other")]
)
def test_a_doubtful_direction_is_unknown_and_the_waves_are_kept(read, data):
    assert read(data)[0].from_rad is None


def test_a_buoys_flagged_samples_do_not_raise_the_sea(read):
    assert height_m(read(made.raw(bad_rows=range(1000, 1050)))[0]) == pytest.approx(HS_M, rel=0.01)


def test_old_ndbc_rows_have_two_digit_years_and_come_in_time_order(read):
    found = read(made.ndbc("YY MM DD hh", ["98 01 01 01", "98 01 01 00"]))
    assert [waves.end_s for waves in found] == [883_612_800, 883_616_400]


def test_a_tables_duration_is_its_usual_spacing_whatever_the_order_and_gaps(read):
    header, *rows = made.spectra_csv([600, 1200, 1800, 9000]).splitlines(keepends=True)
    found = read(header + b"".join(np.random.default_rng(1).permutation(rows)))
    assert [(w.end_s, w.duration_s) for w in found] == [(600, 600), (1200, 600), (1800, 600), (9000, 600)]
    assert [height_m(waves) for waves in found] == pytest.approx([HS_M] * 4, rel=0.01)


@pytest.mark.parametrize("cell", [b"", b"-999", b"999.0"])
def test_a_tables_spectrum_with_a_hole_is_left_out(read, cell):
    data = made.spectra_csv([600, 1200]).replace(b"1200,0.30,0.0000", b"1200,0.30," + cell)
    assert [waves.end_s for waves in read(data)] == [600]


def test_a_tables_last_spectrum_is_left_out_if_it_stops_early(read):
    lines = made.spectra_csv([600, 1200]).splitlines(keepends=True)
    assert [waves.end_s for waves in read(b"".join(lines[:-21]))] == [600]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (made.spectra_csv() + b"%d,0.10,1,250\n" % END_S, "line 30, column frequency_hz.*twice"),
        (b"time_s,frequency_hz\n0,0.1\n", "need time_s,frequency_hz,density_m2_per_hz"),
        (b"#YY  MM DD hh mm alpha1_1 (freq_1)\n", "data_spec"),
        (made.spt(), "time is in its name"),
        (made.df037().replace(b"s m m", b"s ft ft"), "line 9: Hm0 is not in m"),
        (made.df038().replace(b" Z ", b" Z 1.0e+0 "), "line 14: the row's length"),
        (b"!!!!\nDF025\n", "not a wave file that Heavewatch reads"),
    ],
    ids=range(7),
)
def test_a_refusal_names_the_file_and_the_fault(read, data, message):
    with pytest.raises(InputError, match=f"other.txt.*{message}"):
        read(data, "other.txt")


@pytest.mark.parametrize("name", [name for name in SAMPLES if name != "spectra"])
@given(share=st.floats(0, 1))
def test_a_file_cut_short_is_refused_or_gives_the_whole_sea(read, name, share):
    with suppress(InputError):
        (waves,) = read(SAMPLES[name][: round(share * len(SAMPLES[name]))])
        assert height_m(waves) == pytest.approx(HS_M, rel=0.015)


_DAMAGE = st.binary(max_size=20) | st.sampled_from([b"nan", b"inf", b"e308", b"-", b" ", b"\n", b"9" * 400])


@pytest.mark.parametrize("name", SAMPLES)
@given(start=st.floats(0, 1), length=st.sampled_from([0, 1, 5, 10**6]), damage=_DAMAGE)
def test_damaged_bytes_give_an_input_error_or_a_possible_sea(read, name, start, length, damage):
    data, at = SAMPLES[name], round(start * len(SAMPLES[name]))
    with suppress(InputError):
        assert all(0 < height_m(waves) <= 25 for waves in read(data[:at] + damage + data[at + length :]))


def test_a_real_radars_spectrum_agrees_with_its_own_parameters(shared_data):
    folder = shared_data / "sensors" / "miros-mirospy"
    (spectral,), (stated,) = (read_waves(folder / f"MIR_{n}") for n in ("LD1_NOW.DF038", "WM1_NOW.DF037"))
    assert height_m(spectral) == pytest.approx(2.3904, abs=1e-3)
    assert height_m(stated) == pytest.approx(2.3904, rel=0.015)
    assert (spectral.end_s, spectral.from_rad) == (stated.end_s, pytest.approx(stated.from_rad, abs=1e-4))
    assert height_m(read_waves(folder / "MIR_All_NOW.DF022")[0]) == pytest.approx(2.31, rel=0.015)


def test_real_buoy_spectra_have_the_heights_that_the_buoy_states(shared_data):
    paths = sorted((shared_data / "sensors" / "datawell-spt").glob("*.spt"))
    assert [height_m(read_waves(path)[0]) for path in paths] == pytest.approx([0.85, 0.91], abs=0.005)


def test_real_buoy_heave_keeps_its_variance(shared_data):
    paths = sorted((shared_data / "sensors" / "datawell-raw").glob("*.raw.gz"))
    expected_m = [4 * np.loadtxt(path, delimiter=",")[:, 1].std() / 100 for path in paths]
    assert len(paths) == 8
    assert [height_m(read_waves(path)[0]) for path in paths] == pytest.approx(expected_m, rel=0.03)


@pytest.mark.parametrize(
    ("name", "count", "highest_m"), [("storm-2018-01.txt.gz", 743, 10.4), ("41010.data_spec.gz", 149, 3.0)]
)
def test_real_ndbc_files_lose_no_row(shared_data, name, count, highest_m):
    found = read_waves(shared_data / "waves" / name)
    assert (len(found), round(max(map(height_m, found)), 1)) == (count, highest_m)


def test_a_real_old_ndbc_year_loses_only_its_rows_of_nines(shared_data):
    path = shared_data / "waves" / "46042w1996.txt.gz"
    assert len(read_waves(path)) == np.sum(np.loadtxt(path, skiprows=1).max(axis=1) < 999)
