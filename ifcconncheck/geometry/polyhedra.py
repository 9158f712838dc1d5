"""A solid that is given by its flat faces, cut into triangles."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
import shapely

from ifcconncheck.geometry.mesh import Mesh
from ifcconncheck.geometry.prisms import to_micron, triangles_of
from ifcconncheck.geometry.vectors import Array, Indices, Mask, cross_rows, norm

Loop = Sequence[int]  # the numbers of its corners, in order
Polygon = Sequence[Loop]  # a face's outline and its holes

FLAT = 0.02  # mm that a corner may lie off its face, as exporters round their coordinates
LEAST_AREA = 1e-4  # mm2; a smaller corner has no direction to go by


def polyhedron(points: Array, faces: Sequence[Polygon]) -> Mesh | None:
    """None unless the faces are flat and close it, all facing the same way. No two points may be the same."""
    if not _is_watertight(faces):
        return None
    plain = [face[0] for face in faces if len(face) == 1]
    triangles = [np.array([loop for loop in plain if len(loop) == 3], np.int64).reshape(-1, 3)]
    quads = np.array([loop for loop in plain if len(loop) == 4], np.int64).reshape(-1, 4)
    halved = _split_at_first_corner(points[quads])
    triangles.append(quads[halved][:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3))
    others = [face for face in faces if len(face) > 1 or len(face[0]) > 4]
    for face in (*others, *([loop] for loop in quads[~halved].tolist())):
        if (own := _triangles(points, face)) is None:
            return None
        triangles.append(own)
    return Mesh(points, np.vstack(triangles))


def _is_watertight(faces: Sequence[Polygon]) -> bool:
    """Every edge is gone along once in each direction."""
    loops = [loop for face in faces for loop in face]
    edges = [(loop[n - 1], corner) for loop in loops for n, corner in enumerate(loop)]
    distinct = set(edges)
    proper = bool(loops) and all(len(set(loop)) == len(loop) >= 3 for loop in loops)
    return proper and len(distinct) == len(edges) and distinct == {(end, start) for start, end in edges}


def _split_at_first_corner(quads: Array) -> Mask:
    """Whether each is flat, and the diagonal from that corner lies inside it."""
    a, b, c, d = quads.transpose(1, 0, 2)
    first, second = cross_rows(b - a, c - a), cross_rows(c - a, d - a)
    size = np.sqrt(np.vecdot(first, first))
    flat = np.abs(np.vecdot(first, d - a)) <= FLAT * size
    result: Mask = flat & (size > LEAST_AREA) & (np.vecdot(first, second) > LEAST_AREA * size)
    return result


def _triangles(points: Array, face: Polygon) -> Indices | None:
    """They turn as its outline does."""
    numbers = np.array([corner for loop in face for corner in loop])
    corners = points[numbers] - points[numbers[0]]
    outline = corners[: len(face[0])]
    normal = cross_rows(outline[:-1], outline[1:]).sum(0)
    if (size := norm(normal)) < LEAST_AREA or np.abs(corners @ normal).max() > FLAT * size:
        return None
    # Seen along the axis that is nearest to its normal, with the outline anticlockwise.
    axis = int(np.abs(normal).argmax())
    x, y = ((axis + 1) % 3, (axis + 2) % 3)[:: 1 if normal[axis] > 0 else -1]
    flat = _flat_triangles(to_micron(corners[:, [x, y]]).tobytes(), tuple(map(len, face)))
    return None if flat is None else numbers[flat]


@lru_cache(maxsize=20000)
def _flat_triangles(packed: bytes, counts: tuple[int, ...]) -> Indices | None:
    """Anticlockwise. The ends of a section repeat, however many lengths of it there are."""
    corners = np.frombuffer(packed).reshape(-1, 2)
    outline, *holes = np.split(corners, np.cumsum(counts[:-1])) if len(counts) > 1 else [corners]
    polygon = shapely.Polygon(outline, holes)
    distinct = len({*map(tuple, corners.tolist())}) == len(corners)
    return triangles_of(polygon, corners) if distinct and polygon.is_valid else None
