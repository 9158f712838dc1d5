"""What a file of forces gave."""

from ifcconncheck.loads.analysis.frame import Analysis
from ifcconncheck.loads.rows import LoadRow
from ifcconncheck.records import record


@record
class Given:
    forces: tuple[LoadRow, ...] | Analysis = ()
    notes: tuple[str, ...] = ()
