"""Parts that lie face to face, as if to be bolted, with no bolt or weld between them."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from ifcconncheck.connections import framing
from ifcconncheck.connections.links import Link
from ifcconncheck.connections.stacks import hole_count, holes_in, sight
from ifcconncheck.connections.structure import Structure
from ifcconncheck.connections.touching import Touch
from ifcconncheck.geometry.plies import plies_on
from ifcconncheck.geometry.vectors import Array, cross_rows, to_world
from ifcconncheck.records import record

SMALLEST_FACE = 1200.0  # mm2; an M12 needs about 35 mm square
LONGEST_FREE_END = 200.0  # mm of a lap beyond its last bolt
PROBE = 20.0  # the size of bolt for which a ply is looked for


@record(eq=False)
class Face:
    first: int
    second: int
    point: Array
    empty_holes: int  # that run through both parts
    fastened: bool = False  # other bolts do join them
    between: int | None = None  # the loose fitting that they both lie on, where they do not touch


def open_faces(structure: Structure) -> Iterator[Face]:
    """Those that nothing fixes, and those that lack some of their bolts."""
    for first, second, link in structure.all_links():
        if link.touch and link.touch.contact.flat_area >= SMALLEST_FACE and not link.welded:
            bolts = set(structure.bolts_in(first)).intersection(structure.bolts_in(second))
            holes = empty_holes(structure, first, second, link)
            if holes or not bolts or _has_open_end(structure, link.touch, bolts):
                yield Face(first, second, link.touch.middle, holes, bool(bolts))


def _has_open_end(structure: Structure, touch: Touch, bolts: set[int]) -> bool:
    """A purlin's lap or sleeve passes moment only when it is bolted at both ends."""
    first, second = structure.parts[touch.first], structure.parts[touch.second]
    nested = framing.is_cold_formed(first) and framing.is_cold_formed(second)
    if not nested or framing.stance(first, second) != "in line":
        return False
    lap = touch.points @ first.axis
    bolted = [structure.stacks[n].position @ first.axis for n in bolts]
    return bool(max(min(bolted) - lap.min(), lap.max() - max(bolted)) > LONGEST_FREE_END)


def bridged(structure: Structure, faces: list[Face]) -> Iterator[Face]:
    """The parts on either side of a loose pack, or at either end of a loose cleat, as if they touched."""
    around: dict[int, list[tuple[int, Face]]] = {}
    for face in faces:
        for loose, other in ((face.first, face.second), (face.second, face.first)):
            if not structure.hosts(loose) and structure.hosts(other):
                around.setdefault(loose, []).append((other, face))
    for loose, neighbours in around.items():
        for (first, near), (second, far) in combinations(neighbours, 2):
            holes = min(near.empty_holes, far.empty_holes)
            yield Face(first, second, (near.point + far.point) / 2, holes, between=loose)


def empty_holes(structure: Structure, first: int, second: int, link: Link) -> int:
    marked = sum(
        structure.stacks[n].hole_only and second in structure.stacks[n].parts and not _is_filled(structure, n)
        for n in structure.stacks_in.get(first, ())
    )
    if marked or link.touch is None or not (_has_spare(structure, first) and _has_spare(structure, second)):
        return marked
    count = 0
    for patch in link.touch.contact.patches:
        if not patch.first_edge and not patch.second_edge:
            normal = link.touch.matrix[:3, :3] @ patch.normal
            point = to_world(link.touch.matrix, patch.edges.mean((0, 1)))
            theirs = _holes_on(structure, second, point, normal)
            bolts = np.reshape([structure.stacks[n].position for n in structure.bolts_in(first)], (-1, 3))
            for centre, d in _holes_on(structure, first, point, normal):
                mated = any(_on_axis(other[None], centre, normal, d / 2) for other, _ in theirs)
                count += mated and not _on_axis(bolts, centre, normal, d)
    return count


def _is_filled(structure: Structure, marker: int) -> bool:
    hole = structure.stacks[marker]
    bolts = np.reshape([structure.stacks[n].position for n in structure.bolts_in(hole.parts[0])], (-1, 3))
    return _on_axis(bolts, hole.position, hole.bolt.shape.axis, hole.bolt.spec.d)


def _on_axis(points: Array, origin: Array, axis: Array, within: float) -> bool:
    return bool((np.linalg.norm(cross_rows(points - origin, axis), axis=1) < within).any())


def _has_spare(structure: Structure, index: int) -> bool:
    used = sum(ply.part == index for n in structure.bolts_in(index) for ply in structure.stacks[n].plies)
    return hole_count(structure.parts[index]) > used


def _holes_on(structure: Structure, index: int, point: Array, normal: Array) -> list[tuple[Array, float]]:
    """The centre and size of each hole in the ply of a part that has its face at this point."""
    part = structure.parts[index]
    seen = sight(part, point, normal, 0.0)
    plies = plies_on(part.shape.mesh, seen.normal, seen.at, PROBE)
    if not plies:
        return []
    ply = min(plies, key=lambda outline: abs((outline.low + outline.high) / 2 - seen.zero))
    return [
        (to_world(part.matrix, np.array([*hole.centre, seen.zero]) @ ply.frame), hole.d)
        for hole in holes_in(part, ply)
    ]
