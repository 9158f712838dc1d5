"""Round and slotted holes, known by their outline."""

from functools import lru_cache

import numpy as np
import shapely

from ifcconncheck.geometry.mesh import Mesh
from ifcconncheck.geometry.turned import turned_pieces
from ifcconncheck.geometry.vectors import Array, basis, norm, to_world, unit
from ifcconncheck.records import record

# Up to an M30's hole. A wider one may be for services, which only the bolts near it can tell.
SURELY_FOR_A_BOLT = 33.5


@record(eq=False)
class Drill:
    """A round or slotted hole."""

    centre: Array
    axis: Array
    d: float
    depth: float
    slot: Array  # from one end centre to the other; zero for a round hole

    def moved(self, matrix: Array) -> "Drill":
        turn = matrix[:3, :3]
        return Drill(to_world(matrix, self.centre), turn @ self.axis, self.d, self.depth, turn @ self.slot)


def hole_outline(points: Array) -> tuple[Array, float, Array] | None:
    """The centre, width and slot vector of the round or slotted hole with this 2D outline, if it is one."""
    if len(points) < 6:
        return None
    hull = shapely.multipoints(points).convex_hull
    if hull.area < 1:
        return None
    centre = np.array([hull.centroid.x, hull.centroid.y])
    radii = np.hypot(*(points - centre).T)
    rim = np.hypot(*(shapely.get_coordinates(hull) - centre).T)
    if rim.max() < 1.08 * rim.min() and hull.area > 0.8 * np.pi * rim.max() ** 2:
        return (centre, 2 * float(radii.max()), np.zeros(2)) if radii.max() <= 40 else None
    box = shapely.get_coordinates(shapely.oriented_envelope(hull))
    short, long = sorted((box[1] - box[0], box[2] - box[1]), key=norm)
    d, run = norm(short), norm(long) - norm(short)
    if d > 60 or run > 4 * d or abs(hull.area / (np.pi * d * d / 4 + d * run) - 0.98) > 0.05:
        return None
    return centre, d, unit(long) * run


@lru_cache(maxsize=20000)
def drill_of(mesh: Mesh) -> Drill | None:
    """The bolt hole that this opening makes, or None when it is, or may be, some other cut."""
    found = turned_pieces(mesh)
    if len(found) != 1:
        return None
    piece = found[0]
    frame = basis(piece.axis)
    outline = hole_outline((mesh.vertices - piece.centre) @ frame[:2].T)
    if outline is None or (outline[1] > SURELY_FOR_A_BOLT and not any(step.cone for step in piece.steps)):
        return None
    return Drill(piece.centre, piece.axis, outline[1], 2 * piece.half_length, outline[2] @ frame[:2])
