"""A line type's properties: those that the file gives, and the rest from its kind and diameter."""

import math
import tomllib
from functools import cache
from importlib.resources import files
from typing import Any

from estimation.mooring.layout import SEA_WATER_KG_PER_M3, Segment
from storage.site.mooring_schema import LineTypeTable
from storage.site.problems import Place

_PROPERTIES = ("mass_kg_per_m", "wet_mass_kg_per_m", "axial_stiffness_kN", "breaking_load_kN")
_COEFFICIENTS = {"drag_across", "drag_along", "added_mass_across", "added_mass_along"}


def one_metre_of(table: LineTypeTable, place: Place) -> Segment:
    given = table.model_dump(include=set(_PROPERTIES), exclude_none=True)
    values = _typical(table, place) | given
    for key in _PROPERTIES:
        if key not in values:
            raise place.at(key).error(f"is missing. Give all of {', '.join(_PROPERTIES)}; or give a kind.")
    mass, wet_mass, stiffness_kN, breaking_kN = (values[key] for key in _PROPERTIES)
    if wet_mass > mass:
        raise place.at("wet_mass_kg_per_m").bad(
            wet_mass, f"is more than the mass in air, {mass:g} kg/m. Give the weight in sea water, in kg/m."
        )
    if stiffness_kN <= breaking_kN:
        raise place.at("axial_stiffness_kN").bad(
            stiffness_kN, f"is not above the breaking load, {breaking_kN:g} kN. Give both in kilonewtons."
        )
    diameter_m = math.sqrt(4 * (mass - wet_mass) / (math.pi * SEA_WATER_KG_PER_M3))
    coefficients = _typical_coefficients(table, diameter_m)
    coefficients |= table.model_dump(include=_COEFFICIENTS, exclude_none=True)
    return Segment(
        length_m=1.0,
        mass_kg_per_m=mass,
        diameter_m=diameter_m,
        axial_stiffness_N=1e3 * stiffness_kN,
        breaking_load_N=1e3 * breaking_kN,
        kind=table.kind,
        nominal_diameter_m=table.nominal_diameter_mm / 1e3 if table.nominal_diameter_mm else None,
        **coefficients,
    )


def _typical_coefficients(table: LineTypeTable, diameter_m: float) -> dict[str, Any]:
    """The kind's drag acts on nominal d·l both ways. A segment's acts on its own d·l across, π·d·l along."""
    if table.kind is None or table.nominal_diameter_mm is None or diameter_m == 0:
        return {}
    kind = catalogue()["kinds"][table.kind]
    ratio = table.nominal_diameter_mm / 1e3 / diameter_m
    return {
        "drag_across": kind["nominal_drag_across"] * ratio,
        "drag_along": kind["nominal_drag_along"] * ratio / math.pi,
        "added_mass_across": kind["added_mass_across"],
        "added_mass_along": kind["added_mass_along"],
    }


def _typical(table: LineTypeTable, place: Place) -> dict[str, float]:
    kinds = catalogue()["kinds"]
    if table.kind is None:
        if table.nominal_diameter_mm is not None or table.grade is not None:
            raise place.at("kind").error(f"is missing. A diameter or grade needs one of: {', '.join(kinds)}.")
        return {}
    if table.kind not in kinds:
        raise place.at("kind").unknown(table.kind, "a known kind of line", kinds)
    if table.nominal_diameter_mm is None:
        raise place.at("nominal_diameter_mm").error("is missing. Give the nominal diameter in millimetres.")
    kind, diameter_m = kinds[table.kind], table.nominal_diameter_mm / 1e3

    def fit(key: str) -> float:
        return float(sum(factor * diameter_m**power for power, factor in enumerate(kind[key], 2)))

    mass = table.mass_kg_per_m or fit("mass_kg_per_m")
    return {
        "mass_kg_per_m": mass,
        "wet_mass_kg_per_m": mass * (1 - SEA_WATER_KG_PER_M3 / kind["density_kg_per_m3"]),
        "axial_stiffness_kN": fit("axial_stiffness_N") / 1e3,
        "breaking_load_kN": fit("breaking_load_N") / 1e3 * _grade_factor(table, kind["graded"], place),
    }


def _grade_factor(table: LineTypeTable, graded: bool, place: Place) -> float:
    grades: dict[str, float] = catalogue()["grades"]
    if not graded:
        if table.grade is not None:
            raise place.at("grade").bad(table.grade, f"is for chain only. Remove it from this {table.kind}.")
        return 1.0
    if table.grade is None:
        if table.breaking_load_kN is not None:
            return 1.0
        raise place.at("grade").error(f"is missing. Give one of: {', '.join(grades)}.")
    if table.grade.upper() not in grades:
        raise place.at("grade").unknown(table.grade, "a known grade of chain", grades)
    return grades[table.grade.upper()]


@cache
def catalogue() -> dict[str, Any]:
    return tomllib.loads(files("storage.site").joinpath("line_kinds.toml").read_text(encoding="utf-8"))
