"""What the user has told us about the project."""

from collections.abc import Mapping
from dataclasses import field, replace
from datetime import date
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any, Literal

from ifcconncheck.records import record


@record
class Assumptions:
    """What a model does not say. Each field is a key of the settings file."""

    edges: Literal["machine", "sheared"] = "machine"
    exposure: Literal["sheltered", "weather", "corrosive"] = "sheltered"
    steel_grade: str | None = None  # for parts that name none; None leaves it to the ruleset
    bolt_grade: str | None = None
    concrete_grade: str | None = None
    bolt_strengths: Literal["nominal", "table"] = "nominal"
    threads_in_shear_plane: bool | None = None  # None goes by the bolt's name, else takes them to be
    punched_holes: bool = False
    slip_resistant: bool | None = None  # None goes by the bolt's name
    slip_factor: float = 0.2
    no_slip_at: Literal["service", "ultimate"] = "ultimate"
    weld_size_mm: float | None = None  # fillet leg, for welds that the model does not size
    full_strength_welds: bool = False  # the shop makes those welds develop the part
    electrode: Literal[35, 42, 50] = 35
    chord_stress: float | None = None  # compression in a hollow chord, over its yield stress
    seismic: bool = False
    tying_kN: float = 0.0
    beam_shear_share: float = 0.0  # 0.5: a simple beam end with no force carries half the beam's capacity
    minimum_actions: bool = True


@record
class Override:
    """Other assumptions for the connections of chosen members."""

    members: tuple[str, ...]  # GlobalIds, marks or names; * and ? are wildcards
    assumptions: Mapping[str, Any]


@record
class Waiver:
    """An accepted issue. Every field that is given must match."""

    reason: str
    issue: str | None = None
    rule: str | None = None
    connection: str | None = None
    member: str | None = None
    expires: date | None = None


@record
class NamedGrades:
    """The grade that each name stands for. Names are matched in any letter case; * and ? are wildcards."""

    materials: Mapping[str, str] = field(default_factory=dict)  # of steel or of concrete
    bolts: Mapping[str, str] = field(default_factory=dict)


@record
class MappedMember:
    """What an analysis member is in the model. None at an end means that no connection is there."""

    member: str
    start: str | None = ""  # the member that it meets there; empty where its rows load every connection
    end: str | None = ""


@record(eq=False)
class TableMap:
    """How to read a table of forces that has member numbers and no geometry."""

    columns: Mapping[str, str]  # headings by meaning; a leading minus turns the sign
    rows: Literal["end forces", "section forces"]
    members: Mapping[str, MappedMember]
    units: Mapping[str, str] = field(default_factory=dict)  # of force and moment, where headings give none


@record
class AnalysisSettings:
    cases: tuple[str, ...] = ()  # names or numbers; * and ? are wildcards
    turn_degrees: float | None = None  # of the analysis, anticlockwise in plan
    origin_mm: tuple[float, float, float] | None = None  # where its origin is in the model
    table: TableMap | None = None


@record
class Settings:
    path: Path | None = None
    ruleset: str | None = None  # a name, or a path already resolved against the settings file
    assumptions: Assumptions = Assumptions()
    overrides: tuple[Override, ...] = ()
    vocabulary: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # added to data/vocabulary.json
    waivers: tuple[Waiver, ...] = ()
    select: tuple[str, ...] = ()  # rule ids, clauses or connection types
    ignore: tuple[str, ...] = ()
    analysis: AnalysisSettings = AnalysisSettings()
    grades: NamedGrades = field(default_factory=NamedGrades)

    @property
    def override_names(self) -> tuple[str, ...]:
        """Each name or pattern in the overrides' `members`, once."""
        return tuple(dict.fromkeys(name for override in self.overrides for name in override.members))

    def assumptions_for(self, names: tuple[str, ...]) -> Assumptions:
        """The assumptions for a member known by any of these names. Later overrides win."""
        found = self.assumptions
        for override in self.overrides:
            if names_match(names, override.members):
                found = replace(found, **override.assumptions)
        return found


def names_match(names: tuple[str, ...], patterns: tuple[str, ...]) -> bool:
    return any(name == pattern or fnmatchcase(name, pattern) for name in names for pattern in patterns)
