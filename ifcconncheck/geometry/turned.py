"""Pieces that are much the same all round an axis, as heads, shanks, nuts and holes are."""

from functools import lru_cache

import numpy as np
import shapely

from ifcconncheck.geometry.mesh import Mesh, pieces
from ifcconncheck.geometry.sections import edge_directions, main_normals
from ifcconncheck.geometry.vectors import Array, basis
from ifcconncheck.records import record


@record
class Step:
    """A length of a turned piece that has one outer radius."""

    start: float
    end: float
    radius: float  # to the corners
    flats: float  # the radius inside them
    cone: int = 0  # +1 or -1 where the surface slopes to face along the axis or against it


@record(eq=False)
class Turned:
    """A piece that is much the same all round an axis."""

    centre: Array
    axis: Array
    steps: tuple[Step, ...]  # from the centre
    half_length: float
    radius: float
    hollow: bool
    corners: Array  # from the centre


@lru_cache(maxsize=20000)
def turned_pieces(mesh: Mesh) -> tuple[Turned, ...]:
    return tuple(_turned(piece) for piece in pieces(mesh) if piece.areas.sum() > 1e-6)


def _axis(mesh: Mesh) -> Array:
    """The surface faces evenly all round it, and otherwise mostly along it or square to it."""
    normals = main_normals(mesh, 8)
    candidates = np.vstack([normals, edge_directions(normals)])
    facing = (mesh.normals.T * mesh.areas) @ mesh.normals / mesh.areas.sum()
    along = ((candidates @ facing) * candidates).sum(1)
    uneven = (facing**2).sum() - along**2 - (1 - along) ** 2 / 2
    cosines = np.abs(mesh.normals @ candidates.T)
    square = mesh.areas @ ((cosines < 0.02) | (cosines > 0.999)) / mesh.areas.sum()
    axis: Array = candidates[np.round(square + (uneven < 1e-4), 3).argmax()]
    return axis


def _turned(mesh: Mesh) -> Turned:
    axis = _axis(mesh)
    frame = basis(axis)
    local = mesh.vertices @ frame.T
    middle = shapely.multipoints(local[:, :2]).convex_hull.centroid
    centre = np.array([middle.x, middle.y, (local[:, 2].min() + local[:, 2].max()) / 2])
    corners = (local - centre)[mesh.faces]
    facing = mesh.normals @ frame.T
    radii = np.hypot(corners[..., 0], corners[..., 1])
    inside = (facing[:, :2] * corners[:, 0, :2]).sum(1)
    sides = (np.abs(facing[:, 2]) < 0.9) & (inside > 0)
    columns = (
        corners[..., 2].min(1),
        corners[..., 2].max(1),
        radii.max(1),
        inside,
        np.sign(facing[:, 2]) * (np.abs(facing[:, 2]) > 0.3),
    )
    steps: dict[tuple[float, ...], Step] = {}
    for start, end, radius, flats, cone in np.round(np.column_stack(columns)[sides], 3).tolist():
        steps.setdefault(
            (round(start), round(end), round(radius)), Step(start, end, radius, flats, int(cone))
        )
    half_length = float(corners[..., 2].max())
    hollow = bool(((np.abs(facing[:, 2]) < 0.1) & (inside < -1)).sum() >= 12)
    return Turned(
        centre @ frame,
        axis,
        tuple(steps.values()),
        half_length,
        float(radii.max()),
        hollow,
        mesh.vertices - centre @ frame,
    )
