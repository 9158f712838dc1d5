"""Shares the load on one bolt group among its bolts."""

from dataclasses import dataclass

import numpy as np

from ifcconncheck.geometry.vectors import Array, across, cross, norm, to_world, unit
from ifcconncheck.mechanics import elastic
from ifcconncheck.mechanics.groups import Group
from ifcconncheck.mechanics.joint import Case, Joint, X

LOPSIDED = 1.5  # a row this many times further from a flange than the one outside it is not its pair


@dataclass(frozen=True, eq=False)
class GroupForces:
    shears: Array  # what each bolt passes from the loaded plies to the others
    tensions: Array
    line: Array  # a point on the line of action of the shear
    moment: float  # applied in the group's plane, beside that of the shear
    pressure: float  # pushes the plies together, and so passes the bolts by


def on_group(joint: Joint, group: Group, load: Array, case: Case) -> GroupForces:
    force, applied = load
    line = shear_line(joint, group, case)
    moment = applied + cross(line - group.centre, across(force, X))
    sandwich = group.layers[0].loaded == group.layers[-1].loaded
    lift = float(force @ group.normal)
    pull = abs(lift) if sandwich else max(lift, 0.0)
    if group.facing and joint.type in ("end_plate", "hanger", "splice") and pull:
        # The pull is on the member's axis, which may not pass through the group's centre.
        moment = moment + cross(across(-group.centre, X), force[0] * X)
    side, bending = elastic.pulling_side(group.normal, moment)
    tensions = np.full(len(group.bolts), pull / len(group.bolts))
    if bending > 1e-4 * norm(force) + 1e-6:
        tensions += elastic.bolt_tensions(_levers(joint, group, side), bending)
    shears = elastic.bolt_shears(group.points, group.normal, force, moment)
    if len(group.bolts) == 1:  # a lone bolt is a pin: it could only hold a moment across its own shank
        twist = abs(applied @ group.normal) / joint.bolts[group.bolts[0]].spec.d
        shears = shears + twist * (unit(shears[0]) if norm(shears[0]) else group.along)
    pressure = -lift if not pull and -lift > 0.1 * norm(force) else 0.0
    return GroupForces(shears, tensions, line, float(applied @ group.normal), pressure)


def shear_line(joint: Joint, group: Group, case: Case) -> Array:
    """The joint is taken as hinged at the support's face, and a cleat's back leg as loaded at the web."""
    line, on_member = group.centre.copy(), 0 in group.parts(loaded=True)
    if group.facing:
        kinds = {joint.parts[part].section.kind for part in group.parts(loaded=True)}
        if joint.type == "cleat" and kinds & {"angle", "other"}:
            line += _to_heel(group)
        elif case.eccentricity is not None and joint.type not in ("cleat", "fin_plate", "flange_plate"):
            line[0] += case.eccentricity
        elif joint.type == "bracket":
            line[0] = _tip(joint)
    elif case.eccentricity is not None and (on_member or joint.in_line):
        towards = 1 if joint.type == "bracket" or not on_member else -1
        line[0] += towards * case.eccentricity
    elif joint.type == "bracket":
        line[0] = _tip(joint)
    elif (
        joint.type in ("fin_plate", "cleat", "splice", "butt", "flange_plate") and abs(group.normal[2]) < 0.9
    ):
        line[0] = joint.support_face if on_member or joint.in_line else 0.0
    return line


def _tip(joint: Joint) -> float:
    return float(to_world(joint.member.matrix, joint.member.shape.mesh.vertices)[:, 0].max())


def _to_heel(group: Group) -> Array:
    """From the bolts in a cleat's back leg to its heel, where the member's web is."""
    layer = next(layer for layer in group.layers if layer.loaded)
    side = unit(cross(group.normal, group.along))
    for way in (side, -side):
        distance, free = layer.plies[0].outline.reach(layer.points.mean(0), layer.flat(way))
        if not free:
            return distance * way
    return -float(group.centre @ side) * side


def _levers(joint: Joint, group: Group, side: Array) -> Array:
    """Of each bolt, about the compression flange or else the edge of the plies."""
    section, heights = joint.member.section, group.points @ side
    last = int(heights.argmin())
    reaches = [
        (layer.plies[last].outline.reach(layer.points[last], layer.flat(-side))[0], layer.t)
        for layer in group.layers
    ]
    plated = joint.type in ("end_plate", "splice") and joint.subtype != "partial depth" and group.planes == 1
    if plated and group.facing and section.kind in ("I", "channel", "rhs") and abs(side[2]) > 0.9:
        flange = (section.depth - section.tf) / 2
        pivot = min(-flange, _haunch(joint, group, side))
        pulled = heights > (flange + pivot) / 2 - 1
        # The plies must meet behind the flange for it to push there.
        if pulled.any() and heights[last] - min(reach for reach, _ in reaches) < pivot + section.tf:
            levers = np.where(pulled, heights - pivot, 0.0)
            outer = heights[heights > section.depth / 2].min(initial=np.inf)
            inner = heights[pulled & (heights < flange)].max(initial=-np.inf)
            if flange - inner <= LOPSIDED * (outer - flange) < np.inf:
                levers[heights > inner - 1] = flange - pivot  # the rows either side share the flange's force
            return levers
    result: Array = heights - heights[last] + max(min(reach - t for reach, t in reaches), 1.0)
    return result


def _haunch(joint: Joint, group: Group, side: Array) -> float:
    """The height of the lowest flange that is welded across the end plate besides the member's own."""
    section, lowest = joint.member.section, np.inf
    for plate in group.parts(loaded=True):
        for weld in joint.ribs(plate):
            runs = weld.segments
            crosswise = np.abs(runs[:, 1, 1] - runs[:, 0, 1]) > section.width / 3
            lowest = min(lowest, (runs[crosswise] @ side).min(initial=np.inf) + section.tf / 2)
    return float(lowest)
