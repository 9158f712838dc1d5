"""Steel and concrete grades, bolt classes and bolt sizes, looked up in `data/materials.json`."""

import math
import re
from functools import cache

from ifcconncheck.records import record
from ifcconncheck.resources import shipped

KSI = 6.89476
CUBE_STRENGTHS = (7.0, 150.0)  # MPa: a figure outside these is not a concrete's
_SIZE = r" ?([x×*] ?\d|(mm|kg)\b)"  # what follows a figure that is a size or a weight, and so no grade


@record
class BoltSize:
    d: float
    As: float
    flats: float
    head: float
    nut: float


@cache
def steel_grade(text: str, among_marks: bool = False) -> str | None:
    """The grade that a name spells, such as S235 in "STEEL/S235JR".

    `among_marks` is for text that may hold marks and sections too, where C255 would be a column or a channel.
    """
    rows = list(shipped("data", "materials")["steel"].items())
    for index in sorted(int(str(match.lastgroup)[1:]) for match in _steel_spellings().finditer(text)):
        if not (among_marks and rows[index][1].get("mark_like")):
            return str(rows[index][0])
    return None


@cache
def _steel_spellings() -> re.Pattern[str]:
    """All in one pattern, as it is tried on every name in a model. Group g0 is the table's first row."""
    rows = shipped("data", "materials")["steel"].values()
    either = "|".join(f"(?P<g{index}>{row['spellings']})" for index, row in enumerate(rows))
    return re.compile(rf"(?<![a-zа-я0-9])(?=(?:{either})(?!\d|{_SIZE}))", re.IGNORECASE)


@cache
def concrete_strength(text: str) -> tuple[float, float] | None:
    """Cube and cylinder strengths in MPa, from a name such as C25/30, M25 or "4000 psi".

    A lone figure that could be either, as in C30, is taken as the cube's, which is the weaker reading.
    """
    for spelling in shipped("data", "materials")["concrete"]["spellings"]:
        if match := re.search(rf"(?<![a-z0-9]){spelling}(?!\d|{_SIZE})", text, re.IGNORECASE):
            said = {key: float(figure.replace(",", ".")) for key, figure in match.groupdict().items()}
            cylinder = said.get("cylinder") or KSI * (said.get("ksi") or said.get("psi", 0) / 1000)
            if strengths := cube_and_cylinder(said.get("cube", 0), cylinder):
                return strengths
    return None


def cube_and_cylinder(cube: float, cylinder: float = 0.0) -> tuple[float, float] | None:
    """Both strengths, where one may be 0 for not given. None if they are no concrete's."""
    ratio = shipped("data", "materials")["concrete"]["cylinder_over_cube"]
    cube, cylinder = round(cube or cylinder / ratio, 1), round(cylinder or cube * ratio, 1)
    return (cube, cylinder) if CUBE_STRENGTHS[0] <= cube <= CUBE_STRENGTHS[1] and cylinder < cube else None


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
        spellings = filter(None, (_class_number(grade), row.get("spellings")))
        if re.search("|".join(spellings), text, re.IGNORECASE):
            return str(grade)
    return None


def _class_number(grade: str) -> str:
    """A pattern for 8.8 in "Gr.8.8" or "M20,8.8", but not in "18.8", "1.8.8" or "8.8x40"."""
    whole, _, tenths = grade.partition(".")
    spelled = rf"(?<!\d)(?<!\d\.)({whole}\.{tenths}|(?<!\d,){whole},{tenths})(?!\.?\d|{_SIZE})"
    return spelled if tenths else ""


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
