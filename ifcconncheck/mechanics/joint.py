"""One connection on its own, in its own axes, with nothing that tells it from an identical one.

x runs from the joint into the supported member, and z up its web. Equal joints are checked once.
"""

from functools import cached_property
from typing import Literal

import numpy as np

from ifcconncheck.connections.fit import Fit
from ifcconncheck.connections.stacks import Ply
from ifcconncheck.connections.statics import Carries, Statics
from ifcconncheck.geometry.contacts import unpacked
from ifcconncheck.geometry.plies import Hole, Outline
from ifcconncheck.geometry.sections import Section, Shape, end_section
from ifcconncheck.geometry.vectors import Array, Mask, Pair, Triple, to_local, to_world
from ifcconncheck.mechanics.foundation import Foundation
from ifcconncheck.model import BoltSpec
from ifcconncheck.records import record
from ifcconncheck.settings import Assumptions

X, Y, Z = np.eye(3)

FACING = 0.5  # cosine: a face within 60 degrees of square to the member is across its end
PARALLEL = 0.9  # cosine: within 25 degrees, which takes in a roof's pitch
IN_CONTACT = 0.5  # mm; ends that are drawn no further apart are meant to bear
BEAMS = ("I", "channel")
TUBES = ("rhs", "chs")

# An extra is a rib, an anchor bar or the like. A stiffener is welded in a member, near the joint but no part
# of it. An outsider is a ply that belongs to the connection opposite.
PartRole = Literal["member", "support", "fitting", "pack", "extra", "stiffener", "outsider"]


def is_parallel(first: Array, second: Array) -> bool:
    """Either way round."""
    return bool(abs(first @ second) > PARALLEL)


def faces_member(normal: Array) -> bool:
    """As an end plate or a cleat's back leg does. Any other ply laps along the member."""
    return bool(abs(normal[0]) > FACING)


@record
class JointPart:
    shape: Shape
    placed: tuple[float, ...]
    role: PartRole
    grade: str | None
    stated_strength: Pair | None

    @cached_property
    def matrix(self) -> Array:
        return unpacked(self.placed)

    @cached_property
    def section(self) -> Section:
        """At the joint, for the supported member."""
        if self.role != "member":
            return self.shape.section
        return end_section(self.shape, -1 if self.matrix[0, 0] > 0 else 1)[0]

    @cached_property
    def axes(self) -> Array:
        """Rows: its length, its width and its depth, in the joint's axes. A plate's normal is the second."""
        return self.matrix[:3, :3].T.copy()

    @cached_property
    def corners(self) -> Array:
        return to_world(self.matrix, self.shape.mesh.vertices)

    def plane(self, outline: Outline) -> Array:
        """Rows u, v and the normal of one of its outlines, in the joint's axes."""
        return outline.frame @ self.axes

    def lifted(self, outline: Outline, points: Array) -> Array:
        """Points of an outline, in the joint's axes."""
        depth = (outline.low + outline.high) / 2
        return to_world(self.matrix, points @ outline.frame[:2] + depth * outline.frame[2])

    def flattened(self, outline: Outline, points: Array) -> Array:
        result: Array = (points - self.matrix[:3, 3]) @ self.plane(outline)[:2].T
        return result


@record
class JointBolt:
    spec: BoltSpec
    origin: Triple  # under its head
    axis: Triple
    plies: tuple[Ply, ...]  # their `part` counts the joint's parts
    fit: Fit  # and so do `missed` and `in_the_way`
    flats: float
    nut: Pair
    washers: float
    countersink: float
    anchor: bool
    undrilled: tuple[int, ...]  # plies

    @cached_property
    def position(self) -> Array:
        middle = (self.plies[0].start + self.plies[-1].end) / 2 if self.plies else self.spec.length / 2
        return np.array([start + middle * way for start, way in zip(self.origin, self.axis, strict=True)])


@record
class JointWeld:
    first: int
    second: int
    size: float | None  # as modelled: the smallest leg, or a butt weld's penetration
    site: bool
    lines: tuple[float, ...]  # flattened (n, 2, 3)
    known: bool  # the lines are the weld's, drawn or assumed, and not just the outline of the contact
    place: Triple  # the middle of the contact
    normal: Triple  # of the contact, out of the first part
    standing: int | None  # the part whose edge or end stands on the other; None in a lap
    legs: tuple[float, ...] = ()  # of each line, where they differ
    assumed: bool = False  # the model does not draw it, so it is laid as a fabricator would
    butt: bool = False
    curved: bool = False  # the parts have no flat face in common

    @cached_property
    def segments(self) -> Array:
        return np.reshape(self.lines, (-1, 2, 3))

    def other(self, part: int) -> int:
        return self.second if part == self.first else self.first


