"""What came of a run, for the reports that cover all its models at once."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import field
from pathlib import Path

from ifcconncheck.checking.notices import counted
from ifcconncheck.ifc.source import Source
from ifcconncheck.records import record
from ifcconncheck.results import Audit


@record
class Line:
    """Where an element is written."""

    path: Path
    number: int | None  # None inside a zip


@record
class Result:
    """One structure's audit, or why there is none."""

    paths: tuple[Path, ...]
    audit: Audit | None = None
    error: str = ""
    lines: Mapping[str, Line] = field(default_factory=dict)  # by element id

    @property
    def name(self) -> str:
        return " + ".join(path.as_posix() for path in self.paths)

    @property
    def exit_code(self) -> int:
        return 2 if self.audit is None else int(not self.audit.gate_passed)


def exit_code(results: Sequence[Result]) -> int:
    return max(result.exit_code for result in results)


def summary(results: Sequence[Result]) -> str:
    codes = Counter(result.exit_code for result in results)
    words = ("passed", "failed", "could not be audited")
    parts = (f"{codes[code]:,} {word}" for code, word in enumerate(words) if codes[code])
    return f"{counted(len(results), 'model')}: {', '.join(parts)}."


def lines_of(audit: Audit, sources: Sequence[Source]) -> dict[str, Line]:
    """The lines of the elements that the issues name."""
    named = {name for issue in audit.issues for name in (*issue.offenders, *issue.parts)}
    groups = (audit.model.parts, audit.model.bolts, audit.model.welds, audit.model.left_out)
    elements = {item.element for group in groups for item in group if item.element.id in named}
    found: dict[str, Line] = {}
    for index, source in enumerate(sources):
        own = [element for element in elements if element.source == index]
        numbers = {} if source.zipped else source.lines(element.entity for element in own)
        path = source.path or Path(source.name)
        found |= {element.id: Line(path, numbers.get(element.entity)) for element in own}
    return found
