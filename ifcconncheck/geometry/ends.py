"""A member's end as it really is: which way it points, and whether a flange is cut back."""

from functools import lru_cache
from statistics import median

import numpy as np

from ifcconncheck.geometry.bends import local_run
from ifcconncheck.geometry.sections import Shape, end_section
from ifcconncheck.geometry.vectors import Array, across, cross, placement, unit

SAWN_SQUARE = 0.996  # cosine: a facet of a curve is up to 5 degrees off its end's true direction
SHORTEST_COPE = 25.0  # mm; a smaller step is a snipe or a weld preparation
WEB_RAYS = 24


@lru_cache(maxsize=2000)
def end_placement(shape: Shape, sense: int) -> Array:
    """In the shape's axes: the middle of the end at +x or -x, with x along the member there, towards +x."""
    x, y, z = np.eye(3)
    if not shape.bent:
        return placement(x, y, z, np.array([sense * shape.length / 2, 0, end_section(shape, sense)[1]]))
    mesh, size = shape.mesh, shape.section.size
    near = (sense * mesh.triangles[:, :, 0]).max(1) > shape.length / 2 - size
    x = local_run(mesh, near, x)
    # That was the way of any facet near the end, so look again at the very last.
    ahead = (sense * mesh.triangles @ x).max(1)
    x = local_run(mesh, near & (ahead > ahead[near].max() - size / 4), x)
    sawn = near & (sense * mesh.normals @ x > SAWN_SQUARE)
    if sawn.any():
        x = sense * mesh.normals[sawn][mesh.areas[sawn].argmax()]
    y = unit(across(y, x))
    axes = np.array([x, y, cross(x, y)])
    corners = mesh.triangles[sawn if sawn.any() else near].reshape(-1, 3) @ axes.T
    tip = (sense * corners[:, 0]).max()
    corners = corners[sense * corners[:, 0] > tip - size]
    middle = (corners.min(0) + corners.max(0)) / 2
    return placement(x, y, axes[2], np.array([sense * tip, *middle[1:]]) @ axes)


@lru_cache(maxsize=2000)
def is_coped(shape: Shape, sense: int) -> bool:
    """Seen from the side, the end has a step in it. One that is sawn on a bevel has a straight edge."""
    end, section = end_placement(shape, sense), end_section(shape, sense)[0]
    web = (section.tw - section.width) / 2 if section.kind == "channel" else 0.0
    heights = np.linspace(-0.5, 0.5, WEB_RAYS) * (section.depth - 1.5 * section.tf)
    frame = end[:3, [1, 2, 0]].T
    origin = frame @ end[:3, 3]
    rays, depths, _ = shape.mesh.crossings(frame, origin[:2] + np.column_stack([0 * heights + web, heights]))
    reach = np.full(WEB_RAYS, -np.inf)
    np.maximum.at(reach, rays, sense * depths)
    steps = np.diff(reach[np.isfinite(reach)])
    if not len(steps):
        return False
    return bool(np.abs(steps - median(steps.tolist())).max() > SHORTEST_COPE)
