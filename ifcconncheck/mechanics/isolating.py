"""Lifts a connection out of the structure as a `Joint`."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from ifcconncheck.connections import framing
from ifcconncheck.connections.finding import Found
from ifcconncheck.connections.links import Link
from ifcconncheck.connections.seats import seat_of
from ifcconncheck.connections.statics import Statics
from ifcconncheck.connections.structure import Structure
from ifcconncheck.connections.view import is_pack
from ifcconncheck.geometry.contacts import relative
from ifcconncheck.geometry.vectors import (
    UP,
    Array,
    Triple,
    across,
    cross,
    norm,
    placement,
    snapped,
    to_local,
    triple,
    unit,
)
from ifcconncheck.mechanics.grounding import grounded
from ifcconncheck.mechanics.joint import FACING, Joint, JointPart, JointWeld, PartRole
from ifcconncheck.mechanics.lifted_bolts import joint_bolt, other_bolts, spare_holes
from ifcconncheck.mechanics.weld_lines import weld_between
from ifcconncheck.model import Pad
from ifcconncheck.records import record
from ifcconncheck.settings import Assumptions
from ifcconncheck.workers import Workers

LEVEL_BOLT = 0.1  # sine: a bracket whose bolts slope by less hangs on a vertical face
STIFFENER_REACH = 100.0  # mm beyond the joint's own steel, within which a stiffener serves it
_SQUARE_AND_DOWN = np.array([0.0, -1.0, -1.0])


@record(eq=False)
class Isolated:
    joint: Joint
    frame: Array  # the joint's axes in the world
    parts: tuple[int, ...]  # what the structure calls the joint's parts
    bolts: tuple[int, ...]


@record(eq=False)
class _Gathered:
    """What belongs to a joint, as the structure numbers it."""

    frame: Array
    roles: dict[int, PartRole]  # in the joint's order
    own: dict[int, int]  # the joint's number for each part
    bolts: list[int]
    links: list[tuple[int, int, Link]]
    stiffeners: list[tuple[int, int, float | None]]

    @property
    def is_welded(self) -> bool:
        return any(link.welded for _, _, link in self.links)


def isolate_all(
    structure: Structure,
    connections: Sequence[Found],
    assumptions: Sequence[Assumptions],
    pads: Sequence[Pad],
    workers: Workers,
) -> list[Isolated]:
    """Equal joints are made one object, which is quick to compare and is measured once."""
    gathered = [_gather(structure, found) for found in connections]
    welded = [steel for steel in gathered if steel.is_welded]
    laid = workers.map(partial(_welds, structure), welded, "Laying welds")
    welds = dict(zip(welded, laid, strict=True))
    joints: dict[Joint, Joint] = {}
    isolated = []
    for found, steel, assumed in zip(connections, gathered, assumptions, strict=True):
        joint = _joint(structure, found, steel, welds.get(steel, ()), assumed)
        parts, bolts = tuple(steel.roles), tuple(steel.bolts)
        if joint.statics.on_concrete:
            joint = grounded(joint, steel.frame, parts, steel.bolts, structure, pads)
        isolated.append(Isolated(joints.setdefault(joint, joint), steel.frame, parts, bolts))
    return isolated


def _gather(structure: Structure, found: Found) -> _Gathered:
    at, frame = found.at, _frame(structure, found)
    roles: dict[int, PartRole] = {at.member: "member", **dict.fromkeys(at.supports, "support")}
    bolts = sorted(at.bolts, key=lambda n: (snapped(to_local(frame, structure.stacks[n].position), 0), n))
    others: dict[int, PartRole] = {
        part: "outsider"
        for n in bolts
        for part in (*structure.stacks[n].parts, *structure.fits[n].missed, structure.fits[n].in_the_way)
        if part is not None
    }
    others |= dict.fromkeys(found.extras, "extra")
    others |= {n: "pack" if is_pack(structure, n) else "fitting" for n in at.fittings}
    for part in sorted(others, key=lambda n: (snapped(to_local(frame, structure.parts[n].centre), 0), n)):
        roles.setdefault(part, others[part])
    stiffeners = _stiffeners(structure, found, frame)
    roles |= {part: "stiffener" for part, _, _ in stiffeners if part not in roles}
    own = {part: index for index, part in enumerate(roles)}
    inside = [part for part, role in roles.items() if role not in ("outsider", "stiffener")]
    links = [
        (a, b, link) for a in inside for b, link in structure.links(a) if b in inside and own[a] < own[b]
    ]
    links.sort(key=lambda item: (own[item[0]], own[item[1]]))
    return _Gathered(frame, roles, own, bolts, links, stiffeners)


def _welds(structure: Structure, steel: _Gathered) -> tuple[JointWeld, ...]:
    return tuple(
        weld_between(
            structure, *((b, a) if steel.roles[a] == "support" else (a, b)), link, steel.frame, steel.own
        )
        for a, b, link in steel.links
        if link.welded
    )


def _joint(
    structure: Structure,
    found: Found,
    steel: _Gathered,
    welds: tuple[JointWeld, ...],
    assumptions: Assumptions,
) -> Joint:
    at, statics, frame, own = found.at, found.finding.statics, steel.frame, steel.own
    upright = framing.is_upright(structure.parts[at.member]) and not statics.cantilevers
    seat = seat_of(structure, at) if statics.on_seat else None
    return Joint(
        type=found.finding.type,
        subtype=found.finding.subtype,
        statics=statics,
        parts=tuple(
            JointPart(
                (p := structure.parts[n]).shape, relative(frame, p.matrix), role, p.grade, p.stated_strength
            )
            for n, role in steel.roles.items()
        ),
        bolts=tuple(joint_bolt(structure, n, frame, own, statics) for n in steel.bolts),
        welds=welds,
        down=(0.0, 0.0, -1.0) if upright else _down(frame),
        upright=upright,
        in_line=at.stance in ("in line", "alongside"),
        seat=None if seat is None else own[seat],
        spare_holes=spare_holes(structure, steel.bolts, own),
        touching=tuple(
            (own[a], own[b]) for a, b, link in steel.links if _must_clear(structure, a, b, link, statics)
        ),
        assumptions=assumptions,
        stiffeners=tuple((own[part], own[host], size) for part, host, size in steel.stiffeners),
        other_bolts=other_bolts(structure, found, frame, own) if statics.gusseted else (),
    )


def _frame(structure: Structure, found: Found) -> Array:
    part, point = structure.parts[found.at.member], found.at.point
    if found.finding.statics.cantilevers:  # level, from its bolts to its tip
        support = structure.parts[found.at.supports[0]]
        reach = across(part.centre - point, UP)
        x = unit(reach if norm(reach) > 1 else across(part.centre - support.centre, UP))
        if norm(x) > 0:
            face = structure.stacks[min(found.at.bolts)].bolt.shape.axis
            x = unit(across(x, face)) if abs(x @ face) < FACING and abs(face[2]) < LEVEL_BOLT else x
            return placement(x, cross(UP, x), UP, point)
    return framing.joint_axes(part, point)


def _down(frame: Array) -> Triple:
    """Square to the member, in the joint's axes."""
    return triple(unit(frame[2, :3] * _SQUARE_AND_DOWN), 4)


