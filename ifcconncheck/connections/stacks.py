"""The plies on each bolt, in order from its head, with the hole in each."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from itertools import pairwise

import numpy as np

from ifcconncheck.geometry.index import Boxes
from ifcconncheck.geometry.mesh import Mesh
from ifcconncheck.geometry.plies import Hole, Outline, plies_on
from ifcconncheck.geometry.sections import main_normals
from ifcconncheck.geometry.vectors import (
    Array,
    Pair,
    Triple,
    frame_of,
    segment_distances,
    snapped,
    triple,
    unit,
)
from ifcconncheck.model import Bolt, Part
from ifcconncheck.records import record

WIDEST_GAP = 30.0  # between plies; anything wider held something that is not in the model
SQUARE = math.cos(math.radians(10))  # a bolt this near square to a face is taken as square to it


@record(slots=True)
class Ply:
    part: int
    start: float  # along the bolt
    end: float
    outline: Outline
    at: Pair  # the bolt's axis, in the outline's plane
    hole: Hole | None = None  # as modelled

    def __hash__(self) -> int:
        return hash((self.part, self.start, self.at))

    @property
    def thickness(self) -> float:
        return self.outline.thickness


@record(eq=False)
class Stack:
    bolt: Bolt
    plies: tuple[Ply, ...]
    hole_only: bool = False

    @cached_property
    def position(self) -> Array:
        """The middle of its grip."""
        shape = self.bolt.shape
        middle = (self.plies[0].start + self.plies[-1].end) / 2 if self.plies else shape.length / 2
        return shape.origin + middle * shape.axis

    @property
    def clamps(self) -> bool:
        """It holds steel to steel, not to concrete, timber or a part that was not exported."""
        in_tube = len(self.parts) > 1 and self.plies[0].part == self.plies[-1].part
        return in_tube or any(
            a.part != b.part and b.start - a.end < WIDEST_GAP for a, b in pairwise(self.plies)
        )

    @cached_property
    def parts(self) -> tuple[int, ...]:
        """In order, each once."""
        return tuple(dict.fromkeys(ply.part for ply in self.plies))


def part_boxes(parts: Sequence[Part]) -> Boxes:
    return Boxes(np.array([part.matrix for part in parts]), np.array([part.shape.half for part in parts]))


def bolt_boxes(bolts: Sequence[Bolt], radii: float, beyond: float) -> Boxes:
    """Each is `radii` diameters wide of the axis, and runs `beyond` bolt lengths past both ends."""
    d, length = np.reshape([(bolt.spec.d, bolt.shape.length) for bolt in bolts], (-1, 2)).T
    halves = np.column_stack([radii * d, radii * d, (0.5 + beyond) * length + 1.5 * d])
    return Boxes(np.array([bolt.shape.placed for bolt in bolts]), halves)


@lru_cache(maxsize=100000)
def _square_to(mesh: Mesh, direction: Triple, round_section: bool) -> tuple[Triple, Array]:
    """The face normal that a bolt in this direction is meant to be square to, and its plane's axes."""
    axis = unit(np.array(direction))
    normals = np.eye(3)
    if np.abs(axis).max() <= SQUARE and not round_section:
        normals = main_normals(mesh, 10)
    cosines = np.abs(normals @ axis)
    if cosines.max() > (0.9999 if round_section else SQUARE):
        axis = normals[cosines.argmax()]
    # Bolts put in from either side share one outline.
    normal = triple(axis if axis[np.abs(axis).round(3).argmax()] > 0 else -axis, 5)
    return normal, frame_of(normal)


@record(slots=True)
class Sighting:
    """A bolt's axis as one part sees it. Depth on `normal` is `zero + rate * distance along the bolt`."""

    normal: Triple
    at: Pair
    zero: float
    rate: float


def sight(part: Part, origin: Array, axis: Array, middle: float) -> Sighting:
    x, y, z, *direction = snapped(
        np.array([origin + middle * axis - part.centre, axis * 1e3]).dot(part.turn), 2
    )
    return _sighting(part.shape.mesh, part.section.kind == "chs", (x, y, z), tuple(direction), middle)


@lru_cache(maxsize=200000)
def _sighting(
    mesh: Mesh, round_section: bool, point: Triple, run: tuple[float, ...], middle: float
) -> Sighting:
    normal, frame, rate = _facing(mesh, round_section, run)
    x, y, depth = snapped(frame.dot(point), 2)
    return Sighting(normal, (x, y), depth - rate * middle, rate)


@lru_cache(maxsize=100000)
def _facing(mesh: Mesh, round_section: bool, run: tuple[float, ...]) -> tuple[Triple, Array, float]:
    """The normal and axes of the face that a bolt is square to, and the cosine between the two."""
    direction = unit(np.array(run))
    normal, frame = _square_to(mesh, triple(direction), round_section)
    return normal, frame, float(frame[2] @ direction)


