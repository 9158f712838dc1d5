"""A connection's bolts and holes, in its joint's own axes and numbering."""

import math
from collections.abc import Sequence
from dataclasses import replace

from ifcconncheck.connections.finding import Found
from ifcconncheck.connections.fit import flats, nut_span
from ifcconncheck.connections.stacks import Stack, offset
from ifcconncheck.connections.statics import Statics
from ifcconncheck.connections.structure import Structure
from ifcconncheck.geometry.plies import Hole, Outline
from ifcconncheck.geometry.vectors import (
    Array,
    Triple,
    to_local,
    triple,
)
from ifcconncheck.mechanics.joint import JointBolt

NEAR_HOLE = 300.0  # a spare hole further than this from every bolt is for something else


def other_bolts(
    structure: Structure, found: Found, frame: Array, own: dict[int, int]
) -> tuple[tuple[int, Triple], ...]:
    others = (
        (own[part], triple(to_local(frame, structure.stacks[n].position), 0))
        for part in found.at.fittings
        for n in structure.stacks_in[part]
        if n not in found.at.bolts and structure.stacks[n].clamps
    )
    return tuple(sorted(others))


def joint_bolt(
    structure: Structure, index: int, frame: Array, own: dict[int, int], statics: Statics
) -> JointBolt:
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


def spare_holes(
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
