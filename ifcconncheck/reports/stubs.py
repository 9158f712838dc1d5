"""Triangles to draw: a part cut back to a stub, and a bolt made from its dimensions."""

import math
from functools import lru_cache

import numpy as np
import shapely
from numpy.typing import NDArray

from ifcconncheck.geometry.mesh import Mesh, polygons
from ifcconncheck.geometry.vectors import Array, Pair, cross_rows

ROUND = 12  # sides


def area_vectors(triangles: Array) -> Array:
    """Outward, and twice as long as each triangle's area."""
    return cross_rows(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])


@lru_cache(maxsize=2000)
def stub(mesh: Mesh, along: Pair, up: Pair) -> Array:
    """What lies within these ranges of the mesh's x and z, closed where it is cut, and wound outward."""
    inward = (area_vectors(mesh.triangles) * mesh.normals).sum(1) < 0
    triangles = _turned(mesh.triangles, inward)
    for axis, (low, high) in ((0, along), (2, up)):
        for sense, limit in ((-1, low), (1, high)):
            if len(triangles) and (sense * triangles[..., axis]).max() > sense * limit + 1:
                frame = np.roll(np.eye(3), 2 - axis, axis=0) * np.array([[sense], [1], [sense]])
                # The first cuts use the mesh itself, which knows its solids apart where they overlap.
                whole = mesh if axis == 0 else _soup(triangles)
                cap = _cap(whole, frame, sense * limit)
                triangles = np.concatenate([_behind(triangles, frame[2], sense * limit), cap])
    return triangles


def _soup(triangles: Array) -> Mesh:
    return Mesh(triangles.reshape(-1, 3), np.arange(3 * len(triangles)).reshape(-1, 3))


def _behind(triangles: Array, normal: Array, depth: float) -> Array:
    heights = triangles @ normal - depth
    beyond = heights > 0
    count = beyond.sum(1)
    kept = [triangles[count == 0]]
    for number in (1, 2):
        some = count == number
        # Put first the corner that is alone on its side of the plane.
        order = ((beyond[some] == (number == 1)).argmax(1)[:, None] + np.arange(3)) % 3
        a, b, c = np.take_along_axis(triangles[some], order[..., None], 1).transpose(1, 0, 2)
        ha, hb, hc = np.take_along_axis(heights[some], order, 1).T[..., None]
        ab, ac = a + (b - a) * ha / (ha - hb), a + (c - a) * ha / (ha - hc)
        pieces = [(ab, b, c), (ab, c, ac)] if number == 1 else [(a, ab, ac)]
        kept += [np.stack(piece, 1) for piece in pieces]
    return np.concatenate(kept)


def _cap(mesh: Mesh, frame: Array, depth: float) -> Array:
    try:
        cut = polygons(mesh.slice(frame, depth)) if len(mesh.cut(frame, depth)[0]) else []
        flat = shapely.get_coordinates(shapely.constrained_delaunay_triangles(cut)).reshape(-1, 4, 2)[:, :3]
    except shapely.errors.GEOSException:  # a torn surface is drawn with an open end
        return np.zeros((0, 3, 3))
    cap = flat @ frame[:2] + depth * frame[2]
    return _turned(cap, area_vectors(cap) @ frame[2] < 0)


def _turned(triangles: Array, which: NDArray[np.bool_]) -> Array:
    return np.where(which[:, None, None], triangles[:, ::-1], triangles)


@lru_cache(maxsize=2000)
def bolt_triangles(d: float, length: float, head: float, flats: float, nut: Pair | None, sunk: bool) -> Array:
    """Along z from under the head. A countersunk head stands just proud, so that it shows."""
    corners = flats / math.sqrt(3)
    pieces = [_prism(ROUND, d / 2, 0, length)]
    if head:
        pieces.append(_prism(ROUND, 0.9 * d, -0.5, head) if sunk else _prism(6, corners, -head, 0))
    if nut:
        pieces.append(_prism(6, corners, *nut))
    return np.concatenate(pieces)


def _prism(sides: int, radius: float, start: float, end: float) -> Array:
    angles = np.arange(sides) * 2 * math.pi / sides
    low = np.column_stack([radius * np.cos(angles), radius * np.sin(angles), np.full(sides, start)])
    high = low + np.array([0, 0, end - start])
    next_low, next_high = np.roll(low, -1, 0), np.roll(high, -1, 0)
    fan = np.column_stack([np.zeros(sides - 2, int), np.arange(1, sides - 1), np.arange(2, sides)])
    walls = np.stack([low, next_low, next_high], 1), np.stack([low, next_high, high], 1)
    return np.concatenate([*walls, high[fan], low[fan[:, ::-1]]])
