import math

import pytest

from storage.errors import InputError
from storage.site import load_site

FLOAT = """
[[units.simulator.floats]]
hinge_m = [30, 0, 10]
centre_m = [{x}, 0, -1]
mass_t = 100
tilt_inertia_t_m2 = 500
yaw_inertia_t_m2 = 800
take_off_kNms = 1000
"""


def floater(tmp_path, preset, text):
    path = tmp_path / "site.toml"
    path.write_text(f'[[units]]\nname = "W1"\npreset = "{preset}"\n{text}')
    return load_site(path).units[0].unit.floater


def test_one_key_changes_the_presets_gyroscopes(tmp_path):
    (gyroscopes,) = floater(tmp_path, "iswec", "[units.simulator.gyroscopes]\nflywheel_rpm = 60").machines
    assert (gyroscopes.flywheel_radps, gyroscopes.flywheel_inertia_kgm2) == pytest.approx((math.tau, 8000))


@pytest.mark.parametrize(
    ("preset", "text", "message"),
    [
        ("iswec", "[units.simulator.gyroscopes]\nflywheel_rpm = -1", "flywheel_rpm = -1 is out of range"),
        ("oc4-turbine", FLOAT.format(x=50), "simulator.floats lists 1, but the hydrodynamics have 0 modes"),
        ("oc4-hybrid", "[units.simulator]\nfloats = []", "lists 0, but the hydrodynamics have 3 modes"),
        ("oc4-hybrid", 3 * FLOAT.format(x=30), r"floats\[1\].centre_m = .* is straight above or below"),
    ],
)
def test_bad_machinery_is_refused_by_its_key(tmp_path, preset, text, message):
    with pytest.raises(InputError, match=message):
        floater(tmp_path, preset, text)
