"""What each BCF topic says and shows, whatever the version."""

import math
import re
import uuid
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ifcconncheck.geometry.index import Boxes
from ifcconncheck.geometry.vectors import UP, Array, across, basis, placement, unit
from ifcconncheck.model import Part
from ifcconncheck.records import record
from ifcconncheck.reports import wording
from ifcconncheck.reports.scene import scene_of, view_direction
from ifcconncheck.reports.snapshot import card, snapshot
from ifcconncheck.results import SEVERITIES, Audit, Connection, Issue

FIELD_OF_VIEW = 60
_NAMESPACE = uuid.uuid5(uuid.NAMESPACE_OID, "ifcconncheck")
_IFC_GUID = re.compile("[0-3][0-9A-Za-z_$]{21}")
# In the order of a case's forces.
_UNITS = (
    ("axial {:.1f} kN", 1e3), ("shear {:.1f} kN", 1e3), ("moment {:.1f} kNm", 1e6),
    ("minor shear {:.1f} kN", 1e3), ("minor moment {:.1f} kNm", 1e6), ("torsion {:.1f} kNm", 1e6),
)  # fmt: skip
_EXTREMES = (
    ("shear", 1, (1,)), ("uplift", 1, (-1,)), ("hogging", 2, (1,)), ("sagging", 2, (-1,)),
    ("tension", 0, (1,)), ("compression", 0, (-1,)),
    ("minor shear", 3, (1, -1)), ("minor moment", 4, (1, -1)), ("torsion", 5, (1, -1)),
)  # fmt: skip
_SURVEY: Array = unit(np.array([1.0, -1.4, 0.8]))


@record(eq=False)
class Camera:
    """In the world, in mm."""

    target: Array
    direction: Array  # from the target to the eye
    radius: float  # of what it must take in

    @property
    def eye(self) -> Array:
        return self.target + self.direction * 1.05 * self.radius / math.sin(math.radians(FIELD_OF_VIEW / 2))

    @property
    def up(self) -> Array:
        return unit(across(UP, self.direction))


@record(eq=False)
class Topic:
    guid: str
    title: str
    kind: str
    status: str
    priority: str
    labels: tuple[str, ...]
    description: str
    camera: Camera
    selected: tuple[str, ...]  # IFC GUIDs, as are the rest
    faulty_parts: tuple[str, ...]
    faulty_bolts: tuple[str, ...]
    picture: bytes


def stable_guid(*names: str) -> str:
    return str(uuid.uuid5(_NAMESPACE, ascii(names)))


def ifc_guids(ids: Iterable[str]) -> tuple[str, ...]:
    """Those that a viewer could look up, each once."""
    return tuple(dict.fromkeys(filter(_IFC_GUID.fullmatch, (name.partition("~")[0] for name in ids))))


def element_ids(parts: Iterable[Part]) -> list[str]:
    return [element.id for part in parts for element in (part.element, *part.pieces)]


def topics_of(audit: Audit) -> Iterator[Topic]:
    """Worst first."""
    yield from unreadable_topics(audit)
    yield from (connection_topic(audit, *each) for each in with_topics(audit))


def unreadable_topics(audit: Audit) -> Iterator[Topic]:
    return (_unreadable(audit, issue) for issue in audit.issues if issue.rule == "model.unreadable")


def with_topics(audit: Audit) -> Iterator[tuple[Connection, list[Issue]]]:
    """Each connection that has an error or a warning, with all its issues."""
    for name, issues in wording.issues_by_connection(audit).items():
        if name in audit.by_id and any(issue.severity != "info" for issue in issues):
            yield audit.by_id[name], issues


def worst_first(issues: Iterable[Issue]) -> list[Issue]:
    def mildness(issue: Issue) -> tuple[bool, int, float]:
        return issue.waiver is not None, SEVERITIES.index(issue.severity), -round(issue.utilisation or 1e9, 3)

    return sorted(issues, key=mildness)


def marked(connection: Connection, issues: Sequence[Issue]) -> tuple[tuple[str, ...], ...]:
    """What a viewer is to select, and the parts and the bolts that it is to colour."""
    offenders, bolts = _offenders(issues), [stack.bolt for stack in connection.bolts]
    return (
        ifc_guids((*element_ids(connection.parts), *(bolt.element.id for bolt in bolts))),
        ifc_guids(element_ids(part for part in connection.joint_parts if part.id in offenders)),
        ifc_guids(bolt.element.id for bolt in bolts if bolt.id in offenders),
    )


def _offenders(issues: Sequence[Issue]) -> set[str]:
    """A waived fault is not pointed at while another stands."""
    pointed = [issue for issue in issues if issue.waiver is None] or issues
    return {name for issue in pointed for name in (*issue.offenders, *issue.bolts)}


