"""Places an analysis on the steel, and turns its forces into rows of loads."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import field

import numpy as np

from ifcconncheck.connections.finding import Found
from ifcconncheck.connections.structure import Structure
from ifcconncheck.geometry.vectors import Triple, triple
from ifcconncheck.loads.analysis.choosing import Chosen, choose_cases
from ifcconncheck.loads.analysis.end_forces import EndForces, ForceFinder
from ifcconncheck.loads.analysis.frame import Analysis
from ifcconncheck.loads.analysis.lines import Placing
from ifcconncheck.loads.analysis.pairing import Pairer, Pairing
from ifcconncheck.loads.analysis.placing import distinct, likely_placings
from ifcconncheck.loads.axes import end_axes
from ifcconncheck.loads.combining import Combinations
from ifcconncheck.loads.rows import LoadRow
from ifcconncheck.records import record
from ifcconncheck.settings import AnalysisSettings

IN_PLACE = Placing(0.0, (0.0, 0.0, 0.0))
# The share of the steel, or else of the analysis, that must match. Less could be chance, on a common grid.
SAME_BUILDING = 0.7
SAME_BUILDING_IN_PLACE = 0.5  # of the steel, where the two already have the same coordinates
SAME_PLACE = 600.0  # mm; two placings as near as this are one, drawn to centres or to tops
SAME_FORCE = 0.02  # of the greatest force or moment at a connection
NOISE = np.array([100, 100, 1e5, 100, 1e5, 1e5])  # N and N mm, in the order of a row
_MOMENT = np.array([False, False, True, False, True, True])


@record(slots=True)
class Line:
    """An element of the analysis, in the model's coordinates."""

    name: str
    start: Triple
    end: Triple
    section: str
    parts: tuple[str, ...]  # the ids of the members that it is; none where it matched nothing


@record(eq=False)
class Matched:
    """What came of an analysis in one model. Members and connections are known by their numbers."""

    analysis: Analysis = field(repr=False)
    cases: Chosen
    placing: Placing | None = None  # None where it could not be placed, and then no force is used
    rivals: tuple[Placing, ...] = ()  # those that fit equally, where they give different forces
    best_count: int = 0  # of the members that match, even where that is too few
    members: int = 0  # of those that could have
    lines: tuple[Line, ...] = ()
    rows: Mapping[int, Sequence[LoadRow]] = field(default_factory=dict, repr=False)  # by connection
    other_section: Mapping[int, int] = field(default_factory=dict)  # the element, by member
    turned: Mapping[int, int] = field(default_factory=dict)
    incomplete: tuple[int, ...] = ()  # connections for which some of the cases were not exported
    estimated: tuple[int, ...] = ()  # splices in an element whose point loads are not in its end forces

    @property
    def all_rows(self) -> list[LoadRow]:
        return [row for own in self.rows.values() for row in own]


def match_analysis(
    analysis: Analysis,
    structure: Structure,
    connections: Sequence[Found],
    settings: AnalysisSettings,
    combinations: Combinations,
) -> Matched:
    cases = choose_cases(analysis, settings.cases, combinations)
    pairer = Pairer(analysis, structure, connections)
    if not pairer.members:
        return Matched(analysis, cases)
    best, *rivals = _best_pairings(pairer, settings)
    counts = len(best.claims), len(pairer.members)
    if not _is_same_building(best, pairer, settings):
        return Matched(analysis, cases, None, (), *counts)
    ends = ForceFinder(analysis, pairer, best).at(connections)
    used = [number for number, _, _ in cases.used]
    for rival in rivals:
        if not _same_forces(
            ends, ForceFinder(analysis, pairer, rival).at(connections), used, structure, connections
        ):
            return Matched(analysis, cases, None, tuple(own.placing for own in (best, *rivals)), *counts)
    rows = {n: _rows(analysis, structure, connections[n], own, cases) for n, own in ends.items()}
    keys = {analysis.cases[number].key for number in used}
    given = {n: np.array(used)[~np.isnan(own.forces[used, 0])] for n, own in ends.items()}
    return Matched(
        analysis, cases, best.placing, (), *counts,
        lines=tuple(_lines(analysis, structure, best)),
        rows={n: own for n, own in rows.items() if own},
        other_section=best.other_section,
        turned=best.turned,
        incomplete=tuple(
            n for n, own in given.items()
            if 0 < len(own) < len(used) and {analysis.cases[case].key for case in own} != keys
        ),
        estimated=tuple(n for n, own in ends.items() if own.estimated),
    )  # fmt: skip


