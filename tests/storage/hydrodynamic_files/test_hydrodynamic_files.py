import gzip
import math
from contextlib import suppress
from dataclasses import replace

import netCDF4
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from storage.errors import InputError
from storage.hydrodynamic_files import read_hydrodynamics

RHO, G = 1025.0, 9.80665
OMEGA = np.linspace(0.3, 1.8, 6)
CIRCLE = np.arange(0, 360, 30)
RIGID = ["Surge", "Sway", "Heave", "Roll", "Pitch", "Yaw"]
ARMS = np.array([1, 1, 1, 20, 30, 40])
MASS = 1e6 * (1 + OMEGA[:, None, None]) * (np.eye(6) + 0.2 * np.eye(6, k=4)) * np.outer(ARMS, ARMS)
DAMPING = 0.1 * MASS[::-1]
STIFFNESS = np.diag([0, 0, 3e6, 4e8, 5e8, 0])
BOX = np.array([[20, 10], [20, -10], [-20, 10], [-20, -10]])
TRIANGLE = np.array([[10, 17], [10, -17], [-20, 0]])


def excitation(headings_deg, columns=BOX):
    """On thin columns, each pushed along the waves and up."""
    beta = np.radians(headings_deg)[:, None, None]
    x, y = columns.T
    up = 1e5 * np.exp(-1j * OMEGA[:, None] ** 2 / G * (x * np.cos(beta) + y * np.sin(beta)))
    fx, fy = 1j * up * np.cos(beta), 1j * up * np.sin(beta)
    return np.stack([fx, fy, up, y * up, -x * up, x * fy - y * fx], axis=-1).sum(axis=2)


def drift(headings_deg):
    beta = np.radians(headings_deg)[:, None]
    return 1e4 * np.stack([OMEGA * np.cos(beta), 2 * OMEGA * np.sin(beta), OMEGA * np.sin(2 * beta)], axis=-1)


def row(*numbers):
    return "".join(f"{n:6d}" if isinstance(n, int) else f"{n:14.6E}" for n in numbers) + "\n"


def load_rows(headings_deg, loads, modes, heading_columns):
    return "".join(
        row(
            math.tau / w,
            *[float(beta)] * heading_columns,
            mode,
            abs(x),
            np.angle(x, deg=True),
            x.real,
            x.imag,
        )
        for f, w in enumerate(OMEGA)
        for h, beta in enumerate(headings_deg)
        for mode, x in zip(modes, loads[h, f], strict=True)
    )


def write_wamit(folder, headings_deg=CIRCLE, length_m=1.0, columns=BOX, drift_deg=None):
    """With the powers of length that WAMIT's manual gives."""
    turns = np.array([0, 0, 0, 1, 1, 1])
    powers = turns[:, None] + turns
    a, b = (values / RHO / length_m ** (3 + powers) for values in (MASS, DAMPING / OMEGA[:, None, None]))
    c = STIFFNESS / (RHO * G * length_m ** (2 + powers))
    x = excitation(headings_deg, columns) / (RHO * G * length_m ** (2 + turns))
    drift_deg = headings_deg if drift_deg is None else drift_deg
    d = drift(drift_deg) / (RHO * G * length_m ** np.array([1, 1, 2]))
    texts = {
        "1": " WAMIT Numeric Output -- Filename  hull.1\n"
        + row(-1.0, 1, 1, 5.0)
        + row(0.0, 1, 1, 4.0)
        + "".join(
            row(math.tau / OMEGA[f], i + 1, j + 1, a[f, i, j], b[f, i, j])
            for f, i, j in np.argwhere(a).tolist()
        ),
        "3": load_rows(headings_deg, x, range(1, 7), 1),
        "8": load_rows(drift_deg, d, (1, 2, 6), 2),
        "hst": "".join(row(i + 1, j + 1, c[i, j]) for i, j in np.ndindex(6, 6)),
    }
    for extension, text in texts.items():
        (folder / f"hull.{extension}").write_text(text)
    return folder / "hull.1"


