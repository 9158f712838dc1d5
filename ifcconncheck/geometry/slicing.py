"""Cuts a mesh on planes. A frame is passed as its bytes, so that it can key a cache."""

import math
from bisect import bisect_right
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np
import shapely

from ifcconncheck.geometry.vectors import NEXT, Array, Indices

if TYPE_CHECKING:
    from ifcconncheck.geometry.mesh import Mesh

NUDGE_ALONG = 0.00117  # mm; keeps a plane off the vertices that round dimensions put in its way
OFF_MIDDLE = 0.487  # clear of the middle of a face, where two diagonals may cross
NOTHING = shapely.Polygon()
PLUMB_FACE = 3e-4  # mm that a face may lean over its height, as rounded vertices make it, and still be plumb


class Levels:
    """A mesh in the axes of a frame, ready to be cut at any depth."""

    def __init__(self, mesh: "Mesh", frame: Array) -> None:
        self.mesh, self.vertices = mesh, mesh.vertices @ frame.T
        self.depths = self.vertices[:, 2].take(mesh.faces.T)
        self.low, self.high = self.depths.min(0), self.depths.max(0)
        self.levels = sorted(set(self.vertices[:, 2].tolist()))
        leaning = np.abs(mesh.normals @ frame[2]) * (self.high - self.low) > PLUMB_FACE
        self.leaning = self.low[leaning], self.high[leaning]

    def like_depth(self, depth: float) -> float:
        """Infinite outside the mesh. Between two vertices the slice changes only where a face leans."""
        level = depth + NUDGE_ALONG
        above = bisect_right(self.levels, level)
        if not 0 < above < len(self.levels):
            return math.inf
        low, high = self.leaning
        if len(low) and np.count_nonzero((low <= level) & (high > level)):
            return depth
        lower, upper = self.levels[above - 1 : above + 1]
        return float(lower + OFF_MIDDLE * (upper - lower) - NUDGE_ALONG)

    def cut(self, depth: float) -> tuple[Array, Indices]:
        level = depth + NUDGE_ALONG
        (crossed,) = ((self.low <= level) & (self.high > level)).nonzero()
        corners, above = self.mesh.faces.take(crossed, 0), level < self.depths.take(crossed, 1).T
        edges = above != above.take(NEXT, 1)
        starts, ends, start_above = corners[edges], corners.take(NEXT, 1)[edges], above[edges]
        # Going from the lower end up gives both faces of an edge the very same point.
        low = self.vertices.take(np.where(start_above, ends, starts), 0)
        run = self.vertices.take(np.where(start_above, starts, ends), 0) - low
        points = low[:, :2] + ((level - low[:, 2]) / run[:, 2])[:, None] * run[:, :2]
        return points.reshape(-1, 2, 2), self.mesh.solids[crossed]


@lru_cache(maxsize=2000)
def levels_of(mesh: "Mesh", frame: bytes) -> Levels:
    return Levels(mesh, np.frombuffer(frame).reshape(3, 3))


@lru_cache(maxsize=2000)
def slice_of(mesh: "Mesh", frame: bytes, depth: float) -> Any:
    if depth == math.inf:
        return NOTHING
    segments, solids = levels_of(mesh, frame).cut(depth)
    numbers = sorted(set(solids.tolist()))
    if len(numbers) == 1:
        return shapely.simplify(_enclosed(segments), 0.02)
    regions = [_enclosed(segments[solids == solid]) for solid in numbers]
    grown = shapely.union_all(shapely.buffer(regions, 0.05, join_style="mitre"))
    return shapely.simplify(shapely.buffer(grown, -0.05, join_style="mitre"), 0.02)


def _enclosed(segments: Array) -> Any:
    lines = shapely.multilinestrings(shapely.linestrings(segments.round(5)))
    try:
        region = shapely.build_area(lines)
        if abs(region.length / (lines.length or 1.0) - 1) < 0.001:
            return region
    except shapely.errors.GEOSException:
        pass
    # The surface has cracks or crosses itself: close the cracks and node the crossings.
    return shapely.build_area(shapely.union_all(shapely.snap(lines, lines, 0.05), grid_size=0.01))
