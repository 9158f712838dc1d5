"""Marks the issues that the settings accept, and finds the waivers that accept nothing."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

from ifcconncheck.checking.notices import NOTICES
from ifcconncheck.results import Audit, Issue
from ifcconncheck.rules.syntax import suggest
from ifcconncheck.settings import Waiver, names_match


def waive(audits: Sequence[Audit], today: date) -> list[Audit]:
    """A waiver holds to the end of its last day. It is unused if no model under its settings needs it."""
    used: dict[Path | None, set[Waiver]] = defaultdict(set)
    marked = []
    for audit in audits:
        live = [waiver for waiver in audit.settings.waivers if not _is_expired(waiver, today)]
        names = {part.id: part.names for part in audit.structure.parts} if live else {}
        issues = []
        for issue in audit.issues:
            members = tuple(_member_names(audit, issue, names)) if live else ()
            covering = [waiver for waiver in live if _covers(waiver, issue, members)]
            used[audit.settings.path].update(covering)
            issues.append(replace(issue, waiver=covering[0]) if covering else issue)
        marked.append(replace(audit, issues=tuple(issues)))
    return [_with_leftovers(audit, used[audit.settings.path], today) for audit in marked]


def _is_expired(waiver: Waiver, today: date) -> bool:
    return waiver.expires is not None and waiver.expires < today


def _member_names(audit: Audit, issue: Issue, names: dict[str, tuple[str, ...]]) -> Iterator[str]:
    parts = [part.id for part in audit.by_id[issue.connection].members] if issue.connection else issue.parts
    for part in parts:
        yield from names.get(part, (part,))


def _covers(waiver: Waiver, issue: Issue, members: tuple[str, ...]) -> bool:
    return (
        waiver.issue in (None, issue.id)
        and waiver.connection in (None, issue.connection)
        and (waiver.rule is None or names_match((issue.rule,), (waiver.rule,)))
        and (waiver.member is None or names_match(members, (waiver.member,)))
    )


def _with_leftovers(audit: Audit, used: set[Waiver], today: date) -> Audit:
    waivers = audit.settings.waivers
    expired = tuple(waiver for waiver in waivers if _is_expired(waiver, today))
    unused = tuple(waiver for waiver in waivers if waiver not in used and waiver not in expired)
    notes = (
        *audit.gate.notes,
        *(f"{_named(waiver)} expired on {waiver.expires}, and waives nothing now." for waiver in expired),
        *(f"{_named(waiver)} is unused: it matches no issue.{_hint(waiver, audit)}" for waiver in unused),
    )
    gate = replace(audit.gate, expired_waivers=expired, unused_waivers=unused, notes=notes)
    return replace(audit, gate=gate)


def _hint(waiver: Waiver, audit: Audit) -> str:
    """`select` and `ignore` take a clause or a short id, so people write those here too."""
    ids = [*audit.rules, *NOTICES]
    if waiver.rule is None or names_match(tuple(ids), (waiver.rule,)):
        return ""
    meant = [name for name in ids if name.partition(".")[2] == waiver.rule]
    meant += [rule.id for rule in audit.rules.values() if rule.clause == waiver.rule]
    if meant:
        return f" Give the rule's whole id: {' or '.join(meant)}."
    return f" No rule of this run has that id.{suggest(waiver.rule, ids)}"


def _named(waiver: Waiver) -> str:
    keys = ("issue", "rule", "connection", "member")
    given = ", ".join(f"{key} {value}" for key in keys if (value := getattr(waiver, key)))
    return f'The waiver for {given} ("{waiver.reason}")'
