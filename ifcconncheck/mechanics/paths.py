"""The ways that a ply can fail round its bolts: torn across, sheared through, or a block pulled out."""

import math
from collections.abc import Iterator
from itertools import combinations, pairwise

import numpy as np
import shapely

from ifcconncheck.geometry.plies import Outline
from ifcconncheck.geometry.vectors import Array
from ifcconncheck.mechanics.groups import ALIGNED, lines_of
from ifcconncheck.records import record

MOST_LINES = 8  # beyond this, only chains through neighbouring lines are tried
LONGEST_BLOCK = 1500.0  # mm; a ply that runs further has no end to tear out to
WHITMORE_SPREAD = math.radians(30)


@record(eq=False)
class Chain:
    """A path across a ply in tension."""

    holes: int
    stagger: float  # the sum of s² / g
    share: float  # of the force: bolts ahead of the path have already taken theirs
    width: float
    trace: Array


@record(eq=False)
class Block:
    Lv: float
    shear_holes: float
    Lt: float
    tension_holes: float
    lines: int
    shear_faces: int
    trace: Array


def square(direction: Array) -> Array:
    x, y = direction.tolist()
    return np.array([-y, x])


def chains(outline: Outline, points: Array, push: Array) -> list[Chain]:
    """Straight paths through each row, and zig-zags through the first hole of each line.

    The bolts push the ply along `push`, so its force is greatest at the holes furthest back.
    """
    side = square(push)
    along, aside = points @ push, points @ side
    firsts = [line[0] for line in lines_of(points, push)]
    routes = [sorted(row, key=lambda n: aside[n]) for row in lines_of(points, side)]
    if np.ptp(along[firsts]) > ALIGNED:
        sizes = range(2, len(firsts) + 1)
        if len(firsts) <= MOST_LINES:
            routes += [list(route) for size in sizes for route in combinations(firsts, size)]
        else:
            routes += [
                firsts[start : start + size] for size in sizes for start in range(len(firsts) - size + 1)
            ]
    found: dict[tuple[int, float, int], Chain] = {}
    for route in routes:
        stagger = sum((along[a] - along[b]) ** 2 / max(aside[b] - aside[a], 1.0) for a, b in pairwise(route))
        share = float((along > np.interp(aside, aside[route], along[route]) - ALIGNED).mean())
        left, right = outline.reach(points[route[0]], -side)[0], outline.reach(points[route[-1]], side)[0]
        width = float(left + right + aside[route[-1]] - aside[route[0]])
        key = (len(route), share, round(width))
        if key not in found or stagger < found[key].stagger:
            trace = np.vstack(
                [points[route[0]] - left * side, points[route], points[route[-1]] + right * side]
            )
            found[key] = Chain(len(route), round(float(stagger), 3), share, width, trace)
    return [
        chain
        for chain in found.values()
        if not any(
            other is not chain
            and (other.holes, round(other.width)) == (chain.holes, round(chain.width))
            and other.share > chain.share
            and other.stagger <= chain.stagger
            for other in found.values()
        )
    ]


def whitmore(outline: Outline, points: Array, push: Array) -> tuple[float, Array]:
    """Whitmore's section at the last of these bolts or weld ends: its width, and its two ends.

    The force spreads at 30 degrees from the first row, and the section stops at the plate's edges.
    """
    side, along = square(push), points @ push
    aside = points @ side
    middle = along.min() * push + (aside.min() + aside.max()) / 2 * side
    half = float(np.ptp(aside) / 2 + np.ptp(along) * math.tan(WHITMORE_SPREAD))
    inside = middle + ALIGNED * push  # clear of an edge that the last row lies on
    left, right = (min(half, outline.reach(inside, sense * side)[0] or half) for sense in (-1, 1))
    return left + right, middle + np.outer([-left, right], side)


def blocks(outline: Outline, points: Array, push: Array, outward: Array | None = None) -> Iterator[Block]:
    """Each holds all these bolts. `outward` limits an L-shaped block to that side."""
    lines, side = lines_of(points, push), square(push)
    ends = [(line, points[line[0]]) for line in (lines[0], lines[-1])]
    runs = [outline.free_reach(corner, push) for _, corner in ends]
    if min(runs) >= LONGEST_BLOCK:
        return
    edges = [
        outline.free_reach(corner, sense * side) for (_, corner), sense in zip(ends, (-1, 1), strict=True)
    ]
    span = float((ends[1][1] - ends[0][1]) @ side)
    # A web between the lines holds the middle of a flange in place.
    held = span > 0 and _crosses_web(outline, ends[0][1], ends[1][1])
    exits = [corner + min(run, LONGEST_BLOCK) * push for (_, corner), run in zip(ends, runs, strict=True)]
    for near, far, sense in ((0, 1, 1), (1, 0, -1)):
        if runs[near] < LONGEST_BLOCK and edges[far] < LONGEST_BLOCK and not held:
            tip = ends[far][1] + sense * edges[far] * side
            if (outward is None or sense * side @ outward > 0) and not _crosses_web(
                outline, ends[far][1], tip
            ):
                trace = np.array([exits[near], ends[near][1], ends[far][1], tip])
                holes = len(ends[near][0]) - 0.5
                yield Block(runs[near], holes, span + edges[far], len(lines) - 0.5, len(lines), 1, trace)
    if len(lines) < 2 or max(runs) >= LONGEST_BLOCK:
        return
    holes = len(lines[0]) + len(lines[-1]) - 1.0
    if not held:
        trace = np.array([exits[0], ends[0][1], ends[1][1], exits[1]])
        yield Block(sum(runs), holes, span, len(lines) - 1.0, len(lines), 2, trace)
    if (len(lines) == 2 or held) and max(edges) < LONGEST_BLOCK and outward is None:
        yield _strips(outline, points, lines, push)


def _crosses_web(outline: Outline, start: Array, end: Array) -> bool:
    webs = outline.upstands
    return not webs.is_empty and bool(webs.intersects(shapely.linestrings(np.array([start, end]))))


def _strips(outline: Outline, points: Array, lines: list[list[int]], push: Array) -> Block:
    """Both edges tear away, from the two lines either side of the middle."""
    side, middle = square(push), len(lines) // 2
    lv = lt = 0.0
    trace = []
    for line, sense in ((lines[middle - 1], -1), (lines[middle], 1)):
        corner = points[line[0]]
        run, edge = outline.reach(corner, push)[0], outline.reach(corner, sense * side)[0]
        lv, lt = lv + run, lt + edge
        trace += [corner + sense * edge * side, corner, corner + run * push][::-sense]
    holes = len(lines[middle - 1]) + len(lines[middle]) - 1.0
    return Block(lv, holes, lt, len(lines) - 1.0, len(lines), 2, np.array(trace))


def next_holes(points: Array, ways: Array, widths: Array) -> Array:
    """For each hole and each way: to the nearest hole ahead that lies within its width of the line."""
    offsets = points - points[:, None]
    ahead, aside = offsets @ ways.T, offsets @ np.array([-ways[:, 1], ways[:, 0]])
    inline = (ahead > ALIGNED) & (np.abs(aside) < widths[:, None, None])
    nearest: Array = np.where(inline, ahead, math.inf).min(1)
    return nearest
