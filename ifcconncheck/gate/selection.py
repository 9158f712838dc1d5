"""Leaves out rules, clauses and connection types, and says what that hides."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from fnmatch import fnmatchcase

from ifcconncheck.checking.coverage import coverage_notices
from ifcconncheck.checking.notices import NOTICES, counted
from ifcconncheck.errors import AuditError
from ifcconncheck.facts import CONNECTION_TYPES
from ifcconncheck.records import record
from ifcconncheck.results import SEVERITIES, Audit, Connection, Issue
from ifcconncheck.rules import Ruleset, built_in_rulesets, load_ruleset
from ifcconncheck.rules.syntax import suggest
from ifcconncheck.settings import Settings

_UNFIXED = {"model.site-weld", "model.unfastened"}
# These count connections, so are counted again.
_COVERAGE = ("loads.missing", "loads.below-minimum", "model.welds-unsized")


@record
class Selection:
    select: tuple[str, ...] = ()
    ignore: tuple[str, ...] = ()
    rules_out: frozenset[str] = frozenset()  # by id
    types_out: frozenset[str] = frozenset()
    strength: bool = True  # a rule of strength is left in

    @classmethod
    def of(
        cls, ruleset: Ruleset, settings: Settings, select: Sequence[str], ignore: Sequence[str]
    ) -> "Selection":
        """`select` takes the place of the settings' own, and `ignore` adds to theirs."""
        selected = dict.fromkeys(select, "--select") or dict.fromkeys(
            settings.select, f"{settings.path}: in select"
        )
        ignored = dict.fromkeys(settings.ignore, f"{settings.path}: in ignore")
        ignored |= dict.fromkeys(ignore, "--ignore")
        if not selected and not ignored:
            return cls()
        rules = (*ruleset.rules, *load_ruleset("model").rules)
        clauses = dict.fromkeys(NOTICES, "") | {rule.id: rule.clause for rule in rules}
        wanted, unwanted = set[str](), set[str]()
        for terms, found in ((selected, wanted), (ignored, unwanted)):
            for term, origin in terms.items():
                found |= (matches := _matches(term, clauses))
                if not matches and not (found is unwanted and _is_known_elsewhere(term, ruleset)):
                    raise _unknown(term, origin, ruleset, clauses)
        types = set(CONNECTION_TYPES)
        # What is said of the whole model, such as that a part is unreadable, goes only when it is named.
        choosable = clauses.keys() - NOTICES.keys() | {"model.site-weld"}
        rules_out = (choosable - wanted if wanted - types else set()) | unwanted - types
        types_out = (types - wanted if wanted & types else set()) | unwanted & types
        if types_out == types or rules_out >= clauses.keys() - (NOTICES.keys() - wanted):
            raise AuditError("Select and ignore leave nothing to check. Select more, or ignore less.")
        strength = any(rule.strength and rule.id not in rules_out for rule in rules)
        return cls(tuple(selected), tuple(ignored), frozenset(rules_out), frozenset(types_out), strength)


def _matches(term: str, clauses: dict[str, str]) -> set[str]:
    """A connection type, or else the ids of the rules meant. A clause takes in those under it."""
    word = term.strip().lower()
    if (kind := word.replace("-", "_").replace(" ", "_")) in CONNECTION_TYPES:
        return {kind}
    return {
        rule
        for rule, clause in clauses.items()
        if any(fnmatchcase(name.lower(), word) for name in (rule, rule.partition(".")[2], clause) if name)
        or (clause and f"{clause.lower()}.".startswith(f"{word}."))
    }


def _is_known_elsewhere(term: str, ruleset: Ruleset) -> bool:
    """Settings that ignore a rule of one code must still serve for a run under another."""
    return bool(_matches(term, dict.fromkeys(ruleset.disabled, ""))) or any(
        _matches(term, {rule.id: rule.clause for rule in load_ruleset(name).rules})
        for name in built_in_rulesets()
    )


