"""A mesh's flat faces, each with its plane, its box and its outline."""

import math
from functools import lru_cache

import numpy as np
import shapely

from ifcconncheck.geometry.mesh import Mesh, Region
from ifcconncheck.geometry.vectors import Array, basis

SAME_MIDDLE = 0.05  # mm; four corners whose diagonals halve each other so nearly make a parallelogram


class Facets:
    def __init__(self, mesh: Mesh) -> None:
        offsets = np.vecdot(mesh.normals, mesh.triangles[:, 0])
        ways = np.floor(mesh.normals * 200 + 0.5137).astype(np.int64) @ (1 << 18, 1 << 9, 1)
        # One number for each plane, which is far quicker to sort than four.
        planes = (ways << 36) + np.floor(offsets * 2 + 0.5137).astype(np.int64)
        planes[mesh.areas < 0.01] = 0
        order = planes.argsort(kind="stable")
        (starts,) = np.diff(planes[order], prepend=planes.min() - 1).nonzero()
        self.mesh, self._faces, self._starts = mesh, order, [*starts.tolist(), len(order)]
        self.normals, self.offsets = mesh.normals[order[starts]], offsets[order[starts]]
        self.normals[np.add.reduceat(mesh.areas[order], starts) < 20] = 0  # too small to matter
        corners = mesh.triangles[order].reshape(-1, 3)
        self.low, self.high = (pick.reduceat(corners, 3 * starts) for pick in (np.minimum, np.maximum))
        self._regions: dict[int, tuple[Array, Region]] = {}

    def region(self, facet: int) -> tuple[Array, Region]:
        if facet not in self._regions:
            frame = basis(self.normals[facet])
            faces = self._faces[self._starts[facet] : self._starts[facet + 1]]
            flat = (self.mesh.triangles[faces] @ frame[:2].T).round(4)
            self._regions[facet] = frame, _united(flat)
        return self._regions[facet]

    def is_edge(self, facet: int, wall: float) -> bool:
        region = self.region(facet)[1]
        return bool(2 * region.area < 1.15 * wall * region.length)


def _united(triangles: Array) -> Region:
    """Most facets are two triangles that make a rectangle, and need no general union."""
    if len(triangles) == 2:
        first, second = ({*map(tuple, corners)} for corners in triangles.tolist())
        if len(first & second) == 2 == len(first ^ second):
            (a, c), (b, d) = sorted(first & second), sorted(first ^ second)
            if math.dist((a[0] + c[0], a[1] + c[1]), (b[0] + d[0], b[1] + d[1])) < SAME_MIDDLE:
                return shapely.polygons(np.array([a, b, c, d]))
    return shapely.union_all(shapely.make_valid(shapely.polygons(triangles)))


@lru_cache(maxsize=20000)
def facets_of(mesh: Mesh) -> Facets:
    return Facets(mesh)
