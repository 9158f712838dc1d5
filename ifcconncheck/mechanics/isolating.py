"""Lifts a connection out of the structure as a `Joint`."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ifcconncheck.connections import framing
from ifcconncheck.connections.finding import Found
from ifcconncheck.connections.fit import flats, nut_span
from ifcconncheck.connections.links import Link
from ifcconncheck.connections.seats import seat_of
from ifcconncheck.connections.stacks import Stack, offset
from ifcconncheck.connections.statics import Statics
from ifcconncheck.connections.structure import Structure
from ifcconncheck.connections.view import is_pack
from ifcconncheck.geometry.contacts import relative
from ifcconncheck.geometry.plies import Hole, Outline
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
from ifcconncheck.mechanics.joint import FACING, Joint, JointBolt, JointPart, PartRole
from ifcconncheck.mechanics.weld_lines import weld_between
from ifcconncheck.model import Pad
from ifcconncheck.records import record
from ifcconncheck.settings import Assumptions

LEVEL_BOLT = 0.1  # sine: a bracket whose bolts slope by less hangs on a vertical face
STIFFENER_REACH = 100.0  # mm beyond the joint's own steel, within which a stiffener serves it
NEAR_HOLE = 300.0  # a spare hole further than this from every bolt is for something else
_SQUARE_AND_DOWN = np.array([0.0, -1.0, -1.0])


@record(eq=False)
class Isolated:
    joint: Joint
    frame: Array  # the joint's axes in the world
    parts: tuple[int, ...]  # what the structure calls the joint's parts
    bolts: tuple[int, ...]


def isolate_all(
    structure: Structure,
    connections: Sequence[Found],
    assumptions: Sequence[Assumptions],
    pads: Sequence[Pad],
) -> list[Isolated]:
    """Equal joints are made one object, which is quick to compare and is measured once."""
    joints: dict[Joint, Joint] = {}
    lifted = (
        isolate(structure, found, own, pads) for found, own in zip(connections, assumptions, strict=True)
    )
    return [
        Isolated(joints.setdefault(own.joint, own.joint), own.frame, own.parts, own.bolts) for own in lifted
    ]


def isolate(structure: Structure, found: Found, assumptions: Assumptions, pads: Sequence[Pad]) -> Isolated:
    at, statics = found.at, found.finding.statics
    frame = _frame(structure, found)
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
    upright = framing.is_upright(structure.parts[at.member]) and not statics.cantilevers
    seat = seat_of(structure, at) if statics.on_seat else None
    joint = Joint(
        type=found.finding.type,
        subtype=found.finding.subtype,
        statics=statics,
        parts=tuple(
            JointPart(
                (p := structure.parts[n]).shape, relative(frame, p.matrix), role, p.grade, p.stated_strength
            )
            for n, role in roles.items()
        ),
        bolts=tuple(_bolt(structure, n, frame, own, statics) for n in bolts),
        welds=tuple(
            weld_between(structure, *((b, a) if roles[a] == "support" else (a, b)), link, frame, own)
            for a, b, link in links
            if link.welded
        ),
        down=(0.0, 0.0, -1.0) if upright else _down(frame),
        upright=upright,
        in_line=at.stance in ("in line", "alongside"),
        seat=None if seat is None else own[seat],
        spare_holes=_spare_holes(structure, bolts, own),
        touching=tuple(
            (own[a], own[b]) for a, b, link in links if _must_clear(structure, a, b, link, statics)
        ),
        assumptions=assumptions,
        stiffeners=tuple((own[part], own[host], size) for part, host, size in stiffeners),
        other_bolts=_other_bolts(structure, found, frame, own) if statics.gusseted else (),
    )
    if statics.on_concrete:
        joint = grounded(joint, frame, tuple(roles), bolts, structure, pads)
    return Isolated(joint, frame, tuple(roles), tuple(bolts))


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


def _other_bolts(
    structure: Structure, found: Found, frame: Array, own: dict[int, int]
) -> tuple[tuple[int, Triple], ...]:
    others = (
        (own[part], triple(to_local(frame, structure.stacks[n].position), 0))
        for part in found.at.fittings
        for n in structure.stacks_in[part]
        if n not in found.at.bolts and structure.stacks[n].clamps
    )
    return tuple(sorted(others))


def _bolt(structure: Structure, index: int, frame: Array, own: dict[int, int], statics: Statics) -> JointBolt:
    stack, fit = structure.stacks[index], structure.fits[index]
    shape, spec = stack.bolt.shape, stack.bolt.spec
    return JointBolt(
        spec=spec,
        origin=triple(to_local(frame, shape.origin), 2),
        axis=triple(shape.axis @ frame[:3, :3], 4),
        plies=tuple(replace(ply, part=own[ply.part]) for ply in stack.plies),
        fit=replace(
            fit,
            missed=tuple(own[part] for part in fit.missed),
            in_the_way=None if fit.in_the_way is None else own[fit.in_the_way],
            leader=None,
        ),
        flats=flats(stack),
        nut=(round(nut_span(stack)[0], 2), round(nut_span(stack)[1], 2)),
        washers=round(shape.washers, 2),
        countersink=shape.countersink or (spec.d / 2 if spec.countersunk else 0.0),
        anchor=spec.kind == "anchor" or statics.on_concrete or not (stack.clamps or fit.missed),
        undrilled=_undrilled(structure, stack),
    )


def _undrilled(structure: Structure, stack: Stack) -> tuple[int, ...]:
    """Plies with no hole for this bolt, where the model plainly does show holes."""
    if not any(ply.hole for ply in stack.plies) or stack.bolt.slot is not None:
        return ()
    return tuple(
        index
        for index, ply in enumerate(stack.plies)
        if ply.hole is None
        and any(math.dist(hole.centre, ply.at) < NEAR_HOLE for hole in structure.holes[ply.part, ply.outline])
    )


def _spare_holes(
    structure: Structure, bolts: Sequence[int], own: dict[int, int]
) -> tuple[tuple[int, Outline, Hole], ...]:
    mine: dict[tuple[int, Outline], list[tuple[float, float]]] = {}
    for ply in (ply for n in bolts for ply in structure.stacks[n].plies):
        mine.setdefault((ply.part, ply.outline), []).append(ply.at)
    spare = []
    for (part, outline), places in mine.items():
        stacks = [structure.stacks[n] for n in structure.stacks_in[part]]
        holes = list(structure.holes[part, outline])
        if not holes and not any(stack.hole_only for stack in stacks):
            continue
        plies = [(s, ply) for s in stacks for ply in s.plies if (ply.part, ply.outline) == (part, outline)]
        holes += [
            Hole(p.at, s.bolt.spec.hole or s.bolt.spec.d) for s, p in plies if s.hole_only and not p.hole
        ]
        spare += [
            (own[part], outline, hole)
            for hole in sorted(holes, key=lambda hole: hole.centre)
            if any(math.dist(hole.centre, at) < NEAR_HOLE for at in places)
            and not any(offset(hole, ply.at) < hole.d for stack, ply in plies if not stack.hole_only)
        ]
    return tuple(spare)


def _must_clear(structure: Structure, a: int, b: int, link: Link, statics: Statics) -> bool:
    """Parts of one assembly are often drawn overlapping, and cut to fit in the shop."""
    assemblies = structure.parts[a].assembly, structure.parts[b].assembly
    shop_welded = link.welded and (None in assemblies or assemblies[0] == assemblies[1])
    rod = "bar" in (
        structure.parts[a].section.kind,
        structure.parts[b].section.kind,
    )  # its hole is seldom cut
    return link.touch is not None and not shop_welded and not rod and statics.joined
