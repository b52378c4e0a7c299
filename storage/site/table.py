"""What the tables of a site file are made of. A key's description finishes the sentence "Give ..."."""

from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, StringConstraints

Text = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, pattern=r"^\P{Cc}*$")]
Name = Annotated[Text, StringConstraints(max_length=64)]
OnBoard = Annotated[list[Annotated[float, Field(ge=-500, le=500)]], Field(min_length=3, max_length=3)]
OnSeabed = Annotated[list[Annotated[float, Field(ge=-20e3, le=20e3)]], Field(min_length=2, max_length=3)]

ON_BOARD = "[forward, to port, up] in metres from the reference point, each within 500"
FOLDER = "a folder's path in single quotes"
NAME = "a name of 1 to 64 characters, in quotes"


def number(meaning: str, least: float, most: float, default: Any = ...) -> Any:
    return Field(default, ge=least, le=most, description=f"{meaning}, from {least:.10g} to {most:.10g}")


class Table(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False, frozen=True, defer_build=True)
