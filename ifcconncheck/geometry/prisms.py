"""Flat areas swept along a straight line, which most steel is."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
import shapely

from ifcconncheck.geometry.mesh import NUDGE, Mesh, Region, joined, polygons
from ifcconncheck.geometry.vectors import Array, Indices

GRAZING = 0.02  # mm: a cut this near to a corner is meant to pass through it


class Face:
    """A polygon in mm, cut into triangles once for all the lengths that it is swept to."""

    def __init__(self, polygon: Region) -> None:
        self.polygon = shapely.orient_polygons(polygon)
        loops = [shapely.get_coordinates(ring)[:-1] for ring in shapely.get_rings(self.polygon)]
        self.points = np.vstack(loops)
        count, starts = len(self.points), np.cumsum([0] + [len(loop) for loop in loops])
        here = np.arange(count)
        ahead = here + 1
        ahead[starts[1:] - 1] = starts[:-1]
        cap = triangles_of(self.polygon, self.points)
        sides = [here, ahead, ahead + count], [here, ahead + count, here + count]
        self.faces: Indices = np.vstack([cap[:, ::-1], cap + count, *map(np.column_stack, sides)])


def triangles_of(polygon: Region, points: Array) -> Indices:
    """Anticlockwise, and numbered as in `points`, which are the polygon's corners."""
    triangles = shapely.orient_polygons(shapely.constrained_delaunay_triangles(polygon))
    corners = shapely.get_coordinates(triangles).reshape(-1, 4, 2)[:, :3].reshape(-1, 2)
    numbers = {(x, y): number for number, (x, y) in enumerate(points.tolist())}
    return np.array([numbers[x, y] for x, y in corners.tolist()], np.int64).reshape(-1, 3)


def face_of(loops: Sequence[Array]) -> Face | None:
    """The outer loop and then its voids. None if they cross, or enclose nothing."""
    return _face(tuple(to_micron(loop).tobytes() for loop in loops))


@lru_cache(maxsize=20000)
def _face(packed: tuple[bytes, ...]) -> Face | None:
    loops = [np.frombuffer(loop).reshape(-1, 2) for loop in packed]
    loops = [loop[(loop != np.roll(loop, 1, axis=0)).any(1)] for loop in loops]
    if any(len(loop) < 3 or not np.isfinite(loop).all() for loop in loops):
        return None
    polygon = shapely.Polygon(loops[0], loops[1:])
    if polygon.is_valid:
        return Face(polygon) if polygon.area > 0 else None
    # A tube may be drawn as one loop, which goes in and comes out again along one slit.
    inside = polygons(shapely.make_valid(polygon))
    return Face(inside[0]) if len(inside) == 1 and len(inside[0].interiors) >= len(loops) else None


class Prism(Mesh):
    """A face in the xy plane, swept along `run`. It knows its own cross-section."""

    def __init__(self, face: Face, run: tuple[float, ...]) -> None:
        base = np.column_stack([face.points, np.zeros(len(face.points))])
        outward = face.faces if run[2] > 0 else np.ascontiguousarray(face.faces[:, ::-1])
        super().__init__(np.vstack([base, base + run]), outward)
        self.face, self.run = face, run

    def slice(self, frame: Array, depth: float) -> Region:
        square = not any(self.run[:2]) and not frame[2, :2].any()
        if square and 0 < (depth + NUDGE[2]) * frame[2, 2] / self.run[2] < 1:
            return _turned(self.face, frame[:2, :2].tobytes())
        return super().slice(frame, depth)


@lru_cache(maxsize=20000)
def _turned(face: Face, axes: bytes) -> Region:
    turn = np.frombuffer(axes).reshape(2, 2)
    return shapely.simplify(shapely.transform(face.polygon, lambda points: points @ turn.T), 0.02)


@lru_cache(maxsize=20000)
def prism(faces: tuple[Face, ...], run: tuple[float, ...]) -> Mesh:
    """Each face makes a solid of its own."""
    return joined([Prism(face, run) for face in faces])


def sawn(mesh: Mesh, point: Array, waste: Array) -> Mesh | None:
    """A prism of one solid, less all that lies on the `waste` side of the plane through this point.

    None unless the plane takes off one whole end, as a saw does, or misses the prism.
    """
    ends = mesh.vertices.reshape(2, -1, 3).copy()
    beyond = (ends - point) @ waste
    if beyond.max() < GRAZING:
        return mesh
    cut = int(beyond[1].sum() > beyond[0].sum())
    if mesh.solids.any() or beyond[cut].min() < -GRAZING or beyond[1 - cut].max() > -2 * GRAZING:
        return None
    share = beyond[cut] / (beyond[cut] - beyond[1 - cut])
    ends[cut] += share[:, None] * (ends[1 - cut] - ends[cut])
    return Mesh(to_micron(ends.reshape(-1, 3)), mesh.faces)


def to_micron(lengths: Array) -> Array:
    """So that the copies of a shape are the same to the last bit. The nudge keeps 0.0005 off the edge."""
    rounded: Array = np.floor(lengths * 1000 + 0.5137) / 1000 + 0.0
    return rounded
