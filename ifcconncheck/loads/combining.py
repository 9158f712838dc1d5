"""Turns a connection's rows into load cases: factored rows as they stand, and the others combined."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import product

from ifcconncheck.loads.case_names import load_of
from ifcconncheck.loads.cases import Case, Sourced
from ifcconncheck.loads.problems import RowProblem
from ifcconncheck.loads.rows import LoadRow
from ifcconncheck.records import record

Combinations = Sequence[tuple[str, Mapping[str, float]]]  # each one's title, and its factors by load
Labelled = dict[str, list[LoadRow]]  # the rows of one kind of load, by what tells their cases apart

ADDED_UP = ("DL", "LL")  # two dead loads act together; two winds are two directions


@record
class Pattern:
    """One way in which a kind of load acts."""

    label: str  # such as a wind's direction; empty when it is the whole of the load
    rows: tuple[LoadRow, ...]
    forces: tuple[float, ...]


def cases_of(rows: Sequence[LoadRow], combinations: Combinations) -> list[Sourced]:
    as_given = [
        (
            Case(
                row.case, row.axial, row.shear, row.moment, row.shear_minor, row.moment_minor, row.torsion,
                row.eccentricity, row.section_axes,
            ),
            row.source,
        )
        for row in rows
        if not load_of(row.case)
    ]  # fmt: skip
    if len(as_given) == len(rows):
        return as_given
    patterns: dict[str, list[Pattern]] = defaultdict(list)
    for (load, _), labelled in _by_load(rows).items():
        patterns[load] += _patterns(load, labelled)
    return as_given + _combined(dict(patterns), combinations)


def uncombinable(rows: Sequence[LoadRow], combinations: Combinations, code: str) -> Iterator[RowProblem]:
    """Unfactored rows that the code has no factor for, or that may have been meant to be added up."""
    combined = {load for _, factors in combinations for load in factors}
    for (load, _), labelled in _by_load(rows).items():
        for own in labelled.values():
            if load not in combined:
                cure = f"{code} does not combine {load}. Give it factored, under another name."
                yield from (RowProblem(row.source, cure) for row in own)
            elif len(own) > 1 and load in ADDED_UP:
                yield RowProblem(
                    own[1].source,
                    f"{load} is also given at {own[0].source}. "
                    "Each was checked on its own; add them up if they act together.",
                )


def _by_load(rows: Sequence[LoadRow]) -> dict[tuple[str, bool], Labelled]:
    """The two members of a splice are kept apart, as each one's rows give the same force again."""
    by_load: dict[tuple[str, bool], Labelled] = defaultdict(dict)
    for row in rows:
        if named := load_of(row.case):
            load, label = named
            by_load[load, row.far_side].setdefault(label, []).append(row)
    return by_load


def _patterns(load: str, labelled: Labelled) -> list[Pattern]:
    alone = [Pattern(label, (row,), row.forces) for label, own in labelled.items() for row in own]
    if load not in ADDED_UP:
        return alone
    together = []
    for repeat in range(max(map(len, labelled.values()))):  # rows of the very same case are alternatives
        rows = tuple(own[min(repeat, len(own) - 1)] for own in labelled.values())
        together.append(Pattern("", rows, _sum(row.forces for row in rows)))
    # One imposed load may relieve another, and need not be there.
    return together + alone if load == "LL" and len(labelled) > 1 else together


def _sum(terms: Iterable[Sequence[float]]) -> tuple[float, ...]:
    return tuple(map(sum, zip(*terms, strict=True)))


def _combined(patterns: Mapping[str, list[Pattern]], combinations: Combinations) -> list[Sourced]:
    """Combinations that come to the same forces, for want of a load, are one case."""
    by_forces: dict[tuple[float, ...], Sourced] = {}
    for title, factors in (*combinations, *_unrelieved(patterns, combinations)):
        present = {load: factor for load, factor in factors.items() if load in patterns}
        name = title
        if len(present) < len(factors):  # name no load that is absent
            name = " + ".join(f"{factor:g} {load}" for load, factor in present.items())
        for choice in product(*(patterns[load] for load in present)) if present else ():
            factored = zip(present.values(), choice, strict=True)
            forces = _sum([factor * force for force in pattern.forces] for factor, pattern in factored)
            labels = ", ".join(pattern.label for pattern in choice if pattern.label)
            which = f" ({labels})" if labels else ""
            rows = [row for pattern in choice for row in pattern.rows]
            case, source = by_forces.get(forces) or _case(name + which, forces, rows)
            by_forces[forces] = case._replace(combinations=(*case.combinations, title + which)), source
    return list(by_forces.values())


def _case(name: str, forces: Sequence[float], rows: Sequence[LoadRow]) -> Sourced:
    axial, shear, moment, shear_minor, moment_minor, torsion = forces
    stated = [row.eccentricity for row in rows if row.eccentricity is not None]
    case = Case(
        name, axial, shear, moment, shear_minor, moment_minor, torsion,
        eccentricity=max(stated, key=abs, default=None),
        section_axes=any(row.section_axes for row in rows),
    )  # fmt: skip
    return case, ", ".join(dict.fromkeys(row.source for row in rows))


def _unrelieved(patterns: Mapping[str, list[Pattern]], combinations: Combinations) -> Combinations:
    """Dead load alone, where the imposed load acts against it and may be absent."""
    opposed = any(
        dead_force * live_force < 0
        for dead in patterns.get("DL", ())
        for live in patterns.get("LL", ())
        for dead_force, live_force in zip(dead.forces, live.forces, strict=True)
    )
    factor = max((factors.get("DL", 0.0) for _, factors in combinations), default=0.0)
    return [(f"{factor:g} DL", {"DL": factor})] if opposed and factor else []
