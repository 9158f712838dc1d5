"""What a reading worker is asked for, and what it sends back."""

from collections.abc import Mapping, Sequence

from ifcconncheck.ifc.skipped import Skipped
from ifcconncheck.ifc.source import Source
from ifcconncheck.loads.rows import LoadRow
from ifcconncheck.model import Bolt, GridLine, LeftOut, Pad, Part, Weld
from ifcconncheck.records import record
from ifcconncheck.settings import NamedGrades


@record
class Request:
    source: Source
    index: int
    vocabulary: Mapping[str, Sequence[str]]
    length_unit: float | None
    grades: NamedGrades


@record
class Share:
    found: Mapping[int, Sequence[Part | Bolt | Weld | LeftOut | Skipped]]  # by their entity's number
    reactions: Mapping[int, Sequence[LoadRow]]  # likewise, and under 0 for an analysis model
    grids: tuple[GridLine, ...]
    project: str
    length_unit: float
    pads: tuple[Pad, ...]
    notes: frozenset[str]
