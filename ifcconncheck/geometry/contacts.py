"""Where two parts touch, and how: face on face, edge on face, or one sunk into the other."""

from functools import cached_property, lru_cache

import numpy as np
import shapely

from ifcconncheck.geometry.creases import crease_ends
from ifcconncheck.geometry.mesh import Mesh, Region, rim_segments
from ifcconncheck.geometry.sections import Shape
from ifcconncheck.geometry.vectors import (
    Array,
    Mask,
    basis,
    cross_rows,
    inverse,
    snapped,
    to_world,
)
from ifcconncheck.records import record

TOUCH = 3.3  # the widest fit-up gap that still counts as contact: just over 1/8 in
FACING = 0.9995  # cosine: faces within 2 degrees of each other lie together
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


class _Facets:
    """A mesh's flat faces."""

    def __init__(self, mesh: Mesh) -> None:
        offsets = (mesh.normals * mesh.triangles[:, 0]).sum(1)
        keys = np.floor(np.column_stack([mesh.normals * 200, offsets * 2]) + 0.5137).astype(np.int64)
        keys[mesh.areas < 0.01] = 0
        _, first, labels = np.unique(keys, axis=0, return_index=True, return_inverse=True)
        self.mesh, self.labels = mesh, labels.ravel()
        self.normals, self.offsets = mesh.normals[first], offsets[first]
        self.normals[np.bincount(self.labels, mesh.areas) < 20] = 0  # too small to matter
        self.low, self.high = np.full((len(first), 3), np.inf), np.full((len(first), 3), -np.inf)
        np.minimum.at(self.low, self.labels, mesh.triangles.min(1))
        np.maximum.at(self.high, self.labels, mesh.triangles.max(1))
        self._regions: dict[int, tuple[Array, Region]] = {}

    def region(self, facet: int) -> tuple[Array, Region]:
        if facet not in self._regions:
            frame = basis(self.normals[facet])
            flat = np.round(self.mesh.triangles[self.labels == facet] @ frame[:2].T, 4)
            self._regions[facet] = frame, shapely.union_all(shapely.make_valid(shapely.polygons(flat)))
        return self._regions[facet]

    def is_edge(self, facet: int, wall: float) -> bool:
        region = self.region(facet)[1]
        return bool(2 * region.area < 1.15 * wall * region.length)


@lru_cache(maxsize=20000)
def _facets(mesh: Mesh) -> _Facets:
    return _Facets(mesh)


@lru_cache(maxsize=20000)
def creases(mesh: Mesh) -> Array:
    """The mesh's sharp and open edges, as (n, 2, 3)."""
    edges: Array = mesh.vertices[crease_ends(mesh.faces, mesh.normals, SMOOTH)]
    return edges


def relative(first: Array, second: Array) -> tuple[float, ...]:
    """The second placement seen from the first, rounded so that a repeated detail is worked out once."""
    back = first[:3, :3].T
    return snapped(back @ second[:3, :3], 6) + snapped(back @ (second[:3, 3] - first[:3, 3]), 2)


def unpacked(key: tuple[float, ...]) -> Array:
    matrix = np.eye(4)
    matrix[:3, :3], matrix[:3, 3] = np.reshape(key[:9], (3, 3)), key[9:]
    return matrix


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
        depths = _distances(mesh, points[_inside(mesh, points)], DEEPEST)
        deepest = max(deepest, float(depths.max(initial=0.0)))
    return min(deepest, DEEPEST)


def enters(mesh: Mesh, matrix: Array, half: Array) -> bool:
    """Whether a mesh, at this placement, reaches into the box of these half sizes about the origin."""
    if len(_samples(to_world(matrix, creases(mesh)), np.array([-half, half]), 0.0)):
        return True
    depths = mesh.moved(matrix).crossings(np.eye(3)[[1, 2, 0]], np.zeros((1, 2)))[1]
    return bool((np.abs(depths) < half[0]).any())


