"""Subjects that lie between things: neighbouring bolts, loose edges, and holes that face a ply."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import shapely

from ifcconncheck.geometry.graphs import shortest_links
from ifcconncheck.geometry.vectors import Array, norm, segment_distances, unit
from ifcconncheck.mechanics.groups import ALIGNED, Group, Layer, lines_of
from ifcconncheck.mechanics.layout import Layout
from ifcconncheck.mechanics.paths import square
from ifcconncheck.mechanics.subjects import Facts, Sketch, Subject
from ifcconncheck.mechanics.tstubs import Stem, stems


def spacing_subjects(layout: Layout) -> Iterator[Subject]:
    return (subject for group in layout.path.groups if group.layers for subject in _spacings(layout, group))


def edge_subjects(layout: Layout) -> Iterator[Subject]:
    return (subject for group in layout.path.groups for subject in _edges(layout, group))


def _spacings(layout: Layout, group: Group) -> Iterator[Subject]:
    layer = layout.shown(group)
    points, along = layer.points, layer.flat(group.along)
    lines = lines_of(points, along)
    pairs: dict[tuple[int, int], int | None] = {
        (min(pair), max(pair)): number for number, line in enumerate(lines) for pair in pairwise(line)
    }
    if len(lines) > 1:  # the fewest further steps that join the lines up
        steps = [
            (a, b, round(norm(points[a] - points[b]), 1))
            for first, second in pairwise(lines)
            for a in first
            for b in second
        ]
        for a, b in shortest_links([*steps, *((a, b, 0.0) for a, b in pairs)]):
            pairs.setdefault((min(a, b), max(a, b)), None)
    for (a, b), number in pairs.items():
        bolts = group.bolts[a], group.bolts[b]
        facts = _line_facts(group, layer, lines, number) | {
            "spacing.distance": round(norm(points[a] - points[b]), 2),
            "spacing.from_butt": float(np.abs(group.points[[a, b], 0]).min())
            if layout.joint.bears
            else math.inf,
        }
        sketch = Sketch("dimension", layer.part, layer.plies[0].outline, points[[a, b]])
        yield Subject(layout.bolts[bolts[0]] | facts, bolts, (layer.part,), sketch)


def _line_facts(group: Group, layer: Layer, lines: list[list[int]], number: int | None) -> Facts:
    gauge, staggered, beside_edge = math.inf, False, False
    if number is not None:
        along = layer.flat(group.along)
        own, side = layer.points[lines[number]], square(along)
        for other in (layer.points[lines[n]] for n in (number - 1, number + 1) if 0 <= n < len(lines)):
            if abs((other[0] - own[0]) @ side) < gauge:
                gauge = round(abs(float((other[0] - own[0]) @ side)), 2)
                staggered = bool(np.abs((other - own[:2].mean(0)) @ along).min() < ALIGNED)
        outward = [sense for sense, last in ((-1, 0), (1, len(lines) - 1)) if number == last]
        beside_edge = any(
            outer.plies[0].outline.reach(
                outer.points[lines[number][0]], outer.flat(sense * side @ layer.plane[:2])
            )[1]
            for sense in outward
            for outer in (group.layers[0], group.layers[-1])
        )
    return {
        "spacing.along": number is not None,
        "spacing.edge_line": beside_edge,
        "spacing.staggered": staggered,
        "spacing.gauge": gauge,
    }


def _edges(layout: Layout, group: Group) -> Iterator[Subject]:
    """An edge can lift or buckle only where it lies on the next ply with nothing to stiffen it."""
    joint = layout.joint
    if len(group.layers) < 2 or layout.bolts[group.bolts[0]]["group.stiffened"]:
        return
    for layer, under in ((group.layers[0], group.layers[1]), (group.layers[-1], group.layers[-2])):
        part, outline = joint.parts[layer.part], layer.plies[0].outline
        lapped = group.axial and (part.role == "member" or joint.in_line)
        if not lapped and (part.role != "fitting" or joint.statics.gusseted or layer.part == joint.seat):
            continue
        own = [
            (n, ply.at)
            for n, bolt in enumerate(joint.bolts)
            for ply in bolt.plies
            if (ply.part, ply.outline) == (layer.part, outline)
        ]
        points, holds = np.array([at for _, at in own]), stems(layout.path, layer.part, outline)
        for start, end in outline.edges[outline.free > 0]:
            way = unit(end - start)
            distances = np.abs((points - start) @ square(way))
            nearest = int(distances.round(2).argmin())
            if own[nearest][0] not in group.bolts or not _lies_loose(
                layout, layer, under, holds, points[nearest], start, end
            ):
                continue
            foot = start + way * ((points[nearest] - start) @ way)
            facts = (
                layout.bolts[own[nearest][0]]
                | layout.steel[layer.part]
                | {"edge.distance": round(float(distances[nearest]), 2)}
            )
            sketch = Sketch("dimension", layer.part, outline, np.array([points[nearest], foot]))
            yield Subject(facts, (own[nearest][0],), (layer.part,), sketch)


def _lies_loose(
    layout: Layout, layer: Layer, under: Layer, holds: list[Stem], bolt: Array, start: Array, end: Array
) -> bool:
    part, below = layout.joint.parts[layer.part], layout.joint.parts[under.part]
    outline, run = layer.plies[0].outline, end - start
    share = float((bolt - start) @ run / (run @ run))
    if not 0 <= share <= 1:
        return False
    foot = start + share * run
    outward = unit(foot - bolt)
    on_under = below.flattened(under.plies[0].outline, part.lifted(outline, foot - outward))
    if not shapely.contains_xy(under.plies[0].outline.region, *on_under):
        return False
    welded = any(
        weld.lines and segment_distances(part.lifted(outline, foot)[None], weld.segments).min() < layer.t + 4
        for weld in layout.joint.welds
        if layer.part in (weld.first, weld.second)
    )
    way = shapely.linestrings(np.array([bolt, foot + 3 * outward]))
    return not welded and not any(stem.footprint.intersects(way) for stem in holds)


def hole_subjects(layout: Layout) -> Iterator[Subject]:
    joint = layout.joint
    spare = [
        (index, outline, hole, joint.parts[index].lifted(outline, np.array(hole.centre)))
        for index, outline, hole in joint.spare_holes
    ]
    facing = {
        ((a.part, a.outline), (b.part, b.outline))
        for bolt in joint.bolts
        for pair in pairwise(bolt.plies)
        for a, b in (pair, pair[::-1])
        if a.part != b.part
    }
    for index, outline, hole, centre in spare:
        for _, (other, theirs) in sorted(
            (p for p in facing if p[0] == (index, outline)), key=lambda p: p[1][0]
        ):
            at = joint.parts[other].flattened(theirs, centre)
            if shapely.contains_xy(theirs.region, *at):
                mated = any(
                    (n, o) == (other, theirs) and math.dist(h.centre, at) < hole.d / 2 for n, o, h, _ in spare
                )
                yield Subject(layout.common | {"hole.d": hole.d, "hole.mated": mated}, parts=(index, other))
