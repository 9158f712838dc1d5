"""The point through which a member's end forces act, from its type's statical assumption."""

import numpy as np

from ifcconncheck.geometry.vectors import Array, Mask, across
from ifcconncheck.mechanics.interfaces import Bearing, Bolts, Interface, Thread, Welds, middle_of
from ifcconncheck.mechanics.joint import X, is_parallel
from ifcconncheck.mechanics.load_path import LoadPath, once, zone_of
from ifcconncheck.mechanics.resultants import ORIGIN

SYMMETRICAL = ("I", "rhs", "chs", "plate", "bar")  # sections whose centroid is the middle of their box


def points_of_action(path: LoadPath, eccentricities: Array, tying: Mask) -> Array:
    """One for each trial. A given eccentricity moves the point, and so moves a moment between interfaces."""
    points = np.full((len(eccentricities), 3), hinge(path))
    if fasteners := first_fasteners(path):
        middle = middle_of(fasteners)
        # From a lap the shear lies towards the support, but for a bracket's. From a facing plate, away.
        sense = 1 if fasteners[0].facing or path.joint.statics.cantilevers else -1
        points[:, 0] = np.where(np.isnan(eccentricities), points[:, 0], middle[0] + sense * eccentricities)
        if fasteners[0].facing:  # the guides share a tying force equally among the bolts
            points[tying, 1:] = middle[1:]
    return points


@once
def first_fasteners(path: LoadPath) -> list[Interface]:
    """The bolts nearest the member, or with no bolts its own welds."""
    for parallel in (path.off_member, *(body.onward for body in path.bodies)):
        if bolted := [each for each in parallel if isinstance(each, Bolts)]:
            return list(bolted)
    return [each for each in path.off_member if isinstance(each, Welds)]


@once
def hinge(path: LoadPath) -> Array:
    if not path.off_member:
        return ORIGIN
    point = _on_section(path)
    point[0] = _along_member(path, point)
    for parallel in (path.off_member, *(body.onward for body in path.bodies)):
        # A lone bolt is a pin, so the force can only pass through it.
        lone = parallel[0] if len(parallel) == 1 else None
        if isinstance(lone, Bolts) and len(lone.group.bolts) == 1 and not path.joint.statics.cantilevers:
            point = point + across(lone.centre - point, lone.normal)
    return point


def _on_section(path: LoadPath) -> Array:
    joint = path.joint
    holding = [each for each in path.off_member if not isinstance(each, Bearing | Thread)]
    zones = {zone_of(joint, each) for each in holding}
    if not holding or {"top", "bottom"} <= zones:
        return np.zeros(3)
    if not holding[0].facing:
        return middle_of(holding)
    if joint.statics.pinned:
        return middle_of(first_fasteners(path))
    return np.zeros(3) if joint.member.section.kind in SYMMETRICAL else middle_of(holding)


def _along_member(path: LoadPath, point: Array) -> float:
    joint, fasteners = path.joint, first_fasteners(path)
    where = joint.statics.hinge
    if where == "tip":
        return float(joint.member.corners[:, 0].max())
    if where == "seat" or not fasteners:
        return float(path.off_member[0].centre[0])
    if fasteners[0].facing:
        return _crossing(fasteners, point)
    if where == "fasteners" or _slides(path) or not path.at_support:
        return float(middle_of(fasteners)[0])
    if where == "splice middle":
        return joint.far_end / 2
    facing = [each for each in path.at_support if each.facing]
    return _crossing(facing, point) if facing else float(middle_of(path.at_support)[0])


def _crossing(facing: list[Interface], point: Array) -> float:
    """Where the member's line meets their plane, which on a pitch is not square to it."""
    if isinstance(facing[0], Welds) and len(facing[0].segments):
        # A plate welded in between flanges has its face at the web, behind its centroid.
        corners = facing[0].segments.reshape(-1, 3)
        middle = corners[(corners @ facing[0].normal).argmin()]
    else:
        middle = middle_of(facing)
    normal = facing[0].normal
    return float(point[0] + (middle - point) @ normal / normal[0])


def _slides(path: LoadPath) -> bool:
    """Slots along the member let its bolts slide, so they hold no moment."""
    joint = path.joint
    return any(
        is_parallel(
            np.array(ply.hole.slot)
            @ joint.parts[ply.part].plane(ply.outline)[:2]
            / (ply.hole.slot_length - ply.hole.d),
            X,
        )
        for each in path.off_member
        if isinstance(each, Bolts)
        for ply in joint.bolts[each.group.bolts[0]].plies
        if ply.hole and ply.hole.slot_length
    )


def hinge_at_bolts(path: LoadPath) -> float | None:
    """A simple joint's support may be stiff enough to hold the moment that its bolts are taken to.

    Its welds and plates are then checked with the hinge at the bolts as well. None where that is the same.
    """
    fasteners = first_fasteners(path)
    if path.joint.statics.hinge != "support face" or not path.welded or not fasteners or fasteners[0].facing:
        return None
    on_web = [each for each in fasteners if zone_of(path.joint, each) == "web"]
    return float(middle_of(on_web or fasteners)[0])
