"""A rigid plate on a uniform block of pressure and on elastic anchors, under a force and two moments.

Points are (y, z) in the plate's plane. A load is an array of trials by three: the uplift, and the uplift
times the y and the z of its line of action. Compression is negative uplift.

The plate tips about a line through the middle of the block. For each way of tipping, the block is the
outermost piece of the effective area, of a given size. The anchors stretch in proportion to their distance
from that line. Of all the lines, the true one makes the load do most work on the anchors.
"""

from functools import cached_property

import numpy as np
import shapely

from ifcconncheck.geometry.mesh import Region, rim_segments
from ifcconncheck.geometry.vectors import Array
from ifcconncheck.mechanics.resultants import above
from ifcconncheck.records import record

CUT_ANGLES: Array = np.radians(np.arange(0, 360, 5))  # these and the cuts find a pressure to within 1 %
CUTS = 40  # across the effective area, in each of those directions
TIP_ANGLES: Array = np.radians(np.arange(0, 360, 1))
LEAST_LEVER = 1.0  # mm; stands in where no anchor is behind the line, so that a force still comes out
TRIALS_AT_ONCE = 32  # so that the arrays stay in the processor's cache
SETTLING = 5  # rounds of dropping the anchors that go slack, when the whole plate lifts
SLACK = 1e-6  # of an anchor's stiffness; keeps a single line of anchors from being a mechanism
_CUT_WAYS, _TIP_WAYS = (np.column_stack([np.cos(each), np.sin(each)]) for each in (CUT_ANGLES, TIP_ANGLES))


@record(eq=False)
class Reactions:
    tensions: Array  # anchors by trials
    compression: Array
    pressure: Array
    tipping: Array  # trials by 2: towards the side that is pressed down, where anchors pull against it


class StressBlock:
    def __init__(self, effective: Region, block_area: float, anchors: Array) -> None:
        """`block_area` is how much of the effective area bears when the anchors are in tension."""
        self.effective, self.block_area, self.anchors = effective, block_area, anchors
        self._edges = rim_segments(shapely.orient_polygons(effective))
        reaches = self._edges[:, 0] @ _CUT_WAYS.T
        self._step = np.ptp(reaches, axis=0) / CUTS
        self._cuts = reaches.min(0) + np.arange(CUTS)[:, None] * self._step

    @cached_property
    def _first_moments(self) -> Array:
        return _first_moments(self._edges, self._cuts)

    @cached_property
    def _per_first_moment(self) -> Array:
        """A load times this is its moment about each cut, over the first moment of the area beyond it."""
        y, z = _CUT_WAYS.T
        return np.array([arm / self._first_moments for arm in (-self._cuts, y, z)]).reshape(3, -1)

    @cached_property
    def _pivots(self) -> Array:
        """How far out the middle of the outermost block lies, for each way of tipping.

        It is the least, over all cuts, of the cut's place plus its first moment over the block's area.
        """
        nearest = self._cuts[0] + self._step * (self._cuts + self._first_moments / self.block_area).argmin(0)
        finer = nearest + np.linspace(-1, 1, CUTS // 2)[:, None] * self._step
        return _between((finer + _first_moments(self._edges, finer) / self.block_area).min(0))

    def reactions(self, load: Array, floor: Array) -> Reactions:
        """Forces that are no more than `floor` are rounding."""
        tensions, tipping = self._anchored(load)
        tensions = above(tensions, floor)
        compression = above(tensions.sum(0) - load[:, 0], floor * (1 + len(self.anchors)))
        pressure = compression / self.block_area
        resting = ~tensions.any(0) & (compression > 0)
        pressure[resting] = np.minimum(self._pressure(-load[resting]), pressure[resting])
        return Reactions(tensions, compression, pressure, tipping)

    def _pressure(self, load: Array) -> Array:
        """On the largest piece of the effective area that is centred under the load."""
        pressure: Array = load[:, 0] / self.effective.area
        for start in range(0, len(load), TRIALS_AT_ONCE):
            some = slice(start, start + TRIALS_AT_ONCE)
            pressure[some] = np.maximum(pressure[some], (load[some] @ self._per_first_moment).max(1))
        return pressure

    def _anchored(self, load: Array) -> tuple[Array, Array]:
        ways = _TIP_WAYS
        lifts = np.column_stack([self._pivots, -ways])  # each line as a movement: rise, and two slopes
        places = np.column_stack([np.ones(len(self.anchors)), self.anchors])
        levers = np.maximum(lifts @ places.T, 0)
        levers[levers.max(1, initial=0) < LEAST_LEVER] = LEAST_LEVER
        squares = (levers**2).sum(1).clip(LEAST_LEVER**2)
        line = (load @ (lifts.T / np.sqrt(squares))).argmax(1)
        moment = np.maximum((load * lifts[line]).sum(1), 0)
        tensions, tipping = levers[line] * (moment / squares[line])[:, None], ways[line]
        lifting = np.flatnonzero(load[:, 0] > 0)
        if len(lifting) and len(places):
            movement = _clear_of_concrete(places, load[lifting])
            clear = movement[:, 0] + (movement[:, 1:] @ ways.T * self._pivots).min(1) >= 0
            tensions[lifting[clear]] = np.maximum(movement[clear] @ places.T, 0)
            tipping[lifting[clear]] = 0
            # Concrete cannot pull, so whatever the steps in angle the anchors take all the uplift.
            short = load[lifting, 0] / tensions[lifting].sum(1).clip(SLACK)
            tensions[lifting] *= np.maximum(short, 1)[:, None]
        return tensions.T, tipping


def _between(reaches: Array) -> Array:
    """A polygon's reach in each of the `TIP_ANGLES`, from its reach in each of the `CUT_ANGLES`."""
    step, past = CUT_ANGLES[1], TIP_ANGLES[: len(TIP_ANGLES) // len(CUT_ANGLES)]
    mixed = np.outer(reaches, np.sin(step - past)) + np.outer(np.roll(reaches, -1), np.sin(past))
    between: Array = mixed.ravel() / np.sin(step)
    return between


def _clear_of_concrete(places: Array, load: Array) -> Array:
    """How the plate would move on its anchors alone."""
    taut = np.ones((len(load), len(places)))
    each_anchor = places[:, :, None] * places[:, None]
    for _ in range(SETTLING):
        stiffness = np.tensordot(taut, each_anchor, 1) + SLACK * np.eye(3)
        movement: Array = np.linalg.solve(stiffness, load[..., None])[..., 0].astype(float)
        taut = (movement @ places.T > 0).astype(float)
    return movement


def _first_moments(edges: Array, cuts: Array) -> Array:
    """Cuts by directions: the first moment about each of the area beyond it, by Green's theorem."""
    along = edges @ _CUT_WAYS.T
    sideways = (edges[:, 1] - edges[:, 0]) @ (_CUT_WAYS[:, ::-1] * (-1, 1)).T
    near, far = (np.maximum(end - cuts[:, None], 0) for end in (along.min(1), along.max(1)))
    run = np.abs(along[:, 1] - along[:, 0])
    beyond = np.where(near > 0, 1.0, far / run.clip(1e-9))  # the share of each edge
    moments: Array = np.einsum("ced,ed->cd", (near * (near + far) + far * far) * beyond, sideways / 6)
    return moments
