"""The audit as a checker reads it in a terminal."""

from collections import Counter
from collections.abc import Sequence

from rich.console import Console

from ifcconncheck.checking.capacity import NO_FORCE
from ifcconncheck.reports import wording
from ifcconncheck.reports.next_step import next_step_lines
from ifcconncheck.reports.printing import STYLES, Printer
from ifcconncheck.reports.terminal_issues import print_issues
from ifcconncheck.reports.terminal_summaries import print_counts, print_shares
from ifcconncheck.results import Audit, Connection, Issue
from ifcconncheck.version import __version__

# These change how everything after them is to be read.
_HEADLINES = ("model.never-detailed", "model.incidental-steel", "model.no-connections")
# What these say is under "Not checked".
_GAPS = ("loads.missing", "model.welds-unsized")


def print_audit(audit: Audit, console: Console, everything: bool = False) -> None:
    """With `everything`, no list is cut short."""
    out = Printer(console, everything)
    standing = [issue for issue in audit.issues if issue.waiver is None]
    with console:  # one write, not one a line
        print_heading(audit, out)
        for issue in (issue for issue in standing if issue.rule in _HEADLINES):
            out.line()
            out.line((f"{issue.title}. ", STYLES[issue.severity]), f"{issue.message} {issue.remedy}", hang=0)
        print_counts(audit, out)
        out.heading(f"Issues: {wording.issue_counts(audit)}", (_changes(audit, standing), ""))
        print_issues(audit, [issue for issue in standing if issue.rule not in (*_HEADLINES, *_GAPS)], out)
        if waived := [issue for issue in audit.issues if issue.waiver]:
            out.heading(f"Waived: {len(waived):,}")
            print_issues(audit, waived, out)
        resolved = [": ".join(filter(None, (one.where, one.rule, one.message))) for one in audit.resolved]
        _print_list(out, f"Resolved since the baseline: {len(resolved):,}", resolved, 8)
        print_shares(audit, out)
        _print_list(out, "Assumed", audit.assumptions, 12)
        _print_list(out, "Skipped", wording.skipped(audit), 5)
        _print_list(out, "Not checked", _gaps(audit, standing, out), 8)
        _print_list(out, "Notes", audit.gate.notes, 12)
        _print_verdict(audit, out)


def print_heading(audit: Audit, out: Printer) -> None:
    out.line((f"ifcconncheck {__version__}", "bold"))
    for file in audit.model.files:
        out.field("Model", (file.name, "bold"), f" ({', '.join(filter(None, (file.schema, file.exporter)))})")
    code = audit.rulesets[0]
    out.field("Ruleset", (code.title, "bold"), f" ({code.id}, version {code.version})")
    if audit.settings.path:
        out.field("Settings", audit.settings.path.name)
    if audit.gate.baseline:
        out.field("Baseline", audit.gate.baseline)


def _changes(audit: Audit, issues: Sequence[Issue]) -> str:
    counts = Counter(issue.change for issue in issues if issue.severity != "info")
    if not audit.gate.baseline:
        return ""
    return f" ({counts['new']:,} new, {counts['worse']:,} worse, {counts['remaining']:,} remaining)"


def _gaps(audit: Audit, issues: Sequence[Issue], out: Printer) -> list[str]:
    """Each reason once, with a connection to ask `explain` about. The run's last lines give the cure."""
    found = [issue.message for issue in issues if issue.rule == "loads.missing"]
    reasons: dict[str, list[Connection]] = {}
    for connection in audit.connections:
        unmade = [check.reason.rstrip(".") for check in connection.checks if check.outcome == "unchecked"]
        uncovered = [f"no check covers {item[0].lower()}{item[1:]}" for item in connection.not_checked]
        for reason in dict.fromkeys(unmade + uncovered):
            reasons.setdefault(reason, []).append(connection)
    if found:
        reasons.pop(NO_FORCE, None)
    for reason, (first, *others) in sorted(reasons.items(), key=lambda item: -len(item[1])):
        found.append(f"At {first.id}{f' and {len(others):,} more' * bool(others)}: {reason}.")
    if out.everything:
        found += [f"Outside {one.id}: {item}" for one in audit.rulesets for item in one.not_covered]
    return found


def _print_list(out: Printer, title: str, items: Sequence[str], most: int) -> None:
    if items:
        out.heading(title)
        out.bullets(items, most)


def _print_verdict(audit: Audit, out: Printer) -> None:
    shortfall = wording.coverage(audit.connections)
    # Green is kept for a run with nothing left to say.
    clear = not shortfall and audit.passed and not audit.counts["warning"]
    style = STYLES["error"] if not audit.gate_passed else "bold green" if clear else STYLES["warning"]
    standing = f"In all: {wording.issue_counts(audit)}." if audit.gate_passed and not audit.passed else ""
    out.line()
    out.line((audit.gate_verdict, style), " ", " ".join(filter(None, (standing, shortfall))), hang=0)
    for number, line in enumerate(next_step_lines(audit)):
        out.line((line, "" if number else "bold"), indent=2 * number, hang=0)
