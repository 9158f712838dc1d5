"""An analysed frame in one form, whichever program it came from. Z is up, and the units are N and mm."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import field
from functools import cached_property
from pathlib import Path
from typing import Literal

import numpy as np

from ifcconncheck.errors import AuditError
from ifcconncheck.geometry.vectors import Array, Indices, cross, norm, unit
from ifcconncheck.loads.rows import LARGEST
from ifcconncheck.records import record

MAX_ELEMENTS = 200_000
FURTHEST = 1e12  # mm; survey coordinates reach 1e10
SHORTEST = 0.1  # mm; a shorter element has no direction

Kind = Literal["primary", "strength", "service", "envelope", "spectrum", "mode", "unknown"]


@record
class LoadCase:
    name: str
    kind: Kind
    load: str = ""  # DL, LL, WL or EL, for a primary case whose type is known
    factors: Mapping[str, float] = field(default_factory=dict)  # of a combination, by `key`, where given
    key: str = (
        ""  # what the program calls it, where its name says more: a number, or the case without its step
    )


@record(eq=False)
class Element:
    """One straight member of the analysis. x runs from start to end, z is along its web, and y = z × x."""

    name: str
    start: Array
    end: Array
    web: Array
    section: str = ""
    point_loaded: bool = False  # between its ends, where its forces are not given

    @cached_property
    def length(self) -> float:
        return norm(self.end - self.start)


@record(eq=False)
class Diagram:
    """An element's forces under the cases that share these stations.

    They are Fx, Fy, Fz, Mx, My and Mz on the cut face that looks along +x. A jump has two stations.
    """

    cases: Indices
    stations: Array
    forces: Array  # (cases, stations, 6)


@record(eq=False)
class Analysis:
    path: Path
    program: str
    elements: Sequence[Element]
    nodes: Array
    cases: Sequence[LoadCase]
    diagrams: Sequence[Sequence[Diagram]]  # by element; none for one whose forces were not exported
    shapeless: Sequence[str] = ()  # the members that have forces, but no straight line


def assemble(
    path: Path,
    program: str,
    elements: Sequence[Element],
    nodes: Array,
    members: Sequence[str],
    cases: Sequence[LoadCase],
    case_of: Indices,
    stations: Array,
    forces: Array,
) -> Analysis:
    """From rows of results: each has a member, a case, a station and six forces. Jumps keep their order."""
    if len(elements) > MAX_ELEMENTS:
        raise AuditError(f"{path}: it has over {MAX_ELEMENTS:,} members. Export the steel frame alone.")
    if not (np.abs(nodes) < FURTHEST).all() or not (np.abs(forces) < LARGEST).all():
        raise AuditError(f"{path}: a coordinate or a force is not a usable number. Export it again.")
    elements = [element for element in elements if element.length >= SHORTEST and norm(element.web) > 0.5]
    numbers = {element.name: number for number, element in enumerate(elements)}
    shapeless = [name for name in dict.fromkeys(members) if name not in numbers]
    element_of = np.array([numbers.get(name, -1) for name in members], np.int64)
    order = np.lexsort((stations.round(1), case_of, element_of))[np.count_nonzero(element_of < 0) :]
    if not len(order):
        raise AuditError(f"{path}: none of its forces is for a member that it lists. Export the whole model.")
    element_of, case_of, stations, forces = element_of[order], case_of[order], stations[order], forces[order]
    starts = np.flatnonzero(np.diff(element_of, prepend=-1) | np.diff(case_of, prepend=-1))
    alike: dict[tuple[int, bytes], list[int]] = {}
    for element, start, stop in zip(
        element_of[starts].tolist(), starts.tolist(), [*starts[1:].tolist(), len(order)], strict=True
    ):
        alike.setdefault((element, stations[start:stop].tobytes()), []).append(start)
    diagrams: list[list[Diagram]] = [[] for _ in elements]
    for (element, packed), firsts in alike.items():
        own = np.frombuffer(packed)
        diagrams[element].append(Diagram(case_of[firsts], own, forces[np.add.outer(firsts, range(len(own)))]))
    return Analysis(path, program, elements, nodes, cases, diagrams, shapeless)


def numbered(keys: Sequence[object]) -> tuple[list[int], Indices]:
    """The row in which each distinct key first comes, and each row's key by that order."""
    numbers: dict[object, int] = {}
    of_rows = np.array([numbers.setdefault(key, len(numbers)) for key in keys], np.int64)
    return np.unique(of_rows, return_index=True)[1].tolist(), of_rows


def rolled(vector: Array, x: Array, degrees: float) -> Array:
    """Turned about x by the right-hand rule. It must be square to x."""
    angle = math.radians(degrees)
    return unit(math.cos(angle) * vector + math.sin(angle) * cross(x, vector))
