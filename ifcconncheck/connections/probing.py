"""Looks into the meshes, on every core: for each bolt's plies and fit, and for the parts that touch."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
from operator import call
from typing import Any

from ifcconncheck.connections import touching
from ifcconncheck.connections.access import shut_in
from ifcconncheck.connections.fit import Fit, fit_of
from ifcconncheck.connections.hardware import (
    fills_gap,
    is_plate_washer,
    loose_packs,
)
from ifcconncheck.connections.links import stacks_by_part
from ifcconncheck.connections.stacks import (
    Stack,
    bolt_boxes,
    part_boxes,
    stack_of,
)
from ifcconncheck.connections.touching import Touch
from ifcconncheck.geometry.index import Boxes
from ifcconncheck.geometry.vectors import across, norm
from ifcconncheck.model import Bolt, Part
from ifcconncheck.workers import Workers


def _stack(parts: Sequence[Part], task: tuple[Bolt, list[int]]) -> Stack:
    return stack_of(*task, parts)


def find_stacks(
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


def contacts_and_fits(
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
