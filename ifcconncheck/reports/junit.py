"""A run as JUnit XML: a suite for each model, and a test case for each connection."""

from collections.abc import Sequence
from dataclasses import replace
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from ifcconncheck.gate.run import Result
from ifcconncheck.reports import wording
from ifcconncheck.reports.wording import clean
from ifcconncheck.results import Audit, Connection, Gate, Issue

_TALLIES = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}


def junit_bytes(results: Sequence[Result]) -> bytes:
    root = Element("testsuites", name="ifcconncheck")
    for result in results:
        suite = SubElement(root, "testsuite", name=clean(result.name))
        if result.audit:
            _add_audit(suite, result.audit)
        else:
            _add_case(suite, "Audit", "error", result.error)
    for element in (root, *root):
        element.attrib |= {name: str(len(element.findall(f".//{tag}"))) for name, tag in _TALLIES.items()}
    indent(root)
    return bytes(tostring(root, encoding="utf-8", xml_declaration=True)) + b"\n"


def _add_audit(suite: Element, audit: Audit) -> None:
    # A job that must not fail still wants its errors shown as failed tests.
    gate = replace(audit.gate, fail_on="error") if audit.gate.fail_on == "never" else audit.gate
    said = [audit.gate_verdict, wording.coverage(audit.connections), *gate.notes]
    said += [f"Resolved: {one.where or one.rule}: {one.message}" for one in audit.resolved]
    _add_case(suite, "Audit", "failure" * bool(gate.unchecked), audit.gate_verdict, said)
    for issue in audit.issues:
        if issue.connection is None:
            _add_issues(suite, f"{issue.title} [{issue.id}]", [issue], gate, None)
    issues = wording.issues_by_connection(audit)
    for connection in audit.connections:
        name = f"{connection.title}, {wording.type_name(connection.type)} [{connection.id}]"
        _add_issues(suite, name, issues.get(connection.id, []), gate, connection)


def _add_issues(
    suite: Element, name: str, issues: Sequence[Issue], gate: Gate, connection: Connection | None
) -> None:
    """Only a connection that passes in full is a passed test. What neither passes nor blocks is skipped."""
    lines = [wording.place(connection)] if connection and issues else []
    for issue in issues:
        standing = " ".join(filter(None, (issue.change, issue.severity)))
        cited = wording.citation(issue.rule, issue.clause)
        lines += [f"{standing} ({cited}): {issue.message} {issue.remedy}", wording.waiver_text(issue)]
    if blocking := [issue for issue in issues if gate.blocks(issue)]:
        _add_case(suite, name, "failure", blocking[0].message, lines)
    elif issues:
        first = issues[0]
        why = wording.waiver_text(first) or f"{first.change} {first.severity}".strip().capitalize()
        _add_case(suite, name, "skipped", f"{why}: {first.message}", lines)
    elif connection and connection.status != "pass":
        reasons = [reason for reason, _ in wording.unchecked_reasons([connection])]
        _add_case(suite, name, "skipped", wording.STATUS_NAMES[connection.status], reasons)
    else:
        _add_case(suite, name)


def _add_case(
    suite: Element, name: str, outcome: str = "", message: str = "", lines: Sequence[str] = ()
) -> None:
    case = SubElement(suite, "testcase", classname=suite.attrib["name"], name=clean(name))
    text = "\n".join(clean(line) for line in lines if line)
    if outcome:
        SubElement(case, outcome, message=clean(message)).text = text
    elif text:
        SubElement(case, "system-out").text = text
