"""The shape of a plate that stands out from its support: a rib under a seat, or a bracket."""

import numpy as np
import shapely

from ifcconncheck.geometry.section_outlines import chords
from ifcconncheck.geometry.vectors import Triple
from ifcconncheck.mechanics.faces import points_of
from ifcconncheck.mechanics.joint import is_parallel
from ifcconncheck.mechanics.load_path import LoadPath, once
from ifcconncheck.records import record

POINTED = 0.3  # a plate that keeps less of its depth at the tip works as a triangle
INSET = 2.0  # mm from each end of a rib, at which its depth is measured


@record
class Rib:
    part: int
    t: float
    root: float  # how far out it is held
    length: float  # from there to its tip
    depth: float  # where it is held
    triangular: bool


@once
def rib_of(path: LoadPath, index: int, reach: Triple) -> Rib:
    """`reach` is the way that it stands out. Of a tee, only the stem is measured."""
    part = path.joint.parts[index]
    in_web = np.abs((part.corners - part.matrix[:3, 3]) @ part.axes[1]) < part.section.tw / 2 + INSET
    corners = part.corners[in_web]
    outline = shapely.convex_hull(shapely.multipoints(np.column_stack([corners @ reach, corners[:, 2]])))
    back, bottom, tip, top = outline.bounds
    # A side plate is held at its outermost bolts or welds, and any other at its back edge.
    laps = [each for each in path.out_of(index) if is_parallel(each.normal, part.axes[1])]
    root = min(max((float((points_of(each) @ reach).max()) for each in laps), default=back), tip - 2 * INSET)
    places = root, root + INSET, tip - INSET
    *at_root, at_tip = chords(outline, *(((out, bottom), (out, top)) for out in places))
    depth = max(at_root)
    return Rib(index, part.section.tw, root, tip - root, depth, at_tip < POINTED * depth)


def seat_ribs(path: LoadPath) -> list[Rib]:
    """The stem of a tee serves as one."""
    joint = path.joint
    stem = [joint.seat] if joint.seat is not None and joint.parts[joint.seat].section.kind == "tee" else []
    x, y, z = joint.seat_reach.tolist()
    return [rib_of(path, index, (x, y, z)) for index in joint.seat_ribs or stem]