def _stiffeners(structure: Structure, found: Found, frame: Array) -> list[tuple[int, int, float | None]]:
    """Plates welded between the flanges of either member near the joint, each with its host and weld size."""
    at, stiffeners = found.at, []
    member = structure.parts[at.member]
    for host in (at.member, *at.supports) if found.finding.statics.joined else ():
        beam = structure.parts[host]
        if beam.section.kind not in ("I", "channel"):
            continue
        own_steel = [at.point[None], *(structure.parts[n].vertices for n in at.fittings)]
        along = (np.vstack(own_steel) - at.point) @ beam.axis
        reach = max(np.abs(along).max(), member.section.size / 2) + STIFFENER_REACH
        for other, link in structure.links(host):
            plate = structure.parts[other]
            if not link.welded or structure.is_member(other) or plate.section.kind != "plate":
                continue
            corners = to_local(beam.matrix, plate.vertices)
            inside = np.abs(corners[:, 2]).max() < beam.section.depth / 2 - beam.section.tf / 2
            near = abs((plate.centre - at.point) @ beam.axis) < reach + np.ptp(corners[:, 0]) / 2
            if inside and near and other not in at.fittings:
                stiffeners.append((other, host, min((w.size for w in link.welds if w.size), default=None)))
    return sorted(stiffeners, key=lambda each: snapped(to_local(frame, structure.parts[each[0]].centre), 0))


def _must_clear(structure: Structure, a: int, b: int, link: Link, statics: Statics) -> bool:
    """Parts of one assembly are often drawn overlapping, and cut to fit in the shop."""
    assemblies = structure.parts[a].assembly, structure.parts[b].assembly
    shop_welded = link.welded and (None in assemblies or assemblies[0] == assemblies[1])
    rod = "bar" in (
        structure.parts[a].section.kind,
        structure.parts[b].section.kind,
    )  # its hole is seldom cut
    return link.touch is not None and not shop_welded and not rod and statics.joined
