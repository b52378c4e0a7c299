import pytest

from estimation.display_units import METRIC
from storage.errors import InputError
from storage.site import load_site

UNIT = '[[units]]\nname = "Rig"\nheave = { limit_m = 1.5, job_duration_s = 300 }\n'


def site_with(tmp_path, text):
    (path := tmp_path / "site.toml").write_text(text + UNIT)
    return load_site(path)


def test_the_screen_is_metric_unless_the_site_says_otherwise(tmp_path):
    assert site_with(tmp_path, "").display == METRIC
    site = site_with(tmp_path, '[display]\nlength = "ft"\nforce = "tonnes"\n')
    assert (site.display.length.symbol, site.display.force.symbol, site.display.speed.symbol) == (
        "ft",
        "t",
        "m/s",
    )
    assert site.units[0].unit.criteria.limit_m == 1.5


def test_an_unknown_unit_is_refused_with_the_choices(tmp_path):
    with pytest.raises(InputError, match=r"display\.force.*kN, tonnes, kips"):
        site_with(tmp_path, '[display]\nforce = "lbf"\n')
