from importlib.resources import files

import pytest

from storage.errors import InputError
from storage.site.problems import Place
from storage.site.turbine import TurbineTable, build_turbine, design_names

NREL = files("storage.presets").joinpath("turbines/nrel-5mw.toml").read_text(encoding="utf-8")


def build(folder, design, hub_height_m=90.0, **keys):
    return build_turbine(
        TurbineTable(design=design, **keys), hub_height_m, folder, Place("site.toml", "turbine")
    )


def test_the_nrel_controller_is_oc3_hywinds_moved_to_the_slow_shaft(tmp_path):
    control = build(tmp_path, "nrel-5mw").control
    assert control.rated_torque_Nm == pytest.approx(97 * 43_093, rel=1e-4)
    assert control.torque_gain_Nms2 == pytest.approx(97**3 * 2.332287, rel=1e-4)
    assert control[:3] == pytest.approx([70.16224 / 97, 91.21091 / 97, 122.9096 / 97], rel=1e-4)
    assert (control.proportional_s, control.integral) == pytest.approx(
        (97 * 0.006275604, 97 * 0.0008965149), 1e-4
    )


@pytest.mark.parametrize("name", design_names())
def test_a_bundled_design_stands_where_the_site_puts_it(tmp_path, name):
    turbine = build(tmp_path, name, 140.0, tower_m=[35, -2])
    assert (turbine.tower_m, turbine.hub_height_m) == ((35, -2), 140)


def test_a_users_file_beside_the_site_gives_the_same_turbine(tmp_path):
    (tmp_path / "mine.toml").write_text(NREL, encoding="utf-8")
    assert build(tmp_path, "mine.toml") == build(tmp_path, "nrel-5mw")


@pytest.mark.parametrize(
    ("design", "hub_height_m", "words"),
    [
        ("nrel5mw", 90.0, "Did you mean nrel-5mw"),
        (".", 90.0, "there is no file"),
        ("x" * 5000, 90.0, "cannot be reached"),
        ("windmoor-12mw", 90.0, "strike the sea"),
    ],
    ids=["misspelt", "folder", "long", "low"],
)
def test_a_wrong_design_names_the_sites_key(tmp_path, design, hub_height_m, words):
    with pytest.raises(InputError, match=f"site.toml: turbine.design = .*{words}"):
        build(tmp_path, design, hub_height_m)


@pytest.mark.parametrize(
    ("right", "wrong", "words"),
    [
        ("tilt_deg = 5", "tilt = 5", "tilt is not a known key. Did you mean tilt_deg"),
        ("tilt_deg = 5", "tilt_deg = 5 deg", "line 7"),
        ("tilt_deg = 5", "filter_hz = 1", r"belongs to \[control\]"),
        ("chord_m = 3.854", "chord_m = -1", r"stations\[2\].chord_m = -1 is out of range"),
        ("radius_m = 5.6,", "radius_m = 2.0,", r"stations\[2\].radius_m .* root to tip"),
        ("radius_m = 61.633", "radius_m = 63", r"stations\[17\].radius_m"),
        ('"du40"', '"du41"', r"stations\[4\].aerofoil .* Did you mean du"),
        ("stall_deg = 13\n", "stall_deg = 90\n", "aerofoils.du40.stall_deg"),
        ("rated_mps = 11.4", "rated_mps = 25", "is not below cut_out_mps"),
        ("cut_in_rpm = 6.907", "cut_in_rpm = 8.979", "control.cut_in_rpm .* is not below tracking_rpm"),
        ("inertia_tm2 = 43702.5", "inertia_tm2 = 534", "inertia_tm2 .* slow shaft"),
    ],
)
def test_a_mistake_in_a_design_file_is_named(tmp_path, right, wrong, words):
    (tmp_path / "mine.toml").write_text(NREL.replace(right, wrong), encoding="utf-8")
    with pytest.raises(InputError, match=f"mine.toml.*{words}"):
        build(tmp_path, "mine.toml")
