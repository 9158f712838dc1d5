"""Points, directions and rigid placements. One vector at a time, these beat numpy's general routines."""

import math
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Indices = NDArray[np.int64]
Mask = NDArray[np.bool_]
Triple = tuple[float, float, float]
Pair = tuple[float, float]

UP: Array = np.array([0.0, 0.0, 1.0])
# Of three axes or corners, the one after each and the one before it. `take` with these is quick.
NEXT, PREVIOUS = np.array([1, 2, 0]), np.array([2, 0, 1])
_NOWHERE: Array = np.eye(4)


def norm(v: Array) -> float:
    return math.sqrt(v.dot(v))


def unit(v: Array) -> Array:
    return v / (norm(v) or 1.0)


def cross(a: Array, b: Array) -> Array:
    (ax, ay, az), (bx, by, bz) = a.tolist(), b.tolist()
    return np.array([ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx])


def cross_rows(a: Array, b: Array) -> Array:
    """As `np.cross`, which takes five times as long on short arrays."""
    return a.take(NEXT, -1) * b.take(PREVIOUS, -1) - a.take(PREVIOUS, -1) * b.take(NEXT, -1)


def across(v: Array, axis: Array) -> Array:
    """What is left of `v` square to the unit vector `axis`."""
    return v - float(v.dot(axis)) * axis


def basis(normal: Array) -> Array:
    """Rows u, v and `normal`, right-handed, with u as near to x as it can be."""
    x, y, z = normal.tolist()
    a, b, c = (1 - x * x, -x * y, -x * z) if abs(x) < 0.9 else (-y * x, 1 - y * y, -y * z)
    size = math.sqrt(a * a + b * b + c * c)
    a, b, c = a / size, b / size, c / size
    return np.array([[a, b, c], [y * c - z * b, z * a - x * c, x * b - y * a], [x, y, z]])


@lru_cache(maxsize=4096)
def frame_of(normal: Triple) -> Array:
    """The `basis` of a rounded normal."""
    return basis(unit(np.array(normal)))


def placement(x: Array, y: Array, z: Array, origin: Array) -> Array:
    matrix = _NOWHERE.copy()
    matrix[:3, 0], matrix[:3, 1], matrix[:3, 2], matrix[:3, 3] = x, y, z, origin
    return matrix


def inverse(matrix: Array) -> Array:
    """Of a rigid placement."""
    result = _NOWHERE.copy()
    result[:3, :3] = matrix[:3, :3].T
    result[:3, 3] = -(matrix[:3, 3] @ matrix[:3, :3])
    return result


def to_world(matrix: Array, points: Array) -> Array:
    return points @ matrix[:3, :3].T + matrix[:3, 3]


def to_local(matrix: Array, points: Array) -> Array:
    return (points - matrix[:3, 3]) @ matrix[:3, :3]


def snapped(values: Array, digits: int) -> tuple[float, ...]:
    """Rounded, to serve as a cache key. The nudge keeps round figures such as 4.445 off the tipping point."""
    scale = 10.0**digits
    return tuple([(value * scale + 0.5137) // 1 / scale + 0.0 for value in values.ravel().tolist()])


def spread(values: Array) -> float:
    """From the least to the greatest of a few values."""
    listed: list[float] = values.ravel().tolist()
    return max(listed) - min(listed)


def triple(v: Array, digits: int = 3) -> Triple:
    x, y, z = snapped(v, digits)
    return x, y, z


def segment_distances(points: Array, segments: Array) -> Array:
    """From each of k points to each of n segments (n, 2, dimensions), as (k, n)."""
    run = segments[:, 1] - segments[:, 0]
    offset = points[:, None] - segments[:, 0]
    along = np.vecdot(offset, run) / np.maximum(np.vecdot(run, run), 1e-12)
    rest = offset - np.minimum(np.maximum(along, 0), 1)[..., None] * run
    result: Array = np.sqrt(np.vecdot(rest, rest))
    return result
