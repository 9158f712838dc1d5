"""How far points are from a mesh's surface."""

from functools import lru_cache

import numpy as np

from ifcconncheck.geometry.mesh import Mesh
from ifcconncheck.geometry.vectors import NEXT, Array, cross_rows


class _Surface:
    """The triangles that have an area. They run along the last axis of each array."""

    def __init__(self, mesh: Mesh) -> None:
        real = mesh.areas > 0.001
        corners = mesh.triangles[real]
        sides = corners.take(NEXT, 1) - corners
        normals = cross_rows(sides[:, 0], sides[:, 1]) / (2 * mesh.areas[real, None])
        inward = cross_rows(normals[:, None], sides) / np.sqrt(np.vecdot(sides, sides))[..., None]
        self.normals, self.planes = normals.T.copy(), np.vecdot(normals, corners[:, 0])
        # x, y and z first, and then the three corners or sides.
        self.corners, self.sides, self.inward = (each.T.copy() for each in (corners, sides, inward))
        self.side_offsets = np.vecdot(inward, corners).T.copy()


@lru_cache(maxsize=2000)
def _surface(mesh: Mesh) -> _Surface:
    return _Surface(mesh)


def surface_distances(mesh: Mesh, points: Array, within: float) -> Array:
    """Points further off than `within` may be given as infinitely far."""
    result = np.full(len(points), np.inf)
    if not len(points):
        return result
    surface = _surface(mesh)
    heights = np.abs(points @ surface.normals - surface.planes)
    which, faces = np.divmod(np.flatnonzero(heights <= within), len(surface.planes))
    places = points.T.take(which, 1)[:, None]
    # How far inside each triangle's nearest side a point lies, seen square to the triangle.
    inside = ((places * surface.inward.take(faces, 2)).sum(0) - surface.side_offsets.take(faces, 1)).min(0)
    over = inside >= 0
    np.minimum.at(result, which[over], heights[which[over], faces[over]])
    beside = np.flatnonzero(~over & (inside > -np.minimum(result[which], within)))
    which, faces = which[beside], faces[beside]
    offsets, sides = places.take(beside, 2) - surface.corners.take(faces, 2), surface.sides.take(faces, 2)
    shares = (offsets * sides).sum(0) / (sides * sides).sum(0)
    rest = offsets - np.minimum(np.maximum(shares, 0), 1) * sides
    np.minimum.at(result, which, np.sqrt((rest * rest).sum(0).min(0)))
    return result
