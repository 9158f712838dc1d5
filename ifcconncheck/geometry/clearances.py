"""How near a solid comes to a line, and where it crosses it. Points are those of `frame_of(normal)`."""

import math
from functools import lru_cache

import numpy as np

from ifcconncheck.geometry.mesh import Mesh
from ifcconncheck.geometry.segments import Segments
from ifcconncheck.geometry.vectors import Pair, Triple, frame_of

GRAZING = 0.01  # mm outside a solid's box, within which a nudged ray or plane may still meet it


def clearance(mesh: Mesh, normal: Triple, at: Pair, depth: float) -> float:
    """From a point to the solid, on the plane at this depth; 0 inside it."""
    return _clearance(mesh, normal, at, _like_depth(mesh, normal, depth))


@lru_cache(maxsize=100000)
def spans_on(mesh: Mesh, normal: Triple, at: Pair) -> list[Pair]:
    return mesh.spans(frame_of(normal), np.array([at]))[0] if _in_box(mesh, normal, at) else []


@lru_cache(maxsize=20000)
def _like_depth(mesh: Mesh, normal: Triple, depth: float) -> float:
    low, high = _box(mesh, normal)
    within = low[2] - GRAZING < depth < high[2] + GRAZING
    return mesh.like_depth(frame_of(normal), depth) if within else math.inf


@lru_cache(maxsize=100000)
def _clearance(mesh: Mesh, normal: Triple, at: Pair, depth: float) -> float:
    if depth == math.inf or not len((trace := _trace(mesh, normal, depth)).starts):
        return math.inf
    if _in_box(mesh, normal, at) and trace.enclose(complex(*at)):
        return 0.0
    return float(np.abs(trace.offsets_to(complex(*at))).min())


@lru_cache(maxsize=20000)
def _trace(mesh: Mesh, normal: Triple, depth: float) -> Segments:
    return Segments(mesh.cut(frame_of(normal), depth)[0])


@lru_cache(maxsize=20000)
def _box(mesh: Mesh, normal: Triple) -> tuple[list[float], list[float]]:
    corners = frame_of(normal) @ mesh.vertices.T
    return corners.min(1).tolist(), corners.max(1).tolist()


def _in_box(mesh: Mesh, normal: Triple, at: Pair) -> bool:
    low, high = _box(mesh, normal)
    return low[0] - GRAZING < at[0] < high[0] + GRAZING and low[1] - GRAZING < at[1] < high[1] + GRAZING
