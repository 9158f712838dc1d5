"""Where a part's edge or end is welded on another, and the load across the part just beside that weld."""

import numpy as np

from ifcconncheck.geometry.plies import Outline
from ifcconncheck.geometry.vectors import Array, across, cross, unit
from ifcconncheck.mechanics.interfaces import Welds
from ifcconncheck.mechanics.joint import BEAMS, X, Y, Z
from ifcconncheck.mechanics.load_path import LoadPath, once
from ifcconncheck.mechanics.loaded import Loaded
from ifcconncheck.mechanics.sheets import element_at
from ifcconncheck.records import record


@record(eq=False)
class Edge:
    welds: Welds
    part: int
    along: Array  # the weld's run
    outward: Array  # from the weld into the part
    length: float
    t: float
    area: float
    flanged: bool  # it is a member's web, welded together with one flange
    outline: Outline | None
    trace: Array  # in that outline's plane

    @property
    def normal(self) -> Array:
        return cross(self.along, self.outward)


@once
def edges_of(path: LoadPath) -> list[Edge]:
    """Of fittings, and of a member that is welded by less than its whole section."""
    edges = []
    for welds in path.welded:
        index = welds.weld.standing
        if index is None or not len(welds.weld.segments) or path.joint.parts[index].role == "support":
            continue
        if path.joint.beside_seat(welds.weld):  # the ribs carry it, and are checked with the seat
            continue
        if edge := _of_web(path, welds) if index == 0 else _of_fitting(path, welds, index):
            edges.append(edge)
    return edges


def _of_fitting(path: LoadPath, welds: Welds, index: int) -> Edge | None:
    part, segments = path.joint.parts[index], welds.weld.segments
    outward = welds.normal * (1 if index in welds.near else -1)
    if part.section.kind == "plate":  # one that is set askew still bends in its own plane
        outward = unit(across(outward, part.axes[1]))
    runs = segments[:, 1] - segments[:, 0]
    runs = runs - np.outer(runs @ outward, outward)
    along = unit(
        cross(outward, part.axes[1]) if part.section.kind == "plate" else runs[(runs**2).sum(1).argmax()]
    )
    length, t = float(np.ptp(segments @ along)), part.section.tw
    return _edge(path, welds, index, along, outward, length, t, length * t, False) if length > t else None


def _of_web(path: LoadPath, welds: Welds) -> Edge | None:
    """Only the length of web that is welded carries the load."""
    section, heights = path.joint.member.section, welds.weld.segments[..., 2]
    length = float(np.ptp(heights))
    if (
        section.kind not in BEAMS
        or not welds.facing
        or not section.thickest * 2 < length < section.depth - section.tf
    ):
        return None
    flanged = bool(np.abs(heights).max() > section.depth / 2 - section.tf / 2)
    area = length * section.tw + flanged * (section.width - section.tw) * section.tf
    return _edge(path, welds, 0, Z, X, length, section.tw, area, flanged)


def _edge(
    path: LoadPath,
    welds: Welds,
    index: int,
    along: Array,
    outward: Array,
    length: float,
    t: float,
    area: float,
    flanged: bool,
) -> Edge:
    part, corners = path.joint.parts[index], welds.weld.segments.reshape(-1, 3)
    middle = (corners.min(0) + corners.max(0)) / 2 + 2 * t * outward
    outline = element_at(part, middle, cross(along, outward))
    ends = middle + np.outer([-length / 2, length / 2], along)
    trace = part.flattened(outline, ends) if outline else ends[:, :2]
    return Edge(welds, index, along, outward, length, t, area, flanged, outline, trace)


def edge_loads(loaded: Loaded, edge: Edge) -> list[Array]:
    """What the part passes to the weld, for each place that the hinge may be. Tension is along `outward`."""
    return [load * (1 if edge.part in edge.welds.near else -1) for load in loaded.loads(edge.welds)]


@once
def web_behind(path: LoadPath, welds: Welds) -> tuple[Outline, Array] | None:
    """The member's web behind a weld across its end, and a point in it."""
    member = path.joint.member
    if (
        welds.near != (0,)
        or not welds.facing
        or member.section.kind not in BEAMS
        or not len(welds.weld.segments)
    ):
        return None
    corners = welds.weld.segments.reshape(-1, 3)
    start = (corners.min(0) + corners.max(0)) / 2 + 2 * member.section.tw * X
    web = element_at(member, start, Y)
    return (web, member.flattened(web, start)) if web else None
