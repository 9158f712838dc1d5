"""The analysis and the steel as arrays of straight lines, and which of them run together."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ifcconncheck.geometry.index import Boxes
from ifcconncheck.geometry.vectors import UP, Array, Indices, cross_rows
from ifcconncheck.loads.analysis.frame import Element
from ifcconncheck.model import Part
from ifcconncheck.records import record

PARALLEL = math.cos(math.radians(10))  # a brace is often set out to other points than the analysed nodes
PLUMB = 0.98  # cosine to the vertical
SHORTEST_RUN = 50.0  # mm; two lines that run together for less only meet


@record
class Placing:
    """Where the analysis stands in the model."""

    turn: float  # degrees, anticlockwise in plan
    origin: tuple[float, float, float]

    @property
    def rotation(self) -> Array:
        c, s = math.cos(math.radians(self.turn)), math.sin(math.radians(self.turn))
        return np.array([[c, -s, 0], [s, c, 0], [0, 0, 1.0]])

    def moved(self, shift: Array) -> "Placing":
        x, y, z = (self.origin + shift).tolist()
        return Placing(self.turn, (x, y, z))


@record(eq=False)
class Lines:
    centres: Array
    axes: Array  # (n, 3, 3): the columns are x along it, y, and z along the web
    halves: Array  # of its length, width and depth

    @classmethod
    def of_steel(cls, parts: Sequence[Part]) -> "Lines":
        matrices = np.reshape([part.matrix for part in parts], (-1, 4, 4))
        return cls(
            matrices[:, :3, 3], matrices[:, :3, :3], np.reshape([p.shape.half for p in parts], (-1, 3))
        )

    @classmethod
    def of_analysis(cls, elements: Sequence[Element]) -> "Lines":
        starts, ends, webs = np.array([(e.start, e.end, e.web) for e in elements]).transpose(1, 0, 2)
        lengths = np.linalg.norm(ends - starts, axis=1, keepdims=True)
        x = (ends - starts) / lengths
        return cls((starts + ends) / 2, np.stack([x, cross_rows(webs, x), webs], 2), lengths * (0.5, 0, 0))

    def __len__(self) -> int:
        return len(self.centres)

    @property
    def along(self) -> Array:
        return self.axes[:, :, 0]

    @property
    def is_plumb(self) -> np.ndarray:
        return np.abs(self.along[:, 2]) > PLUMB

    @property
    def upward(self) -> Array:
        """Square to each line, and as near to vertical as can be. Along the web of a plumb one."""
        up = np.where(self.is_plumb[:, None], self.axes[:, :, 2], UP - self.along[:, 2:] * self.along)
        unit: Array = up / np.linalg.norm(up, axis=1, keepdims=True)
        return unit

    def reach(self, directions: Array) -> Array:
        """Half the width of each section, seen along its own direction."""
        widths: Array = (
            np.abs(dots(self.axes[:, :, 1:].transpose(2, 0, 1), directions)).T * self.halves[:, 1:]
        ).sum(1)
        return widths

    def points(self, fraction: float) -> Array:
        """From -1 at the start to +1 at the end."""
        return self.centres + fraction * self.halves[:, :1] * self.along

    def some(self, chosen: Indices) -> "Lines":
        return Lines(self.centres[chosen], self.axes[chosen], self.halves[chosen])

    def placed(self, placing: Placing) -> "Lines":
        turn = placing.rotation
        return replace(self, centres=self.centres @ turn.T + placing.origin, axes=turn @ self.axes)

    def boxes(self) -> Boxes:
        matrices = np.tile(np.eye(4), (len(self), 1, 1))
        matrices[:, :3, :3], matrices[:, :3, 3] = self.axes, self.centres
        return Boxes(matrices, self.halves)


@record(eq=False)
class Runs:
    """Each row is a stretch over which a member and an element lie side by side."""

    members: Indices
    elements: Indices
    on_member: Array  # from and to, measured from its centre
    on_element: Array
    offsets: Array  # from the member's centre line to the element, at the middle of the stretch
    skews: Array  # sine of the angle between them


def dots(a: Array, b: Array) -> Array:
    products: Array = (a * b).sum(-1)
    return products


def runs_of(steel: Lines, analysis: Lines, margin: float) -> Runs:
    members, elements = steel.boxes().overlaps(analysis.boxes(), margin).T
    mine, theirs = steel.some(members), analysis.some(elements)
    cosines = dots(mine.along, theirs.along)
    middle = dots(theirs.centres - mine.centres, mine.along)
    spans = middle[:, None] + np.abs(cosines * theirs.halves[:, 0])[:, None] * (-1, 1)
    spans = spans.clip(-mine.halves[:, :1], mine.halves[:, :1])
    kept = np.flatnonzero((np.abs(cosines) > PARALLEL) & (spans[:, 1] - spans[:, 0] > SHORTEST_RUN))
    mine, theirs, spans, cosines = mine.some(kept), theirs.some(kept), spans[kept], cosines[kept]
    on_element = (spans - middle[kept, None]) / cosines[:, None]
    offsets = theirs.centres + on_element.mean(1)[:, None] * theirs.along
    offsets -= mine.centres + spans.mean(1)[:, None] * mine.along
    skews = np.sqrt((1 - cosines**2).clip(0))
    return Runs(members[kept], elements[kept], spans, np.sort(on_element), offsets, skews)
