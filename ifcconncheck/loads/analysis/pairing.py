"""Which elements of a placed analysis are which members of the model."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from ifcconncheck.connections import framing
from ifcconncheck.connections.finding import Found
from ifcconncheck.connections.structure import Structure
from ifcconncheck.geometry.vectors import across, cross_rows, norm, unit
from ifcconncheck.loads.analysis.frame import Analysis
from ifcconncheck.loads.analysis.lines import Lines, Placing, dots, runs_of
from ifcconncheck.loads.analysis.section_names import differ
from ifcconncheck.model import Part
from ifcconncheck.records import record

BESIDE = 100.0  # mm that a line may lie outside its member's section, sideways
ABOVE = 300.0  # and above or below it: a line may be in the slab, and a purlin's on its rafter's
ON_LINE = 120.0  # mm from a member's centre or top
ON_ELEMENT = 10.0  # mm between an element and a node that is on it
EQUALLY_NEAR = 10.0  # mm; a line no nearer than this to one member than to another could be either
OTHER_SECTION = 30.0  # mm added to the distance of a member whose section is not the analysed one
PAIR_GAP = 50.0  # mm between two angles or channels that act as one member
SHORT_OF_NODE = 600.0  # mm that a beam or a column may stop from its node, or 1.5 times its size
FAR_SHORT_OF_NODE = 1200.0  # a brace on its gusset, or a column on its pedestal
TURNED = 0.7  # cosine between two webs: more than 45 degrees

Span = Sequence[float]


@record(slots=True)
class Claim:
    """A stretch of a member, and the element that it is."""

    member: int  # a part of the structure
    element: int
    on_member: Span  # from its centre
    on_element: Span
    distance: float
    main: bool  # it is most of the one or of the other


@record(eq=False)
class Pairing:
    placing: Placing
    lines: Lines  # the elements, in the model's coordinates
    claims: dict[int, list[Claim]]  # by member
    partners: dict[int, int]  # the angles and channels that share a line with another
    other_section: dict[int, int]  # the element, by member
    turned: dict[int, int]

    @property
    def score(self) -> float:
        """Sections and webs tell the two ways round of a frame whose lines are symmetrical."""
        return len(self.claims) - (len(self.other_section) + len(self.turned)) / 3

    @property
    def on_line(self) -> list[Claim]:
        """Those that are too exact to be chance."""
        return [c for claims in self.claims.values() for c in claims if c.main and c.distance < ON_LINE]


def node_reach(part: Part, found: Found) -> float:
    square = abs(part.axis[2]) > 0.98 or framing.is_level(part)
    usual = SHORT_OF_NODE if square and found.at.supports and not found.finding.statics.gusseted else None
    return max(usual or FAR_SHORT_OF_NODE, 1.5 * part.section.size)


def end_held(part: Part, found: Found) -> int:
    """+1 or -1 for a connection that carries an end of its member, and otherwise 0."""
    return framing.end_near(part, found.at.point) if found.at.stance == "ends" else 0


class Pairer:
    def __init__(self, analysis: Analysis, structure: Structure, connections: Sequence[Found]) -> None:
        self.elements, self.parts = analysis.elements, structure.parts
        self.members = [
            n for n in range(len(self.parts)) if structure.is_member(n) and n not in structure.riders
        ]
        self.steel = Lines.of_steel([self.parts[n] for n in self.members])
        self.lines = Lines.of_analysis(analysis.elements)
        self.nodes = self._nodes_along(analysis)
        self.held: dict[int, list[tuple[int, float]]] = defaultdict(list)
        for found in connections:
            part = self.parts[found.at.member]
            if sense := end_held(part, found):
                self.held[found.at.member].append((sense, node_reach(part, found)))

    def pair(self, placing: Placing) -> Pairing:
        """Each stretch of an element goes to the nearest member, so a neighbour never gets it."""
        lines = self.lines.placed(placing)
        claims: dict[int, list[Claim]] = defaultdict(list)
        owners: dict[int, list[Claim]] = defaultdict(list)
        outbid = []
        for claim in sorted(self._candidates(lines), key=lambda claim: claim.distance):
            if any(_overlap(claim.on_member, own.on_member) for own in claims.get(claim.member, ())):
                continue
            if rival := next(
                (o for o in owners[claim.element] if _overlap(claim.on_element, o.on_element)), None
            ):
                outbid.append((claim, rival))
            else:
                claims[claim.member].append(claim)
                owners[claim.element].append(claim)
        partners, in_doubt = dict[int, int](), set()
        for claim, rival in outbid:
            if any(_overlap(claim.on_member, own.on_member) for own in claims.get(claim.member, ())):
                continue
            if _are_a_pair(self.parts[claim.member], self.parts[rival.member]):
                claims[claim.member].append(claim)
                partners |= {claim.member: rival.member, rival.member: claim.member}
            elif claim.main and rival.main and claim.distance - rival.distance < EQUALLY_NEAR:
                in_doubt.add(rival.member)
        fitting = {n: own for n, own in claims.items() if n not in in_doubt and self._fits(n, own, lines)}
        main = [claim for own in fitting.values() for claim in own if claim.main]
        other_section = {c.member: c.element for c in main if self._differs(c.member, c.element)}
        turned = {c.member: c.element for c in main if self._is_turned(c, lines)}
        return Pairing(placing, lines, fitting, partners, other_section, turned)

    def nodes_on(self, claim: Claim, lines: Lines) -> list[tuple[float, float]]:
        """Where the element's nodes are: along the member from its centre, and from its own start."""
        part, along = self.parts[claim.member], lines.along[claim.element]
        start = float(
            (lines.centres[claim.element] - lines.halves[claim.element, 0] * along - part.centre) @ part.axis
        )
        cosine = float(along @ part.axis)
        return [(start + cosine * station, station) for station in self.nodes[claim.element]]

    def _nodes_along(self, analysis: Analysis) -> list[list[float]]:
        """Some programs run one element on through the nodes where others meet it."""
        count = len(analysis.nodes)
        points = Lines(analysis.nodes, np.tile(np.eye(3), (count, 1, 1)), np.zeros((count, 3)))
        elements, nodes = self.lines.boxes().overlaps(points.boxes(), ON_ELEMENT).T
        stations = dots(analysis.nodes[nodes] - self.lines.points(-1)[elements], self.lines.along[elements])
        found = [[0.0, element.length] for element in self.elements]
        for element, station in zip(elements.tolist(), stations.tolist(), strict=True):
            if 2 * ON_ELEMENT < station < found[element][1] - 2 * ON_ELEMENT:
                found[element].append(station)
        return found

    def _candidates(self, lines: Lines) -> list[Claim]:
        runs = runs_of(self.steel, lines, ABOVE)
        steel = self.steel.some(runs.members)
        up = steel.upward
        side = cross_rows(up, steel.along)
        height, aside, top = dots(runs.offsets, up), dots(runs.offsets, side), steel.reach(up)
        near = np.abs(aside) < steel.reach(side) + BESIDE
        near &= np.abs(height) < top + np.where(steel.is_plumb, BESIDE, ABOVE)
        below = np.where(steel.is_plumb, height, np.minimum(np.abs(height), np.abs(height - top)))
        lengths = runs.on_member[:, 1] - runs.on_member[:, 0]
        distances = np.hypot(aside, below) + runs.skews * lengths / 4
        main = lengths > np.minimum(steel.halves[:, 0], lines.halves[runs.elements, 0])
        columns = (runs.members, runs.elements, runs.on_member, runs.on_element, distances, main)
        return [
            Claim(
                self.members[n],
                element,
                mine,
                theirs,
                distance + OTHER_SECTION * self._differs(self.members[n], element),
                most,
            )
            for n, element, mine, theirs, distance, most in zip(
                *(own[near].tolist() for own in columns), strict=True
            )
        ]

    def _fits(self, member: int, claims: list[Claim], lines: Lines) -> bool:
        """Most of it was analysed, and over the same span: there is a node at each end that is held."""
        half = self.parts[member].shape.length / 2
        if sum(claim.on_member[1] - claim.on_member[0] for claim in claims) < half:
            return False
        nodes = [along for claim in claims for along, _ in self.nodes_on(claim, lines)]
        held = self.held.get(member, ())
        return all(any(abs(along - sense * half) < reach for along in nodes) for sense, reach in held)

    def _differs(self, member: int, element: int) -> bool:
        part = self.parts[member]
        return differ(self.elements[element].section, part.profile, round(part.section.size))

    def _is_turned(self, claim: Claim, lines: Lines) -> bool:
        part = self.parts[claim.member]
        has_web = part.section.kind in ("I", "channel")
        return has_web and abs(float(lines.axes[claim.element, :, 2] @ part.matrix[:3, 2])) < TURNED


def _overlap(first: Span, second: Span) -> bool:
    """By more than a lap or a splice does."""
    return min(first[1], second[1]) - max(first[0], second[0]) > 0.5 * (first[1] - first[0])


def _are_a_pair(first: Part, second: Part) -> bool:
    if first.section.kind not in ("angle", "channel") or first.section.kind != second.section.kind:
        return False
    between = across(second.centre - first.centre, first.axis)
    gap = norm(between) - framing.reach(first, unit(between)) - framing.reach(second, unit(between))
    return gap < PAIR_GAP and abs(first.section.area / second.section.area - 1) < 0.05
