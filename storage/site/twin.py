"""From a site file's [twin] table to the twin's settings."""

from pathlib import Path
from typing import Annotated

from pydantic import Field

from estimation.twin.methods import METHODS
from estimation.twin.parameters.laws import LAWS
from estimation.twin.settings import BANK_SEAS, TwinSettings
from storage.presets import preset_models
from storage.site.problems import Place, full_path
from storage.site.table import Table, Text
from storage.twin_models import read_models

_Sea = Annotated[list[Annotated[float, Field(ge=0.1, le=25)]], Field(min_length=2, max_length=2)]


class TwinTable(Table):
    enabled: bool = Field(default=True, description="true or false, without quotes")
    method: Text = Field(default="default", description="a method's name in quotes")
    law: Text = Field(default="adaptive", description='"adaptive" or "gradient"')
    models: Text | None = Field(default=None, description="the path of a .npz file in single quotes")
    training_seas: list[_Sea] = Field(
        default=[list(sea) for sea in BANK_SEAS],
        min_length=1,
        max_length=8,
        description="1 to 8 pairs of Hs in metres and Tp in seconds, such as [[2, 9], [4, 11]]",
    )


def models_path(table: TwinTable, folder: Path, place: Place) -> Path | None:
    return None if table.models is None else full_path(table.models, folder, place.at("models"))


def build_twin(table: TwinTable, preset: str | None, folder: Path, place: Place) -> TwinSettings | None:
    """`preset` is given only if the unit is still the one that the preset's models were trained on.

    A file that is not there yet is no error, since `heavewatch train` reads the site in order to make it.
    """
    if table.method not in METHODS:
        raise place.at("method").unknown(table.method, "a method", METHODS)
    if table.law not in LAWS:
        raise place.at("law").unknown(table.law, "a law", LAWS)
    if not table.enabled:
        return None
    if (path := models_path(table, folder, place)) is not None:
        models = read_models(path) if path.exists() else {}
    else:
        models = preset_models(preset) if preset else {}
    return TwinSettings(table.method, table.law, tuple((hs, tp) for hs, tp in table.training_seas), models)
