"""Whether each bolt can be fitted as drawn: what it misses, what it doubles and what is in its way."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ifcconncheck.connections.stacks import Stack, sight
from ifcconncheck.geometry.plies import clearance, spans_on
from ifcconncheck.geometry.vectors import Array, Pair, basis
from ifcconncheck.materials import bolt_size
from ifcconncheck.model import Part

ROOT_RISE = 2.5  # a washer rides this far up a root radius; a tapered flange rises no more under a nut
NEIGHBOURLY = 10  # diameters, within which bolts are taken to be of one group
_RIM = np.array([[math.cos(a), math.sin(a)] for a in np.arange(12) * math.pi / 6])


@dataclass(frozen=True, slots=True)
class Fit:
    missed: tuple[int, ...] = ()  # parts that it should pass through
    duplicates: int = 0
    nearest: float = math.inf  # other bolt in one of its plies
    head_room: float = math.inf
    nut_room: float = math.inf
    seat_room: float = math.inf
    entry_room: float = math.inf
    in_the_way: int | None = None  # the part nearest its head or nut
    leader: int | None = None  # a neighbour that passes through the plies that it misses


def nut_span(stack: Stack) -> Pair:
    """As drawn, or where a standard nut would sit."""
    if stack.bolt.shape.nut:
        return stack.bolt.shape.nut
    start = stack.plies[-1].end if stack.plies else 0.0
    return start, start + bolt_size(stack.bolt.spec.d).nut


def flats(stack: Stack) -> float:
    return stack.bolt.shape.flats or bolt_size(stack.bolt.spec.d).flats


def exposed_points(stack: Stack) -> Array:
    """Points on the head, nut and tip, which other bolts must clear."""
    shape = stack.bolt.shape
    rings = [(shape.length - 1, shape.d / 2)]
    if shape.head and not stack.bolt.spec.countersunk:
        rings += [(-share * shape.head, flats(stack) / 2) for share in (0.3, 0.9)]
    if len(stack.parts) > 1 or shape.nut:
        start, end = nut_span(stack)
        rings += [(start + share * (end - start), flats(stack) / 2) for share in (0.3, 0.9)]
    along, radius = np.array(rings).T
    rim = _RIM @ basis(shape.axis)[:2]
    points: Array = shape.origin + along[:, None, None] * shape.axis + radius[:, None, None] * rim
    return points.reshape(-1, 3)


def fit_of(
    index: int,
    stacks: Sequence[Stack],
    points: Mapping[int, Array],
    near_bolts: Sequence[int],
    near_parts: Sequence[int],
    parts: Sequence[Part],
) -> Fit:
    stack = stacks[index]
    shape, mine = stack.bolt.shape, set(stack.parts)
    near_bolts = [other for other in near_bolts if other != index]
    offsets = np.array([stacks[other].position for other in near_bolts]).reshape(-1, 3) - shape.origin
    along = offsets @ shape.axis
    aside = np.sqrt(np.maximum((offsets**2).sum(1) - along**2, 0)).round(2)
    beside: list[tuple[float, int]] = []
    twins: list[tuple[float, int]] = []
    for other, depth, distance in zip(near_bolts, along.tolist(), aside.tolist(), strict=True):
        if abs(stacks[other].bolt.shape.axis @ shape.axis) > 0.98 and -1 < depth < shape.length + shape.d:
            (twins if distance < 0.5 * shape.d else beside).append((distance, other))
    twins = [(d, other) for d, other in twins if mine & set(stacks[other].parts)]
    beside.sort()
    nearest = next((d for d, other in beside if mine & set(stacks[other].parts)), math.inf)
    leader, missed = _missed(stack, [(other, stacks[other]) for _, other in beside], beside)
    if not stack.plies:
        return Fit(missed, len(twins), leader=leader)
    others = [points[other] for other in near_bolts if other not in {twin for _, twin in twins}]
    head, nut, seat, entry, blocker, stray = _rooms(stack, others, near_parts, parts)
    if not missed and len(mine) == 1 and stray is not None:
        missed = (stray,)
    return Fit(missed, len(twins), nearest, head, nut, seat, entry, blocker, leader)


def _missed(
    stack: Stack, neighbours: list[tuple[int, Stack]], distances: list[tuple[float, int]]
) -> tuple[int | None, tuple[int, ...]]:
    """A neighbour's ply is missed when this bolt leaves an empty space for it between head and nut."""
    shape = stack.bolt.shape
    last = shape.nut[0] if shape.nut else shape.length if len(stack.parts) < 2 else stack.plies[-1].end
    for (index, other), (distance, _) in zip(neighbours, distances, strict=True):
        same_group = other.bolt.element == stack.bolt.element or distance < NEIGHBOURLY * shape.d
        if not same_group or len(other.parts) < 2 or not set(stack.parts) < set(other.parts):
            continue
        theirs = other.bolt.shape
        zero, rate = float((theirs.origin - shape.origin) @ shape.axis), float(theirs.axis @ shape.axis)
        missed = []
        for ply in other.plies:
            middle = zero + rate * (ply.start + ply.end) / 2
            filled = any(own.start - 0.5 < middle < own.end + 0.5 for own in stack.plies)
            if 0 < middle < last and not filled and (ply.thickness > shape.washers or len(stack.parts) < 2):
                missed.append(ply.part)
        if missed:
            return index, tuple(dict.fromkeys(missed))
    return None, ()


