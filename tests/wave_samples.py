"""Wave sensors' files of our own making, all of one sea."""

from datetime import UTC, datetime

import numpy as np

END_S = datetime(2026, 3, 14, 9, 30, tzinfo=UTC).timestamp()
HS_M = 3.0
DATAWELL_NAME = "buoy}2026-03-14T09h30Z"


def density(frequency_hz):
    """A bell at 0.1 Hz whose area is (HS_M / 4)²."""
    return (HS_M / 4) ** 2 * np.exp(-0.5 * ((frequency_hz - 0.1) / 0.02) ** 2) / (0.02 * np.sqrt(2 * np.pi))


def _utc(time_s):
    return datetime.fromtimestamp(time_s, UTC)


def _text(lines):
    return "".join(f"{line}\r\n" for line in lines).encode()


def df022(end_s=END_S, heights_m=(HS_M,)):
    lines = ["!!!!", "DF022", "Test rig", f"{_utc(end_s):%d-%m-%Y}", f"{_utc(end_s):%H:%M}"]
    lines += ["\fVH1-002", "  120.00"]
    for sensor, height_m in enumerate(heights_m, 1):
        values = dict.fromkeys(range(1, 44), -999.99) | {2: height_m, 5: 10.0, 20: 250.0}
        lines += [f"\fWM{sensor}-044", *(f"{value:8.2f}" for value in values.values())]
    return _text([*lines, "\f$$$$$$$"])


def df037(end_s=END_S, status="1111"):
    header = ["[GENERAL]", "Miros_Format_No=DF-037", "", "[PARAMETER_IDENTIFIER]"]
    header += ["Parameter_Code= Tp1 Hmax Hm0 Dmt-t", "Parameter_Unit= s m m deg", "", "[DATA]"]
    return _text([*header, f"{_utc(end_s):%Y-%m-%d %H:%M:%S}.000 Z 1.0E+1 5.1E+0 {HS_M} 2.5E+2 {status}"])


def df038(end_s=END_S, status="1---", scale=1.0, heading="160", convention="Approaching"):
    """Waves from 90° off the bow."""
    spectrum = scale * density(0.01 * np.arange(30))
    by_direction = np.outer([0, 1 / 90, 0, 0], spectrum)
    values = " ".join(f"{value:.3e}" for value in [*spectrum, *by_direction.ravel()])
    header = ["[GENERAL]", "Miros_Format_No=DF-038", "[PARAMETER_IDENTIFIER]"]
    header += [f"Direction_Convention={convention}", "Direction_Relative_To=Heading", "Direction_Offset=000"]
    header += ["Number_Of_Directions=004", "Number_Of_Frequencies=030", "Start_Frequency=0.0"]
    header += ["Frequency_Resolution=0.01", "Number_Of_Status_Codes=4", "Averaging_Period=00:15:00", "[DATA]"]
    row = f"{_utc(end_s):%Y-%m-%d %H:%M:%S} Z {values} {status} {heading} 001 6000.00,N 00300.00,E"
    return _text([*header, row])


def spt(height_cm=100 * HS_M):
    frequency_hz = np.concatenate([np.arange(5, 21) * 0.005, np.arange(11, 59) * 0.01])
    peak = density(0.1)
    header = [3, height_cm, 9.8, f"{peak:.4E}", 25.0, 8.5, 6, 0.1, -0.1, 0.2, 100.0, 70.0]
    return _text([*header, *(f"{f:.3f},{density(f) / peak:.4E},250.0,30.0,0.1,2.0" for f in frequency_hz)])


def raw(bad_rows=()):
    """A regular wave from 250°. The buoy is furthest down-wave a quarter period after the crest."""
    phase = 2 * np.pi * 0.1 * np.arange(2304) / 1.28
    amplitude_cm, towards = 100 * HS_M / np.sqrt(8), np.radians(70)
    along = np.sin(phase)
    rows = amplitude_cm * np.array([np.cos(phase), along * np.cos(towards), -along * np.sin(towards)]).T
    return _text(
        " 2, 1999, 0, 0" if index in bad_rows else " 0,{:5.0f},{:5.0f},{:5.0f}".format(*row)
        for index, row in enumerate(rows)
    )


_BANDS_HZ = np.arange(3, 31) * 0.01


def ndbc(header="#YY  MM DD hh mm", times=("2026 03 14 09 30",), values=None):
    row = " ".join(f"{value:6.2f}" for value in (density(_BANDS_HZ) if values is None else values))
    bands = " ".join(f"{f:.4f}"[1:] for f in _BANDS_HZ)
    return _text([f"{header} {bands}", *(f"{time} {row}" for time in times)])


def ndbc_real_time():
    row = " ".join(f"{density(f):.3f} ({f:.3f})" for f in _BANDS_HZ)
    return _text(["#YY  MM DD hh mm Sep_Freq  < spec_1 (freq_1) ... >", f"2026 03 14 09 30 9.999 {row}"])


def spectra_csv(times_s=(END_S,)):
    rows = (f"{time_s:.0f},{f:.2f},{density(f):.4f},250" for time_s in times_s for f in _BANDS_HZ)
    return _text(["time_s,frequency_hz,density_m2_per_hz,direction_deg", *rows])
