"""Single bolts, picked out of a heap of meshes by their shape."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, lru_cache

import numpy as np

from ifcconncheck.geometry.mesh import Mesh
from ifcconncheck.geometry.solids import Arrangement, Placed, arranged, unarranged
from ifcconncheck.geometry.turned import Step, Turned, turned_pieces
from ifcconncheck.geometry.vectors import Array, Mask, Pair, across, basis, norm, placement, to_world
from ifcconncheck.records import record

LARGEST_RADIUS = 80.0  # of a head or washer
LARGEST_SURFACE = 250_000.0  # mm²: an M48 anchor rod 1.5 m long
ON_AXIS = 2.0  # mm, for the centre of each piece of one bolt
HEAD = 1.3  # a head is at least this much wider than its shank
WASHER = 1.65  # and a washer this much: anything less is a hole drawn round the shank


@record(eq=False)
class BoltShape:
    """Lengths run along `axis` from `origin`: under the head, or the top of a countersunk one."""

    origin: Array
    axis: Array
    d: float
    length: float
    head: float = 0.0  # height; 0 for a bare cylinder
    flats: float = 0.0
    nut: Pair | None = None
    washers: float = 0.0
    countersink: float = 0.0
    hollow: bool = False  # a nut or washer on its own
    width: float = 0.0  # of its widest piece

    @cached_property
    def placed(self) -> Array:
        """A placement at the middle of its length, with z along it."""
        x, y, z = basis(self.axis)
        return placement(x, y, z, self.origin + self.length / 2 * z)


def bolt_shapes(placed: Sequence[Placed]) -> list[BoltShape] | None:
    """One shape for each axis in these meshes, or None when something there is too wide to be a fastener."""
    if not placed:
        return None
    world = placed[0][1]
    shapes = _own_shapes(arranged(placed, world))
    turn = world[:3, :3]
    return shapes and [replace(s, origin=turn @ s.origin + world[:3, 3], axis=turn @ s.axis) for s in shapes]


@lru_cache(maxsize=20000)
def _own_shapes(arrangement: Arrangement) -> list[BoltShape] | None:
    """In the axes of the first mesh, so that each repeated bolt or group is worked out once."""
    placed = unarranged(arrangement)
    found = [
        replace(
            p,
            centre=to_world(matrix, p.centre),
            axis=matrix[:3, :3] @ p.axis,
            corners=p.corners @ matrix[:3, :3].T,
        )
        for mesh, matrix in placed
        for p in turned_pieces(mesh)
        if p.steps
    ]
    if not found or max(piece.radius for piece in found) > LARGEST_RADIUS:
        return None
    centres = np.array([piece.centre for piece in found])
    halves = np.array([piece.half_length for piece in found])
    free = np.ones(len(found), bool)
    shapes = []
    for index in sorted(range(len(found)), key=lambda n: -round(found[n].half_length / found[n].radius, 2)):
        if not free[index]:
            continue
        shank = found[index]
        along = (centres - shank.centre) @ shank.axis
        aside = ((centres - shank.centre) ** 2).sum(1) - along**2
        # A nut may be drawn beyond the tip of a bolt that is too short.
        coaxial = free & (aside < ON_AXIS**2)
        near = coaxial & (np.abs(along) - halves < shank.half_length + 3 * shank.radius)
        abutting = _abutting(index, coaxial, along - halves, along + halves)
        others = [
            n
            for n in np.flatnonzero(near | abutting).tolist()
            if n != index and (abutting[n] or not _is_twin(found[n], shank, along[n]))
        ]
        free[[index, *others]] = False
        own = [shank, *(found[n] for n in others)]
        shapes.append((index, replace(_assemble(own), width=2 * max(piece.radius for piece in own))))
    return [shape for _, shape in sorted(shapes, key=lambda item: item[0])]


def could_be_a_fastener(solid: Mesh) -> bool:
    """By its size. The cheap test comes first, as every solid of a model is asked."""
    return solid.areas.sum() < LARGEST_SURFACE and all(
        p.radius <= LARGEST_RADIUS for p in turned_pieces(solid)
    )


def is_on(solid: Placed, bolt: BoltShape) -> bool:
    """Whether it is the bolt's head, shank, washer or nut."""
    mesh, matrix = solid
    if not could_be_a_fastener(mesh):
        return False
    offsets = [to_world(matrix, piece.centre) - bolt.origin for piece in turned_pieces(mesh)]
    return all(
        norm(across(offset, bolt.axis)) < ON_AXIS
        and -2 * bolt.d < offset @ bolt.axis < bolt.length + 2 * bolt.d
        for offset in offsets
    )


def _abutting(first: int, coaxial: Mask, starts: Array, ends: Array) -> Mask:
    """The pieces that follow on from the first with no gap, as when a shank is drawn in two lengths."""
    low, high = starts[first], ends[first]
    while True:
        chain: Mask = coaxial & (starts < high + 0.3) & (ends > low - 0.3)
        if (low, high) == (starts[chain].min(), ends[chain].max()):
            return chain
        low, high = starts[chain].min(), ends[chain].max()


