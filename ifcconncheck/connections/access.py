"""Heads and nuts that no hand can reach: inside a tube, or boxed in between flanges and plates."""

import math
import re
from collections.abc import Sequence
from itertools import chain

import numpy as np

from ifcconncheck.connections.framing import PARALLEL
from ifcconncheck.connections.stacks import Stack
from ifcconncheck.geometry.index import Boxes
from ifcconncheck.geometry.mesh import NUDGE
from ifcconncheck.geometry.vectors import NEXT, Array, Mask, cross_rows, to_local
from ifcconncheck.model import Part

ARM = 400.0  # mm that a forearm reaches along a tube, or behind a plate
HOLLOWS = ("I", "channel", "rhs", "chs", "other")  # the sections that can hide a nut
RAYS = 400
LEAST_OPENING = 0.012  # of all directions: a 100 mm hand hole 200 mm away, and twice what snipes leave
WIDE_OPEN = 0.06  # so much that a tenth of the rays is enough to see it
WALLS_AT_ONCE = 256  # triangles; the rays that they stop are not tried on the rest
STAND_OFF = 60.0  # how far outside a section a plate may lie and still close it
_BLIND = re.compile(r"blind|hollo|flow ?drill|box ?bolt|ajax|one[- ]?side|huck|molabolt", re.IGNORECASE)


def _spread(count: int) -> Array:
    """Directions spread evenly over a sphere, on a Fibonacci spiral."""
    z = 1 - (2 * np.arange(count) + 1) / count
    turn = np.arange(count) * math.pi * (3 - math.sqrt(5))
    return np.column_stack([np.sqrt(1 - z * z) * np.cos(turn), np.sqrt(1 - z * z) * np.sin(turn), z])


_DIRECTIONS = _spread(RAYS)


def shut_in(
    stacks: Sequence[Stack], parts: Sequence[Part], boxes: Boxes, hardware: Sequence[bool]
) -> set[int]:
    """The bolts with a head or nut that is walled in. A blind bolt is made to be fixed from one side."""
    ends = [(n, point) for n, stack in enumerate(stacks) for point in _turned_ends(stack)]
    if not ends:
        return set()
    points = np.array([point for _, point in ends])
    found: set[int] = set()
    inside = Boxes.around(points, 0.0).overlaps(boxes)
    hosts = sorted({host for host in inside[:, 1].tolist() if parts[host].section.kind in HOLLOWS})
    beside = boxes.only(hosts).neighbours(boxes, STAND_OFF)
    by_host = np.split(inside[:, 0][inside[:, 1].argsort(kind="stable")], np.bincount(inside[:, 1]).cumsum())
    for host, near in zip(hosts, beside, strict=True):
        steel = [parts[n] for n in near if not hardware[n]]
        within = by_host[host]
        for end in within[_is_covered(points[within], parts[host], steel)].tolist():
            if ends[end][0] not in found and _is_walled_in(points[end], parts[host], steel):
                found.add(ends[end][0])
    return found


def _turned_ends(stack: Stack) -> list[Array]:
    """The middle of its head and of its nut, where they are drawn."""
    shape, spec = stack.bolt.shape, stack.bolt.spec
    if not stack.clamps or not shape.nut or spec.kind != "bolt":
        return []
    if _BLIND.search(f"{stack.bolt.element.name} {stack.bolt.designation}"):
        return []
    along = [sum(shape.nut) / 2, *([-shape.head / 2] if shape.head else [])]
    return [shape.origin + distance * shape.axis for distance in along]


def _is_covered(points: Array, host: Part, near: Sequence[Part]) -> Mask:
    """Whether the host is a tube, or something parallel to it closes its open side at each point."""
    covered = np.full(len(points), host.section.kind in ("rhs", "chs"))
    along, aside, _ = to_local(host.matrix, points).T
    outward = np.ones(len(points)) if host.section.kind == "channel" else np.sign(aside)
    for part in near:
        if part is host or abs(part.turn[:, 1].dot(host.turn[:, 1])) < PARALLEL:
            continue
        corners = to_local(host.matrix, part.vertices)
        low, high = corners.min(0), corners.max(0)
        if min(high[2], -low[2]) > 0.3 * host.section.depth:  # it reaches from flange to flange
            beyond = np.where(outward > 0, high[1] > aside, low[1] < aside)
            covered |= beyond & (along > low[0]) & (along < high[0])
    return covered


def _is_walled_in(point: Array, host: Part, near: Sequence[Part]) -> bool:
    """No place that a hand can slide to, along the host, has a way out."""
    within = [
        part for part in near if (np.abs(to_local(part.matrix, point)) - part.shape.half).max() < 2 * ARM
    ]
    corners = np.vstack([part.vertices[part.shape.mesh.faces] for part in within])
    walls, directions = _Walls(corners - point), _DIRECTIONS @ host.turn.T
    if walls.share_open(directions[::10]) > WIDE_OPEN:
        return False
    slides = []
    for way in (host.axis, -host.axis):
        clear = walls.clear_run(way)
        slides += [step * way for step in (ARM, 2 * ARM / 3, ARM / 3) if step < clear]
    views = chain([walls], (_Walls(corners - point - slide) for slide in slides))
    return all(view.share_open(directions) < LEAST_OPENING for view in views)


class _Walls:
    """Triangles, seen from the origin.

    A ray meets one when it is inside the three planes through the origin and the triangle's sides.
    """

    def __init__(self, triangles: Array) -> None:
        corners = (triangles - NUDGE).transpose(1, 0, 2)
        sides = cross_rows(corners, corners[NEXT])
        volumes = np.vecdot(sides[0], corners[2])
        self._sides, self._volumes = sides * np.sign(volumes)[:, None], np.abs(volumes)

    def share_open(self, directions: Array) -> float:
        """Of the rays in these directions, the share that meets nothing."""
        clear = directions
        for start in range(0, len(self._volumes), WALLS_AT_ONCE):
            first, second, third = self._sides[:, start : start + WALLS_AT_ONCE] @ clear.T > 0
            clear = clear[~(first & second & third).any(0)]
        return len(clear) / len(directions)

    def clear_run(self, direction: Array) -> float:
        shares = self._sides @ direction
        met = (shares > 0).all(0)
        return float((self._volumes[met] / shares[:, met].sum(0)).min(initial=math.inf))
