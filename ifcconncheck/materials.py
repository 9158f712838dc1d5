"""Steel grades, bolt classes and bolt sizes, looked up in `data/materials.json`."""

import math
import re
from dataclasses import dataclass
from functools import cache

from ifcconncheck.resources import shipped

KSI = 6.89476


@dataclass(frozen=True)
class BoltSize:
    d: float
    As: float
    flats: float
    head: float
    nut: float


@cache
def steel_grade(text: str) -> str | None:
    """The grade that a material's name spells, such as S235 in "STEEL/S235JR"."""
    for grade, row in shipped("data", "materials")["steel"].items():
        if re.search(rf"(?<![a-z0-9])({row['spellings']})(?!\d)", text, re.IGNORECASE):
            return str(grade)
    return None


@cache
def stated_strength(text: str) -> tuple[float, float] | None:
    """fy and fu in MPa from a name such as "A53 Pipe: fu=60 fy=35". Figures under 150 are ksi."""
    found = [re.search(rf"\b{name} ?= ?(\d+(\.\d+)?)", text, re.IGNORECASE) for name in ("fy", "fu")]
    values = [float(match[1]) for match in found if match]
    if len(values) < 2 or not 0 < values[0] <= values[1]:
        return None
    scale = KSI if values[1] < 150 else 1.0
    return round(values[0] * scale), round(values[1] * scale)


def steel_strength(grade: str, thickness: float) -> tuple[float, float]:
    row = shipped("data", "materials")["steel"][grade]
    return next(float(fy) for most, fy in row["fy"] if most is None or thickness <= most), float(row["fu"])


@cache
def bolt_grade(text: str) -> str | None:
    for grade, row in shipped("data", "materials")["bolts"].items():
        if re.search(row["spellings"], text, re.IGNORECASE):
            return str(grade)
    return None


def bolt_strength(grade: str, d: float) -> tuple[float, float]:
    """fub and fyb."""
    row = shipped("data", "materials")["bolts"][grade]
    if "above" in row and d > row["above"][0]:
        return float(row["above"][1]), float(row["above"][2])
    return float(row["fub"]), float(row["fyb"])


@cache
def bolt_size(d: float, within: float = 0.06) -> BoltSize:
    """The standard size within this distance of `d`, or else one in the usual proportions."""
    row = min(shipped("data", "materials")["sizes"], key=lambda size: abs(size["d"] - d))
    if abs(row["d"] - d) <= within:
        return BoltSize(**{name: float(value) for name, value in row.items()})
    return BoltSize(d, 0.78 * math.pi * d * d / 4, 1.5 * d, 0.63 * d, 0.85 * d)
