"""What a model leaves open, as the settings that would answer it."""

import json
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from ifcconncheck.checking.coverage import lacks
from ifcconncheck.checking.notices import counted
from ifcconncheck.records import record
from ifcconncheck.results import Audit

SCHEMA = "settings.schema.json"
MOST_NAMES = 20  # some exporters give every bolt a name of its own; one answer then serves for the rest


@record
class Question:
    section: str  # of the settings
    key: str
    asks: str  # with what hangs on the answer
    unanswered: bool | None = None


def open_questions(audit: Audit) -> list[Question]:
    """Those that the audit's settings have already answered are left out."""
    assumed = audit.settings.assumptions
    materials = (p.material for p in audit.structure.parts if not p.grade and not p.stated_strength)
    bolts = (s.bolt.designation for s in audit.structure.stacks if not s.hole_only and not s.bolt.spec.grade)
    questions: list[Question] = []
    if not assumed.steel_grade:
        questions += _by_name(materials, "material_grades", "steel_grade", "part", "E250 or S355")
    if not assumed.bolt_grade:
        questions += _by_name(bolts, "bolt_grades", "bolt_grade", "bolt", "4.6 or 8.8")
    if not assumed.concrete_grade:
        questions += _by_name(
            _concretes(audit), "material_grades", "concrete_grade", "footing", "M25 or C25/30"
        )
    if unsized := sum(lacks(connection, "weld.size") for connection in audit.connections):
        asks = f"the leg in mm of the fillet welds that have no size, at {counted(unsized, 'connection')}"
        questions.append(Question("assumptions", "weld_size_mm", asks))
        asks = "true instead, if the shop makes each such weld as strong as its part"
        questions.append(Question("assumptions", "full_strength_welds", asks, False))
    return questions


def _concretes(audit: Audit) -> list[str]:
    """The material of each footing of no known grade. One that is not modelled has no name."""
    bases = [base for c in audit.connections if (base := c.joint.foundation) and not base.strength]
    pads = audit.model.pads if any(base.concrete for base in bases) else ()
    named = [pad.material for pad in pads if not pad.cube and not pad.grout]
    return named + ["" for base in bases if not base.concrete]


def _by_name(
    names: Iterable[str], section: str, fallback: str, noun: str, example: str
) -> Iterator[Question]:
    """The commonest names first. What has no name is answered by one assumption."""
    spellings: dict[str, str] = {}  # the settings match a name in any letter case
    counts = Counter(spellings.setdefault(name.strip().casefold(), name.strip()) for name in names)
    named = [(name, count) for name, count in counts.most_common() if name][:MOST_NAMES]
    for name, count in named:
        yield Question(section, name, f"the grade of {counted(count, noun)}, such as {example}")
    if rest := counts.total() - sum(count for _, count in named):
        which = counted(rest, f"other {noun}" if named else noun)
        yield Question("assumptions", fallback, f"the grade of {which}, such as {example}")


def settings_bytes(questions: Sequence[Question], ruleset: str | None) -> bytes:
    """It changes nothing until a question is answered."""
    settings: dict[str, Any] = {"$schema": f"./{SCHEMA}", "format_version": 1}
    if ruleset:
        settings["ruleset"] = ruleset
    for question in questions:
        settings.setdefault(question.section, {})[question.key] = question.unanswered
    return (json.dumps(settings, indent=2, ensure_ascii=False) + "\n").encode(errors="backslashreplace")
