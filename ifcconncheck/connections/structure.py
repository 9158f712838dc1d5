"""The model as a graph: members, fittings and fasteners, joined by bolts, welds and contact."""

from collections import defaultdict
from collections.abc import Callable, ItemsView, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
from operator import call
from typing import Any

from ifcconncheck.connections import touching
from ifcconncheck.connections.access import shut_in
from ifcconncheck.connections.bare import between_bare_members
from ifcconncheck.connections.built_up import merge_built_up
from ifcconncheck.connections.fit import Fit, fit_of
from ifcconncheck.connections.hardware import (
    fills_gap,
    find_hardware,
    is_plate_washer,
    loose_packs,
    nutted_ends,
)
from ifcconncheck.connections.links import Link, link_parts, stacks_by_part
from ifcconncheck.connections.roles import Role, is_sheet, rides, role_of
from ifcconncheck.connections.stacks import (
    Stack,
    bolt_boxes,
    holes_in,
    part_boxes,
    stack_of,
    with_holes,
)
from ifcconncheck.connections.touching import Touch
from ifcconncheck.geometry.index import Boxes
from ifcconncheck.geometry.plies import Hole, Outline
from ifcconncheck.geometry.vectors import Indices, across, norm
from ifcconncheck.model import Bolt, Model, Part
from ifcconncheck.records import record
from ifcconncheck.workers import Workers

_APART = Link()


@record(eq=False)
class Structure:
    """Parts and stacks are known by their place in these tuples."""

    parts: tuple[Part, ...]
    roles: tuple[Role, ...]
    stacks: tuple[Stack, ...]  # bolts, and markers for holes
    fits: tuple[Fit, ...]
    linked: Sequence[Mapping[int, Link]]  # the graph: each part's neighbours, and its link to each
    boxes: Boxes
    stacks_in: Mapping[int, Sequence[int]]  # by part
    riders: frozenset[int]  # deck plates, and flats and angles that lie along a heavier member
    nutted: frozenset[tuple[int, int]]  # the ends of tie rods that a nut holds
    rods: Mapping[int, Sequence[int]]  # the anchor bars through each plate
    holes: Mapping[tuple[int, Outline], tuple[Hole, ...]]  # modelled, by part and ply
    unprobed: Indices  # pairs of bare members that may touch, which the graph leaves out

    def links(self, part: int) -> ItemsView[int, Link]:
        return self.linked[part].items()

    def link(self, first: int, second: int) -> Link:
        return self.linked[first].get(second, _APART)

    def all_links(self) -> list[tuple[int, int, Link]]:
        return [(a, b, link) for a, links in enumerate(self.linked) for b, link in links.items() if a <= b]

    def is_member(self, part: int) -> bool:
        return self.roles[part] == "member"

    def cluster(self, fitting: int) -> list[int]:
        """A fitting, and those fixed to it directly or through other fittings, nearest first."""
        fittings = [fitting]
        for reached in fittings:
            fixed = (n for n, link in self.links(reached) if link.fixed and not self.is_member(n))
            fittings.extend(n for n in fixed if n not in fittings)
        return fittings

    def hosts(self, part: int) -> list[int]:
        """A member itself; or the members that hold a fitting, directly or else through other fittings."""
        if self.is_member(part):
            return [part]
        for fitting in self.cluster(part):
            if members := [n for n, link in self.links(fitting) if link.fixed and self.is_member(n)]:
                return members
        return []

    def bolts_in(self, part: int) -> list[int]:
        return [n for n in self.stacks_in.get(part, ()) if not self.stacks[n].hole_only]


def build_structure(model: Model, workers: Workers) -> Structure:
    parts = merge_built_up(model.parts)
    boxes = part_boxes(parts)
    hardware, rods = find_hardware(parts, boxes)
    stacks = _stacks(model.bolts, parts, boxes, hardware, workers)
    stacks_in = stacks_by_part(stacks)
    holes = {
        key: holes_in(parts[key[0]], key[1])
        for key in dict.fromkeys((ply.part, ply.outline) for stack in stacks for ply in stack.plies)
    }
    stacks = [with_holes(s, [holes[ply.part, ply.outline] for ply in s.plies], parts) for s in stacks]
    pairs = touching.near_pairs(boxes, [not flag for flag in hardware])
    fastened = {*stacks_in, *touching.beside_welds(model.welds, parts, boxes)}
    bare = between_bare_members(parts, pairs, fastened)
    probed = pairs[~bare].tolist()
    touches, fits = _contacts_and_fits(probed, stacks, parts, boxes, hardware, workers)
    touches_of: dict[int, list[Touch]] = defaultdict(list)
    for touch in touches:
        touches_of[touch.first].append(touch)
        touches_of[touch.second].append(touch)
    roles: list[Role] = [
        "hardware"
        if hardware[n]
        else role_of(n, parts, touches_of[n], [stacks[s] for s in stacks_in[n] if not stacks[s].hole_only])
        for n in range(len(parts))
    ]
    linked = link_parts(parts, roles, stacks, stacks_in, touches, model.welds)
    riders = frozenset(
        n
        for n, role in enumerate(roles)
        if role == "member" and (is_sheet(parts[n]) or rides(n, parts, touches_of[n]))
    )
    nutted = nutted_ends(parts, hardware, boxes)
    return Structure(
        parts,
        tuple(roles),
        tuple(stacks),
        fits,
        linked,
        boxes,
        dict(stacks_in),
        riders,
        nutted,
        rods,
        holes,
        pairs[bare],
    )