def _best_pairings(pairer: Pairer, settings: AnalysisSettings) -> list[Pairing]:
    """Those that fit equally well. The model's own coordinates, or the settings' placing, have no rival."""
    turn, origin = settings.turn_degrees, settings.origin_mm
    if origin is not None:
        return [pairer.pair(Placing(turn or 0.0, origin))]
    placings = [Placing(turn or 0.0, IN_PLACE.origin), *likely_placings(pairer.steel, pairer.lines, turn)]
    pairings = [pairer.pair(placing) for placing in placings]
    best = max(pairings, key=lambda pairing: pairing.score)
    for pairing in pairings:
        if _is_in_place(pairing.placing) and len(pairing.claims) >= len(best.claims):
            return [pairing]
    equal = {pairing.placing: pairing for pairing in pairings if pairing.score > best.score - 0.1}
    return [equal[placing] for placing in distinct(list(equal), SAME_PLACE)]


def _is_in_place(placing: Placing) -> bool:
    """In plan. The two often count their levels from different floors."""
    return abs(math.remainder(placing.turn, 360)) < 0.1 and math.hypot(*placing.origin[:2]) < 100


def _is_same_building(pairing: Pairing, pairer: Pairer, settings: AnalysisSettings) -> bool:
    """Either may hold more than the other: stairs and rails that were not analysed, or another phase."""
    if settings.origin_mm is not None:
        return bool(pairing.claims)
    members, elements = {c.member for c in pairing.on_line}, list({c.element for c in pairing.on_line})
    lengths = pairer.lines.halves[:, 0]
    least = SAME_BUILDING_IN_PLACE if pairing.placing == IN_PLACE else SAME_BUILDING
    return (
        len(members) >= least * len(pairer.members)
        or lengths[elements].sum() >= SAME_BUILDING * lengths.sum()
    )


def _same_forces(
    first: Mapping[int, EndForces],
    second: Mapping[int, EndForces],
    used: list[int],
    structure: Structure,
    connections: Sequence[Found],
) -> bool:
    if first.keys() != second.keys():
        return False
    for index, own in first.items():
        at = connections[index].at
        # Turning a frame about flips the forces that have no up or down to go by.
        has_top = end_axes(structure.parts[at.member], at.point)[1][2] > 0.1
        signed = (True, has_top, has_top, False, False, False)
        a, b = (
            np.nan_to_num(np.where(signed, f[used], np.abs(f[used])))
            for f in (own.forces, second[index].forces)
        )
        sizes = np.abs(a).max(0)
        scale = np.where(_MOMENT, sizes[_MOMENT].max(), sizes[~_MOMENT].max())
        if (np.abs(a - b) > SAME_FORCE * scale + NOISE).any():
            return False
    return True


def _lines(analysis: Analysis, structure: Structure, pairing: Pairing) -> Iterator[Line]:
    parts: list[list[str]] = [[] for _ in analysis.elements]
    for member, claims in pairing.claims.items():
        for claim in claims:
            parts[claim.element] += [structure.parts[member].id] * claim.main
    ends = zip(pairing.lines.points(-1), pairing.lines.points(1), strict=True)
    for element, (start, end), own in zip(analysis.elements, ends, parts, strict=True):
        yield Line(element.name, triple(start, 1), triple(end, 1), element.section, tuple(own))


def _rows(
    analysis: Analysis, structure: Structure, found: Found, ends: EndForces, cases: Chosen
) -> list[LoadRow]:
    member, other = (
        structure.parts[found.at.member].id,
        "".join(structure.parts[n].id for n in found.at.supports[:1]),
    )
    source = f"{analysis.path.name}, member {analysis.elements[ends.element].name}"
    x, y, z = found.at.point.tolist()
    near = x, y, z
    numbers, names, senses = zip(*cases.used, strict=True)
    forces = (ends.forces[list(numbers)] * np.array(senses)[:, None] + 0.0).tolist()
    return [
        LoadRow(
            member,
            source,
            axial,
            shear,
            moment,
            None,
            other,
            name,
            near,
            shear_minor,
            moment_minor,
            torsion,
            True,
        )
        for name, (axial, shear, moment, shear_minor, moment_minor, torsion) in zip(
            names, forces, strict=True
        )
        if not math.isnan(axial)
    ]
