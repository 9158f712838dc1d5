"""Where two parts touch, and how: face on face, edge on face, or one sunk into the other."""

from functools import cached_property, lru_cache

import numpy as np
import shapely

from ifcconncheck.geometry.creases import crease_ends
from ifcconncheck.geometry.facets import Facets, facets_of
from ifcconncheck.geometry.mesh import Mesh, rim_segments
from ifcconncheck.geometry.sections import Shape
from ifcconncheck.geometry.surfaces import surface_distances
from ifcconncheck.geometry.vectors import (
    Array,
    Mask,
    inverse,
    to_world,
)
from ifcconncheck.records import record

TOUCH = 3.3  # the widest fit-up gap that still counts as contact: just over 1/8 in
FACING = 0.9995  # cosine: faces within 2 degrees of each other lie together
ALONG_X = np.eye(3)[[1, 2, 0]]  # a frame for rays along a part
_ORIGIN_ALONE = np.array([0.0, 0.0, 0.0, 1.0])
_TURN_THEN_ORIGIN = np.array([0, 1, 2, 4, 5, 6, 8, 9, 10, 3, 7, 11])
_STEPS_IN_ONE = np.array([1e6] * 9 + [1e2] * 3)  # as `snapped` rounds cosines, and then millimetres
_STEPS = np.arange(17)  # the most points on one edge
ON_SURFACE = 0.01  # mm; a point no further inside a part's box is not sunk in it
SLIVER = 0.05  # mm; faces that overlap by no more only meet at an edge
DEEPEST = 60.0  # mm; how far one part is sunk in another is not measured beyond this
SMOOTH = 0.985  # cosine: a fold of under 10 degrees is a facet of a curve, with no edge to probe


@record(eq=False)
class Patch:
    """Where a flat face of the first part lies on one of the second."""

    normal: Array  # out of the first part
    edges: Array  # its outline, as (n, 2, 3)
    area: float
    gap: float
    first_edge: bool  # the first part's face is a cut edge or end, not a broad face
    second_edge: bool


@record(eq=False)
class Contact:
    """In the first part's axes."""

    points: Array
    patches: tuple[Patch, ...]  # none where they meet along a line or a curve, or overlap

    @cached_property
    def flat_area(self) -> float:
        return sum(p.area for p in self.patches if not p.first_edge and not p.second_edge)

    @cached_property
    def edge_on(self) -> bool:
        return not self.patches or sum(p.area for p in self.patches) > 2 * self.flat_area


@lru_cache(maxsize=20000)
def creases(mesh: Mesh) -> Array:
    """The mesh's sharp and open edges, as (n, 2, 3)."""
    edges: Array = mesh.vertices[crease_ends(mesh.faces, mesh.normals, SMOOTH)]
    return edges


def relative(first: Array, second: Array) -> tuple[float, ...]:
    """The second placement seen from the first, rounded so that a repeated detail is worked out once."""
    seen = first[:3, :3].T.dot(second[:3] - first[:3] * _ORIGIN_ALONE).take(_TURN_THEN_ORIGIN)
    return tuple((np.floor(seen * _STEPS_IN_ONE + 0.5137) / _STEPS_IN_ONE + 0.0).tolist())


def unpacked(key: tuple[float, ...]) -> Array:
    return np.array([(*key[0:3], key[9]), (*key[3:6], key[10]), (*key[6:9], key[11]), (0.0, 0.0, 0.0, 1.0)])


@lru_cache(maxsize=100000)
def contact(first: Shape, second: Shape, key: tuple[float, ...]) -> Contact | None:
    matrix = unpacked(key)
    if patches := _patches(first, second, matrix):
        return Contact(np.vstack([patch.edges[:, 0] for patch in patches]), patches)
    theirs, mine = _probes(first.mesh, second.mesh, matrix, TOUCH)
    points = np.vstack([_touching(first.mesh, theirs), to_world(matrix, _touching(second.mesh, mine))])
    return Contact(points, ()) if len(points) else None


@lru_cache(maxsize=100000)
def overlap(first: Shape, second: Shape, key: tuple[float, ...]) -> float:
    """How deep an edge of either part is sunk in the other."""
    meshes, deepest = (first.mesh, second.mesh), 0.0
    for mesh, points in zip(meshes, _probes(*meshes, unpacked(key), 0.0), strict=True):
        low, high = mesh.bounds
        points = points[np.minimum(points - low, high - points).min(1) > ON_SURFACE]
        depths = surface_distances(mesh, points[_inside(mesh, points)], DEEPEST)
        deepest = max(deepest, float(depths.max(initial=0.0)))
    return min(deepest, DEEPEST)


def enters(mesh: Mesh, matrix: Array, half: Array) -> bool:
    """Whether a mesh, at this placement, reaches into the box of these half sizes about the origin."""
    if len(_samples(to_world(matrix, creases(mesh)), np.array([-half, half]), 0.0)):
        return True
    depths = mesh.moved(matrix).crossings(ALONG_X, np.zeros((1, 2)))[1]
    return bool((np.abs(depths) < half[0]).any())