def _stack(parts: Sequence[Part], task: tuple[Bolt, list[int]]) -> Stack:
    return stack_of(*task, parts)


def _stacks(
    bolts: Sequence[Bolt], parts: Sequence[Part], boxes: Boxes, hardware: list[bool], workers: Workers
) -> list[Stack]:
    """Also corrects `hardware`: only the plies show that a plate is a washer, or a washer a pack."""
    near = bolt_boxes(bolts, 0.3, 0).neighbours(boxes)
    tasks = [(bolt, [n for n in some if not hardware[n]]) for bolt, some in zip(bolts, near, strict=True)]
    stacks = workers.map(partial(_stack, parts), tasks, "Following bolts")
    for index, some in enumerate(near):
        if packs := [n for n in some if hardware[n] and fills_gap(parts[n], stacks[index])]:
            stacks[index] = stack_of(bolts[index], tasks[index][1] + packs, parts)
    for part in chain(*(stack.parts for stack in stacks), loose_packs(parts, boxes, chain(*near))):
        hardware[part] = False
    plies = stacks_by_part(stacks)
    washers = [n for n, own in plies.items() if is_plate_washer(parts[n], [stacks[s] for s in own], n)]
    for part, others in zip(
        washers, part_boxes([parts[n] for n in washers]).neighbours(boxes, 1.0), strict=True
    ):
        # A tab with one bolt looks the same, but its edge is welded to something.
        beyond = [(part, n) for n in others if not hardware[n] and n not in stacks[plies[part][0]].parts]
        hardware[part] = not any(touch.contact.edge_on for touch in touching.find_touches(parts, beyond))
    return [
        _with_hardware(stack, [parts[n] for n in some if hardware[n]], hardware)
        for stack, some in zip(stacks, near, strict=True)
    ]


def _with_hardware(stack: Stack, loose: list[Part], hardware: list[bool]) -> Stack:
    """Puts on the bolt any nuts and washers that are elements of their own."""
    if not loose or stack.hole_only:
        return stack
    shape, plies = stack.bolt.shape, tuple(ply for ply in stack.plies if not hardware[ply.part])
    for part in loose:
        along = (part.vertices - shape.origin) @ shape.axis
        start, end = round(float(along.min()), 2), round(float(along.max()), 2)
        if norm(across(part.centre - shape.origin, shape.axis)) > 0.3 * shape.d or not plies or end < 0.5:
            continue
        if end - start < 0.5 * shape.d or part.shape.length > 2.6 * shape.d:
            shape = replace(shape, washers=shape.washers + end - start)
        elif start > plies[-1].start and (shape.nut is None or start < shape.nut[0]):
            shape = replace(shape, nut=(start, end))
    return Stack(replace(stack.bolt, shape=shape), plies)


def _contacts_and_fits(
    pairs: Sequence[Sequence[int]],
    stacks: list[Stack],
    parts: Sequence[Part],
    boxes: Boxes,
    hardware: list[bool],
    workers: Workers,
) -> tuple[list[Touch], tuple[Fit, ...]]:
    """Neither needs the other, so the workers are given both at once."""
    real = [n for n, stack in enumerate(stacks) if not stack.hole_only]
    bolts = [stacks[n].bolt for n in real]
    near_parts = bolt_boxes(bolts, 3, 1).neighbours(boxes)
    near_bolts = bolt_boxes(bolts, 8, 0).neighbours(bolt_boxes(bolts, 1, 0))
    probing = [partial(touching.find_touches, parts, [pair]) for pair in pairs]
    fitting = [
        partial(fit_of, n, stacks, [real[k] for k in others], [k for k in some if not hardware[k]], parts)
        for n, others, some in zip(real, near_bolts, near_parts, strict=True)
    ]
    jobs: list[Callable[[], Any]] = [*probing, partial(shut_in, stacks, parts, boxes, hardware), *fitting]
    done = workers.map(call, jobs, "Contacts and fit")
    touches = [touch for own in done[: len(probing)] for touch in own]
    walled_in, *found = done[len(probing) :]
    fits = dict(zip(real, found, strict=True))
    fits |= {n: replace(fits[n], reachable=False) for n in walled_in}
    return touches, tuple(fits.get(n, Fit()) for n in range(len(stacks)))
