"""The solids of one element, and which of them make one part."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from ifcconncheck.geometry.contacts import relative, unpacked
from ifcconncheck.geometry.index import Boxes
from ifcconncheck.geometry.mesh import Mesh, connected, is_closed, joined, pieces
from ifcconncheck.geometry.prisms import Prism
from ifcconncheck.geometry.sections import Shape, shape_of
from ifcconncheck.geometry.vectors import Array, across, norm

Placed = tuple[Mesh, Array]  # a mesh, and its rigid placement
Arrangement = tuple[tuple[Mesh, tuple[float, ...]], ...]  # placements rounded, to serve as a cache key

MOST_PARTS = 300  # an element with more solids is a grating or the like, and stays whole
SEAM = 1.0  # the widest gap between the solids of one part
PAIRED = 50.0  # and between the two angles or channels of one member, which a gusset holds apart
PARALLEL = 0.95  # cosine
ALONGSIDE = 0.6  # solids that run together for this share of the longer one make one section
ALIKE = 0.75  # the least ratio of the sizes of two segments of one part


def arranged(placed: Sequence[Placed], world: Array) -> Arrangement:
    """As seen from this placement, so that what is repeated is worked out once."""
    return tuple((mesh, () if matrix is world else relative(world, matrix)) for mesh, matrix in placed)


def unarranged(arrangement: Arrangement) -> list[Placed]:
    return [(mesh, unpacked(key) if key else np.eye(4)) for mesh, key in arrangement]


def as_one(placed: Sequence[Placed]) -> Placed:
    """In the axes of the first."""
    first, world = placed[0]
    return _joined(arranged(placed, world)) if len(placed) > 1 else first, world


@lru_cache(maxsize=2000)
def _joined(arrangement: Arrangement) -> Mesh:
    return joined([mesh.moved(matrix) for mesh, matrix in unarranged(arrangement)])


def solids_of(placed: Sequence[Placed]) -> list[Placed]:
    """One mesh for each solid, whether a mesh holds several solids or a solid's faces are several meshes."""
    if len(placed) > 1 and len(sheets := [item for item in placed if not _is_solid(item[0])]) > 1:
        surface, world = as_one(sheets)
        placed = [*(item for item in placed if _is_solid(item[0])), (_stitched(surface), world)]
    return [
        (piece, matrix)
        for mesh, matrix in placed
        for piece in ([mesh] if isinstance(mesh, Prism) else pieces(mesh))
    ]


def _is_solid(mesh: Mesh) -> bool:
    return isinstance(mesh, Prism) or is_closed(mesh)


@lru_cache(maxsize=2000)
def _stitched(surface: Mesh) -> Mesh:
    corners = np.floor(surface.vertices * 100 + 0.5137)
    _, first, same = np.unique(corners, axis=0, return_index=True, return_inverse=True)
    return Mesh(surface.vertices[first], same.ravel()[surface.faces])


def parts_of(solids: Sequence[Placed]) -> list[list[Placed]]:
    """The largest part first."""
    if not 1 < len(solids) <= MOST_PARTS:
        return [list(solids)]
    return [[solids[n] for n in group] for group in _grouped(arranged(solids, solids[0][1]))]


@lru_cache(maxsize=2000)
def _grouped(arrangement: Arrangement) -> list[list[int]]:
    shapes = [(shape_of(mesh)[0], matrix @ shape_of(mesh)[1]) for mesh, matrix in unarranged(arrangement)]
    boxes = Boxes(np.array([matrix for _, matrix in shapes]), np.array([shape.half for shape, _ in shapes]))
    links = [
        (a, b)
        for margin, belong in ((SEAM, _are_one_part), (PAIRED, _are_a_pair))
        for a, b in boxes.overlaps(boxes, margin).tolist()
        if a < b and belong(*shapes[a], *shapes[b])
    ]
    labels = connected(np.array(links, np.int64).reshape(-1, 2), len(shapes))
    groups = [np.flatnonzero(labels == label).tolist() for label in sorted(set(labels.tolist()))]
    return sorted(groups, key=lambda group: -round(sum(_volume(shapes[n][0]) for n in group)))


def _are_one_part(first: Shape, first_at: Array, second: Shape, second_at: Array) -> bool:
    """Of two that touch: the plates of a girder, the segments of a curved beam, or a plate's pieces."""
    if min(first.section.area, second.section.area) < 0.01 or _alongside(first, first_at, second, second_at):
        return True
    apart = second_at[:3, 3] - first_at[:3, 3]
    plates = [shape.section.kind == "plate" for shape in (first, second)]
    if all(plates) and abs(first_at[:3, 1] @ second_at[:3, 1]) > PARALLEL:
        return (
            _alike(first.section.width, second.section.width) and abs(float(apart @ first_at[:3, 1])) < SEAM
        )
    ends = [
        at[:3, 3] + np.outer((-0.5, 0.5), shape.length * at[:3, 0])
        for shape, at in ((first, first_at), (second, second_at))
    ]
    if min(norm(a - b) for a in ends[0] for b in ends[1]) > max(first.section.size, second.section.size):
        return False
    if first.section.kind == second.section.kind and _alike(first.section.area, second.section.area):
        return True
    # A coped end may be a length of its own, inside the outline of the rest.
    in_line = abs(first_at[:3, 0] @ second_at[:3, 0]) > PARALLEL
    room = abs(first.section.size - second.section.size) / 2 + SEAM
    return bool(in_line and not any(plates) and norm(across(apart, first_at[:3, 0])) < room)


def _are_a_pair(first: Shape, first_at: Array, second: Shape, second_at: Array) -> bool:
    """Two cleats are two parts, but two long angles are one brace."""
    spans = first.length > min(12 * first.section.size, 1200) and first.section.kind != "plate"
    twins = _alike(first.section.area, second.section.area)
    return spans and twins and _alongside(first, first_at, second, second_at)


def _alongside(first: Shape, first_at: Array, second: Shape, second_at: Array) -> bool:
    axis = first_at[:3, 0]
    offset = abs(float((second_at[:3, 3] - first_at[:3, 3]) @ axis))
    shared = min((first.length + second.length) / 2 - offset, first.length, second.length)
    return bool(
        abs(axis @ second_at[:3, 0]) > PARALLEL and shared > ALONGSIDE * max(first.length, second.length)
    )


def _alike(first: float, second: float) -> bool:
    return min(first, second) >= ALIKE * max(first, second)


def _volume(shape: Shape) -> float:
    return shape.section.area * shape.length
