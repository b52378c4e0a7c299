"""Inputs that once crashed a reader, hung it or filled the memory. Each must be refused at once."""

import io
import time
import zipfile

import pytest

from desktop.forecast.dap import DapError, decode_attributes
from storage.errors import InputError
from storage.forecast_files import read_forecast
from storage.moordyn.reader import read_moordyn
from storage.site.document import read_document
from storage.twin_models import read_models
from tests.fuzz import file_targets as targets


def forecast(path):
    return read_forecast(path, None)


def models_with(array):
    with zipfile.ZipFile(file := io.BytesIO(targets.SEEDS[targets.models][0]), "a") as archive:
        archive.writestr("arx/b.npy", array)
    return file.getvalue()


def array_header(text):
    return b"\x93NUMPY\x01\x00" + len(text).to_bytes(2, "little") + text


DIGITS = b"1" * 60_000 + b"x"
HUGE = b"{'descr': '<f8', 'fortran_order': False, 'shape': (2999999999999,)}"
CASES = {
    "countless dimensions": (forecast, b"CDF\x01\0\0\0\x02\0\0\0\x0a\0\xeb\0\x85\0\0\x01\x05\0\0\0z"),
    "a long run of digits": (forecast, b"time,hs,tp\n1," + DIGITS + b",1\n"),
    "a date and a long run of spaces": (forecast, b"time,hs,tp\n1.2.2026 9:30" + b" " * 60_000 + b"x,1,1\n"),
    "a long run of digits in MoorDyn": (read_moordyn, b"--- RODS\n" + DIGITS + b"\n"),
    "a key of many parts": (read_document, b"a." * 30_000 + b"a = 1\n"),
    "a long run of returns": (read_document, b"\r" * 200_000 + b"x"),
    "an array that is none": (read_models, models_with(b"text")),
    "an unclosed array header": (read_models, models_with(array_header(b"{'shape': (2,\n"))),
    "an array larger than its file": (read_models, models_with(array_header(HUGE))),
}


@pytest.mark.parametrize("name", CASES)
def test_a_file_that_once_broke_its_reader_is_refused_at_once(tmp_path, name):
    read, content = CASES[name]
    (tmp_path / "file").write_bytes(content)
    started_s = time.process_time()
    with pytest.raises(InputError, match="file"):
        read(tmp_path / "file")
    assert time.process_time() - started_s < 3


def test_an_unclosed_text_full_of_quotes_is_a_reply_cut_short():
    with pytest.raises(DapError, match="cut short"):
        decode_attributes(b'Attributes { hs { String units "' + b'\\"' * 100_000 + b"; } }")


@pytest.mark.parametrize("target", targets.SEEDS, ids=lambda target: target.__name__)
def test_the_fuzzer_starts_from_files_that_are_read(target, monkeypatch):
    refusals = []

    class Noting(targets.suppress):
        def __exit__(self, kind, error, trace):
            refusals.append(error)
            return super().__exit__(kind, error, trace)

    monkeypatch.setattr(targets, "suppress", Noting)
    target(targets.SEEDS[target][0])
    assert refusals[0] is None
