"""Turns each joint's assessment into a connection with its checks, status and issues."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from ifcconncheck.checking import naming
from ifcconncheck.checking.assessment import Assessment
from ifcconncheck.checking.cases import Loading
from ifcconncheck.checking.gaps import SHARED_FITTING
from ifcconncheck.connections.finding import Found
from ifcconncheck.connections.structure import Structure
from ifcconncheck.geometry.vectors import triple
from ifcconncheck.mechanics.isolating import Isolated
from ifcconncheck.model import LeftOut, Model, Part
from ifcconncheck.resources import shipped
from ifcconncheck.results import Check, Connection, Issue, Status
from ifcconncheck.rules import Rule, Verdict, comparison, cure, show

NEAR_UNREADABLE = 600.0
ONE_SIDED = "The force from the connection opposite on the bolts that they share, as none is given"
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
    grids = naming.grid_references(model.grids, [one.at.point for one in found])
    unreadable = [item for item in model.left_out if item.unreadable]
    shared: dict[int, tuple[Check, ...]] = {}
    users = Counter(n for one in isolated if one.joint.subtype != "tacked" for n in _fittings(one))
    connections = []
    for index, (one, lifted, assessment) in enumerate(zip(found, isolated, assessments, strict=True)):
        joint, parts = loading.joints[index], tuple(structure.parts[n] for n in lifted.parts)
        if id(assessment) not in shared:
            shared[id(assessment)] = tuple(Check(rules[i.rule], i) for i in assessment.instances)
        checks = shared[id(assessment)]
        if lost := next((item for item in unreadable if _is_near(item, one, structure)), None):
            checks = tuple(_withheld(check, lost) for check in checks)
            assessment = replace(assessment, capacities=())
        given = any(not case.minimum for case in joint.cases)
        gaps = assessment.gaps
        if given and joint.subtype != "tacked" and any(users[n] > 1 for n in _fittings(lifted)):
            gaps += (SHARED_FITTING,)
        verified = (
            given and not gaps and any(c.rule.strength and c.outcome in ("pass", "fail") for c in checks)
        )
        doubtful = any(
            structure.link(a, b).doubtful for a in one.at.fittings for b in (one.at.member, *one.at.supports)
        )
        connections.append(
            Connection(
                id=ids[index],
                type=one.finding.type,
                subtype=one.finding.subtype,
                evidence=one.finding.evidence,
                status=_status(
                    one.finding.type, checks, verified and index not in loading.one_sided, doubtful
                ),
                position=triple(one.at.point, 1),
                storey=next((part.storey for part in parts if part.storey), ""),
                grid=grids[index],
                members=parts[: 1 + len(one.at.supports)],
                parts=tuple(
                    part for part, own in zip(parts, joint.parts, strict=True) if own.role != "outsider"
                ),
                bolts=tuple(structure.stacks[n] for n in lifted.bolts),
                checks=checks,
                not_checked=(
                    *shipped("data", "not_checked")[one.finding.type],
                    *gaps,
                    *[ONE_SIDED] * (index in loading.one_sided),
                ),
                verified=verified,
                joint=joint,
                frame=lifted.frame,
                joint_parts=parts,
                assessment=assessment,
                case_sources=loading.sources[index],
            )
        )
    return sorted(connections, key=lambda c: (round(c.position[2], -2), *np.round(c.position[:2], -1), c.id))


def _fittings(one: Isolated) -> list[int]:
    return [n for n, part in zip(one.parts, one.joint.parts, strict=True) if part.role == "fitting"]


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


def _status(kind: str, checks: Sequence[Check], verified: bool, doubtful: bool) -> Status:
    failed = {check.severity for check in checks if check.outcome == "fail"}
    if kind == "undetailed":
        return "undetailed"
    if "error" in failed:
        return "fail"
    if "warning" in failed or doubtful:
        return "warning"
    return "pass" if verified and all(check.outcome != "unchecked" for check in checks) else "unchecked"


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
    if instance.case is not None and connection.joint.cases[instance.case].name:
        where.append(f"case: {connection.joint.cases[instance.case].name}")
    sentences = [text + (f" ({', '.join(where)})" if where else ""), cure(rule, check.verdict)]
    if instance.in_doubt:
        sentences.append(f"This rests on an assumed grade: {_assumed(check)}")
    return " ".join(f"{sentence[0].upper()}{sentence[1:].rstrip('.')}." for sentence in sentences if sentence)


def _assumed(check: Check) -> str:
    """Such as "bolt fub 400 MPa"."""
    words = []
    for name in check.instance.assumed:
        family, _, fact = name.partition(".")
        words.append(
            f"{'bolt' if family == 'bolt' else 'steel'} {fact} {show(name, check.verdict.used[name])}"
        )
    return ", ".join(dict.fromkeys(words))
