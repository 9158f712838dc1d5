"""Finding what is near what, with nothing quadratic."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import shapely

from ifcconncheck.geometry.vectors import NEXT, PREVIOUS, Array, Indices, to_world

Box = tuple[Array, Array]  # a rigid placement at its middle, and three half sizes

SAME_PLACE = 1e-6  # mm of rounding
CORNERS: Array = np.array([[x, y, z] for x in (-1.0, 1.0) for y in (-1.0, 1.0) for z in (-1.0, 1.0)])


def box_round(world: Array, points: Array) -> Box:
    """The points are in the axes of `world`, and so is the box."""
    low, high, matrix = points.min(0), points.max(0), world.copy()
    matrix[:3, 3] = to_world(world, (low + high) / 2)
    return matrix, (high - low) / 2


class Boxes:
    """Oriented boxes, each a placement (4, 4) and three half sizes."""

    def __init__(self, matrices: Array, halves: Array) -> None:
        self.matrices = matrices.reshape(-1, 4, 4)
        self.halves = halves.reshape(-1, 3)
        reach = np.einsum("nij,nj->ni", np.abs(self.matrices[:, :3, :3]), self.halves)
        self.low, self.high = self.matrices[:, :3, 3] - reach, self.matrices[:, :3, 3] + reach

    @staticmethod
    def around(centres: Array, halves: Array | float) -> "Boxes":
        """Square to the world's axes."""
        matrices = np.tile(np.eye(4), (len(centres), 1, 1))
        matrices[:, :3, 3] = centres
        return Boxes(matrices, np.zeros_like(centres) + halves)

    def only(self, indices: Sequence[int]) -> "Boxes":
        return Boxes(self.matrices[list(indices)], self.halves[list(indices)])

    @classmethod
    def of(cls, boxes: Sequence[Box]) -> "Boxes":
        return cls(np.array([matrix for matrix, _ in boxes]), np.array([half for _, half in boxes]))

    def overlaps(self, other: "Boxes", margin: float = 0.0) -> Indices:
        """Sorted rows (mine, theirs) of the boxes that come within about `margin` of each other."""
        if not len(self.low) or not len(other.low):
            return np.zeros((0, 2), np.int64)
        # The tree is flat, so it takes the two axes that spread the boxes most: plan, or a tower's elevation.
        c, a, b = np.argsort(np.ptp(other.low, axis=0) / np.maximum((other.high - other.low).mean(0), 1))
        tree = shapely.STRtree(
            shapely.box(other.low[:, a], other.low[:, b], other.high[:, a], other.high[:, b])
        )
        low, high = self.low - margin, self.high + margin
        found = []
        for start in range(0, len(low), 4000):  # in batches, to bound memory
            some = slice(start, start + 4000)
            mine, theirs = tree.query(shapely.box(low[some, a], low[some, b], high[some, a], high[some, b]))
            mine += start
            near = (low[mine, c] <= other.high[theirs, c]) & (high[mine, c] >= other.low[theirs, c])
            mine, theirs = mine[near], theirs[near]
            near = self._meet(mine, other, theirs, margin)
            found.append(np.column_stack([mine[near], theirs[near]]))
        pairs = np.vstack(found)
        return pairs[np.lexsort((pairs[:, 1], pairs[:, 0]))]

    def neighbours(self, other: "Boxes", margin: float = 0.0) -> list[list[int]]:
        found: list[list[int]] = [[] for _ in self.low]
        for mine, theirs in self.overlaps(other, margin).tolist():
            found[mine].append(theirs)
        return found

    def _meet(self, mine: Indices, other: "Boxes", theirs: Indices, margin: float) -> Indices:
        """The separating axis test."""
        first, second = self._axes.take(mine, 2), other._axes.take(theirs, 2)
        own, their = self.halves.T.take(mine, 1), other.halves.T.take(theirs, 1)
        # All in the first box's axes, with the pairs last.
        turn = np.einsum("kin,kjn->ijn", first, second)
        between = (other.matrices[theirs, :3, 3] - self.matrices[mine, :3, 3]).T
        apart, size = np.einsum("kin,kn->in", first, between), np.abs(turn)
        slack = margin + SAME_PLACE
        meet = (np.abs(apart) <= own + (size * their).sum(1) + slack).all(0)
        meet &= (np.abs((turn * apart[:, None]).sum(0)) <= their + (size * own[:, None]).sum(0) + slack).all(
            0
        )
        for a, b, c in ((0, 1, 2), (1, 2, 0), (2, 0, 1)):  # square to an edge of each
            reach = own[b] * size[c] + own[c] * size[b]
            reach += their[NEXT] * size[a, PREVIOUS] + their[PREVIOUS] * size[a, NEXT]
            reach += margin * np.sqrt(turn[b] ** 2 + turn[c] ** 2) + SAME_PLACE
            meet &= (np.abs(apart[c] * turn[b] - apart[b] * turn[c]) <= reach).all(0)
        return np.flatnonzero(meet)

    @cached_property
    def _axes(self) -> Array:
        return self.matrices[:, :3, :3].transpose(1, 2, 0).copy()