@record
class Joint:
    type: str
    subtype: str
    statics: Statics
    parts: tuple[JointPart, ...]  # the supported member first
    bolts: tuple[JointBolt, ...]
    welds: tuple[JointWeld, ...]
    down: Triple  # the way that a positive shear acts
    upright: bool
    in_line: bool
    seat: int | None
    spare_holes: tuple[tuple[int, Outline, Hole], ...]  # with no bolt in them
    touching: tuple[tuple[int, int], ...]  # parts that must not overlap
    assumptions: Assumptions
    stiffeners: tuple[tuple[int, int, float | None], ...] = ()  # each with its member, and its weld size
    other_bolts: tuple[tuple[int, Triple], ...] = ()  # other members' bolts in a gusset, which steady it
    foundation: Foundation | None = None  # of a base

    def __hash__(self) -> int:
        return self._digest

    @cached_property
    def _digest(self) -> int:
        """Kept, as a joint is looked up once for each of its neighbours."""
        return hash((self.type, *(part.placed for part in self.parts), *(bolt.origin for bolt in self.bolts)))

    @property
    def member(self) -> JointPart:
        return self.parts[0]

    @property
    def carries(self) -> Carries:
        """What its form is meant for."""
        return "axial" if self.upright else self.statics.carries

    @cached_property
    def far_end(self) -> float:
        """Where along x the other length of a spliced member ends."""
        ends = [part.corners[:, 0].max() for part in self.parts if part.role == "support"]
        return float(ends[0]) if ends and ends[0] <= IN_CONTACT else 0.0

    @cached_property
    def division_plates(self) -> list[int]:
        """The plates across the gap in a splice."""
        return [
            index
            for index, part in enumerate(self.parts)
            if part.section.kind == "plate"
            and is_parallel(part.axes[1], X)
            and self.far_end < part.matrix[0, 3] < 0
        ]

    @cached_property
    def bears(self) -> bool:
        """The two ends of a splice touch each other, or a plate between them."""
        filled = sum(self.parts[index].section.width for index in self.division_plates)
        return self.statics.ends_may_bear and -self.far_end - filled < IN_CONTACT

    @cached_property
    def stands_on_end(self) -> bool:
        """A column's end bears on the plate across it, so its welds take no compression."""
        return self.upright and any(map(self.is_end_weld, self.welds))

    def is_under_column(self, weld: JointWeld) -> bool:
        """It is round the end of either length of a column, which bears on the plate across it."""
        of_support = weld.standing is not None and self.parts[weld.standing].role == "support"
        of_lower = self.in_line and of_support and faces_member(np.array(weld.normal))
        return self.stands_on_end and (of_lower or self.is_end_weld(weld))

    def is_end_weld(self, weld: JointWeld) -> bool:
        """It joins the member to a plate across its end."""
        if 0 not in (weld.first, weld.second) or not weld.lines:
            return False
        plate = self.parts[weld.other(0)]
        return (plate.role, plate.section.kind) == ("fitting", "plate") and faces_member(plate.axes[1])

    def laid(self, weld: JointWeld) -> Array:
        """Its segments, less those inside a tube, where no weld can be made."""
        return weld.segments[self.can_be_laid(weld)]

    def can_be_laid(self, weld: JointWeld) -> Mask:
        laid = np.ones(len(weld.segments), bool)
        for part in (self.parts[weld.first], self.parts[weld.second]):
            section = part.section
            if section.kind in TUBES:
                inside = (np.array([section.width, section.depth]) - section.tw) / 2
                offsets = np.abs(to_local(part.matrix, weld.segments.mean(1))[:, 1:]) / inside
                outside = laid & ((offsets.max(1) if section.kind == "rhs" else np.hypot(*offsets.T)) > 1)
                laid = outside if outside.any() else laid
        return laid

    @cached_property
    def seat_ribs(self) -> list[int]:
        """The upright plates that are welded under the seat, square to whatever it is fixed to."""
        if self.seat is None:
            return []
        under = [weld.other(self.seat) for weld in self.welds if self.seat in (weld.first, weld.second)]
        return [
            index
            for index in under
            if (rib := self.parts[index]).role in ("fitting", "extra")
            and rib.section.kind == "plate"
            and rib.matrix[2, 3] < -self.member.section.depth / 2
            and abs(rib.axes[1] @ Z) < FACING
            and abs(rib.axes[1] @ self.seat_reach) < FACING
        ]

    @cached_property
    def seat_reach(self) -> Array:
        """The way that a seat stands out from its support: along the beam, or across one that runs on."""
        support = next(part for part in self.parts if part.role == "support")
        if (
            self.seat is None
            or self.member.corners[:, 0].min() > self.parts[self.seat].corners[:, 0].min() - IN_CONTACT
        ):
            return X
        return Y * (1 if support.matrix[1, 3] < 0 else -1)

    def beside_seat(self, weld: JointWeld) -> list[JointWeld]:
        """For the weld of a seat, those of its ribs on the same part. They work as one group."""
        if self.seat is None or self.seat not in (weld.first, weld.second):
            return []
        base = weld.other(self.seat)
        on_base = [each for each in self.welds if each.known and base in (each.first, each.second)]
        return [each for each in on_base if base and each.other(base) in self.seat_ribs]

    def ribs(self, plate: int) -> list[JointWeld]:
        """The welds on an end plate of the ribs and haunches that are welded to the member too."""
        others = [w for w in self.welds if plate not in (w.first, w.second)]
        held = {0}
        for _ in range(2):  # a haunch's flange may be welded only to its own web
            held |= {n for w in others if held & {w.first, w.second} for n in (w.first, w.second)}
        ribs = {n for n in held if self.parts[n].role in ("fitting", "extra")}
        return [w for w in self.welds if w.lines and w not in others and ribs & {w.first, w.second}]
