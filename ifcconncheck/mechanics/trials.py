"""Load cases as arrays. A case is several trials where a sign, or a neighbour's force, is left open."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import fields
from functools import cached_property
from itertools import product

import numpy as np

from ifcconncheck.geometry.vectors import Array, Indices, Mask
from ifcconncheck.loads.cases import Case
from ifcconncheck.mechanics.joint import Joint, X, Z
from ifcconncheck.mechanics.node import Node
from ifcconncheck.mechanics.resultants import TYPICAL_LEVER, cross_matrix
from ifcconncheck.records import record


@record(eq=False)
class Trials:
    """One connection's forces, in its joint's axes."""

    force: Array
    moment: Array
    eccentricity: Array  # NaN where none is given
    further: Mask  # a code's own action
    tying: Mask

    def __len__(self) -> int:
        return len(self.force)

    def taken(self, rows: Indices) -> "Trials":
        return Trials(*(getattr(self, each.name)[rows] for each in fields(self)))


def end_to_end(several: Sequence[Trials]) -> Trials:
    return Trials(*(np.concatenate([getattr(own, each.name) for own in several]) for each in fields(Trials)))


def trials_of(joint: Joint, cases: Sequence[Case], signs: Array | None = None) -> Trials:
    """Each case in turn, once for each row of `signs`."""
    signs = np.ones((1, 6)) if signs is None else signs
    forces = (np.array([case.forces for case in cases])[:, None] * signs).reshape(-1, 6)
    axial, shear, moment, shear_minor, moment_minor, torsion = forces.T[..., None]
    flags = np.array([(case.section_axes, case.minimum, case.tying) for case in cases])
    section_axes, further, tying = np.repeat(flags, len(signs), axis=0).T
    down = np.where(section_axes[:, None], -Z, joint.down)
    aside = down @ cross_matrix(X)
    return Trials(
        force=axial * X + shear * down + shear_minor * aside,
        moment=torsion * X + moment * aside - moment_minor * down,
        eccentricity=np.repeat(np.array([case.eccentricity for case in cases], float), len(signs)),
        further=further,
        tying=tying,
    )


def _open_signs(joint: Joint, cases: Sequence[Case]) -> Array:
    """A column has no top flange, and shear at a splice is up on one side and down on the other."""

    def ways(is_open: bool, columns: slice) -> tuple[int, ...]:
        return (1, -1) if is_open and any(any(case.forces[columns]) for case in cases) else (1,)

    either = joint.upright or joint.in_line
    choices = product(ways(either, slice(1, 2)), ways(joint.upright, slice(2, 3)), ways(either, slice(3, 6)))
    return np.array([(1, shear, moment, minor, minor, minor) for shear, moment, minor in choices], float)


class _Member:
    """A connection's cases, each with every choice of signs. The last row is no force at all."""

    def __init__(self, joint: Joint, cases: Sequence[Case]) -> None:
        signs = _open_signs(joint, cases)
        self.cases, self.ways = cases, len(signs)
        self.table = trials_of(joint, [*cases, Case("")], signs)
        self.absent = len(self.table) - 1
        self.on: dict[str, list[int]] = defaultdict(list)  # the cases of each occasion
        for index, case in enumerate(cases):
            for occasion in case.occasions if not case.minimum else ():
                self.on[occasion].append(index)

    def rows(self, case: int) -> range:
        return range(case * self.ways, (case + 1) * self.ways)

    @cached_property
    def _absent_or_heaviest(self) -> list[int]:
        given = sorted({case for cases in self.on.values() for case in cases})
        heaviest = sorted(given, key=lambda case: _weight(self.cases[case]))[-1:]
        return [self.absent, *(row for case in heaviest for row in self.rows(case))]

    def options(self, occasion: str, place: int, among: int) -> Sequence[int]:
        """What it may bring on an occasion, beside the case that has this place among the other's cases."""
        same = self.on.get(occasion)
        if not same:
            return self._absent_or_heaviest
        if len(same) == among:  # rows of one name pair off in order, as two directions of wind do
            return self.rows(same[place])
        return [row for case in same for row in self.rows(case)]


def _weight(case: Case) -> float:
    moments = abs(case.moment) + abs(case.moment_minor) + abs(case.torsion)
    return abs(case.axial) + abs(case.shear) + abs(case.shear_minor) + moments / TYPICAL_LEVER


@record(eq=False)
class Paired:
    cases: Indices  # the case behind each trial
    own: Trials
    theirs: list[Trials]  # what each neighbour brings at the same time


def paired_trials(node: Node) -> Paired:
    own = _Member(node.joint, node.cases)
    others = [_Member(neighbour.joint, neighbour.cases) for neighbour in node.neighbours]
    if not others:
        rows = np.arange(len(node.cases) * own.ways)
        return Paired(rows // own.ways, own.table.taken(rows), [])
    together: list[tuple[int, ...]] = []
    for index, case in enumerate(node.cases):
        # A code's own action is on one member at a time.
        company = {tuple(each.absent for each in others): None} if case.minimum else {}
        for occasion in case.occasions if not case.minimum else ():
            alike = own.on[occasion]
            options = [each.options(occasion, alike.index(index), len(alike)) for each in others]
            for turn in range(max(map(len, options))):
                company[tuple(each[turn % len(each)] for each in options)] = None
        together += [(row, *theirs) for row in own.rows(index) for theirs in company]
    rows, *columns = np.array(together).T
    theirs = [each.table.taken(column) for each, column in zip(others, columns, strict=True)]
    return Paired(rows // own.ways, own.table.taken(rows), theirs)
