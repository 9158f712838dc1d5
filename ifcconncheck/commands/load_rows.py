"""Names each connection as a loads table must, so that its row finds it and no other."""

from collections import defaultdict
from functools import cache

from ifcconncheck.checking.analysis_notices import analysis_notes
from ifcconncheck.checking.naming import connection_ids
from ifcconncheck.loads.given import Given
from ifcconncheck.loads.matching import Matcher
from ifcconncheck.loads.rows import LoadRow
from ifcconncheck.loads.table import filled_row, template_row
from ifcconncheck.model import Part
from ifcconncheck.results import Audit
from ifcconncheck.spreadsheets import Row


def table_rows(audit: Audit, given: Given) -> tuple[list[Row], bool]:
    """A row for each connection and case, and whether any has forces. One with no force gets an empty row.

    Two connections between one pair of members have to share their rows.
    """
    ids, matcher = connection_ids(audit.structure, audit.found), Matcher(audit.structure, audit.found)
    matched = audit.analysis.rows if audit.analysis else {}
    if isinstance(given.forces, tuple):
        matched = matcher.match(given.forces)[0]
    forces = {ids[index]: rows for index, rows in matched.items()}

    @cache
    def reach(member: str, at: str = "") -> frozenset[str]:
        return frozenset(ids[n] for n in matcher.match([LoadRow(member, "", at=at)])[0])

    sharing: dict[tuple[str, str], dict[str, str]] = defaultdict(dict)
    for connection in audit.connections:
        exact = tuple(part.id for part in connection.members[:2])
        marks = tuple(map(_mark, connection.members[:2]))
        member, *at = marks if reach(*marks) == reach(*exact) else exact
        where = ", ".join(filter(None, (connection.title, connection.type, connection.location)))
        others = len(exact) == 1 and len(reach(*exact)) > 1
        note = f"{connection.id}: {where}" + others * "; also its other joints with no forces"
        sharing[member, "".join(at)][connection.id] = note
    rows: list[Row] = []
    for key, notes in sharing.items():
        filled = [
            filled_row(*key, row, f"{note}; {row.source}")
            for name, note in notes.items()
            for row in forces.get(name, ())
        ]
        rows += filled or [template_row(*key, " | ".join(notes.values()))]
    return rows, bool(forces)


def said_of_loads(audit: Audit) -> list[str]:
    """What the user must know before trusting the table."""
    issues = (i for i in audit.issues if i.rule.startswith("loads.") and i.severity != "info")
    return [*analysis_notes(audit.analysis), *(f"Warning: {i.message} {i.remedy}" for i in issues)]


def _mark(part: Part) -> str:
    """Its label, unless a table would not give that back as it was written."""
    label = part.label
    survives = label.isprintable() and label == " ".join(label.split()) and label[:1].isalnum()
    return label if survives and "total" not in label.casefold() else part.id
