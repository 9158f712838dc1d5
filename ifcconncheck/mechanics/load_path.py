"""The way that a member's force takes to its support: which interfaces it crosses, and in what order."""

from collections.abc import Callable, Container, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache, wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

import numpy as np

from ifcconncheck.geometry.graphs import clusters
from ifcconncheck.geometry.vectors import Array
from ifcconncheck.mechanics import interfaces
from ifcconncheck.mechanics.groups import SUPPORT, Group, find_groups, steps_from_member
from ifcconncheck.mechanics.interfaces import Bearing, Bolts, Footing, Interface, Thread, Welds, middle_of
from ifcconncheck.mechanics.joint import FACING, Joint, JointWeld, X, Z, faces_member, is_parallel
from ifcconncheck.mechanics.resultants import ORIGIN
from ifcconncheck.records import record

# AISC Manual, part 10: a beam turns on a stiffened seat, so its reaction lies this far across the seat.
STIFFENED_REACTION = 0.8
_RIGID: Array = np.zeros((6, 6))

_NOT_YET: Any = object()
_Owner = TypeVar("_Owner")
_More = ParamSpec("_More")
_Value = TypeVar("_Value")


def once(
    measure: Callable[Concatenate[_Owner, _More], _Value],
) -> Callable[Concatenate[_Owner, _More], _Value]:
    """Keeps a result on its first argument, so that a joint is measured once however often it is loaded."""

    @wraps(measure)
    def remembered(owner: _Owner, /, *more: _More.args, **named: _More.kwargs) -> _Value:
        kept: dict[Any, _Value] = owner.__dict__.setdefault("_measured", {})
        key = measure, more, tuple(named.values()) if named else ()
        if (value := kept.get(key, _NOT_YET)) is _NOT_YET:
            value = kept[key] = measure(owner, *more, **named)
        return value

    return remembered


def forget(owner: object) -> None:
    """Drops what `once` kept. It may refer back to its owner, and would then wait long to be freed."""
    vars(owner).pop("_measured", None)


@record(eq=False)
class Body:
    """Fittings that work as one, such as a pair of cleats, with the interfaces that take their load on."""

    parts: frozenset[int]
    onward: tuple[Interface, ...]

    @cached_property
    def shares(self) -> list[Array]:
        return interfaces.elastic_shares(self.onward)


class LoadPath:
    def __init__(self, joint: Joint) -> None:
        self.joint = joint
        self.supports = {index for index, part in enumerate(joint.parts) if part.role == "support"}
        candidates, live = self._trace(idle=())
        # A ply in the middle of a bolt that leads nowhere else, such as a sleeve, only packs it out.
        between = {ply.part for bolt in joint.bolts for ply in bolt.plies[1:-1]}
        if idle := between - live - {0}:
            candidates, live = self._trace(idle)
        self.complete = 0 in live  # some way reaches a support
        if self.complete:  # a rib or a loose fitting must not take a share, and lose it
            candidates = [
                replace(each, far=tuple(part for part in each.far if part in live))
                for each in candidates
                if _leads_to(each, live) and live.intersection(each.near)
            ]
        self.off_member = _relied_on(joint, [each for each in candidates if 0 in each.near], self.supports)
        self.bodies: list[Body] = []  # in the order that the load reaches them
        self.interfaces: list[Interface] = list(self.off_member)
        for level in sorted({self.steps[part] for each in candidates for part in each.near} - {0}):
            self._add_bodies([each for each in candidates if self.steps[each.near[0]] == level])

    @cached_property
    def bolted(self) -> list[Bolts]:
        return [each for each in self.interfaces if isinstance(each, Bolts)]

    @cached_property
    def welded(self) -> list[Welds]:
        return [each for each in self.interfaces if isinstance(each, Welds)]

    @cached_property
    def at_support(self) -> list[Interface]:
        return [each for each in self.interfaces if self.supports.intersection(each.far) or not each.far]

    def into(self, part: int) -> list[Interface]:
        return [each for each in self.interfaces if part in each.far]

    def out_of(self, part: int) -> list[Interface]:
        return [each for each in self.interfaces if part in each.near]

    def is_broadside(self, part: int, interface: Interface) -> bool:
        """The interface pushes and pulls the part square to its face, as at an end, cap or sole plate.

        Otherwise the part laps along the load. A tube that is slotted on a plate stands on it, but laps.
        """
        standing = (
            (self.joint.parts[each.weld.standing], each.normal)
            for each in self.welded
            if part in (*each.near, *each.far)
            and each.weld.standing is not None
            and each.weld.standing != part
        )
        return faces_member(interface.normal) or any(
            is_parallel(normal, interface.normal)
            and (other.role == "fitting" or abs(other.axes[0] @ normal) > FACING)
            for other, normal in standing
        )

    def _trace(self, idle: Container[int]) -> tuple[list[Interface], set[int]]:
        """Every interface that leads away from the member, and the parts from which a support is reached."""
        joint = self.joint
        self.steps = steps_from_member(joint, idle)
        self.groups: list[Group] = find_groups(joint, self.steps, idle)
        candidates: list[Interface] = [
            interfaces.of_bolts(joint, group)
            for group in self.groups
            if group.planes and not joint.bolts[group.bolts[0]].anchor and not joint.statics.stitches_only
        ]
        grouped = [rib for weld in joint.welds for rib in joint.beside_seat(weld)]
        for weld in (weld for weld in joint.welds if weld not in grouped):
            near, far = sorted((weld.first, weld.second), key=self.steps.__getitem__)
            structural = {joint.parts[near].role, joint.parts[far].role} <= {"member", "fitting", "support"}
            if structural and self.steps[near] != self.steps[far] and not _only_locates(joint, weld):
                candidates.append(interfaces.of_weld(joint, weld, near))
        candidates += _bearings(joint, self.supports)
        live = set(self.supports)
        for each in sorted(candidates, key=lambda each: -self.steps[each.near[0]]):
            if _leads_to(each, live) and self.steps[each.near[0]] < SUPPORT:
                live.update(each.near)
        return candidates, live

    def _add_bodies(self, onward: Sequence[Interface]) -> None:
        """`onward` lead out of parts that are all equally far from the member."""
        holders = {part for each in onward for part in each.near}
        sides = (*(each.near for each in onward), *(each.far for each in self.interfaces))
        for parts in clusters([part for part in side if part in holders] for side in sides):
            if arriving := [each for each in self.interfaces if parts.intersection(each.far)]:
                leaving = _bolts_first([each for each in onward if parts.intersection(each.near)])
                self.bodies.append(Body(parts, tuple(_idealised(self.joint, arriving, leaving))))
                self.interfaces += self.bodies[-1].onward


