import pytest

from storage.errors import InputError
from storage.site import load_preset, load_site


def site(tmp_path, text):
    path = tmp_path / "site.toml"
    path.write_text(f'[[units]]\nname = "T1"\npreset = "oc4-turbine"\n{text}')
    return load_site(path)


def test_the_turbines_particulars_give_the_published_inertia_and_stiffness():
    hull = load_preset("oc4-turbine").hull
    assert hull.tilt_stiffness_Nm_per_rad[1] == pytest.approx(8.573e8, rel=0.01)
    assert hull.inertia[0, 3] == -hull.inertia[1, 2] < 0
    assert hull.inertia[4, 4] / (1 + hull.added_mass_share) == pytest.approx(1.2831e10, rel=0.01)
    assert max(hull.rotor.thrust_N) == pytest.approx(7.0e5, rel=0.01)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[units.hull]\ngm_transverse_m = -1", "hull.gm_transverse_m = -1 is out of range"),
        ("[units.hull.rotor]\nwind_mps = [4, 4]", r"hull.rotor.wind_mps = .* does not rise"),
        (
            "[units.hull.rotor]\nwind_mps = [4, 11, 25]",
            "hull.rotor.thrust_kN has 12 entries for 3 wind speeds",
        ),
    ],
)
def test_a_bad_hull_is_refused_by_its_key(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        site(tmp_path, text)
