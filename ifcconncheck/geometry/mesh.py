"""A triangle mesh, and the two ways we look into one: along rays and on planes."""

import hashlib
from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
import shapely

from ifcconncheck.geometry.slicing import NUDGE_ALONG, levels_of, slice_of
from ifcconncheck.geometry.vectors import NEXT, PREVIOUS, Array, Indices, Pair, cross_rows, to_world

Region = Any  # a shapely geometry

# Keeps rays and planes off the edges and vertices that round dimensions put in their way.
NUDGE = np.array([0.00173, 0.00291, NUDGE_ALONG])


class Mesh:
    """Never changed once made. Meshes with the same vertices and faces are equal, so they share caches."""

    def __init__(self, vertices: Array, faces: Indices, solids: Indices | None = None) -> None:
        # Rounded, so that equal meshes are the same to the last bit and a cached result suits them all.
        steps = np.floor(vertices * 10000 + 0.5137)
        self.vertices: Array = steps / 10000
        self.faces = faces
        # Which solid each face bounds: the solids of one part may touch or overlap.
        self.solids = np.zeros(len(faces), np.int64) if solids is None else solids
        content = (steps + 0.0).tobytes() + faces.tobytes() + self.solids.tobytes()
        self.key = hashlib.blake2b(content, digest_size=12).digest()

    def __hash__(self) -> int:
        return hash(self.key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Mesh) and self.key == other.key

    def __reduce__(self) -> tuple[Any, ...]:
        return Mesh, (self.vertices, self.faces, self.solids)

    @cached_property
    def triangles(self) -> Array:
        return self.vertices.take(self.faces, 0)

    @cached_property
    def _doubled_areas(self) -> Array:
        corners = self.triangles
        vectors = cross_rows(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
        # A mirrored or inside-out solid has a negative volume.
        volumes = np.bincount(self.solids, np.vecdot(vectors, corners[:, 0] - self.vertices.mean(0)))
        return vectors * np.where(volumes[self.solids] < 0, -1.0, 1.0)[:, None]

    @cached_property
    def areas(self) -> Array:
        result: Array = np.sqrt((self._doubled_areas**2).sum(1)) / 2
        return result

    @cached_property
    def normals(self) -> Array:
        """Outward."""
        return self._doubled_areas / np.maximum(2 * self.areas, 1e-12)[:, None]

    @cached_property
    def bounds(self) -> Array:
        return np.array([self.vertices.min(0), self.vertices.max(0)])

    def moved(self, matrix: Array) -> "Mesh":
        return Mesh(to_world(matrix, self.vertices), self.faces, self.solids)

    def crossings(self, frame: Array, points: Array) -> tuple[Indices, Array, Indices]:
        """Where rays along frame[2] through 2D `points` cross the surface: ray, depth, and +1 going in."""
        corners, senses, low, high = _seen_along(self, frame.tobytes())
        points = points + NUDGE[:2]
        x, y = points[:, :1], points[:, 1:]
        boxed = (x >= low[0]) & (x <= high[0]) & (y >= low[1]) & (y <= high[1])
        rays, faces = np.divmod(boxed.ravel().nonzero()[0], len(senses))  # far quicker than in two dimensions
        met = np.asarray(corners.take(faces, 2))
        x, y = met[0] - points[:, 0][rays], met[1] - points[:, 1][rays]
        weights = x.take(NEXT, 0) * y.take(PREVIOUS, 0) - x.take(PREVIOUS, 0) * y.take(NEXT, 0)
        senses = senses[faces]
        (within,) = (np.abs(np.sign(weights).sum(0)) == 3).nonzero()
        weights = weights.take(within, 1)
        return rays[within], (weights * met[2].take(within, 1)).sum(0) / weights.sum(0), senses[within]

    def spans(self, frame: Array, points: Array) -> list[list[Pair]]:
        """For each ray, the stretches of it that lie in the solid."""
        hits: list[list[tuple[float, int]]] = [[] for _ in points]
        for ray, depth, sense in zip(*(a.tolist() for a in self.crossings(frame, points)), strict=True):
            hits[ray].append((depth, sense))
        return [_stretches(sorted(found)) if found else [] for found in hits]

    def cut(self, frame: Array, depth: float) -> tuple[Array, Indices]:
        """The surface's trace on a plane square to frame[2]: 2D segments, and the solid of each."""
        return levels_of(self, frame.tobytes()).cut(depth)

    def slice(self, frame: Array, depth: float) -> Region:
        """The solid on that plane."""
        return slice_of(self, frame.tobytes(), self.like_depth(frame, depth))

    def like_depth(self, frame: Array, depth: float) -> float:
        """One depth for all those between which the slice does not change, so that they share a cache."""
        return levels_of(self, frame.tobytes()).like_depth(depth)


@lru_cache(maxsize=2000)
def _seen_along(mesh: Mesh, frame: bytes) -> tuple[Array, Indices, Array, Array]:
    """The faces that a ray could cross: x, y and z of their corners, +1 where it goes in, and their boxes."""
    axes = np.frombuffer(frame).reshape(3, 3)
    facing = mesh.normals @ axes[2]
    crossed = np.abs(facing) > 1e-6
    corners = (axes @ mesh.vertices.T).take(mesh.faces[crossed].T, 1)
    return corners, np.where(facing[crossed] < 0, 1, -1), corners[:2].min(1), corners[:2].max(1)


def joined(meshes: Sequence[Mesh]) -> Mesh:
    if len(meshes) == 1:
        return meshes[0]
    starts = np.cumsum([0] + [len(mesh.vertices) for mesh in meshes])
    firsts = np.cumsum([0] + [mesh.solids.max() + 1 for mesh in meshes])
    return Mesh(
        np.vstack([mesh.vertices for mesh in meshes]),
        np.vstack([mesh.faces + start for mesh, start in zip(meshes, starts, strict=False)]),
        np.concatenate([mesh.solids + first for mesh, first in zip(meshes, firsts, strict=False)]),
    )


def connected(links: Indices, count: int) -> Indices:
    """For each of `count` things, the first that it is linked to. Each row of `links` joins those in it."""
    labels = np.arange(count)
    while ((least := labels[links].min(1))[:, None] != labels[links]).any():
        np.minimum.at(labels, labels[links], least[:, None])
        while (labels != labels[labels]).any():
            labels = labels[labels]
    return labels


@lru_cache(maxsize=20000)
def pieces(mesh: Mesh) -> list[Mesh]:
    """The mesh's connected pieces. Solids that only touch are apart."""
    faces = _welded(mesh) + len(mesh.vertices) * mesh.solids[:, None]
    labels = connected(faces, int(faces.max()) + 1)[faces[:, 0]]
    if (labels == labels[0]).all():
        return [mesh]
    found = []
    for label in sorted(set(labels.tolist())):
        used, renumbered = np.unique(mesh.faces[labels == label], return_inverse=True)
        found.append(Mesh(mesh.vertices[used], renumbered.reshape(-1, 3)))
    return found


@lru_cache(maxsize=20000)
def is_closed(mesh: Mesh) -> bool:
    """No edge has a face on one side only."""
    ends = np.sort(_welded(mesh)[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2), axis=1)
    return bool((np.unique(ends[:, 0] * len(mesh.vertices) + ends[:, 1], return_counts=True)[1] > 1).all())


def _welded(mesh: Mesh) -> Indices:
    """Its faces, with one number for the vertices that coincide."""
    numbers: dict[tuple[float, ...], int] = {}
    same = np.array([numbers.setdefault(tuple(point), len(numbers)) for point in mesh.vertices.tolist()])
    faces: Indices = same[mesh.faces]
    return faces


def polygons(region: Region) -> list[Region]:
    if isinstance(region, shapely.Polygon):
        return [] if region.is_empty else [region]
    return [part for part in shapely.get_parts(region) if part.geom_type == "Polygon" and not part.is_empty]


def rim_segments(region: Region) -> Array:
    """Every edge of a region, as (n, 2, 2)."""
    points, rings = shapely.get_coordinates(shapely.get_rings(polygons(region)), return_index=True)
    (starts,) = (rings[:-1] == rings[1:]).nonzero()
    edges: Array = points.take(starts[:, None] + (0, 1), 0)
    return edges


def _stretches(hits: list[tuple[float, int]]) -> list[Pair]:
    if len(hits) == 2:  # in and out again, as is usual
        return [(hits[0][0], hits[1][0])]
    found: list[Pair] = []
    if sum(sense for _, sense in hits):  # some faces are flipped, so go by order alone
        hits = [(depth, -1 if index % 2 else 1) for index, (depth, _) in enumerate(hits)]
    inside, start = 0, 0.0
    for depth, sense in hits:
        if inside == 0:
            start = found.pop()[0] if found and depth - found[-1][1] < 0.01 else depth
        inside += sense
        if inside == 0:
            found.append((start, depth))
    return found
