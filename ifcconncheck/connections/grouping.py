"""Groups the graph's links into attachments: one member, usually at its end, and what holds it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ifcconncheck.connections import framing
from ifcconncheck.connections.links import Link
from ifcconncheck.connections.structure import Structure
from ifcconncheck.geometry.vectors import Array, Triple, across, norm
from ifcconncheck.model import Part
from ifcconncheck.records import record


@record(eq=False)
class Attachment:
    member: int  # the supported one; for a bracket, the bracket itself
    supports: tuple[int, ...]  # the main one first; none where it is not steel or not in the model
    fittings: frozenset[int]
    bolts: frozenset[int]
    point: Array  # on the member
    stance: framing.Stance = "ends"


def find_attachments(structure: Structure) -> list[Attachment]:
    members = [n for n in range(len(structure.parts)) if structure.is_member(n)]
    paths = {m: [path for path in _paths(structure, m) if not _by_chance(structure, path)] for m in members}
    held: dict[int, list[Attachment]] = {
        m: [p for p in paths[m] if p.stance in ("ends", "crosses")] for m in members
    }
    # A gusset between a pair of angles belongs to the node, and not to their stitching.
    at_nodes = {n for own in paths.values() for p in own if p.stance != "alongside" for n in p.fittings}
    found: list[Attachment] = []
    for member in members:
        own = []
        for path in paths[member]:
            other = path.supports[0]
            stitches = path.bolts and not path.fittings & at_nodes
            if path.stance == "supports" or (path.stance == "alongside" and not stitches):
                continue
            if _meet_at_a_third(path, held[member], held[other]):
                # A plate that runs on to the beam opposite is still part of this one's connection.
                if path.stance == "in line" and len(path.fittings) <= 2:
                    own.append(_own_side(structure, path, held[member]))
            elif path.stance in ("ends", "crosses") or framing.lesser(
                structure.parts[member], structure.parts[other]
            ):
                own.append(path)
        laps = [path for path in own if _laps_over_a_support(structure, path, held)]
        found += _merged(structure, [path for path in own if path not in laps])
        found += [
            replace(lap, stance="alongside")
            for lap in laps
            if lap.bolts - {bolt for path in held[member] for bolt in path.bolts}
        ]
    return found


def _by_chance(structure: Structure, path: Attachment) -> bool:
    """A flat along a beam is welded to the beam's end plate too, but the joint is the beam's."""
    bolted = {part for bolt in path.bolts for part in structure.stacks[bolt].parts}
    return any(part in structure.riders and part not in bolted for part in (path.member, *path.supports))


def link_point(structure: Structure, link: Link, fallback: Array) -> Array:
    if link.bolts:
        return np.array(np.mean([structure.stacks[n].position for n in link.bolts], axis=0))
    return link.touch.middle if link.touch else fallback


def bolts_among(structure: Structure, parts: Iterable[int], needed: Iterable[int]) -> frozenset[int]:
    """The bolts that join one of the `needed` parts to another of `parts`."""
    inside = set(parts)
    return frozenset(
        bolt
        for part in needed
        for other, link in structure.links(part)
        if other in inside
        for bolt in link.bolts
    )


def _paths(structure: Structure, member: int) -> Iterator[Attachment]:
    """Every way from a member to another, directly or through fittings alone."""
    part = structure.parts[member]
    for first, link in structure.links(member):
        if not link.fixed:
            continue
        point = link_point(structure, link, structure.parts[first].centre)
        if not structure.is_member(first):
            for other, fittings in _through(structure, member, first).items():
                bolts = bolts_among(structure, {member, other, *fittings}, fittings)
                stance = framing.stance(part, structure.parts[other])
                yield Attachment(member, (other,), fittings, bolts, point, stance)
            continue
        stance = framing.stance(part, structure.parts[first])
        for bolts in _runs(structure, member, link.bolts) if link.bolts else [frozenset()]:
            at = link_point(structure, Link(tuple(bolts)), point)
            yield Attachment(member, (first,), frozenset(), bolts, at, stance)
        if link.bolts and _are_peers(part, structure.parts[first]):
            yield from _beyond(structure, member, first, link.bolts)


def _are_peers(first: Part, second: Part) -> bool:
    alike = abs(first.section.size - second.section.size) < 0.1 * first.section.size
    return alike and first.section.kind == second.section.kind


def _beyond(structure: Structure, member: int, peer: int, bolts: Sequence[int]) -> Iterator[Attachment]:
    """The outer of two lapped purlins or lacing bars is held by what its bolts reach behind the inner."""
    reached: dict[int, set[int]] = defaultdict(set)
    for bolt in bolts:
        plies = structure.stacks[bolt].parts
        behind = 2 * plies.index(peer) - plies.index(member)
        if 0 <= behind < len(plies):
            reached[plies[behind]].add(bolt)
    for ply, shared in reached.items():
        point = link_point(structure, Link(tuple(sorted(shared))), structure.parts[ply].centre)
        ways = {ply: frozenset[int]()} if structure.is_member(ply) else _through(structure, member, ply)
        for other, fittings in ways.items():
            stance = framing.stance(structure.parts[member], structure.parts[other])
            if other != peer and stance in ("ends", "crosses"):
                own = shared | bolts_among(structure, {other, *fittings}, fittings)
                yield Attachment(member, (other,), fittings, frozenset(own), point, stance)


def _runs(structure: Structure, member: int, bolts: tuple[int, ...]) -> list[frozenset[int]]:
    """Bolts far apart along a member belong to different joints."""
    part = structure.parts[member]
    placed = sorted((float(structure.stacks[n].position @ part.axis), n) for n in bolts)
    runs = [[placed[0][1]]]
    for (before, _), (after, bolt) in pairwise(placed):
        if after - before > max(900, 2 * part.section.size):
            runs.append([])
        runs[-1].append(bolt)
    return [frozenset(run) for run in runs]


def _through(structure: Structure, member: int, first: int) -> dict[int, frozenset[int]]:
    """The members reached from one fitting, each with the fittings on the shortest ways there."""
    trails = {first: frozenset([first])}
    reached: dict[int, frozenset[int]] = {}
    front = [first]
    while front:
        found: dict[int, frozenset[int]] = defaultdict(frozenset)
        for fitting in front:
            links = [(other, link) for other, link in structure.links(fitting) if link.fixed]
            # A fitting welded to another member is that member's: its other welds lead to other joints.
            theirs = any(link.welded and structure.is_member(n) and n != member for n, link in links)
            for other, link in links:
                new = other != member and other not in trails and other not in reached
                if new and (structure.is_member(other) or link.bolts or not theirs):
                    found[other] |= trails[fitting]
        reached |= {other: trail for other, trail in found.items() if structure.is_member(other)}
        front = [other for other in found if not structure.is_member(other)]
        trails |= {other: found[other] | {other} for other in front}
    return reached


def _meet_at_a_third(path: Attachment, mine: list[Attachment], theirs: list[Attachment]) -> bool:
    """Two braces on one gusset, or two beams either side of a girder, are not joined to each other."""

    def supports(paths: list[Attachment], sharing: bool) -> set[int]:
        return {
            other.supports[0]
            for other in paths
            if other.fittings & path.fittings
            or other.bolts & path.bolts
            or (not sharing and other.stance == "ends" and norm(other.point - path.point) < 700)
        }

    if path.stance == "in line":  # a plate over a girder or past a column, which each beam ends at
        return bool(path.fittings and supports(mine, False) & supports(theirs, False))
    return bool(supports(mine, True) & supports(theirs, True))


def _laps_over_a_support(structure: Structure, path: Attachment, held: dict[int, list[Attachment]]) -> bool:
    """Two purlins nested on one cleat. The bolts at the ends of their lap only stitch them together."""
    if path.stance != "in line" or path.fittings or not framing.has_web(structure.parts[path.member]):
        return False
    mine, theirs = (
        {other.supports[0] for other in held[n] if other.bolts & path.bolts}
        for n in (path.member, path.supports[0])
    )
    return bool(mine & theirs)


def _own_side(structure: Structure, path: Attachment, held: list[Attachment]) -> Attachment:
    nearest = min(held, key=lambda other: norm(other.point - path.point))
    fittings = frozenset(n for n in path.fittings if structure.link(path.member, n).fixed)
    bolts = bolts_among(structure, fittings, [path.member])
    return replace(nearest, fittings=fittings, bolts=bolts, point=path.point)


def _merged(structure: Structure, paths: list[Attachment]) -> Iterator[Attachment]:
    """Paths of one member are one attachment when they share a part, or reach one support at one place."""
    groups: list[list[Attachment]] = []
    for path in paths:
        joined = [group for group in groups if any(_together(structure, path, other) for other in group)]
        groups = [group for group in groups if group not in joined]
        groups.append([other for group in joined for other in group] + [path])
    for group in groups:
        group.sort(key=lambda path: _rank(structure, path))
        # Beside a bolted way to a support, a weld that is only assumed to a third member is a chance touch.
        main = group[0]
        group = [path for path in group if path.supports == main.supports or path.bolts or not main.bolts]
        yield replace(
            main,
            supports=tuple(dict.fromkeys(path.supports[0] for path in group)),
            fittings=frozenset().union(*(path.fittings for path in group)),
            bolts=frozenset().union(*(path.bolts for path in group)),
            point=np.mean([path.point for path in group], axis=0),
        )


def _together(structure: Structure, first: Attachment, second: Attachment) -> bool:
    if first.fittings & second.fittings or first.bolts & second.bolts:
        return True
    part = structure.parts[first.member]
    ends = [framing.end_near(part, path.point) for path in (first, second)]
    apart = abs((first.point - second.point) @ part.axis)
    if (first.stance == "alongside") != (second.stance == "alongside"):
        return False
    if first.supports != second.supports:
        # An end has one connection, so a weld there to a third member belongs to it.
        return (
            ends[0] == ends[1] != 0
            and first.stance == second.stance == "ends"
            and not (first.bolts and second.bolts)
        )
    return first.stance == "alongside" or bool(apart < max(1.5 * part.section.size, 450))


def _rank(structure: Structure, path: Attachment) -> tuple[tuple[float, ...], tuple[str, Triple]]:
    """The likeliest support comes first: bolted, not alongside, nearest in the graph, heaviest."""
    member, support = structure.parts[path.member], structure.parts[path.supports[0]]
    nearest = not path.bolts, path.stance == "alongside", len(path.fittings), -len(path.bolts)
    # Of a spliced pair of angles, each runs on into the one on its own side.
    aside = norm(across(support.centre - member.centre, member.axis)) if path.stance == "in line" else 0
    return (*nearest, -round(support.section.area), round(aside)), support.order