def connection_topic(audit: Audit, connection: Connection, issues: Sequence[Issue]) -> Topic:
    issues = worst_first(issues)
    worst, offenders = issues[0], _offenders(issues)
    scene = scene_of(connection)
    direction = view_direction(scene, offenders)
    title = " to ".join(wording.shortened(member.label, 28) for member in connection.members[:2])
    others = f" (+{len(issues) - 1} more)" * (len(issues) > 1)
    lines = [
        f"{connection.title}: {wording.description(connection)}",
        f"Where: {wording.place(connection)}",
        f"Parts: {', '.join(dict.fromkeys(part.label for part in connection.parts))}",
        *(line for issue in issues for line in described(issue)),
        *(() if connection.joined else forces_to_design_for([connection])),
        "",
        f"Connection {connection.id}, checked to {audit.rulesets[0].title}.",
    ]
    if connection.joined and not connection.verified:
        lines.append("Its strength was not verified.")
    clause = f", clause {worst.clause}" if worst.clause else ""
    caption = (
        f"{title}: {wording.description(connection)}",
        f"{'Waived: ' * bool(worst.waiver)}{worst.title}{clause}{others}",
        worst.message,
    )
    selected, faulty_parts, faulty_bolts = marked(connection, issues)
    return Topic(
        stable_guid(audit.model.files[connection.members[0].element.source].project, connection.id),
        f"{title}: {worst.title}{others}",
        *_standing(worst),
        labels=(wording.type_name(connection.type), *labels_of(issues)),
        description="\n".join(map(wording.clean, lines)),
        camera=Camera(scene.in_world(scene.centre), scene.frame[:3, :3] @ direction, scene.radius),
        selected=selected,
        faulty_parts=faulty_parts,
        faulty_bolts=faulty_bolts,
        picture=snapshot(scene, direction, offenders, caption),
    )


def forces_to_design_for(connections: Sequence[Connection]) -> list[str]:
    """Each case in which a force is at its greatest, with the forces that act with it."""
    cases = [case for connection in connections for case in connection.cases if not case.minimum]
    reasons: dict[int, list[str]] = {}
    for reason, index, senses in _EXTREMES if cases else ():
        sizes = [
            round(max(sense * case.forces[index] for sense in senses) / _UNITS[index][1], 1) for case in cases
        ]
        if max(sizes) > 0:
            reasons.setdefault(sizes.index(max(sizes)), []).append(reason)
    lines = []
    for number, own in reasons.items():
        forces = zip(_UNITS, cases[number].forces, strict=True)
        shown = ", ".join(
            text.format(force / unit) for (text, unit), force in forces if round(force / unit, 1)
        )
        lines.append(f"{cases[number].name or 'As given'} (most {', '.join(own)}): {shown}")
    heading = "Factored forces to design for. Tension, downward shear and hogging are positive."
    return ["", heading, *lines] if lines else []


def _unreadable(audit: Audit, issue: Issue) -> Topic:
    """It has no shape, so the camera looks at where it should be, or else at the whole model."""
    boxes = audit.structure.boxes
    element = next(item.element for item in audit.model.left_out if item.element.id in issue.parts)
    if issue.position is not None or not len(boxes.low):
        camera = Camera(np.array(issue.position or (0.0, 0.0, 0.0)), _SURVEY, 2000.0)
    else:
        low, high = boxes.low.min(0), boxes.high.max(0)
        camera = Camera((low + high) / 2, _SURVEY, math.dist(low, high) / 2)
    return Topic(
        stable_guid(audit.model.files[element.source].project, issue.id),
        issue.title,
        *_standing(issue),
        labels=labels_of([issue]),
        description="\n".join(map(wording.clean, described(issue))).strip(),
        camera=camera,
        selected=ifc_guids(issue.parts),
        faulty_parts=ifc_guids(issue.offenders),
        faulty_bolts=(),
        picture=card(
            (issue.title, issue.message, issue.remedy), "This element has no shape that can be drawn"
        ),
    )


def _standing(worst: Issue) -> tuple[str, str, str]:
    """The topic's type, status and priority."""
    kind = worst.severity.capitalize()
    if worst.waiver:
        return kind, "Closed", "Low"
    return kind, "Open", "High" if worst.severity == "error" else "Normal"


def labels_of(issues: Sequence[Issue]) -> tuple[str, ...]:
    words = (word for i in issues for word in (i.rule, i.change, "waived" if i.waiver else "") if word)
    return tuple(dict.fromkeys(words))


def described(issue: Issue) -> list[str]:
    label = " ".join(filter(None, (issue.change, issue.severity))).capitalize()
    heading = f"{label}: {issue.title} ({wording.citation(issue.rule, issue.clause)}) [{issue.id}]"
    remedy = issue.remedy and f"Remedy: {issue.remedy}"
    return ["", *filter(None, (heading, issue.message, remedy, wording.waiver_text(issue)))]


def in_the_way(audit: Audit, topics: Sequence[Topic]) -> list[tuple[str, ...]]:
    """For each topic, the other steel between its camera and the middle of its joint."""
    matrices, halves = [], []
    for camera in (topic.camera for topic in topics):
        u, v, along = basis(camera.direction)
        matrices.append(placement(u, v, along, (camera.eye + camera.target) / 2))
        halves.append([0.3 * camera.radius, 0.3 * camera.radius, math.dist(camera.eye, camera.target) / 2])
    near = Boxes(np.array(matrices), np.array(halves)).neighbours(audit.structure.boxes)
    return [
        tuple(
            guid
            for guid in ifc_guids(element_ids(audit.structure.parts[n] for n in parts))
            if guid not in (*topic.selected, *topic.faulty_parts)
        )
        for topic, parts in zip(topics, near, strict=True)
    ]
