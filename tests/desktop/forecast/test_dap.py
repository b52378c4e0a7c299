from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays
from pydap.handlers.lib import BaseHandler
from pydap.model import BaseType, DatasetType
from webob import Request

from desktop.forecast.dap import DapError, decode_attributes, decode_data

VARIABLES = st.lists(
    arrays(st.sampled_from(["f4", "f8", "i2", "u2", "i4", "u4"]), array_shapes(min_dims=0, max_side=4)),
    min_size=1,
    max_size=3,
)


def by_pydap(variables, ending="dods", **attributes):
    dataset = DatasetType("sample")
    for number, values in enumerate(variables):
        dataset[f"v{number}"] = BaseType(f"v{number}", values, attributes=attributes)
    return Request.blank(f"/sample.{ending}").get_response(BaseHandler(dataset)).body


@given(VARIABLES)
def test_what_pydap_encodes_is_decoded(variables):
    for decoded, sent in zip(decode_data(by_pydap(variables)).values(), variables, strict=True):
        np.testing.assert_array_equal(decoded, sent)
        assert decoded.shape == sent.shape


@given(VARIABLES, st.data())
def test_a_reply_cut_anywhere_is_refused(variables, data):
    reply = by_pydap(variables)
    with pytest.raises(DapError):
        decode_data(reply[: data.draw(st.integers(0, len(reply) - 1))])


@given(
    st.sampled_from([("dods", decode_data), ("das", decode_attributes)]),
    st.integers(0, 90),
    st.binary(max_size=9),
)
def test_damage_raises_no_other_error(kind, start, noise):
    ending, decode = kind
    reply = by_pydap([np.ones((2, 3))], ending, units="m")
    with suppress(DapError):
        assert isinstance(decode(reply[:start] + noise + reply[start + 1 :]), dict)


def test_a_grid_as_thredds_writes_it_is_decoded_with_its_axes():
    header = b"Dataset {\n Grid {\n  ARRAY:\n   Int16 hs[time = 1];\n"
    header += b"  MAPS:\n   Int32 time[time = 1];\n } hs;\n} a/b.nc;"
    found = decode_data(header + b"\nData:\n" + np.array([1, 1, -7, 1, 1, 60], ">i4").tobytes())
    assert (found["hs"], found["time"]) == ([-7], [60])


def test_attributes_keep_punctuation_inside_strings():
    reply = b'Attributes { hs { String note "a; } \\"b\\""; Float32 _FillValue -999.0; Int32 chunks 1, 2; } }'
    assert decode_attributes(reply) == {"hs": {"note": 'a; } "b"', "_FillValue": -999.0, "chunks": 1.0}}
    with pytest.raises(DapError, match="cut short"):
        decode_attributes(reply[:-1])


def test_a_real_description_from_met_norway_is_read(shared_data):
    found = decode_attributes((shared_data / "forecast" / "out-meps-latest.das").read_bytes())
    assert found["projection_lambert"]["standard_parallel"] == 63.3
    assert found["time"]["units"].startswith("seconds since 1970")