def write_netcdf(folder, headings_deg=CIRCLE, axis="omega", dofs=RIGID, kind="f8", **changes):
    order = [RIGID.index(name) if name in RIGID else 2 for name in dofs]
    matrix, x = ("influenced_dof", "radiating_dof"), excitation(headings_deg)[..., order].swapaxes(0, 1)
    variables = {
        axis: ((axis,), {"omega": OMEGA, "freq": OMEGA / math.tau, "period": math.tau / OMEGA}[axis]),
        "wave_direction": (("wave_direction",), np.radians(headings_deg)),
        "complex": (("complex",), ["re", "im"]),
        **{name: ((name,), dofs) for name in matrix},
        "added_mass": ((axis, *matrix), MASS[:, order][..., order]),
        "radiation_damping": ((axis, *matrix), DAMPING[:, order][..., order]),
        "excitation_force": (("complex", axis, "wave_direction", matrix[0]), [x.real, -x.imag]),
        "hydrostatic_stiffness": (matrix, STIFFNESS[order][:, order]),
        **{
            f"drift_force_{name}": ((axis, "wave_direction"), drift(headings_deg)[..., i].T)
            for i, name in enumerate(("surge", "sway", "yaw"))
        },
    } | changes
    with netCDF4.Dataset(folder / "hull.nc", "w") as dataset:
        for name, (axes, values) in ((name, entry) for name, entry in variables.items() if entry):
            values = np.array(values)
            for dimension, size in zip(axes, values.shape, strict=True):
                if dimension not in dataset.dimensions:
                    dataset.createDimension(dimension, size)
            dataset.createVariable(name, str if values.dtype.kind == "U" else kind, axes)[...] = values
    return folder / "hull.nc"


def assert_is_the_hull(hull):
    assert_allclose(hull.omega_radps, OMEGA, rtol=1e-5)
    assert_allclose(np.degrees(hull.headings_rad), CIRCLE)
    assert_allclose(hull.added_mass[:, :6, :6], MASS, rtol=1e-5)
    assert_allclose(hull.damping[:, :6, :6], DAMPING, rtol=1e-5)
    assert_allclose(hull.excitation[..., :6], excitation(CIRCLE), atol=10)
    assert_allclose(hull.drift, drift(CIRCLE), atol=0.1)
    assert_allclose(hull.buoyancy_stiffness[:6, :6], STIFFNESS, rtol=1e-5)


@settings(max_examples=20)
@given(st.sampled_from([(0, 90), (0, 180), (-180, 0), (-90, 90), (-180, 180)]), st.floats(0.5, 100))
def test_any_symmetric_sector_and_length_scale_gives_the_same_hull(tmp_path_factory, sector_deg, length_m):
    path = write_wamit(
        tmp_path_factory.mktemp("wamit"), np.arange(sector_deg[0], sector_deg[1] + 1, 30), length_m
    )
    assert_is_the_hull(read_hydrodynamics(path, length_m))


@pytest.mark.parametrize("name", ["hull.1", "hull.2.gz", "hull.HST"])
def test_any_file_of_a_set_finds_the_others(tmp_path, name):
    write_wamit(tmp_path)
    (tmp_path / "hull.2.gz").write_bytes(gzip.compress((tmp_path / "hull.3").read_bytes()))
    (tmp_path / "hull.3").unlink()
    (tmp_path / "hull.hst").rename(tmp_path / "hull.HST")
    assert_is_the_hull(read_hydrodynamics(tmp_path / name))


@pytest.mark.parametrize(
    "options",
    [
        {"axis": "period", "dofs": RIGID[::-1]},
        {"axis": "freq", "headings_deg": np.arange(0, 91, 30), "kind": "f4"},
        {"dofs": ["Flap", *RIGID]},
    ],
)
def test_netcdf_is_read_in_any_order_and_unit_of_frequency(tmp_path, options):
    assert_is_the_hull(read_hydrodynamics(write_netcdf(tmp_path, **options)))


