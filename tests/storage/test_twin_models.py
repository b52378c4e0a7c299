import numpy as np
import pytest

from estimation.twin.methods import METHODS
from storage.errors import InputError
from storage.site import load_preset, load_site, preset_names
from storage.twin_models import read_models, write_models

MODELS = {"yung": {"a/b": np.arange(6.0).reshape(2, 3)}, "later-method": {"c": np.array(1.5)}}
TRAINED = {name for name, method in METHODS.items() if method.train}


def test_models_come_back_as_they_were_written(tmp_path):
    write_models(tmp_path / "m.npz", MODELS)
    np.testing.assert_equal(read_models(tmp_path / "m.npz"), MODELS)


@pytest.mark.parametrize(
    ("arrays", "words"),
    [
        ({"format_version": 2}, "newer Heavewatch"),
        ({"format_version": 1, "yung/a": np.array([print], dtype=object)}, "no file of trained models"),
        ({"format_version": 1, "yung/a": np.array(["1"])}, "no file of trained models"),
        ({"yung/a": np.ones(2)}, "no file of trained models"),
    ],
)
def test_an_archive_that_is_not_ours_is_refused(tmp_path, arrays, words):
    np.savez(tmp_path / "m.npz", **arrays)
    with pytest.raises(InputError, match=words):
        read_models(tmp_path / "m.npz")


def test_a_file_cut_short_anywhere_is_refused(tmp_path):
    write_models(path := tmp_path / "m.npz", MODELS)
    whole = path.read_bytes()
    for length in range(0, len(whole), 37):
        path.write_bytes(whole[:length])
        with pytest.raises(InputError, match=r"m\.npz"):
            read_models(path)


@pytest.mark.parametrize("name", preset_names())
def test_every_preset_comes_trained(name):
    assert load_preset(name).twin.models.keys() == TRAINED


def test_a_unit_with_its_own_hull_does_not_borrow_the_presets_models(tmp_path):
    site = tmp_path / "site.toml"
    site.write_text('[[units]]\nname = "A"\npreset = "oc4-turbine"\n[units.hull]\ndisplacement_t = 15000\n')
    assert load_site(site).units[0].unit.twin.models == {}
