"""Groups the connections that a checker would take for one detail."""

import math

import numpy as np

from ifcconncheck.geometry.vectors import Array, snapped
from ifcconncheck.mechanics.joint import JointBolt, JointPart
from ifcconncheck.records import record
from ifcconncheck.reports.shares import least_share
from ifcconncheck.reports.undetailed import by_sections
from ifcconncheck.reports.wording import issues_by_connection, ratio
from ifcconncheck.results import STATUSES, Audit, Connection

_HANDS = np.array([[1.0, 1.0, 1.0], [1.0, -1.0, 1.0]])  # as it is, and mirrored about the member's web


@record
class Detail:
    """The same steel, with the same verdicts and the same rules failed. The forces may differ."""

    name: str  # D1 is the worst
    connections: tuple[Connection, ...]  # the most heavily used first

    @property
    def first(self) -> Connection:
        return self.connections[0]


def details_of(audit: Audit) -> list[Detail]:
    issues = issues_by_connection(audit)
    forms: dict[object, int] = {}
    known: dict[tuple[int, int], int] = {}
    groups: dict[object, list[Connection]] = {}
    # An undetailed joint has no steel of its own, and one detail will serve for each pair of sections.
    pairs = {c.id: pair for pair in by_sections(audit.connections) for c in pair.connections}
    for c in sorted(audit.connections, key=_worst_first):
        shared = id(c.assessment), id(c.checks)
        if c.id in pairs:
            known[shared] = forms.setdefault((pairs[c.id].member, pairs[c.id].support), len(forms))
        elif shared not in known:
            known[shared] = forms.setdefault((_form(c), _unloaded_results(c)), len(forms))
        raised = frozenset((i.rule, i.severity, i.change, i.waiver) for i in issues.get(c.id, ()))
        verdicts = c.detailing, c.strength, c.verified, c.not_checked, c.left_out
        groups.setdefault((known[shared], verdicts, raised), []).append(c)
    return [Detail(f"D{number}", tuple(group)) for number, group in enumerate(groups.values(), 1)]


def worst_utilisation(connection: Connection) -> float | None:
    """Of its failures where it has any, so that a short edge is not shown beside a comfortable 0.35."""
    failed = [check for check in connection.checks if check.outcome == "fail"]
    if not failed:
        return connection.utilisation
    gravest = [check for check in failed if check.severity == "error"] or failed
    return max((check.utilisation for check in gravest if check.utilisation is not None), default=None)


def _worst_first(connection: Connection) -> tuple[int, float, float, str]:
    """With no force to go by, the worst is the weakest for its member."""
    share = None if connection.has_force else least_share(connection)
    used = round(worst_utilisation(connection) or 0, 2)
    return STATUSES.index(connection.status), -used, round(share or math.inf, 2), connection.type


def _form(connection: Connection) -> object:
    """The same for a joint and for its opposite hand."""
    joint = connection.joint
    hands = [
        (
            tuple(sorted(_part(part, hand) for part in joint.parts)),
            tuple(sorted(_bolt(bolt, hand) for bolt in joint.bolts)),
        )
        for hand in _HANDS
    ]
    welds = tuple(sorted((weld.size or 0, weld.site) for weld in joint.welds))
    return (joint.type, joint.subtype, joint.assumptions), min(hands), welds


def _part(part: JointPart, hand: Array) -> tuple[str, tuple[float, ...]]:
    """A member counts by its section and direction, and a fitting by its size and place as well."""
    section = part.section
    size = snapped(np.array([section.depth, section.width, section.tw, section.tf]), 1)
    if part.role in ("fitting", "pack", "extra"):
        corners = part.corners * hand
        size += snapped(np.array([corners.min(0), corners.max(0)]), 0)
    else:
        size += snapped(np.abs(part.matrix[:3, [0, 2]]), 2)
    return f"{part.role} {section.kind} {part.grade} {part.stated_strength}", size


def _bolt(bolt: JointBolt, hand: Array) -> tuple[tuple[float, ...], str]:
    """It is the same bolt whichever side it is put in from."""
    holes = sorted((ply.hole.d, round(ply.hole.slot_length)) for ply in bolt.plies if ply.hole)
    return snapped(bolt.position * hand, 0) + snapped(np.abs(np.array(bolt.axis)), 2), f"{bolt.spec} {holes}"


def _unloaded_results(connection: Connection) -> object:
    """What its forces do not change, to the figures that the report shows."""
    detailing = (c for c in connection.checks if not c.rule.strength and c.utilisation is not None)
    return (
        tuple((check.rule.id, ratio(check.utilisation or 0.0)) for check in detailing),
        tuple(check.rule.id for check in connection.checks if check.outcome == "unchecked"),
        tuple((capacity.action, round(capacity.value, -2)) for capacity in connection.assessment.capacities),
    )
