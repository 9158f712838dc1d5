"""Turns each joint's assessment into a connection with its checks, status and issues."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from ifcconncheck.assessed import Assessment
from ifcconncheck.checking import naming
from ifcconncheck.checking.cases import Loading
from ifcconncheck.connections.finding import Found
from ifcconncheck.connections.structure import Structure
from ifcconncheck.geometry.vectors import triple
from ifcconncheck.mechanics.isolating import Isolated
from ifcconncheck.model import LeftOut, Model, Part
from ifcconncheck.results import Check, Connection, Issue
from ifcconncheck.rules import Rule, Verdict, comparison, cure, show

NEAR_UNREADABLE = 600.0  # mm; a part that could not be read and is no further from a joint may belong to it
# These find something missing, which may be the very part that could not be read.
_ABSENCES = ("model.undetailed", "model.bolt-misses-ply")


def conclude(
    model: Model,
    structure: Structure,
    found: Sequence[Found],
    isolated: Sequence[Isolated],
    loading: Loading,
    assessments: Sequence[Assessment],
    rules: Mapping[str, Rule],
) -> list[Connection]:
    ids = naming.connection_ids(structure, found)
    grids = naming.grid_references(model.grids, [each.at.point for each in found])
    unreadable = [item for item in model.left_out if item.unreadable]
    shared: dict[int, tuple[Check, ...]] = {}
    connections = []
    for index, (each, lifted, assessment) in enumerate(zip(found, isolated, assessments, strict=True)):
        node, parts = loading.nodes[index], tuple(structure.parts[n] for n in lifted.parts)
        if id(assessment) not in shared:
            shared[id(assessment)] = tuple(Check(rules[i.rule], i) for i in assessment.instances)
        checks = shared[id(assessment)]
        if lost := next((item for item in unreadable if _is_near(item, each, structure)), None):
            checks = tuple(_withheld(check, lost) for check in checks)
            assessment = replace(assessment, capacities=())
        unloaded = [found[n].at.member for n in loading.neighbours[index] if not loading.is_given(n)]
        gaps = (*assessment.gaps, *_no_force_from([structure.parts[n].label for n in unloaded]))
        members = (each.at.member, *each.at.supports)
        connections.append(
            Connection(
                id=ids[index],
                type=each.finding.type,
                subtype=each.finding.subtype,
                evidence=each.finding.evidence,
                position=triple(each.at.point, 1),
                storey=next((part.storey for part in parts if part.storey), ""),
                grid=grids[index],
                members=parts[: len(members)],
                parts=tuple(
                    part
                    for part, own in zip(parts, node.joint.parts, strict=True)
                    if own.role not in ("outsider", "stiffener")
                ),
                bolts=tuple(structure.stacks[n] for n in lifted.bolts),
                checks=checks,
                not_checked=gaps if loading.is_given(index) else assessment.gaps,
                left_out=tuple(f"{rule}, disabled by the ruleset" for rule in assessment.disabled),
                cases=node.cases,
                case_sources=loading.sources[index],
                neighbours=tuple(ids[n] for n in loading.neighbours[index]),
                unfixed=bool(each.unfastened)
                or any(structure.link(a, b).doubtful for a in each.at.fittings for b in members),
                joint=node.joint,
                frame=lifted.frame,
                joint_parts=parts,
                assessment=assessment,
            )
        )
    return sorted(connections, key=_by_level)


def _by_level(connection: Connection) -> tuple[float, int, int, str]:
    x, y, z = connection.position
    return round(z, -2), round(x / 10), round(y / 10), connection.id


def _no_force_from(labels: Sequence[str]) -> list[str]:
    names = ", ".join(dict.fromkeys(labels))
    return [f"The force from {names} on the steel that this connection shares, as none is given"] * bool(
        names
    )


def _is_near(item: LeftOut, found: Found, structure: Structure) -> bool:
    if item.box is not None:
        return bool(
            (
                (found.at.point > item.box[0] - NEAR_UNREADABLE)
                & (found.at.point < item.box[1] + NEAR_UNREADABLE)
            ).all()
        )
    # With no idea where it is, go by its assembly; with no assembly either, it could be anywhere.
    return item.assembly is None or any(
        structure.parts[n].assembly == item.assembly for n in (found.at.member, *found.at.supports)
    )


def _withheld(check: Check, lost: LeftOut) -> Check:
    if check.outcome != "pass" and not (check.outcome == "fail" and check.rule.id in _ABSENCES):
        return check
    reason = f"{lost.element.name or lost.element.id}, which may be part of this joint, could not be read"
    return Check(
        check.rule, replace(check.instance, verdict=Verdict("unchecked", reason=reason), sketch=None)
    )


def issues_of(connection: Connection) -> Iterator[Issue]:
    for check in connection.checks:
        if check.outcome == "fail":
            rule, instance = check.rule, check.instance
            bolts = [connection.bolts[n].bolt for n in instance.bolts]
            offenders = [part.id for part in _at_fault(connection, check)] + [
                bolt.element.id for bolt in bolts
            ]
            yield Issue(
                id=issue_id(rule.id, connection.id),
                rule=rule.id,
                clause=rule.clause,
                title=rule.title,
                severity=check.severity,
                message=_message(connection, check),
                remedy=rule.remedy,
                connection=connection.id,
                parts=tuple(part.id for part in connection.parts),
                offenders=tuple(dict.fromkeys(offenders)) or (connection.members[0].id,),
                bolts=tuple(bolt.id for bolt in bolts),
                utilisation=check.utilisation,
                position=connection.position,
            )


def issue_id(rule: str, subject: str) -> str:
    return "I-" + naming.digest(rule, subject, length=10)


def _at_fault(connection: Connection, check: Check) -> list[Part]:
    """The part that a bolt misses or is nearest to matters only to the rules that ask about it."""
    asked = {"bolt.missed_plies", "bolt.head_room", "bolt.nut_room"} & set(check.rule.reads)
    named = check.instance.parts if asked or check.rule.for_each != "bolt" else ()
    return [connection.joint_parts[n] for n in named]


def _message(connection: Connection, check: Check) -> str:
    rule, instance = check.rule, check.instance
    if rule.id == "model.undetailed":
        return connection.evidence
    labels = " and ".join(list(dict.fromkeys(part.label for part in _at_fault(connection, check)))[:3])
    text = comparison(rule, check.verdict).rstrip(".")
    where = []
    if instance.bolts and rule.for_each in ("bolt", "ply", "tstub", "spacing") and len(connection.bolts) > 1:
        where.append(f"{len(instance.bolts)} of {len(connection.bolts)} bolts")
    if labels:
        where.append(f"{'at' if rule.for_each == 'bolt' else 'in'} {labels}")
    if instance.case is not None and connection.cases[instance.case].name:
        where.append(f"case: {connection.cases[instance.case].name}")
    sentences = [text + (f" ({', '.join(where)})" if where else ""), cure(rule, check.verdict)]
    if instance.advisory:
        sentences.append(
            "The given forces pass. This least action rests on the member as drawn, "
            "which may be stronger than it need be"
        )
    if instance.in_doubt:
        sentences.append(f"This rests on an assumed grade: {_assumed(check)}")
    return " ".join(f"{sentence[0].upper()}{sentence[1:].rstrip('.')}." for sentence in sentences if sentence)


def _assumed(check: Check) -> str:
    """Such as "bolt fub 400 MPa"."""
    words = []
    for name in check.instance.assumed:
        family, _, fact = name.partition(".")
        material = {"bolt": "bolt", "base": "concrete"}.get(family, "steel")
        words.append(f"{material} {fact} {show(name, check.verdict.used[name])}")
    return ", ".join(dict.fromkeys(words))
