"""Member ends that no bolt or weld holds, and the members that they meet."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import lru_cache, partial

import numpy as np

from ifcconncheck.connections import framing
from ifcconncheck.connections.framing import Stance
from ifcconncheck.connections.grouping import Attachment
from ifcconncheck.connections.hardware import is_rod
from ifcconncheck.connections.roles import is_sheet
from ifcconncheck.connections.structure import Structure
from ifcconncheck.geometry.contacts import enters
from ifcconncheck.geometry.index import Box, Boxes
from ifcconncheck.geometry.sections import Shape
from ifcconncheck.geometry.vectors import Array, inverse, norm, to_local
from ifcconncheck.model import Part
from ifcconncheck.workers import Workers

AHEAD = 100.0  # a member drawn to a grid may stop this far short of its support
BEHIND = 120.0  # or run this far through it
ROD_BEHIND = 300.0  # a tie rod runs on through it, to take a washer and nuts
CLOSE = 30.0
ASIDE = 6.0  # unrelated parts pass close by, so there is little room sideways
LIGHTEST = 150.0  # mm2; anything less is trim, not a structural member
THINNEST_ROD = 9.5  # but for a tie rod, from 3/8 in
SHORTEST_ROD = 1500.0
SAME_JOINT = 500.0  # beyond the depth of the member

End = tuple[int, int]  # a member, and +1 or -1


def loose_ends(structure: Structure, attachments: Sequence[Attachment]) -> list[End]:
    held: set[End] = set()
    for at in attachments:
        part = structure.parts[at.member]
        if at.stance == "ends":
            held.add((at.member, part.nearer_end(at.point)))
        # A welded knee holds the support's end as well.
        for member in (at.member, *at.supports[: not at.bolts]):
            held.add((member, framing.end_near(structure.parts[member], at.point)))
        # So does a splice or a lap, for each angle of a pair.
        for other in at.supports if at.stance in ("in line", "alongside") else ():
            if framing.stance(part, structure.parts[other]) == "in line":
                held.update((n, structure.parts[n].nearer_end(at.point)) for n in (at.member, other))
    return [
        (member, sense)
        for member, part in sorted(enumerate(structure.parts), key=lambda item: item[1].order)
        if structure.is_member(member) and member not in structure.riders
        for sense in (-1, 1)
        if (member, sense) not in held and (_is_structural(part) or (member, sense) in structure.nutted)
    ]


def _is_structural(part: Part) -> bool:
    tie_rod = is_rod(part) and part.section.size >= THINNEST_ROD and part.shape.length > SHORTEST_ROD
    return tie_rod or part.section.area >= LIGHTEST


def fittings_at(structure: Structure, end: End) -> list[int]:
    member, sense = end
    part = structure.parts[member]
    return [
        other
        for other, link in structure.links(member)
        if link.fixed
        and not structure.is_member(other)
        and (sense * to_local(part.matrix, structure.parts[other].vertices)[:, 0]).max()
        > part.shape.length / 2 - 30
    ]


def own_fittings(structure: Structure, end: End) -> list[int]:
    """Those fixed to the member at this end and to no other member, and any that they carry."""
    own = [fitting for fitting in fittings_at(structure, end) if structure.hosts(fitting) == [end[0]]]
    carried = (n for fitting in own for n in structure.cluster(fitting))
    return list(dict.fromkeys(n for n in carried if structure.hosts(n) == [end[0]]))


class Places:
    """Where each pair of members is already accounted for."""

    def __init__(self, structure: Structure, attachments: Iterable[Attachment]) -> None:
        self.parts = structure.parts
        self.points: dict[frozenset[int], list[Array]] = defaultdict(list)
        for at in attachments:
            for support in at.supports:
                self.add(at.member, support, at.point)

    def add(self, member: int, support: int, point: Array) -> None:
        self.points[frozenset((member, support))].append(point)

    def has(self, member: int, support: int, point: Array) -> bool:
        known = self.points.get(frozenset((member, support)), ())
        return any(norm(at - point) <= self.parts[member].section.size + SAME_JOINT for at in known)


def unjoined(
    structure: Structure, ends: Sequence[End], joined: Sequence[Attachment], workers: Workers
) -> list[Attachment]:
    """The loose ends that meet another member."""
    # An end that carries another member has a reason to be where it is, so it must come closer to count.
    carrying = {(n, framing.end_near(structure.parts[n], at.point)) for at in joined for n in at.supports}
    meetings = _Meetings(structure, ends, joined)
    free = meetings.search(ends, [CLOSE if end in carrying else AHEAD for end in ends], ASIDE, workers)
    # Something must carry a member that is joined to nothing, so look further to the side of its ends.
    fixed = {n for at in joined for n in (at.member, *at.supports)}
    free = [end for end in free if end[0] not in fixed]
    meetings.search(free, [CLOSE] * len(free), CLOSE, workers)
    return [at for some in meetings.by_support.values() for at in some]


class _Meetings:
    def __init__(self, structure: Structure, ends: Sequence[End], joined: Sequence[Attachment]) -> None:
        self.structure, self.loose = structure, set(ends)
        self.places = Places(structure, joined)
        self.busy = {fitting for at in joined for fitting in at.fittings}
        self.by_support: dict[int, list[Attachment]] = defaultdict(list)

    def search(
        self, ends: Sequence[End], reaches: Sequence[float], aside: float, workers: Workers
    ) -> list[End]:
        """Records the ends that meet a member, and gives back those that are near none."""
        structure, free = self.structure, []
        fittings = [own_fittings(structure, end) for end in ends]
        zones = [_zone(structure, *each, aside) for each in zip(ends, fittings, reaches, strict=True)]
        tasks = list(zip(ends, fittings, zones, Boxes.of(zones).neighbours(structure.boxes), strict=True))
        found = workers.map(partial(self._near, aside), tasks, "Loose ends")
        for end, own, stances in zip(ends, fittings, found, strict=True):
            if stances is None:
                free.append(end)
            elif met := self._met(end, stances):
                self._record(end, met, own)
        return free

    def _near(self, aside: float, task: tuple[End, list[int], Box, list[int]]) -> dict[int, Stance] | None:
        """The members that an end meets, with what it does at each. None where no other is near."""
        (member, sense), own, zone, near = task
        structure, parts = self.structure, self.structure.parts
        # Another joint's fitting that merely lies ahead is no sign of a joint here.
        touched = {n for part in (member, *own) for n in structure.linked[part]}
        near = [n for n in near if n != member and (n not in self.busy or n in touched)]
        hosts = {host for n in near if _reaches(parts[n], zone) for host in structure.hosts(n)} - {member}
        if aside > ASIDE:
            hosts = {n for n in hosts if _could_carry(parts[n], parts[member])}
        if not hosts:
            return None
        point = parts[member].end(sense)
        stances = {
            n: framing.stance(parts[member], parts[n]) for n in sorted(hosts, key=lambda n: parts[n].order)
        }
        return {
            other: stance for other, stance in stances.items() if self._meets(member, other, stance, point)
        }

    def _met(self, end: End, stances: dict[int, Stance]) -> list[int]:
        """Those not yet accounted for. The likeliest support comes first: a column, or else the heaviest."""
        parts, member = self.structure.parts, end[0]
        point = parts[member].end(end[1])
        met = [other for other in stances if not self.places.has(member, other, point)]
        in_line = {n for n in met if stances[n] == "in line"}
        if end in self.structure.nutted:  # two rods in a turnbuckle
            met = [n for n in met if n not in in_line]
        met.sort(key=lambda n: (not framing.is_upright(parts[n]), -round(parts[n].section.area)))
        if met and met[0] in in_line and not framing.is_upright(parts[met[0]]):
            # A beam ends at the girder, and not at the beam on the girder's other side.
            met.sort(key=lambda n: n in in_line or not _could_carry(parts[n], parts[member]))
        return met

    def _meets(self, member: int, other: int, stance: Stance, point: Array) -> bool:
        part, met = self.structure.parts[member], self.structure.parts[other]
        if stance == "alongside" or met.section.area < LIGHTEST or is_sheet(met):
            return False
        if (
            other in self.structure.riders
        ):  # it has no ends of its own, and once welded on is part of its host
            return not any(link.welded for _, link in self.structure.links(other))
        # Where it is the other's end that stops here, the joint is reported there.
        if stance == "in line":
            return framing.lesser(part, met) or (other, framing.end_near(met, point)) not in self.loose
        return stance != "supports"

    def _record(self, end: End, met: list[int], fittings: list[int]) -> None:
        member, point = end[0], self.structure.parts[end[0]].end(end[1])
        self.places.add(member, met[0], point)
        known = self.by_support[met[0]]
        twin = next((n for n, at in enumerate(known) if _paired(self.structure, at, member, point)), None)
        if twin is None:
            known.append(Attachment(member, tuple(met), frozenset(fittings), frozenset(), point))
        else:  # a pair of angles is one member, with one joint to detail
            supports = tuple(dict.fromkeys((*known[twin].supports, *met, member)))
            known[twin] = replace(known[twin], supports=supports)


def _could_carry(support: Part, member: Part) -> bool:
    return framing.is_upright(support) or support.section.area > 0.5 * member.section.area


def _paired(structure: Structure, known: Attachment, member: int, point: Array) -> bool:
    first, second = structure.parts[known.member], structure.parts[member]
    alike = first.section.kind == second.section.kind and first.section.kind in ("angle", "channel")
    return (
        alike
        and norm(known.point - point) < 2 * first.section.size
        and framing.stance(first, second) == "alongside"
    )


def _reaches(part: Part, zone: tuple[Array, Array]) -> bool:
    """A box is loose round a cranked or curved member, so ask the steel itself."""
    if part.shape.fills_its_box:
        return True
    return enters(part.shape.mesh, inverse(zone[0]) @ part.matrix, zone[1])


def _zone(
    structure: Structure, end: End, fittings: list[int], reach: float, aside: float
) -> tuple[Array, Array]:
    """The box in which another member counts as met."""
    part, sense = structure.parts[end[0]], end[1]
    tips = ((sense * to_local(part.matrix, structure.parts[n].vertices)[:, 0]).max() for n in fittings)
    ahead = max([part.shape.length / 2, *tips])
    middle, half = _own_zone(part.shape, sense, ROD_BEHIND if is_rod(part) else BEHIND, reach, ahead, aside)
    matrix = part.matrix.copy()
    matrix[:, 3] = part.matrix @ middle
    return matrix, half


@lru_cache(maxsize=20000)
def _own_zone(
    shape: Shape, sense: int, behind: float, reach: float, ahead: float, aside: float
) -> tuple[Array, Array]:
    """In the member's axes: its middle, with a 1 after it to suit a placement, and its half sizes."""
    corners, tip = shape.mesh.vertices, shape.length / 2
    corners = corners[sense * corners[:, 0] > tip - min(tip, 2 * shape.section.size)]
    low, high = corners.min(0) - aside, corners.max(0) + aside
    low[0], high[0] = sorted((sense * max(tip - behind, 0), sense * max(tip + reach, ahead + CLOSE)))
    return np.append((low + high) / 2, 1.0), (high - low) / 2
