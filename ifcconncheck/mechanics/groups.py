"""Bolt groups: the bolts through the same plies, and which of those plies bring the load."""

from collections.abc import Container, Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np

from ifcconncheck.connections.stacks import Ply
from ifcconncheck.geometry.graphs import steps_from
from ifcconncheck.geometry.vectors import Array, across, norm, unit
from ifcconncheck.mechanics.joint import BEAMS, Joint, JointBolt, X, Y, Z, faces_member, is_parallel
from ifcconncheck.records import record

SUPPORT = 99  # steps from the supported member: further than any fitting
ALIGNED = 3.0  # bolts within this of each other's line are in one line
IN_PLANE = 0.3  # the least share of a direction that must lie in a group's plane for it to serve there


@record(eq=False)
class Layer:
    """One ply, with each of the group's bolts in it."""

    plies: tuple[Ply, ...]
    loaded: bool  # on the member's side of the shear planes
    planes: int  # shear planes that it lies against
    plane: Array  # rows u, v and normal of its outline, in the joint's axes

    @property
    def part(self) -> int:
        return self.plies[0].part

    @property
    def t(self) -> float:
        return self.plies[0].thickness

    @cached_property
    def points(self) -> Array:
        return np.array([ply.at for ply in self.plies])

    def flat(self, direction: Array) -> Array:
        return unit(self.plane[:2] @ direction)


@record(eq=False)
class Group:
    bolts: tuple[int, ...]
    layers: tuple[Layer, ...]  # in order along the bolts; packs and outsiders are left out
    points: Array
    normal: Array  # from the resisting plies towards the loaded ones
    along: Array  # the direction of its main force, in its plane
    axial: bool

    @cached_property
    def planes(self) -> int:
        return sum(layer.planes for layer in self.layers) // 2

    @cached_property
    def centre(self) -> Array:
        result: Array = self.points.mean(0)
        return result

    @property
    def facing(self) -> bool:
        """Its bolts run along the member, as in an end plate or a cleat's back leg."""
        return faces_member(self.normal)

    def parts(self, loaded: bool) -> list[int]:
        return list(dict.fromkeys(layer.part for layer in self.working if layer.loaded == loaded))

    @cached_property
    def working(self) -> list[Layer]:
        """The layers that lie against a shear plane."""
        return [layer for layer in self.layers if layer.planes]


def lines_of(points: Array, direction: Array) -> list[list[int]]:
    """2D points in lines along a direction, each line in order along it."""
    along, aside = (points @ direction).tolist(), (points @ [-direction[1], direction[0]]).tolist()
    lines: list[list[int]] = []
    for index in sorted(range(len(points)), key=aside.__getitem__):
        if not lines or aside[index] - aside[lines[-1][0]] > ALIGNED:
            lines.append([])
        lines[-1].append(index)
    return [sorted(line, key=along.__getitem__) for line in lines]


def working_plies(joint: Joint, bolt: JointBolt, idle: Container[int] = ()) -> list[Ply]:
    return [
        ply
        for ply in bolt.plies
        if joint.parts[ply.part].role not in ("pack", "outsider") and ply.part not in idle
    ]


def steps_from_member(joint: Joint, idle: Container[int] = ()) -> dict[int, int]:
    """How many bolt groups or welds lie between the member and each part."""
    links = [(weld.first, weld.second) for weld in joint.welds] + [(0, joint.seat or 0)]
    links += [(a.part, b.part) for bolt in joint.bolts for a, b in pairwise(working_plies(joint, bolt, idle))]
    steps = steps_from(0, (link for link in links if all(joint.parts[n].role != "support" for n in link)))
    return {n: steps.get(n, SUPPORT) for n in range(len(joint.parts))}


def find_groups(joint: Joint, steps: dict[int, int], idle: Container[int] = ()) -> list[Group]:
    """`idle` parts are passed over, as packs are."""
    gathered: list[list[tuple[int, list[Ply]]]] = []
    for index, bolt in enumerate(joint.bolts):
        plies = working_plies(joint, bolt, idle)
        twin = bolt.fit.duplicates and any(
            norm(bolt.position - b.position) < bolt.spec.d for b in joint.bolts[:index]
        )
        for members in gathered if not twin else ():
            order = next((o for o in (plies, plies[::-1]) if same_plies(o, members[0][1])), None)
            if order is not None:
                members.append((index, order))
                break
        else:
            # A second bolt in one hole is checked, but carries nothing.
            gathered.append([(index, plies[:1] if twin else plies)])
    return [_group(joint, members, steps) for members in gathered]


def same_plies(first: Sequence[Ply], second: Sequence[Ply]) -> bool:
    return len(first) == len(second) and all(
        (a.part, a.outline.normal, a.outline.piece) == (b.part, b.outline.normal, b.outline.piece)
        and a.outline.low < b.outline.high
        and b.outline.low < a.outline.high
        for a, b in zip(first, second, strict=True)
    )


def _group(joint: Joint, members: list[tuple[int, list[Ply]]], steps: dict[int, int]) -> Group:
    first, plies = joint.bolts[members[0][0]], members[0][1]
    nearest = min((steps[ply.part] for ply in plies), default=0)
    loaded = [steps[ply.part] == nearest for ply in plies]
    layers = tuple(
        Layer(
            plies=tuple(own[index] for _, own in members),
            loaded=loaded[index],
            planes=sum(0 <= n < len(plies) and loaded[n] != loaded[index] for n in (index - 1, index + 1)),
            plane=joint.parts[ply.part].plane(ply.outline),
        )
        for index, ply in enumerate(plies)
    )
    normal = np.array(first.axis) * (-1 if loaded and loaded[0] else 1)
    points = np.array([joint.bolts[index].position for index, _ in members])
    axial = _passes_axial_force(joint, normal)
    along = _main_direction(joint, normal, axial, layers)
    return Group(tuple(index for index, _ in members), layers, points, normal, along, axial)


def _passes_axial_force(joint: Joint, normal: Array) -> bool:
    """Along lapped plies: that of the whole member, or of a flange under a moment."""
    on_flange = joint.member.section.kind in BEAMS and is_parallel(normal, Z)
    along_member = joint.carries == "axial" or (on_flange and joint.carries == "moment")
    return along_member and not faces_member(normal) and not joint.statics.stitches_only


def _main_direction(joint: Joint, normal: Array, axial: bool, layers: Sequence[Layer]) -> Array:
    main = X if axial or joint.statics.stitches_only else np.array(joint.down)
    parts = [joint.parts[layer.part] for layer in layers]
    if joint.statics.gusseted and axial and joint.member not in parts:
        # The forces of a gusset's members add up to one along the chord that it is bolted to.
        main = next((part.axes[0] for part in parts if part.role == "support"), main)
    along = across(main, normal)
    return unit(along if norm(along) > IN_PLANE else across(Y if faces_member(normal) else X, normal))