@lru_cache(maxsize=1024)
def path_of(joint: Joint) -> LoadPath:
    return LoadPath(joint)


def _leads_to(interface: Interface, live: set[int]) -> bool:
    return isinstance(interface, Footing) or bool(live.intersection(interface.far))


def _only_locates(joint: Joint, weld: JointWeld) -> bool:
    """In a bolted bearing splice, a division plate is only pressed. Its welds just hold it in place."""
    drilled = {ply.part for bolt in joint.bolts for ply in bolt.plies}
    loose = set(joint.division_plates) - drilled if joint.bears and 0 in drilled else set()
    return weld.first in loose or weld.second in loose


def _bolts_first(parallel: list[Interface]) -> list[Interface]:
    """Bolts and welds side by side do not share a load. The bolts are relied on, as they are surely there."""
    bolted: list[Interface] = [each for each in parallel if isinstance(each, Bolts)]
    return bolted or parallel


def _relied_on(joint: Joint, off_member: list[Interface], supports: set[int]) -> list[Interface]:
    """Beside bolts, a weld straight to the support counts only if the model gives it a size."""
    bolted = any(isinstance(each, Bolts) for each in off_member)
    kept = [
        each
        for each in off_member
        if not (bolted and isinstance(each, Welds) and each.far[0] in supports and each.weld.size is None)
    ]
    zones = {zone_of(joint, each) for each in kept}
    return [
        each
        for zone in sorted(zones)
        for each in _bolts_first([each for each in kept if zone_of(joint, each) == zone])
    ]


def zone_of(joint: Joint, interface: Interface) -> str:
    """Where on the member's section an interface takes hold: bearing, top, bottom, web or section."""
    section = joint.member.section
    if isinstance(interface, Bearing):
        return "bearing"
    if section.kind not in ("I", "channel"):
        return "web"
    if isinstance(interface, Welds) and len(interface.segments):
        heights = interface.segments[..., 2]
        between_flanges = section.depth / 2 - section.tf
        if heights.min() < -between_flanges and heights.max() > between_flanges:
            return "section"
        on_flange = bool(
            np.abs(heights).min() > between_flanges - section.tf and heights.min() * heights.max() > 0
        )
    else:
        on_flange = is_parallel(interface.normal, Z)
    return "web" if not on_flange else "top" if interface.place[2] > 0 else "bottom"


def _idealised(joint: Joint, arriving: list[Interface], leaving: list[Interface]) -> list[Interface]:
    """Draws lapped plies into one plane, and finds the heel of a cleat."""
    lap = arriving[0]
    if (
        lap.facing
        or isinstance(lap, Bearing)
        or not all(is_parallel(each.normal, lap.normal) for each in arriving)
    ):
        return leaving
    start = middle_of(arriving)
    offset = float((start - middle_of(leaving)) @ lap.normal)
    shift = offset * lap.normal if abs(offset) <= max(each.thickness for each in arriving) else ORIGIN
    idealised = []
    for each in leaving:
        bent = joint.parts[each.near[0]].section.kind != "plate" and not is_parallel(each.normal, lap.normal)
        heel = float((start - each.place - shift) @ lap.normal) * lap.normal if bent else ORIGIN
        idealised.append(replace(each, shift=shift, heel=heel))
    return idealised


def _bearings(joint: Joint, supports: set[int]) -> list[Interface]:
    if joint.seat is not None:
        return [Bearing((0,), (joint.seat,), _on_seat(joint, joint.seat), -np.array(joint.down), 0.0, _RIGID)]
    if joint.statics.threaded and supports:
        return [Thread((0,), (min(supports),), ORIGIN, X, joint.parts[min(supports)].section.tw, _RIGID)]
    if joint.bears:
        return [Bearing((0,), (min(supports),), ORIGIN, X, 0.0, _RIGID)]
    footing = interfaces.of_base(joint) if joint.statics.on_concrete else None
    return [footing] if footing else []


def _on_seat(joint: Joint, index: int) -> Array:
    """A flexible seat bends away, and leaves the reaction within a 45 degree spread from its root."""
    seat = joint.parts[index]
    back, tip = float(seat.corners[:, 0].min()), float(seat.corners[:, 0].max())
    if joint.statics.stiffened_seat:
        reach = back + STIFFENED_REACTION * (tip - back)
    else:
        reach = max(back + 2 * seat.section.tf + seat.section.root, seat.section.tf) / 2
    return np.array([reach, 0.0, -joint.member.section.depth / 2])
