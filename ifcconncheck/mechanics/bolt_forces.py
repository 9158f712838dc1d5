"""Shares the load on a bolt group among its bolts, by the elastic vector method.

Tension grows from the line about which the plate turns, and the plies press together at that line.
"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ifcconncheck.geometry.vectors import Array, across, cross, cross_rows, unit
from ifcconncheck.mechanics.interfaces import Bolts
from ifcconncheck.mechanics.joint import Joint, Z
from ifcconncheck.mechanics.load_path import LoadPath, once
from ifcconncheck.mechanics.resultants import rounding, sizes
from ifcconncheck.records import record

LOPSIDED = 1.5  # a row this many times further from a flange than the one outside it is not its pair
KERN = 1 / 3  # of the way to the plate's edge: how far its pressure can shift before any of it lifts
LEAST_LEVER = 1.0  # mm, so that a bolt at the very edge gets a large tension and not an infinite one
STEEPEST = 0.7  # cosine of the pitch: an end plate may lie up to 45 degrees off square to the member
HAUNCH_FLANGE = 1 / 3  # of the member's width: a shorter weld across an end plate is round a rib's tip


@record(eq=False)
class Lever:
    """How a group holds a moment that opens it on one side."""

    side: Array  # in the group's plane, the way that tension grows
    pivot: float  # along `side`, from the group's centroid
    heights: Array  # of each bolt above the pivot
    pattern: Array  # the bolts' tensions, in proportion
    on_flange: bool = False  # it turns about the member's or a haunch's flange

    @property
    def arm(self) -> float:
        """From the pivot to the centre of the tension."""
        return float(self.pattern @ self.heights / self.pattern.sum())


@record(eq=False)
class Sharing:
    """Where the code lets rows of bolts share by their resistances."""

    patterns: Mapping[Lever, Array]  # each bolt's tension at the joint's moment resistance
    shear_kept: float = 1.0  # of its share of the shear, by a bolt that is fully used in tension


@record(eq=False)
class BoltForces:
    shears: Array  # bolts by trials by 3: what each passes from the loaded plies to the others
    tensions: Array  # bolts by trials
    contact: Array  # for each trial, the force with which the plies press together
    opening: Array  # for each trial, the moment that opens the first lever's side; negative for the second's
    floor: Array  # for each trial, what is no more than rounding


def on_bolts(path: LoadPath, bolts: Bolts, load: Array, sharing: Sharing | None = None) -> BoltForces:
    group, normal = bolts.group, bolts.normal
    floor = rounding(load) / len(group.bolts)
    lift = load[:, :3] @ normal
    sandwiched = group.working[0].loaded == group.working[-1].loaded
    pull = np.abs(lift) if sandwiched else lift
    # A cleat's leg bends as a T-stub, which already allows for the pull being at its heel.
    alone = any(body.onward == (bolts,) for body in path.bodies)
    moment = load[:, 3:] - np.outer(lift, cross(bolts.heel, normal)) * alone
    major, minor = levers(path, bolts)
    shared = [planned(bolts, each, sharing) for each in major]
    opening = moment @ cross(major[0].side, normal)
    tensions = np.where(opening >= 0, *(_tensions(each, pull, np.abs(opening)) for each in shared))
    contact = tensions.sum(0) - pull
    sideways = moment @ cross(minor[0].side, normal)
    added = np.where(sideways >= 0, *(_tensions(each, -KERN * contact, np.abs(sideways)) for each in minor))
    tensions = tensions + added
    tensions[tensions <= floor] = 0.0
    shears = _shears(path.joint, bolts, load)
    if sharing and sharing.patterns:
        resisted = np.where(opening >= 0, *(each.pattern[:, None] for each in shared))
        planned_side = np.where(opening >= 0, *(each in sharing.patterns for each in major))
        used = np.minimum(tensions / np.maximum(resisted, 1.0), 1.0) * (resisted > 0) * planned_side
        shears = _spared(shears, 1 - (1 - sharing.shear_kept) * used, major[0].side)
    return BoltForces(shears, tensions, contact + added.sum(0), opening, floor)


def planned(bolts: Bolts, lever: Lever, sharing: Sharing | None) -> Lever:
    """Rows that share by their resistances each work at their own height."""
    if not sharing or lever not in sharing.patterns:
        return lever
    heights = (bolts.group.points - bolts.group.centre) @ lever.side - lever.pivot
    return replace(lever, heights=heights, pattern=sharing.patterns[lever])


def _shears(joint: Joint, bolts: Bolts, load: Array) -> Array:
    group, normal = bolts.group, bolts.normal
    arms = group.points - group.centre
    turns = cross_rows(normal, arms)
    direct = (load[:, :3] - np.outer(load[:, :3] @ normal, normal)) / len(arms)
    torque = load[:, 3:] @ normal
    if len(arms) > 1:
        shears: Array = direct + turns[:, None] * (torque / (turns**2).sum())[:, None]
        return shears
    # A lone bolt is a pin: it could hold a moment only across its own shank.
    size = sizes(direct)[:, None]
    way = np.where(size > 0, direct / np.maximum(size, 1e-9), group.along)
    return (direct + way * (np.abs(torque) / joint.bolts[group.bolts[0]].spec.d)[:, None])[None]


def _spared(shears: Array, weights: Array, web: Array) -> Array:
    """Moves the shear along the web from the bolts in tension to the others."""
    even = (shears @ web).mean(0)
    spared: Array = shears + ((weights / weights.mean(0) - 1) * even)[..., None] * web
    return spared


def _tensions(lever: Lever, pull: Array, moment: Array) -> Array:
    """Bolts by trials.

    Where the pull lifts the plate clear of its pivot, all the bolts share the rest of it.
    """
    pattern = lever.pattern[:, None]
    total = np.maximum(moment - pull * lever.pivot, 0) / lever.arm
    lifted = pull > total
    if lifted.any():
        total = np.where(lifted, moment / max(lever.arm + lever.pivot, LEAST_LEVER), total)
    tensions: Array = total * pattern / pattern.sum() + np.where(
        lifted, np.maximum(pull - total, 0), 0
    ) / len(pattern)
    return tensions


@once
def levers(path: LoadPath, bolts: Bolts) -> tuple[tuple[Lever, Lever], tuple[Lever, Lever]]:
    """Each way about the group's major axis, then each way about its minor one."""
    group = bolts.group
    first = unit(across(Z, group.normal)) if group.facing else group.along
    second = cross(group.normal, first)
    if not group.facing and np.ptp(group.points @ second) > np.ptp(group.points @ first):
        first, second = second, first
    major, minor = ((_lever(path, bolts, axis), _lever(path, bolts, -axis)) for axis in (first, second))
    return major, minor


