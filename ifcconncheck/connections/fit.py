"""Whether each bolt can be fitted as drawn: what it misses, what it doubles and what is in its way."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from ifcconncheck.connections.stacks import Sighting, Stack, sight
from ifcconncheck.geometry.clearances import clearance, spans_on
from ifcconncheck.geometry.sections import Shape
from ifcconncheck.geometry.vectors import Array, Pair, to_world
from ifcconncheck.materials import bolt_size
from ifcconncheck.model import Part
from ifcconncheck.records import record

ROOT_RISE = 2.5  # a washer rides this far up a root radius; a tapered flange rises no more under a nut
NEIGHBOURLY = 10  # diameters, within which bolts are taken to be of one group
_RIM = [(math.cos(n * math.pi / 6), math.sin(n * math.pi / 6)) for n in range(12)]


@record(slots=True)
class Fit:
    missed: tuple[int, ...] = ()  # parts that it should pass through
    duplicates: int = 0
    nearest: float = math.inf  # other bolt in one of its plies
    head_room: float = math.inf
    nut_room: float = math.inf
    seat_room: float = math.inf
    entry_room: float = math.inf
    reachable: bool = True  # by hand, at both its head and its nut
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


@lru_cache(maxsize=2000)
def _exposed_points(stack: Stack) -> Array:
    """Points on the head, nut and tip, which other bolts must clear."""
    shape = stack.bolt.shape
    rings = [(shape.length - 1, shape.d / 2)]
    if shape.head and not stack.bolt.spec.countersunk:
        rings += [(-share * shape.head, flats(stack) / 2) for share in (0.3, 0.9)]
    if len(stack.parts) > 1 or shape.nut:
        start, end = nut_span(stack)
        rings += [(start + share * (end - start), flats(stack) / 2) for share in (0.3, 0.9)]
    return to_world(shape.placed, _on_rings(tuple((along - shape.length / 2, r) for along, r in rings)))


@lru_cache(maxsize=2000)
def _on_rings(rings: tuple[Pair, ...]) -> Array:
    """Each is a distance along z, and a radius."""
    return np.array([(radius * x, radius * y, along) for along, radius in rings for x, y in _RIM])


def fit_of(
    index: int,
    stacks: Sequence[Stack],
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
    twins: set[int] = set()
    parallel = (
        np.abs(np.reshape([stacks[n].bolt.shape.axis for n in near_bolts], (-1, 3)) @ shape.axis) > 0.98
    ).tolist()
    for other, depth, distance, alike in zip(
        near_bolts, along.tolist(), aside.tolist(), parallel, strict=True
    ):
        if alike and -1 < depth < shape.length + shape.d:
            if distance >= 0.5 * shape.d:
                beside.append((distance, other))
            elif mine.intersection(stacks[other].parts):
                twins.add(other)
    beside.sort()
    nearest = next((d for d, other in beside if mine.intersection(stacks[other].parts)), math.inf)
    leader, missed = _missed(stack, [(distance, other, stacks[other]) for distance, other in beside])
    fit = Fit(missed, len(twins), nearest, leader=leader)
    others = [_exposed_points(stacks[other]) for other in near_bolts if other not in twins]
    return _with_room(fit, stack, others, near_parts, parts) if stack.plies else fit


def _missed(stack: Stack, neighbours: list[tuple[float, int, Stack]]) -> tuple[int | None, tuple[int, ...]]:
    """A neighbour's ply is missed when this bolt leaves an empty space for it between head and nut."""
    shape = stack.bolt.shape
    last = shape.nut[0] if shape.nut else shape.length if len(stack.parts) < 2 else stack.plies[-1].end
    for distance, index, other in neighbours:
        if len(other.parts) <= max(len(stack.parts), 1) or not set(stack.parts) < set(other.parts):
            continue
        if distance > NEIGHBOURLY * shape.d and other.bolt.element != stack.bolt.element:
            continue
        theirs = other.bolt.shape
        zero, rate = float((theirs.origin - shape.origin) @ shape.axis), float(theirs.axis @ shape.axis)
        # A bolt through one ply clamps nothing, so in a group it is a miss even if its nut has closed up.
        close = other.bolt.element == stack.bolt.element or distance < NEIGHBOURLY / 2 * shape.d
        idle = close and len(stack.parts) == 1 and stack.bolt.spec.kind != "anchor"
        missed = [part for part in other.parts if idle and part not in stack.parts]
        for ply in other.plies:
            middle = zero + rate * (ply.start + ply.end) / 2
            filled = any(own.start - 0.5 < middle < own.end + 0.5 for own in stack.plies)
            if 0 < middle < last and not filled and (ply.thickness > shape.washers or len(stack.parts) < 2):
                missed.append(ply.part)
        if missed:
            return index, tuple(dict.fromkeys(missed))
    return None, ()


