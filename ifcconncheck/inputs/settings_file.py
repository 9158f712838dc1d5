"""Finds and reads ifcconncheck.json."""

import os
import re
import warnings
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

from ifcconncheck.errors import AuditError
from ifcconncheck.inputs.schema_check import Place, checked, fault, spelled, suggestion
from ifcconncheck.inputs.text import read_json
from ifcconncheck.materials import bolt_grade, concrete_strength, steel_grade
from ifcconncheck.resources import folder, shipped
from ifcconncheck.settings import (
    AnalysisSettings,
    Assumptions,
    MappedMember,
    NamedGrades,
    Override,
    Settings,
    TableMap,
    Waiver,
)

FILE_NAME = "ifcconncheck.json"


def find_settings(model: Path) -> Path | None:
    """The nearest settings file beside the model or above it. A folder is searched itself first."""
    start = Path(os.path.normpath(model.absolute()))
    for place in (start, *start.parents):
        with suppress(OSError):  # not a folder, or not ours to look in
            if (place / FILE_NAME).is_file():
                return place / FILE_NAME
            # What Windows finds in any letter case must be found by a Linux build server too.
            for path in sorted(place.glob("".join(f"[{c}{c.upper()}]" for c in FILE_NAME))):
                if path.is_file():
                    return path
    return None


def settings_for(models: Sequence[Path]) -> Path | None:
    """The settings of one structure, which may be in several files."""
    found = sorted({path for path in map(find_settings, models) if path})
    if len(found) > 1:
        raise AuditError(
            f"{found[0]} and {found[1]} are both settings for this structure. Choose one with --config."
        )
    return found[0] if found else None


def read_settings(path: Path) -> Settings:
    name = str(path)
    given = checked(read_json(path), shipped("schemas", "settings.schema"), name)
    return Settings(
        path=path,
        ruleset=_ruleset(given["ruleset"], path) if "ruleset" in given else None,
        assumptions=Assumptions(**_graded(given.get("assumptions", {}), name, ("assumptions",))),
        overrides=tuple(
            Override(tuple(entry["members"]), _graded(entry["assumptions"], name, ("overrides", index)))
            for index, entry in enumerate(given.get("overrides", ()))
        ),
        vocabulary=_vocabulary(given.get("vocabulary", {}), name),
        waivers=tuple(_waiver(entry, name, index) for index, entry in enumerate(given.get("waivers", ()))),
        select=tuple(given.get("select", ())),
        ignore=tuple(given.get("ignore", ())),
        analysis=_analysis(given.get("analysis", {}), name),
        grades=_named_grades(given.get("material_grades", {}), given.get("bolt_grades", {}), name),
    )


def _analysis(given: dict[str, Any], name: str) -> AnalysisSettings:
    origin, table = given.get("origin_mm"), given.get("table")
    if origin is not None and len(origin) != 3:
        raise fault(name, ("analysis", "origin_mm"), "give three numbers: x, y and z.")
    if table is not None:
        members = {
            number.strip(): MappedMember(entry.strip())
            if isinstance(entry, str)
            else MappedMember(entry["member"], entry.get("start"), entry.get("end"))
            for number, entry in table["members"].items()
        }
        table = TableMap(table["columns"], table["rows"], members, table.get("units", {}))
    cases = tuple(case if isinstance(case, str) else f"{case:.15g}" for case in given.get("cases", ()))
    return AnalysisSettings(cases, given.get("turn_degrees"), origin and tuple(origin), table)


def _ruleset(given: str, path: Path) -> str:
    if given.lower().endswith(".json") or re.search(r"[\\/]", given):
        return str(path.absolute().parent / given.replace("\\", "/"))
    return spelled(given, (file.stem for file in folder("rulesets").glob("*.json")))


def _graded(assumptions: dict[str, Any], name: str, place: Place) -> dict[str, Any]:
    """With each grade under its usual name, so that "Fe 410" is E250."""
    found = dict(assumptions)
    for key, grade_of, examples in (
        ("steel_grade", steel_grade, "E250, E350, S275 or S355"),
        ("bolt_grade", bolt_grade, "4.6, 8.8 or 10.9"),
        ("concrete_grade", lambda name: name if concrete_strength(name) else None, "M25 or C25/30"),
    ):
        if (given := found.get(key)) is not None:
            found[key] = grade_of(str(given))
            if not found[key]:
                raise fault(name, (*place, key), f"{given!r} is not a known grade. Use one like {examples}.")
    return found


def _named_grades(materials: dict[str, str], bolts: dict[str, Any], name: str) -> NamedGrades:
    """A name whose grade is null is still to be answered, and changes nothing."""
    material_grades, bolt_grades = {}, {}
    for material, given in materials.items():
        if given is not None:
            if not steel_grade(given) and not concrete_strength(given):
                problem = f"{given!r} is not a known grade. Use one like E250, S355, M25 or C25/30."
                raise fault(name, ("material_grades", material), problem)
            material_grades[material] = steel_grade(given) or given
    for bolt, given in bolts.items():
        if given is not None:
            if not (grade := bolt_grade(str(given))):
                problem = f"{given!r} is not a known grade. Use one like 4.6, 8.8 or 10.9."
                raise fault(name, ("bolt_grades", bolt), problem)
            bolt_grades[bolt] = grade
    return NamedGrades(material_grades, bolt_grades)


def _vocabulary(given: dict[str, list[str]], name: str) -> dict[str, tuple[str, ...]]:
    known = shipped("data", "vocabulary")
    found: dict[str, tuple[str, ...]] = {}
    for word, patterns in given.items():
        if (key := spelled(word, known)) not in known:
            raise fault(name, ("vocabulary",), f"{word!r} is not a key here. {suggestion(word, known)}")
        for index, pattern in enumerate(patterns):
            _check_pattern(pattern, name, ("vocabulary", key, index))
        found[key] = (*found.get(key, ()), *patterns)
    return found


def _check_pattern(pattern: str, name: str, place: Place) -> None:
    if "\b" in pattern:
        raise fault(name, place, "JSON reads \\b as a backspace. Write \\\\b for the edge of a word.")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            matches_all = re.search(pattern, "", re.IGNORECASE)
    except (re.error, Warning, RecursionError, OverflowError) as error:
        reason = error.msg if isinstance(error, re.error) else error
        cure = "Put \\\\ before a bracket or sign that stands for itself."
        raise fault(name, place, f"{pattern[:60]!r} is not a regular expression ({reason}). {cure}") from None
    if matches_all:
        raise fault(name, place, f"{pattern[:60]!r} matches even an empty name. Make it narrower.")


def _waiver(entry: dict[str, Any], name: str, index: int) -> Waiver:
    if "expires" not in entry:
        return Waiver(**entry)
    if re.fullmatch(r"\d{4}-\d\d-\d\d", entry["expires"]):
        with suppress(ValueError):
            return replace(Waiver(**entry), expires=date.fromisoformat(entry["expires"]))
    problem = f"{entry['expires'][:40]!r} is not a date as YYYY-MM-DD. Write it like 2030-03-31."
    raise fault(name, ("waivers", index, "expires"), problem)