def _unknown(term: str, origin: str, ruleset: Ruleset, clauses: dict[str, str]) -> AuditError:
    short = (rule.partition(".")[2] for rule in clauses)
    hint = suggest(term, [*clauses, *short, *filter(None, clauses.values()), *CONNECTION_TYPES])
    return AuditError(
        f"{origin}: {term!r} is no rule or clause of {ruleset.id}, and no connection type.{hint} "
        "`ifcconncheck rules list RULESET` lists the rules."
    )


def narrowed(audit: Audit, selection: Selection) -> Audit:
    if not selection.select and not selection.ignore:
        return audit
    issues: dict[str | None, list[Issue]] = defaultdict(list)
    for issue in audit.issues:
        kind = audit.by_id[issue.connection].type if issue.connection else None
        if issue.rule not in selection.rules_out and kind not in selection.types_out:
            issues[issue.connection].append(issue)
    narrow = [
        part
        for whole in audit.connections
        if whole.type not in selection.types_out and (part := _narrowed(whole, issues[whole.id], selection))
    ]
    kept = {id(issue) for own in issues.values() for issue in own}
    recounted = {issue.rule: issue.message for issue in coverage_notices(narrow, ()) if selection.strength}
    shown = tuple(
        replace(issue, message=recounted[issue.rule]) if issue.rule in recounted else issue
        for issue in audit.issues
        if id(issue) in kept and (issue.rule not in _COVERAGE or issue.rule in recounted)
    )
    hidden = (issue for issue in audit.issues if id(issue) not in kept)
    note = _note(audit, selection, len(audit.connections) - len(narrow), hidden)
    gate = replace(audit.gate, notes=(*audit.gate.notes, note))
    return replace(audit, connections=tuple(narrow), issues=shown, gate=gate)


def _narrowed(connection: Connection, issues: Sequence[Issue], selection: Selection) -> Connection | None:
    """None when nothing that is left applies to it."""
    out = [check for check in connection.checks if check.rule.id in selection.rules_out]
    excused = not _UNFIXED.isdisjoint(selection.rules_out) and _UNFIXED.isdisjoint(i.rule for i in issues)
    unfixed = connection.unfixed and not excused
    if not out and unfixed == connection.unfixed and selection.strength:
        return connection
    checks = tuple(check for check in connection.checks if check.rule.id not in selection.rules_out)
    telling = ("pass", "fail", "unchecked") if connection.joined else ("fail",)
    if not issues and not any(check.outcome in telling for check in checks):
        return None
    ignored = (f"{check.rule.id}, left out by choice" for check in out if check.outcome != "not_applicable")
    return replace(
        connection,
        checks=checks,
        not_checked=connection.not_checked * selection.strength,
        left_out=(*connection.left_out, *ignored),
        unfixed=unfixed,
        strength_wanted=selection.strength,
    )


def _note(audit: Audit, selection: Selection, connections: int, hidden: Iterable[Issue]) -> str:
    chosen = [f"only {', '.join(selection.select)}"] * bool(selection.select)
    chosen += [f"ignoring {', '.join(selection.ignore)}"] * bool(selection.ignore)
    rules = len(selection.rules_out & audit.rules.keys())
    counts = Counter(issue.severity for issue in hidden)
    found = ", ".join(counted(counts[name], name) for name in SEVERITIES[:2])
    return (
        f"Left out by choice ({'; '.join(chosen)}): {counted(rules, 'rule')} and "
        f"{counted(connections, 'connection')}, with {found}."
    )


def unchecked(audit: Audit) -> tuple[str, ...]:
    """What fails a strict run. A connection that has an issue may be unchecked as well."""
    if not any(connection.joined for connection in audit.connections):
        return ("no detailed connection was checked",)
    count = sum(connection.joined and not connection.fully_checked for connection in audit.connections)
    return (f"{counted(count, 'connection')} not fully checked",) if count else ()