@record(slots=True)
class _Reach:
    """Where along a bolt its head, nut and plies are."""

    zones: tuple[Pair | None, Pair | None]  # the head and the nut, each from its seat outwards
    grip: Pair
    voids: tuple[Pair, ...]  # between the plies and the head or nut


def _reach(stack: Stack) -> _Reach:
    shape, spec = stack.bolt.shape, stack.bolt.spec
    first, last = stack.plies[0].start, stack.plies[-1].end
    head = (0.0, -shape.head) if shape.head and not spec.countersunk else None
    nut = nut_span(stack) if (len(stack.parts) > 1 or shape.nut) and spec.kind != "rivet" else None
    voids = ((0.0, first), (last, shape.nut[0] if shape.nut else shape.length - spec.d))
    return _Reach((head, nut), (first, last), () if spec.kind == "anchor" else voids)


@lru_cache(maxsize=200000)
def _beside(shape: Shape, seen: Sighting, reach: _Reach, is_ply: bool) -> tuple[float, ...]:
    """How near one part comes to the head, the nut and their seats; the clear run each way; and a void."""

    def clear(along: float) -> float:
        return clearance(shape.mesh, seen.normal, seen.at, round(seen.zero + seen.rate * along + 0.0137, 1))

    first, last = reach.grip
    head, nut = (
        min(clear(zone[0] + share * (zone[1] - zone[0])) for share in (0.55, 0.9)) if zone else math.inf
        for zone in reach.zones
    )
    seats = [at for at, zone in zip((first - ROOT_RISE, last + ROOT_RISE), reach.zones, strict=True) if zone]
    spans = [
        sorted((depth - seen.zero) / seen.rate for depth in span)
        for span in spans_on(shape.mesh, seen.normal, seen.at)
    ]
    # A plate that would fill the space left for it has slipped aside.
    lies_flat = not is_ply and shape.section.kind == "plate" and abs(seen.normal[1]) > 0.9
    voids = [
        (start + end) / 2 for start, end in reach.voids if lies_flat and shape.section.width < end - start + 2
    ]
    return (
        head,
        nut,
        min(map(clear, seats if is_ply else ()), default=math.inf),
        min((first - end for _, end in spans if end < first - 1), default=math.inf),
        min((start - last for start, _ in spans if start > last + 1), default=math.inf),
        min(map(clear, voids), default=math.inf),
    )


def _with_room(
    fit: Fit, stack: Stack, others: list[Array], near: Sequence[int], parts: Sequence[Part]
) -> Fit:
    shape, d, reach = stack.bolt.shape, stack.bolt.spec.d, _reach(stack)
    middle = round(sum(reach.grip) / 2, 2)
    rows = [
        _beside(parts[n].shape, sight(parts[n], shape.origin, shape.axis, middle), reach, n in stack.parts)
        for n in near
    ]
    head, nut, seat, back, ahead, void = (min(column) for column in zip(*rows, strict=True))
    blocker = next(
        (n for n, row in zip(near, rows, strict=True) if min(row[:2]) == min(head, nut) < 3 * d), None
    )
    room = [head, nut]
    if others:
        offsets = np.concatenate(others) - shape.origin
        along = offsets @ shape.axis
        aside = (offsets**2).sum(1) - along**2
        for side, zone in enumerate(reach.zones):
            if zone:
                level = aside[(along > min(zone) + 0.013) & (along < max(zone) - 0.013)]
                room[side] = min(room[side], math.sqrt(max(level.min(initial=math.inf), 0)))
    strayed = not fit.missed and len(stack.parts) == 1 and void < 4 * d
    return replace(
        fit,
        missed=(near[[row[5] for row in rows].index(void)],) if strayed else fit.missed,
        head_room=_rounded(room[0], 3 * d),
        nut_room=_rounded(room[1], 3 * d),
        seat_room=_rounded(seat, 3 * d),
        entry_room=_rounded(max(back, ahead), shape.length + 1.5 * d),
        in_the_way=blocker if min(room) > min(head, nut) - 0.05 else None,
    )


def _rounded(value: float, far: float) -> float:
    """Beyond `far` the search was not thorough, and the distance does not matter."""
    return math.floor(value * 10 + 0.5137) / 10 if value < far else math.inf