def _facing(mine: Facets, theirs: Facets, matrix: Array) -> list[tuple[int, int]]:
    """The pairs of facets that face each other, in one plane, and whose boxes meet."""
    normals = theirs.normals @ matrix[:3, :3].T
    cosines = mine.normals @ normals.T
    a, b = np.nonzero(cosines < -FACING)
    if not len(a):
        return []
    # Planes that are not quite parallel may be apart at the origin, and still meet at the joint.
    apart = np.abs(mine.offsets[a] + theirs.offsets[b] + normals[b] @ matrix[:3, 3])
    level = apart <= TOUCH + 60 * (cosines[a, b] > -0.9999999)
    centres = to_world(matrix, (theirs.low[b] + theirs.high[b]) / 2)
    halves = (theirs.high[b] - theirs.low[b]) / 2 @ np.abs(matrix[:3, :3]).T
    halves += np.where(
        np.abs(mine.normals[a]) < 1e-6, -SLIVER, 2 * TOUCH
    )  # in their plane, they must overlap
    meet = ((centres - halves <= mine.high[a]) & (centres + halves >= mine.low[a])).all(1)
    return list(zip(a[level & meet].tolist(), b[level & meet].tolist(), strict=True))


def _patches(first: Shape, second: Shape, matrix: Array) -> tuple[Patch, ...]:
    mine, theirs = facets_of(first.mesh), facets_of(second.mesh)
    found = []
    for a, b in _facing(mine, theirs, matrix):
        (frame, region), (their_frame, their_region) = mine.region(a), theirs.region(b)
        onto = their_frame @ matrix[:3, :3].T @ frame.T
        shift = theirs.offsets[b] * onto[2] + frame @ matrix[:3, 3]
        moved = shapely.transform(their_region, lambda p, onto=onto, s=shift: p @ onto[:2, :2] + s[:2])
        shared = shapely.intersection(region, moved, grid_size=0.001)
        if shared.area < 20 or shared.area < 0.3 * shared.length:
            continue
        flat = shapely.get_coordinates(shared)
        gap = float((flat.mean(0) - shift[:2]) @ np.linalg.solve(onto[:2, :2], onto[:2, 2]) + shift[2])
        gap -= mine.offsets[a]
        if abs(gap) <= TOUCH:
            rim = rim_segments(shapely.simplify(shared, 0.02)) @ frame[:2] + mine.offsets[a] * frame[2]
            edges = mine.is_edge(a, first.section.thickest), theirs.is_edge(b, second.section.thickest)
            found.append(Patch(frame[2], rim, shared.area, gap, *edges))
    return tuple(found)


def _probes(first: Mesh, second: Mesh, matrix: Array, within: float) -> tuple[Array, Array]:
    """Points on the second's edges in the first's box and axes, and on the first's edges in the second's."""
    return (
        _samples(to_world(matrix, creases(second)), first.bounds, within),
        _samples(to_world(inverse(matrix), creases(first)), second.bounds, within),
    )


def _samples(edges: Array, bounds: Array, margin: float) -> Array:
    start, run = edges[:, 0], edges[:, 1] - edges[:, 0]
    run[np.abs(run) < 1e-9] = 1e-9
    at_low, at_high = ((bounds[0] - margin - start) / run).T, ((bounds[1] + margin - start) / run).T
    enter = np.minimum(at_low, at_high, order="C").max(0, initial=0.0)
    leave = np.maximum(at_low, at_high, order="C").min(0, initial=1.0)
    inside = np.flatnonzero(enter < leave)
    if not len(inside):
        return np.zeros((0, 3))
    start, run, enter, within = start[inside], run[inside], enter[inside], (leave - enter)[inside]
    lengths = within * np.sqrt(np.vecdot(run, run))
    steps = np.minimum(np.ceil(lengths / max(6.0, lengths.sum() / 300) + 0.013), _STEPS[-1]).astype(np.int64)
    edge, step = (steps[:, None] >= _STEPS).nonzero()
    along = enter[edge] + step / steps[edge] * within[edge]
    result: Array = start.take(edge, 0) + along[:, None] * run.take(edge, 0)
    return result


def _touching(mesh: Mesh, points: Array) -> Array:
    """Those of the points that are in the solid, or on its surface."""
    touching = _inside(mesh, points)
    touching[~touching] = surface_distances(mesh, points[~touching], TOUCH) <= TOUCH
    result: Array = points[touching]
    return result


def _inside(mesh: Mesh, points: Array) -> Mask:
    """By rays along the part's length, as only its ends and holes can cross them."""
    if not len(points):
        return np.zeros(0, bool)
    rays, depths, senses = mesh.crossings(ALONG_X, points[:, 1:])
    return np.bincount(rays, senses * (depths < points[rays, 0]), len(points)) > 0
