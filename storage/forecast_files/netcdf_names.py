"""What MET Norway, ECMWF and Copernicus call the quantities of a forecast."""

from dataclasses import dataclass

from estimation.channels import WIND_FROM, WIND_SPEED
from estimation.waves import forecast as names

EASTWARD_WIND = "eastward_wind_mps"
NORTHWARD_WIND = "northward_wind_mps"

ECMWF_DIRECTIONS = {"mwd", "mdww", "mdts", "dwi"}
"""ECMWF's files give these no sense. They are all "from"."""


@dataclass(frozen=True)
class Naming:
    """A variable is looked for by its own name first: several swells may share one standard name."""

    variables: tuple[str, ...]
    standard_names: tuple[str, ...]


def _naming(variables: str, stems: tuple[str, ...], endings: tuple[str, ...]) -> Naming:
    return Naming(tuple(variables.split()), tuple(f"{stem}_{end}" for stem in stems for end in endings))


_TOTAL = ("sea_surface_wave",)
_WIND_SEA = ("sea_surface_wind_wave",)
_SWELL = ("sea_surface_swell_wave", "sea_surface_primary_swell_wave")
_HEIGHT = ("significant_height",)
_PERIOD = ("period_at_variance_spectral_density_maximum", "peak_period_from_variance_spectral_density")
_DIRECTION = ("from_direction", "to_direction")

NAMINGS = {
    names.HS: _naming("hs swh vhm0 hm0 hs_m", _TOTAL, _HEIGHT),
    names.TP: _naming("pp1d vtpk tp tp_s", _TOTAL, _PERIOD),
    names.WAVE_FROM: _naming("dir thq mwd vmdr", _TOTAL, _DIRECTION),
    names.WIND_SEA_HS: _naming("phs0 hs_sea shww vhm0_ww", _WIND_SEA, _HEIGHT),
    names.WIND_SEA_TP: _naming("ptp0 tp_sea", _WIND_SEA, _PERIOD),
    names.WIND_SEA_FROM: _naming("pdir0 thq_sea mdww vmdr_ww", _WIND_SEA, _DIRECTION),
    names.SWELL_HS: _naming("phs1 hs_swell shts vhm0_sw1", _SWELL, _HEIGHT),
    names.SWELL_TP: _naming("ptp1 tp_swell", _SWELL, _PERIOD),
    names.SWELL_FROM: _naming("pdir1 thq_swell mdts vmdr_sw1", _SWELL, _DIRECTION),
    WIND_SPEED: _naming("ff wind si10", ("wind",), ("speed",)),
    WIND_FROM: _naming("dd dwi", ("wind",), _DIRECTION),
    # WW3's uwnd and vwnd are left out, since they may follow the rotated grid's axes.
    EASTWARD_WIND: Naming(("u10",), ()),
    NORTHWARD_WIND: Naming(("v10",), ()),
}
LATITUDE = Naming(("latitude", "lat"), ("latitude",))
LONGITUDE = Naming(("longitude", "lon"), ("longitude",))
REFERENCE_TIME = Naming(("forecast_reference_time", "reftime"), ("forecast_reference_time",))
