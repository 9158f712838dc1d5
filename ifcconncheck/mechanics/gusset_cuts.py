"""The sections of a gusset between the members that share it, such as between two diagonals of a truss."""

from collections.abc import Iterator

import numpy as np
import shapely

from ifcconncheck.geometry.vectors import Array, norm, to_world, unit
from ifcconncheck.mechanics.flow import Flow
from ifcconncheck.mechanics.interfaces import Bolts, Interface, Welds
from ifcconncheck.mechanics.joint import X
from ifcconncheck.mechanics.loaded import Beside, Loaded
from ifcconncheck.mechanics.paths import square
from ifcconncheck.mechanics.resultants import turned
from ifcconncheck.mechanics.sheets import Sheet
from ifcconncheck.records import record

WELD_PIECES: Array = (np.arange(12) + 0.5) / 12  # a cut may cross a weld anywhere, so it is taken in pieces
NEAR_CUT = 25.0  # mm; a tear would turn aside to take in a hole that is as near as this
OPPOSED = 0.1  # two unit directions that sum to less lie in one line


@record(eq=False)
class GussetCut:
    trace: Array  # its two ends, on the gusset's outline
    along: Array  # in the joint's axes
    outward: Array
    holes: int
    load: Array  # of all that lies on one side, about the middle of the cut


def cuts_between(loaded: Loaded, gusset: Sheet) -> Iterator[GussetCut]:
    """One on the bisector between this member and each neighbour, under every fastener on one side of it."""
    fixings = [
        _Fixing(gusset, each, load, np.eye(4), gusset.index) for each, load in _on(loaded.flow, gusset.index)
    ]
    members: list[tuple[Beside, _Fixing]] = []
    for other in loaded.beside:
        if gusset.index in other.neighbour.parts:
            part = other.neighbour.parts.index(gusset.index)
            theirs = [
                _Fixing(gusset, each, load, other.neighbour.matrix, part)
                for each, load in _on(other.flow, part)
            ]
            fixings += theirs
            members += [(other, fixing) for fixing in theirs if fixing.arriving][:1]
    for other, fixing in members:
        start, apart = (fixing.middle + gusset.points.mean(0)) / 2, fixing.middle - gusset.points.mean(0)
        if norm(apart) < gusset.t:
            continue  # the other angle of a pair
        between = gusset.flat(X) + gusset.flat(other.axes[0])
        way = unit(between) if norm(between) > OPPOSED else square(gusset.flat(X))
        if not shapely.contains_xy(gusset.outline.region, *start):
            continue
        (back, _), (ahead, _) = (gusset.outline.reach(start, sense * way) for sense in (-1, 1))
        middle, outward = start + way * (ahead - back) / 2, square(way)
        in_plane = np.sum([each.beyond(middle, outward) for each in fixings], axis=0)
        load = np.hstack([in_plane[:, :2] @ gusset.plane[:2], np.outer(in_plane[:, 2], gusset.plane[2])])
        holes = {hole for each in fixings for hole in each.holes_on(middle, outward)}
        trace = start + np.outer([-back, ahead], way)
        yield GussetCut(trace, way @ gusset.plane[:2], outward @ gusset.plane[:2], len(holes), load)


def _on(flow: Flow, part: int) -> list[tuple[Interface, Array]]:
    return [
        (each, load)
        for each, load in flow.items()
        if isinstance(each, Bolts | Welds) and part in (*each.near, *each.far)
    ]


class _Fixing:
    """A bolt group or weld on the gusset, its load spread over it by the elastic vector method."""

    def __init__(self, gusset: Sheet, interface: Interface, load: Array, matrix: Array, part: int) -> None:
        self.arriving, self.bolted = part in interface.far, isinstance(interface, Bolts)
        share, places, lengths = 1.0, interface.place[None], np.ones(1)
        if isinstance(interface, Bolts):
            group = interface.group
            share = sum(layer.planes for layer in group.working if layer.part == part) / group.planes
            places, lengths = group.points, np.ones(len(group.points))
        elif isinstance(interface, Welds) and len(interface.segments):
            starts, runs = interface.segments[:, 0], interface.segments[:, 1] - interface.segments[:, 0]
            places = (starts[:, None] + WELD_PIECES[:, None] * runs[:, None]).reshape(-1, 3)
            lengths = np.repeat(np.linalg.norm(runs, axis=1), len(WELD_PIECES))
        self.points = gusset.part.flattened(gusset.outline, to_world(matrix, places))
        self.weights = lengths / lengths.sum()
        self.middle = self.weights @ self.points
        ours = turned(load, matrix[:3, :3].T) * share * (1 if self.arriving else -1)
        self.force, self.moment = ours[:, :3] @ gusset.plane[:2].T, ours[:, 3:] @ gusset.plane[2]

    def beyond(self, point: Array, outward: Array) -> Array:
        """Trials by 3: the force on the gusset beyond a line, and its moment about a point on that line."""
        weights = self.weights * ((self.points - point) @ outward > 0)
        arms, levers = self.points - self.middle, self.points - point
        polar = self.weights @ (arms**2).sum(1)
        # The share of the group's moment that these points take, as a force and as a moment.
        turning = square(weights @ arms) / polar if polar else np.zeros(2)
        kept = weights @ (arms * levers).sum(1) / polar if polar else weights.sum()
        force = weights.sum() * self.force + np.outer(self.moment, turning)
        return np.column_stack([force, self.force @ square(weights @ levers) + kept * self.moment])

    def holes_on(self, point: Array, outward: Array) -> list[tuple[int, ...]]:
        crossed = self.points[np.abs((self.points - point) @ outward) < NEAR_CUT * self.bolted]
        return [tuple(place) for place in crossed.round().astype(int).tolist()]
