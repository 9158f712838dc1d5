"""Finds what a user means by an id, a mark or a name."""

from collections import defaultdict
from dataclasses import dataclass, field
from difflib import get_close_matches

from ifcconncheck.errors import AuditError
from ifcconncheck.model import Element
from ifcconncheck.reports.wording import clean
from ifcconncheck.results import Audit, Connection, Issue


@dataclass
class Match:
    connections: dict[Connection, None] = field(default_factory=dict)  # in order, each once
    issues: list[Issue] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)  # on what is in no connection


def look_up(audit: Audit, which: str) -> Match:
    """Letter case counts only where it tells two names apart."""
    known, wanted = _everything(audit), which.strip()
    if wanted in known:
        return known[wanted]
    spellings: dict[str, list[str]] = defaultdict(list)
    for name in known:
        spellings[name.casefold()].append(name)
    same = spellings.get(wanted.casefold(), [])
    if len(same) == 1:
        return known[same[0]]
    near = same or [spellings[name][0] for name in get_close_matches(wanted.casefold(), spellings, 3, 0.6)]
    if near:
        hint = f"Did you mean {' or '.join(repr(clean(name)) for name in near)}?"
    else:
        example = f", such as {audit.connections[0].id}" if audit.connections else ""
        hint = f"Give a part's mark, name or GlobalId, or the id of an issue or a connection{example}."
    raise AuditError(f"Nothing in the model is called {clean(which)!r}. {hint}")


def _everything(audit: Audit) -> dict[str, Match]:
    known: dict[str, Match] = defaultdict(Match)
    for connection in audit.connections:
        names = [connection.id]
        for part in connection.parts:
            names += [*part.names, part.label, *(piece.global_id for piece in part.pieces)]
        for stack in connection.bolts:
            names += [stack.bolt.id, *_names(stack.bolt.element)]
        for name in names:
            known[name].connections[connection] = None
    for issue in audit.issues:
        known[issue.id].issues.append(issue)
        if issue.connection in audit.by_id:
            known[issue.id].connections[audit.by_id[issue.connection]] = None
    idle = "is in no connection, so nothing was checked on it"
    others = [(part.names, idle) for part in audit.structure.parts]
    others += [(_names(item.element), idle) for item in audit.model.bolts]
    others += [
        (_names(item.element), f"{'could not be read' if item.unreadable else 'was skipped'}: {item.reason}")
        for item in audit.model.left_out
    ]
    for aliases, remark in others:
        for name in aliases:
            if name not in known:
                known[name].remarks.append(f"{name} {remark}.")
    return dict(known)


def _names(element: Element) -> tuple[str, ...]:
    return tuple(filter(None, (element.id, element.global_id, element.name)))
