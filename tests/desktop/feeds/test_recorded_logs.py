"""Every third-party sensor log is read, or refused with its reason. Counts are those of their SOURCE.md."""

from itertools import islice

import numpy as np
import pytest

from desktop.replay.logs import Logs
from estimation.channels import WIND_FROM_BOW, WIND_SPEED, load_cell
from storage.errors import InputError
from tests.desktop.feeds.bench import UDP

FORMAT_OR_REFUSAL = {
    "datawell-*/buoy*": "holds measured waves",
    "miros-*/*.DF0[23][278]": "holds measured waves",
    "miros-*/*.DF025": "Use Miros DF-022, 037 or 038",
    "*/*wnc-*": "whose line and unit are not in the feed's `signals`",
    "*/bundg*": "mwd",
    "*/rst39*": "pashr",
    "*/skytraq*": "ths",
    "*/*.kmall.gz": "km-binary",
    "*/*_lsep*": "psxn",
    "*/*seap*": "psxn",
    "*/sikuliaq.data.gz": "psxn",
    "*/*_gyr*": "hdt",
    "*/*_cnav*": "gga",
    "*/*_mwx1*": "gill",
    "*/*_gill_*": "gill",
    "*/*_port-*": "mwv",
    "*/*_port_true*": "mwd",
}


def test_each_log_is_read_or_refused_with_its_reason(shared_data, bench):
    folder, unit = shared_data / "sensors", bench.unit(UDP)
    expected = {path: words for pattern, words in FORMAT_OR_REFUSAL.items() for path in folder.glob(pattern)}
    assert expected.keys() == {path for path in folder.glob("*/*") if path.suffix not in (".md", ".txt")}
    for path, words in expected.items():
        try:
            formats = {reading.format for reading in islice(Logs([path], unit, [], None), 60)}
        except InputError as error:
            formats = {words} if " " in words and words in str(error) else {str(error)}
        assert words in formats, path


@pytest.mark.parametrize(
    ("name", "where", "count", "span_lbf"),
    [("twnc", "winch = 2", 5000, (-52, 116)), ("cwnc", "winch = 1", 5000, (-2331, 80))],
)
def test_a_winch_log_is_read_once_its_unit_is_given(shared_data, bench, name, where, count, span_lbf):
    unit = bench.unit(UDP + f'signals = [{{quantity = "tension_1", {where}, unit = "lbf"}}]')
    logs = Logs(list(shared_data.glob(f"sensors/*/*{name}*")), unit, [], None)
    lbf = [reading.values[load_cell(1)] / 4.4482216 for reading in logs]
    assert (len(lbf), min(lbf), max(lbf)) == pytest.approx((count, *span_lbf))


def test_the_gill_anemometer_agrees_with_the_other_on_its_ship(shared_data, bench):
    def mean_wind(name, count):
        logs = Logs(list(shared_data.glob(f"sensors/*/*{name}*")), bench.unit(UDP), [], None)
        return np.mean(
            [r.values[WIND_SPEED] * np.exp(1j * r.values[WIND_FROM_BOW]) for r in islice(logs, count)]
        )

    ratio = mean_wind("_gill_", 300) / mean_wind("_port-", 1170)
    assert abs(ratio) == pytest.approx(1, abs=0.15)
    assert abs(np.angle(ratio, deg=True)) < 10