def test_drift_at_one_heading_turns_with_the_waves(tmp_path):
    hull = read_hydrodynamics(write_wamit(tmp_path, drift_deg=[0]))
    assert_allclose(hull.drift[3], drift([0])[0][:, [1, 0, 2]], atol=0.1)


def test_oc4_matches_its_published_figures(shared_data):
    hull = read_hydrodynamics(shared_data / "oc4/wamit/marin_semi.hst.gz")
    assert hull.excitation.shape == (36, 498, 6)
    assert_allclose(hull.buoyancy_stiffness.diagonal()[2:5], [3.820e6, -3.807e8, -3.807e8], rtol=1e-3)
    # A very long wave lifts the hull as a tide would, and pushes it a quarter period before the crest.
    assert hull.excitation[0, 0, 2] == pytest.approx(3.820e6, rel=0.01)
    assert np.angle(hull.excitation[0, 0, 0], deg=True) == pytest.approx(90, abs=1)
    assert hull.drift[0, 24, 0] == pytest.approx(0.427149 * RHO * G, rel=1e-3)


def test_capytaines_exports_agree_whatever_the_format_and_rotation_centre(tmp_path):
    capytaine, xarray = pytest.importorskip("capytaine"), pytest.importorskip("xarray")
    from capytaine.post_pro.mean_drift_force import far_field_mean_drift_force

    mesh = capytaine.mesh_parallelepiped(size=(12, 8, 8), resolution=(4, 3, 4)).immersed_part()
    for name, centre_m in (("moved", (1, -0.5, -2)), ("hull", (0, 0, 0))):
        dofs = capytaine.rigid_body_dofs(rotation_center=centre_m)
        body = capytaine.FloatingBody(mesh, dofs=dofs, center_of_mass=(0, 0, -3))
        cases = {"period": [5, 6, 8, 10, 14.0], "wave_direction": np.radians([0, 45, 90]), "rho": 1000.0}
        cases |= {"g": G, "radiating_dof": RIGID, "theta": np.linspace(-0.2, 6.5, 90)}
        results = capytaine.BEMSolver().fill_dataset(xarray.Dataset(coords=cases), body, progress_bar=False)
        results.update(far_field_mean_drift_force(0 * capytaine.post_pro.rao(results), results))
        capytaine.export_dataset(tmp_path / f"{name}.nc", results)
    capytaine.export_dataset(str(tmp_path / "hull"), results, format="wamit", exports=("1", "3", "hst", "8"))
    hull, moved, wamit = (read_hydrodynamics(tmp_path / name) for name in ("hull.nc", "moved.nc", "hull.1"))
    # Capytaine's WAMIT files put the moving mode first, and on so coarse a mesh that shows.
    wamit = replace(wamit, added_mass=wamit.added_mass.mT, damping=wamit.damping.mT)
    for other in (moved, wamit):
        for field in ("added_mass", "damping", "excitation", "drift"):
            expected = getattr(hull, field)
            assert_allclose(
                getattr(other, field), expected, atol=2e-3 * np.abs(expected).max(), err_msg=field
            )
    assert_allclose(moved.buoyancy_stiffness, hull.buoyancy_stiffness, atol=1)
    # Waterplane inertia by the panels' midpoints, less volume times the depth of its centre.
    assert hull.buoyancy_stiffness[3, 3] == pytest.approx(RHO * G * (512 * 8 / 9 - 384 * 2))
    assert hull.drift[0, -1, 0] > 0