def _rooms(
    stack: Stack, others: list[Array], near: Sequence[int], parts: Sequence[Part]
) -> tuple[float, float, float, float, int | None, int | None]:
    """Room at the head, nut and seats, and to enter; the part in the way; and one that it just misses."""
    shape, spec = stack.bolt.shape, stack.bolt.spec
    first, last = stack.plies[0].start, stack.plies[-1].end
    zones: list[Pair | None] = [None, None]
    if shape.head and not spec.countersunk:
        zones[0] = (0.0, -shape.head)
    if (len(stack.parts) > 1 or shape.nut) and spec.kind != "rivet":
        zones[1] = nut_span(stack)
    seats = [depth for depth, zone in zip((first - ROOT_RISE, last + ROOT_RISE), zones, strict=True) if zone]
    empty = [(0.0, first), (last, shape.nut[0] if shape.nut else shape.length - spec.d)]
    room, seat, entry = [math.inf, math.inf], math.inf, [math.inf, math.inf]
    blocker = stray = None
    for index in near:
        seen, mesh = (
            sight(parts[index], shape.origin, shape.axis, (first + last) / 2),
            parts[index].shape.mesh,
        )

        def clear(along: float, seen=seen, mesh=mesh) -> float:  # type: ignore[no-untyped-def]
            return clearance(mesh, seen.normal, seen.at, round(seen.zero + seen.rate * along + 0.0137, 1))

        for side, zone in enumerate(zones):
            if (
                zone
                and (distance := min(clear(zone[0] + s * (zone[1] - zone[0])) for s in (0.55, 0.9)))
                < room[side]
            ):
                blocker = index if distance < min(room) else blocker
                room[side] = distance
        if index in stack.parts:
            seat = min(seat, *map(clear, seats), math.inf)
        elif spec.kind != "anchor" and any(
            parts[index].section.width < end - start + 2 and clear((start + end) / 2) < 4 * spec.d
            for start, end in empty
            if parts[index].section.kind == "plate" and abs(seen.normal[1]) > 0.9
        ):
            stray = index  # a plate that would fill the space left for it, had it not slipped aside
        for span in spans_on(mesh, seen.normal, seen.at):
            start, end = sorted((depth - seen.zero) / seen.rate for depth in span)
            if end < first - 1:
                entry[0] = min(entry[0], first - end)
            elif start > last + 1:
                entry[1] = min(entry[1], start - last)
    if others:
        offsets = np.vstack(others) - shape.origin
        along = offsets @ shape.axis
        for side, zone in enumerate(zones):
            if zone and (level := (along > min(zone)) & (along < max(zone))).any():
                distance = math.sqrt(max(((offsets[level] ** 2).sum(1) - along[level] ** 2).min(), 0))
                blocker = None if distance < min(room) else blocker
                room[side] = min(room[side], distance)
    head, nut, seat = (_rounded(value, 3 * spec.d) for value in (*room, seat))
    run = _rounded(max(entry), shape.length + 1.5 * spec.d)
    return head, nut, seat, run, blocker if min(head, nut) < math.inf else None, stray


def _rounded(value: float, far: float) -> float:
    """Beyond `far` the search was not thorough, and the distance does not matter."""
    return math.floor(value * 10 + 0.5137) / 10 if value < far else math.inf