def _lever(path: LoadPath, bolts: Bolts, side: Array) -> Lever:
    """About the compression flange, or else a ply's thickness in from the edge of the plies."""
    joint, group = path.joint, bolts.group
    heights = (group.points - group.centre) @ side
    last = int(heights.argmin())
    reaches = [
        (layer.plies[last].outline.reach(layer.points[last], layer.flat(-side))[0], layer.t)
        for layer in group.layers
    ]
    edge = float(heights[last]) - min(reach for reach, _ in reaches)
    if lever := _about_flange(joint, bolts, side, edge):
        return lever
    pivot = float(heights[last]) - max(min(reach - t for reach, t in reaches), LEAST_LEVER)
    return Lever(side, pivot, heights - pivot, heights - pivot)


def _about_flange(joint: Joint, bolts: Bolts, side: Array, edge: float) -> Lever | None:
    group, section = bolts.group, joint.member.section
    flanged = joint.statics.pivots_on_compression_flange and section.kind in ("I", "channel", "rhs")
    if not (flanged and group.facing and group.planes == 1 and abs(side[2]) > STEEPEST):
        return None
    # Heights in the plate, which on a pitch is longer than the member is deep.
    slope, axis = abs(float(side[2])), -float(group.centre[2] / side[2])
    heights = (group.points - group.centre) @ side
    flange = axis + (section.depth - section.tf) / 2 / slope
    pivot = min(2 * axis - flange, _haunch(joint, bolts, side))
    pulled = heights > (flange + pivot) / 2 - 1
    if not pulled.any() or edge > pivot + section.tf:  # the plies must meet behind the flange, to push there
        return None
    levers = heights - pivot
    outer = heights[heights > flange + section.tf / 2].min(initial=np.inf)
    ribs = (rib.segments @ side for plate in bolts.near for rib in joint.ribs(plate))
    if not any((each - group.centre @ side).max() > outer for each in ribs):
        pulled &= heights < outer + 1  # a plain extension bends away before it can load a second row
    inner = heights[pulled & (heights < flange)].max(initial=-np.inf)
    if flange - inner <= LOPSIDED * (outer - flange) < np.inf:
        levers[heights > inner - 1] = flange - pivot  # the rows either side share the flange's force
    return Lever(side, pivot, levers, np.where(pulled, levers, 0.0), on_flange=True)


def _haunch(joint: Joint, bolts: Bolts, side: Array) -> float:
    """The height of the lowest flange that is welded across the end plate besides the member's own."""
    section, lowest = joint.member.section, np.inf
    for plate in bolts.near:
        for weld in joint.ribs(plate):
            runs = weld.segments - bolts.group.centre
            crosswise = np.abs(runs[:, 1, 1] - runs[:, 0, 1]) > HAUNCH_FLANGE * section.width
            lowest = min(lowest, (runs[crosswise] @ side).min(initial=np.inf) + section.tf / 2)
    return float(lowest)
