"""Round bars that are bent along a line of points, as hooked anchors are."""

import numpy as np

from ifcconncheck.geometry.mesh import Mesh
from ifcconncheck.geometry.outlines import circle
from ifcconncheck.geometry.prisms import to_micron
from ifcconncheck.geometry.vectors import Array, Indices, basis, cross, norm, unit

SHORTEST_SIDE = 0.01  # mm: where the inside of a bend is shorter, the bar folds through itself
SHARPEST = -0.5  # cosine: a mitre that turns by over 120 degrees would be a long spike


def bent_bar(radius: float, path: Array) -> Mesh | None:
    """Mitred at each bend, and cut square at its ends. None where a bend is too tight for that."""
    ways = [unit(run) for run in np.diff(path, axis=0)]
    # A corner of the section lies in the plane of the first bend, so the bar has its full width there.
    out_of_plane = cross(ways[0], ways[-1])
    side = unit(out_of_plane) if norm(out_of_plane) > 1e-6 else basis(ways[0])[0]
    rings = [path[0] + circle(radius) @ np.array([side, cross(ways[0], side)])]
    for way, onward, corner in zip(ways, [*ways[1:], ways[-1]], path[1:], strict=True):
        if not norm(way) or way @ onward < SHARPEST:
            return None
        mitre = way + onward
        lengths = (corner - rings[-1]) @ mitre / (way @ mitre)
        if lengths.min() < SHORTEST_SIDE:
            return None
        rings.append(rings[-1] + np.outer(lengths, way))
    return Mesh(to_micron(np.vstack(rings)), _skin(len(rings), len(rings[0])))


def _skin(rings: int, corners: int) -> Indices:
    """The triangles between each ring and the next, and those that close both ends."""
    here = np.arange((rings - 1) * corners)
    ahead = here - here % corners + (here + 1) % corners
    sides = [here, ahead, ahead + corners], [here, ahead + corners, here + corners]
    fan = np.array([(0, corner, corner + 1) for corner in range(1, corners - 1)])
    return np.vstack([fan[:, ::-1], fan + len(here), *map(np.column_stack, sides)])