@pytest.mark.parametrize(
    ("extension", "edit", "words"),
    [
        ("1", lambda lines: lines[:-1], "ends before"),
        ("1", lambda lines: lines[:-8], "same run"),
        ("1", lambda lines: [*lines[:-1], lines[-1][:-2]], "within a number"),
        ("1", lambda lines: [*lines, row(9.0, 1, 1, math.nan, 1.0)], "line 52: a number is not finite"),
        ("1", lambda lines: [*lines, lines[-1][:26] + row(1.0, 1.0)], "twice"),
        ("1", lambda lines: [line for line in lines if line[14:26].split() != ["3", "3"]], "mode 3"),
        ("3", lambda lines: lines[:-2], "ends before"),
        ("3", lambda lines: lines[:-6], "no rows for heading 330°"),
        ("3", lambda lines: [*lines, "*****\n"], "more than numbers"),
        ("3", lambda lines: [*lines, lines[0][:28] + row(7, 1.0, 0.0, 1.0, 0.0)], "mode 7"),
        ("8", lambda lines: [], "no rows"),
        ("hst", lambda lines: lines[:20], "lacks the stiffness"),
        ("hst", lambda lines: [row(1.0, 2.0)], "should have 3 numbers"),
    ],
)
def test_a_damaged_wamit_file_is_named(tmp_path, extension, edit, words):
    path = write_wamit(tmp_path).with_suffix(f".{extension}")
    path.write_text("".join(edit(path.read_text().splitlines(keepends=True))))
    with pytest.raises(InputError, match=words) as error:
        read_hydrodynamics(tmp_path / "hull.1")
    assert path.name in str(error.value)


@pytest.mark.parametrize(
    ("write", "options", "words"),
    [
        (write_wamit, {"headings_deg": [0]}, "gap of 360°"),
        (write_wamit, {"headings_deg": [0, 45, 90], "columns": TRIANGLE}, "not the same fore and aft"),
        (write_netcdf, {"headings_deg": [0, 90, 180], "dofs": [*RIGID, "Flap"]}, "whole circle"),
        (write_netcdf, {"dofs": RIGID[:5]}, "no radiation results for yaw"),
        (write_netcdf, {"added_mass": None}, "no added_mass"),
        (write_netcdf, {"rho": (("rho",), [1000, 1025])}, "2 values of rho"),
        (write_netcdf, {"forward_speed": ((), 2.0)}, "under way"),
        (write_netcdf, {"omega": (("omega",), [1, 1, 2, 3, 4, 5])}, "twice"),
        (write_netcdf, {"omega": (("omega",), [0, 1, 2, 3, 4, math.inf])}, "too few"),
        (
            write_netcdf,
            {"drift_force_yaw": (("omega", "wave_direction"), np.full((6, 12), np.nan))},
            "missing",
        ),
    ],
)
def test_results_that_cannot_be_simulated_are_refused(tmp_path, write, options, words):
    with pytest.raises(InputError, match=words):
        read_hydrodynamics(write(tmp_path, **options))


def test_missing_cut_and_foreign_files_are_refused(tmp_path):
    write_wamit(tmp_path).with_suffix(".3").rename(tmp_path / "hull.4")
    path = write_netcdf(tmp_path)
    path.write_bytes(path.read_bytes()[:-2000])
    for name, words in (
        ("hull.1", "needs hull.3"),
        ("hull.4", "Give WAMIT"),
        ("x.1", "path"),
        ("hull.nc", "damaged"),
    ):
        with pytest.raises(InputError, match=words):
            read_hydrodynamics(tmp_path / name)


@given(
    st.sampled_from(["1", "3", "8", "hst"]),
    st.integers(0, 10_000),
    st.sampled_from(["", "0", "-1", "2.5", "60", "1e308", "1e-320", "inf", "nan", "x", "\n", "\0"]),
)
def test_a_changed_number_gives_finite_values_or_an_input_error(tmp_path_factory, extension, place, word):
    path = write_wamit(tmp_path_factory.mktemp("wamit"), [0, 45, 90]).with_suffix(f".{extension}")
    rows = [line.split() for line in path.read_text().splitlines()]
    changed = rows[place // 8 % len(rows)]
    changed[place % len(changed)] = word
    path.write_text("".join(" ".join(words) + "\n" for words in rows))
    with suppress(InputError):
        assert all(np.isfinite(values).all() for values in vars(read_hydrodynamics(path)).values())