def _is_twin(piece: Turned, shank: Turned, along: float) -> bool:
    """Another bolt's shank further along the same axis, as through the two flanges of a small section."""
    same = abs(piece.radius - shank.radius) < 0.5 and abs(piece.half_length - shank.half_length) < 0.5
    return same and abs(along) > 2 * shank.half_length + 1


def _assemble(parts: list[Turned]) -> BoltShape:
    origin, axis = parts[0].centre, parts[0].axis
    steps: list[tuple[Step, Pair]] = []  # each with the extent of its piece
    for piece in parts:
        if piece is not parts[0] and _is_taper_washer(piece, parts[0].radius):
            continue
        at, sense = float((piece.centre - origin) @ axis), 1 if piece.axis @ axis > 0 else -1
        for step in piece.steps if abs(piece.axis @ axis) > 0.99 else [_envelope(piece, sense * axis)]:
            start, end = sorted((at + sense * step.start, at + sense * step.end))
            extent = (at - piece.half_length, at + piece.half_length)
            steps.append((Step(start, end, step.radius, step.flats, sense * step.cone), extent))
    straight = [item for item in steps if not item[0].cone] or steps
    longest = max(step.end - step.start for step, _ in straight)
    radius = min(step.radius for step, _ in straight if step.end - step.start > 0.25 * longest)
    shanks = [(step, extent) for step, extent in straight if step.radius < 1.12 * radius]
    low, high = min(extent[0] for _, extent in shanks), max(extent[1] for _, extent in shanks)
    wide = [step for step, _ in steps if step.radius > HEAD * radius]
    washers = [step for step, extent in steps if _is_washer(step, extent, (low, high), radius)]
    blocks = _blocks([step for step in wide if step not in washers and not _is_sleeve(step, radius)])
    if not blocks:
        return BoltShape(origin + low * axis, axis, round(2 * radius, 2), high - low, hollow=parts[0].hollow)
    ends = min(step.start for step, _ in shanks), max(step.end for step, _ in shanks)

    def head_likeness(block: Step, at_start: bool) -> tuple[bool, bool, float]:
        clear = block.end <= ends[0] + 0.5 if at_start else block.start >= ends[1] - 0.5
        outermost = block.start <= low + 0.5 if at_start else block.end >= high - 0.5
        return outermost, clear or block.cone != 0, block.start - block.end  # a head is lower than a nut

    forward = head_likeness(blocks[0], True) >= head_likeness(blocks[-1], False)
    head, sense = (blocks[0], 1) if forward else (blocks[-1], -1)
    sunk = head.cone == sense and head.end - head.start > 0.3 * radius
    zero = head.end if forward != sunk else head.start
    nuts = [sorted((sense * (b.start - zero), sense * (b.end - zero))) for b in blocks if b is not head]
    nut = min(nuts, default=None)
    return BoltShape(
        origin=origin + zero * axis,
        axis=sense * axis,
        d=round(2 * radius, 2),
        length=round(sense * ((high if forward else low) - zero), 3),
        head=round(head.end - head.start, 3),
        flats=round(2 * min((block.flats for block in blocks if not block.cone), default=0.0), 2),
        nut=(round(nut[0], 3), round(nut[1], 3)) if nut else None,
        washers=round(
            sum(b.end - b.start for b in _blocks([w for w in washers if w.radius > WASHER * radius])), 3
        ),
        countersink=round(head.end - head.start, 3) if sunk else 0.0,
    )


def _is_taper_washer(piece: Turned, shank: float) -> bool:
    """Oblong, where a nut or head is as wide every way."""
    flats = [step.flats for step in piece.steps if not step.cone]
    return len(flats) == len(piece.steps) and piece.radius > 2.4 * shank and min(flats) < 0.6 * max(flats)


def _envelope(piece: Turned, axis: Array) -> Step:
    """For a domed head, which has no axis of its own to speak of."""
    along = piece.corners @ axis
    radius = float(np.sqrt(((piece.corners**2).sum(1) - along**2).max()))
    return Step(float(along.min()), float(along.max()), radius, 0.87 * radius)


def _is_washer(step: Step, piece: Pair, shank: Pair, radius: float) -> bool:
    """Thin and round, and a piece of its own or fused to the shank: not one band of a domed head."""
    thickness = step.end - step.start
    whole = piece[1] - piece[0] < thickness + 0.5 or piece == shank
    round_ring = not step.cone and step.flats > 0.9 * step.radius and step.radius > HEAD * radius
    return whole and round_ring and thickness < 0.7 * radius


def _is_sleeve(step: Step, radius: float) -> bool:
    return not step.cone and step.flats > 0.9 * step.radius and step.radius < 1.45 * radius


def _blocks(steps: list[Step]) -> list[Step]:
    """Steps that touch, merged: a head with its chamfers, or a nut with its lock nut."""
    merged: list[list[Step]] = []
    for step in sorted(steps, key=lambda s: s.start):
        if merged and step.start < max(s.end for s in merged[-1]) + 0.05:
            merged[-1].append(step)
        else:
            merged.append([step])
    tallest = [max(run, key=lambda s: s.end - s.start) for run in merged]
    return [
        Step(run[0].start, max(s.end for s in run), main.radius, main.flats, main.cone)
        for run, main in zip(merged, tallest, strict=True)
    ]