def stack_of(bolt: Bolt, near: Sequence[int], parts: Sequence[Part]) -> Stack:
    shape = bolt.shape
    width = max(bolt.spec.d, 0.8 * (bolt.spec.hole or 0), shape.d if not shape.head else 0)
    found = []
    for index in near:
        seen = sight(parts[index], shape.origin, shape.axis, min(shape.length / 2, bolt.spec.d))
        for outline in plies_on(parts[index].shape.mesh, seen.normal, seen.at, round(width, 1)):
            start, end = sorted(
                round((depth - seen.zero) / seen.rate, 2) for depth in (outline.low, outline.high)
            )
            if outline.thickness < max(shape.length, 8 * bolt.spec.d):
                found.append(Ply(index, start, end, outline, seen.at))
    found.sort(key=lambda ply: (ply.start, ply.part))
    reach = max(shape.length, shape.nut[0] if shape.nut else 0)
    plies: list[Ply] = []
    for ply in found:
        # A bolt that is too short still belongs to a ply that lies on the last one that it reaches.
        follows = bool(plies) and shape.head > 0 and not shape.nut and abs(ply.start - plies[-1].end) < 2
        if ply.end > 0.5 and (ply.start < reach - 0.5 or follows):
            plies.append(ply)
    if shape.head and not plies and not shape.nut and any(abs(ply.start - shape.length) < 3 for ply in found):
        return Stack(replace(bolt, spec=replace(bolt.spec, kind="stud")), ())  # it stands on the steel
    stack = Stack(bolt, tuple(plies))
    if bolt.spec.kind != "hole":
        return stack
    # A bare cylinder marks a hole, unless it runs on past its plies as a bolt would for its nut.
    spare = shape.length - (plies[-1].end - plies[0].start) if plies else 0
    if len(stack.parts) > 1 and 0.7 * bolt.spec.d < spare < 4 * bolt.spec.d:
        return Stack(replace(bolt, spec=replace(bolt.spec, kind="bolt", hole=None)), stack.plies)
    return replace(stack, hole_only=True)


def holes_in(part: Part, outline: Outline) -> tuple[Hole, ...]:
    """Those cut in the mesh, and those given as openings."""
    found = list(outline.holes)
    onto = outline.frame @ part.matrix[:3, :3].T
    for drill in part.drills:
        x, y, depth = snapped(onto @ (drill.centre - part.centre), 2)
        reaches = abs(depth - (outline.low + outline.high) / 2) < drill.depth / 2
        if reaches and abs(onto[2] @ drill.axis) > SQUARE:
            dx, dy = snapped(onto[:2] @ drill.slot, 2)
            found.append(Hole((x, y), round(drill.d, 2), (dx, dy)))
    return tuple(found)


def hole_count(part: Part) -> int:
    """Openings, and holes right through the mesh, which Euler's formula counts."""
    return len(part.drills) + max(_genus(part.shape.mesh) - (part.section.kind in ("rhs", "chs")), 0)


@lru_cache(maxsize=20000)
def _genus(mesh: Mesh) -> int:
    corners = len({*map(tuple, mesh.vertices.tolist())})
    twice = len(mesh.faces) // 2 - corners + 2 * (int(mesh.solids.max()) + 1)
    return twice // 2


def offset(hole: Hole, at: Pair) -> float:
    """From a bolt's axis to the hole's centre, or to a slot's axis."""
    if not hole.slot_length:
        return math.dist(hole.centre, at)
    return float(segment_distances(np.array([at]), hole.ends[None])[0, 0])


def with_holes(stack: Stack, holes: Sequence[Sequence[Hole]], parts: Sequence[Part]) -> Stack:
    """Gives each ply the hole that the bolt is in, or was meant for. `holes` has a list for each ply."""
    plies = []
    for ply, known in zip(stack.plies, holes, strict=True):
        near = [hole for hole in known if math.dist(hole.centre, ply.at) < hole.d + hole.slot_length]
        hole = min(near, key=lambda found: offset(found, ply.at), default=None)
        overlaps = hole is not None and offset(hole, ply.at) < (hole.d + stack.bolt.spec.d) / 2
        plies.append(replace(ply, hole=hole) if overlaps else ply)
    bolt = stack.bolt
    if bolt.spec.countersunk and len(plies) > 1 and (sunk := plies[0].hole) and (plain := plies[1].hole):
        plies[0] = replace(plies[0], hole=replace(sunk, d=min(sunk.d, plain.d)))  # the cone is not the hole
    if bolt.slot is not None and plies and not any(ply.hole for ply in plies):
        # Properties do not say which ply is slotted. It is usually the fitting, so take the shortest part.
        index = min(range(len(plies)), key=lambda n: parts[plies[n].part].shape.length)
        ply = plies[index]
        dx, dy = snapped(ply.outline.frame[:2] @ (bolt.slot @ parts[ply.part].matrix[:3, :3]), 2)
        plies[index] = replace(ply, hole=Hole(ply.at, bolt.spec.hole or bolt.spec.d, (dx, dy)))
    return replace(stack, plies=tuple(plies))
