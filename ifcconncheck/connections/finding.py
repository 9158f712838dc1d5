"""Every connection in a structure, classified."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ifcconncheck.connections import loose_ends
from ifcconncheck.connections.faces import Face
from ifcconncheck.connections.feet import feet_of
from ifcconncheck.connections.framing import IN_LINE, overhangs
from ifcconncheck.connections.grouping import Attachment, bolts_among, find_attachments
from ifcconncheck.connections.missing import Missing
from ifcconncheck.connections.secondary import is_secondary
from ifcconncheck.connections.shoes import with_shoes
from ifcconncheck.connections.stitching import with_stitching
from ifcconncheck.connections.structure import Structure
from ifcconncheck.connections.types import (
    base_plate,
    bracket,
    butt,
    lap,
    recognise,
    rod,
    unclassified,
    undetailed,
)
from ifcconncheck.connections.view import Finding, View, is_pack
from ifcconncheck.geometry.graphs import clusters
from ifcconncheck.geometry.vectors import norm
from ifcconncheck.records import record
from ifcconncheck.workers import Workers


@record(eq=False)
class Found:
    at: Attachment
    finding: Finding
    extras: tuple[int, ...] = ()  # stiffeners, haunches, anchor bars and the like, which carry no bolts
    unfastened: tuple[Face, ...] = ()  # where its parts lie together, and bolts seem to be missing


def find_connections(structure: Structure, workers: Workers) -> list[Found]:
    attachments = [_completed(structure, _with_seat(structure, at)) for at in find_attachments(structure)]
    attachments = with_shoes(structure, attachments)
    found = [Found(at, recognise(structure, at)) for at in with_stitching(structure, attachments)]
    bare = loose_ends.unjoined(structure, loose_ends.loose_ends(structure, attachments), attachments, workers)
    missing = Missing(structure, [one.at for one in found], bare)
    found = [replace(one, unfastened=tuple(missing.unfastened.get(one.at, ()))) for one in found]
    found += [Found(at, _without_fasteners(structure, at)) for at in (*bare, *missing.undetailed)]
    bases = list(_bases(structure, [*bare, *missing.undetailed, *(at for at in attachments if at.bolts)]))
    found = [each for each in found if not _is_shared_base(each.at, bases)] + bases
    found = _with_strays(structure, found)
    found += _leftovers(structure, {bolt for one in found for bolt in one.at.bolts})
    return [_finished(structure, one) for one in _with_strays(structure, found)]


def _finished(structure: Structure, found: Found) -> Found:
    if is_secondary(structure, found.at):
        statics = replace(found.finding.statics, secondary=True)
        found = replace(found, finding=replace(found.finding, statics=statics))
    return replace(found, extras=_extras(structure, found.at)) if found.at.fittings else found


def _without_fasteners(structure: Structure, at: Attachment) -> Finding:
    return rod.recognise(View(structure, at)) or undetailed.describe(structure, at)


def _with_seat(structure: Structure, at: Attachment) -> Attachment:
    """A beam may only rest on its seat, and be held by a cleat above."""
    resting = {
        other
        for other, link in structure.links(at.member)
        if link.touch is not None
        and not structure.is_member(other)
        and link.touch.bears(at.member)
        and structure.link(other, at.supports[0]).fixed
        and norm(link.touch.points.mean(0) - at.point) < structure.parts[at.member].section.size + 300
    }
    bolts = {bolt for other in resting for bolt in structure.link(other, at.supports[0]).bolts}
    return replace(at, fittings=at.fittings | resting, bolts=at.bolts | bolts) if resting else at


def _completed(structure: Structure, at: Attachment) -> Attachment:
    """The shortest way to the support may be a chance touch that passes by a bolted plate."""
    members = (at.member, *at.supports)
    beside = {
        other
        for fitting in at.fittings
        for other, link in structure.links(fitting)
        if link.bolts
        and not structure.is_member(other)
        and any(structure.link(other, n).welded for n in members)
    }
    if beside <= at.fittings:
        return at
    fittings = at.fittings | beside
    return replace(at, fittings=fittings, bolts=at.bolts | bolts_among(structure, fittings, fittings))


def _bases(structure: Structure, on_steel: Sequence[Attachment]) -> Iterator[Found]:
    for foot in feet_of(structure, on_steel):
        if foot.drilled:
            bolts = frozenset(structure.bolts_in(foot.plate))
            at = Attachment(foot.column, (), frozenset([foot.plate]), bolts, foot.point)
            yield Found(at, base_plate.describe(structure, at, foot))


def _is_shared_base(at: Attachment, bases: Sequence[Found]) -> bool:
    """Two columns that stand on one plate each have a base, and no connection with each other."""
    if at.stance != "crosses" or not at.fittings:
        return False
    standing = {base.at.member for base in bases if at.fittings <= base.at.fittings}
    return {at.member, *at.supports} <= standing


def _with_strays(structure: Structure, found: list[Found]) -> list[Found]:
    """A bolt that misses a ply belongs with the neighbour that does not."""
    taken = {bolt for one in found for bolt in one.at.bolts}
    followers: dict[int, set[int]] = {}
    for index, fit in enumerate(structure.fits):
        if fit.leader is not None and index not in taken:
            followers.setdefault(fit.leader, set()).add(index)
    if not followers:
        return found
    return [
        replace(
            one, at=replace(one.at, bolts=one.at.bolts.union(*(followers.get(n, ()) for n in one.at.bolts)))
        )
        for one in found
    ]


def _leftovers(structure: Structure, taken: set[int]) -> Iterator[Found]:
    """Bolts that join no two members: brackets, and fixings to something that is not in the model."""
    held: dict[int, list[int]] = defaultdict(list)  # the bolts in each fitting, or in a member that has none
    for index, stack in enumerate(structure.stacks):
        if stack.hole_only or index in taken or not stack.plies or structure.fits[index].leader is not None:
            continue
        fittings = [part for part in stack.parts if not structure.is_member(part)]
        for part in fittings or stack.parts[:1]:
            held[part].append(index)
    for bolts in clusters(held.values()):
        yield _leftover(structure, bolts, sorted({part for n in bolts for part in structure.stacks[n].parts}))


def _leftover(structure: Structure, bolts: frozenset[int], plies: list[int]) -> Found:
    parts = structure.parts
    point = np.mean([structure.stacks[n].position for n in sorted(bolts)], axis=0)
    fittings = sorted(
        (n for n in plies if not structure.is_member(n)),
        key=lambda n: (is_pack(structure, n), -round(parts[n].shape.length)),
    )
    members = [n for n in plies if structure.is_member(n)]
    hosts = members or [
        n for f in fittings for n, link in structure.links(f) if link.welded and structure.is_member(n)
    ]
    lapped = any(structure.stacks[n].clamps for n in bolts)
    if lapped and members and fittings and overhangs(parts[fittings[0]], parts[members[0]]):
        at = Attachment(fittings[0], (members[0],), frozenset(fittings[1:]), bolts, point)
        evidence = (
            f"{parts[fittings[0]].label} is bolted flat to {parts[members[0]].label} and stands out from it."
        )
        return Found(at, Finding("bracket", parts[fittings[0]].section.kind, evidence, bracket.STATICS))
    if lapped and not hosts:
        return _plates_alone(structure, bolts, fittings, point)
    first = (hosts or fittings)[0]
    at = Attachment(first, (), frozenset(fittings) - {first}, bolts, point)
    if lapped:
        return Found(
            at,
            Finding(
                "unclassified",
                "",
                f"{parts[first].label} has a fitting bolted on that holds nothing.",
                unclassified.STATICS,
            ),
        )
    evidence = f"{parts[first].label} is bolted to something that is not steel, or not in the model."
    return Found(at, Finding("unclassified", "no mating part", evidence, unclassified.STATICS))


def _plates_alone(structure: Structure, bolts: frozenset[int], plates: list[int], point: np.ndarray) -> Found:
    """Flats too short to count as members, as in a test piece."""
    first, second = plates[:2]
    direct = bool(structure.link(first, second).bolts)
    at = Attachment(first, (second,), frozenset(plates[2:]), bolts, point, "in line")
    evidence = f"{structure.parts[first].label} and {structure.parts[second].label} are bolted together."
    if abs(structure.parts[first].axis @ structure.parts[second].axis) < IN_LINE:
        return Found(at, Finding("unclassified", "", evidence, unclassified.STATICS))
    if direct:
        return Found(at, Finding("lap", "single", evidence, lap.STATICS))
    return Found(at, Finding("butt", "covers", evidence, butt.STATICS))


def _extras(structure: Structure, at: Attachment) -> tuple[int, ...]:
    members = {at.member, *at.supports}
    anchors = {rod for fitting in at.fittings if not at.supports for rod in structure.rods.get(fitting, ())}
    return tuple(
        sorted(
            {rod for rod in anchors if not structure.is_member(rod)}
            | {
                other
                for fitting in at.fittings
                for other, link in structure.links(fitting)
                if link.welded
                and (not structure.is_member(other) or other in structure.riders)
                and other not in at.fittings | members
                and not structure.bolts_in(other)
                and all(
                    n in members or n in structure.riders
                    for n, far in structure.links(other)
                    if far.welded and structure.is_member(n)
                )
            }
        )
    )
