"""Writes a hull's coefficients with the names, axes and signs of Capytaine's own NetCDF export."""

from pathlib import Path

import capytaine
import numpy as np
import xarray
from capytaine.io.xarray import separate_complex_values
from drift import mean_drift
from hull import Hull
from potential_flow import DENSITY_KG_PER_M3, HEADINGS_RAD, Flow

from estimation.mooring.layout import GRAVITY_MPS2

_MATRIX = ("influenced_dof", "radiating_dof")
_STORED = {"dtype": "float32", "zlib": True, "complevel": 9, "significant_digits": 5}


def write_coefficients(path: Path, hull: Hull, flow: Flow) -> None:
    """The centre of mass is given as the origin, so the stiffness is the buoyancy's alone.

    Capytaine's drift is for pairs of headings. Only the pairs of like headings are kept.
    """
    drifts = zip(("surge", "sway", "yaw"), np.moveaxis(mean_drift(hull, flow), 2, 0), strict=True)
    dataset = xarray.Dataset(
        {
            "added_mass": (("omega", *_MATRIX), flow.added_mass),
            "radiation_damping": (("omega", *_MATRIX), flow.damping),
            "excitation_force": (("omega", "wave_direction", "influenced_dof"), flow.excitation),
            "hydrostatic_stiffness": (_MATRIX, flow.buoyancy_stiffness),
        }
        | {f"drift_force_{name}": (("omega", "wave_direction"), drift) for name, drift in drifts},
        coords={
            "omega": flow.omega_radps,
            "wave_direction": HEADINGS_RAD,
            **{axis: list(hull.mode_names) for axis in _MATRIX},
            "space_coordinate": ["x", "y", "z"],
            **dict.fromkeys(("rotation_center", "center_of_mass"), ("space_coordinate", np.zeros(3))),
            "g": GRAVITY_MPS2,
            "rho": DENSITY_KG_PER_M3,
            "water_depth": np.inf,
            "forward_speed": 0.0,
        },
        attrs={"description": hull.description, "capytaine_version": capytaine.__version__},
    )
    separate_complex_values(dataset).to_netcdf(path, encoding=dict.fromkeys(dataset.data_vars, _STORED))