def _facing(mine: _Facets, theirs: _Facets, matrix: Array) -> list[tuple[int, int]]:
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
    halves = (theirs.high[b] - theirs.low[b]) / 2 @ np.abs(matrix[:3, :3]).T + 2 * TOUCH
    meet = ((centres - halves <= mine.high[a]) & (centres + halves >= mine.low[a])).all(1)
    return list(zip(a[level & meet].tolist(), b[level & meet].tolist(), strict=True))


def _patches(first: Shape, second: Shape, matrix: Array) -> tuple[Patch, ...]:
    mine, theirs = _facets(first.mesh), _facets(second.mesh)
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
    run = np.where(np.abs(run) < 1e-9, 1e-9, run)
    ends = (bounds[:, None] + np.array([-margin, margin])[:, None, None] - start) / run
    enter, leave = np.maximum(ends.min(0).max(1), 0), np.minimum(ends.max(0).min(1), 1)
    inside = enter < leave
    start, run, enter, leave = start[inside], run[inside], enter[inside], leave[inside]
    lengths = (leave - enter) * np.sqrt((run**2).sum(1))
    counts = np.ceil(lengths / max(6.0, lengths.sum() / 300) + 0.013).clip(1, 16).astype(np.int64) + 1
    edge = np.repeat(np.arange(len(counts)), counts)
    share = (np.arange(len(edge)) - np.repeat(np.cumsum(counts) - counts, counts)) / (counts[edge] - 1)
    result: Array = start[edge] + (enter[edge] + share * (leave - enter)[edge])[:, None] * run[edge]
    return result


def _touching(mesh: Mesh, points: Array) -> Array:
    """Those of the points that are in the solid, or on its surface."""
    touching = _inside(mesh, points)
    touching[~touching] = _distances(mesh, points[~touching], TOUCH) <= TOUCH
    result: Array = points[touching]
    return result


def _inside(mesh: Mesh, points: Array) -> Mask:
    """By rays along the part's length, as only its ends and holes can cross them."""
    if not len(points):
        return np.zeros(0, bool)
    rays, depths, senses = mesh.crossings(np.eye(3)[[1, 2, 0]], points[:, 1:])
    return np.bincount(rays, senses * (depths < points[rays, 0]), len(points)) > 0


@lru_cache(maxsize=2000)
def _faces(mesh: Mesh) -> tuple[Array, Array, Array, Array, Array]:
    """The triangles that have an area: corners, normals, their planes' offsets, and their boxes."""
    real = mesh.areas > 0.001
    corners, normals = mesh.triangles[real], mesh.normals[real]
    return corners, normals, (normals * corners[:, 0]).sum(1), corners.min(1), corners.max(1)


def _distances(mesh: Mesh, points: Array, within: float) -> Array:
    """From the surface. Points further off than `within` may be given as infinitely far."""
    result = np.full(len(points), np.inf)
    if not len(points):
        return result
    corners, normals, planes, low, high = _faces(mesh)
    which, faces = np.nonzero(np.abs(points @ normals.T - planes) <= within)
    near = ((points[which] >= low[faces] - within) & (points[which] <= high[faces] + within)).all(1)
    which, corners, normals = which[near], corners[faces[near]], normals[faces[near]]
    offsets, sides = points[which, None] - corners, corners[:, [1, 2, 0]] - corners
    turns = np.einsum("ijk,ik->ij", cross_rows(sides, offsets), normals)
    over = (turns >= 0).all(1) | (turns <= 0).all(1)
    shares = np.einsum("ijk,ijk->ij", offsets, sides) / np.einsum("ijk,ijk->ij", sides, sides)
    rest = offsets - shares.clip(0, 1)[..., None] * sides
    to_edges = np.sqrt(np.einsum("ijk,ijk->ij", rest, rest).min(1, initial=np.inf))
    np.minimum.at(result, which, np.where(over, np.abs((offsets[:, 0] * normals).sum(1)), to_edges))
    return result
