"""What the overview says. It is written into the page, so that it can be read with scripts turned off."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from ifcconncheck.reports import wording
from ifcconncheck.reports.html.details import Detail
from ifcconncheck.results import SEVERITIES, STATUSES, Audit, Issue, Status


def overview(audit: Audit, details: Sequence[Detail]) -> dict[str, Any]:
    connections = audit.connections
    tally = Counter((c.type, c.status) for c in connections)
    statuses = Counter(c.status for c in connections)
    firsts = {detail.first.id: detail for detail in details}
    raised = [(issue, firsts[issue.connection]) for issue in audit.issues if issue.connection in firsts]
    general: list[tuple[Issue, Detail | None]] = [(i, None) for i in audit.issues if i.connection is None]
    # What is wrong comes before what is only worth knowing.
    issues = sorted([*general, *raised], key=lambda item: SEVERITIES.index(item[0].severity))
    gate = audit.gate
    return {
        "audit": audit,
        "title": wording.listed(file.name for file in audit.model.files),
        "verdict": wording.verdict_line(audit),
        "tone": _tone(audit),
        "gate": audit.gate_verdict if gate.baseline or gate.strict or gate.fail_on != "error" else "",
        "details": details,
        "statuses": [(status, statuses[status]) for status in STATUSES],
        "types": [
            (kind, [tally[kind, status] for status in STATUSES]) for kind in sorted({k for k, _ in tally})
        ],
        "issues": [item for item in issues if item[0].waiver is None],
        "waived": [item for item in issues if item[0].waiver is not None],
        "unchecked": wording.unchecked_reasons(connections),
        "beyond": wording.beyond_the_rules(connections),
        "skipped": wording.skipped(audit),
    }


def _tone(audit: Audit) -> Status:
    """The banner is green only when every connection was fully checked, and passes."""
    if audit.counts["error"]:
        return "fail"
    if audit.counts["warning"] or any(issue.waiver for issue in audit.issues):
        return "warning"
    return "pass" if {c.status for c in audit.connections} == {"pass"} else "unchecked"
