"""Follows a member's end forces through the fittings to the support, and finds the force on each bolt."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from ifcconncheck.geometry.vectors import Array, across, cross, norm, to_world, unit
from ifcconncheck.mechanics import elastic
from ifcconncheck.mechanics.groups import Group, Layer, find_groups, steps_from_member
from ifcconncheck.mechanics.joint import Case, Joint, JointWeld, X

NOTHING: Array = np.zeros((2, 3))  # a load is a force and a moment


@dataclass(frozen=True, eq=False)
class Bearing:
    """A beam resting on its seat."""

    part: int


Step = Group | JointWeld | Bearing


@dataclass(frozen=True, eq=False)
class GroupForces:
    shears: Array  # what each bolt passes from the loaded plies to the others
    tensions: Array
    line: Array  # a point on the line of action of the shear
    moment: float  # applied in the group's plane, beside that of the shear


@dataclass(frozen=True, eq=False)
class Forces:
    case: Case
    groups: dict[Group, GroupForces]
    welds: dict[JointWeld, float]  # on a unit length

    def on_layer(self, group: Group, layer: Layer) -> Array:
        """How each bolt pushes on a ply, with what the connection opposite adds."""
        pushes = self.groups[group].shears * (-1 if layer.loaded else 1) * layer.planes / group.planes
        for bolt, part, force in self.case.shared:
            if part == layer.part and bolt in group.bolts:
                pushes[group.bolts.index(bolt)] += force
        return pushes


class LoadPath:
    def __init__(self, joint: Joint) -> None:
        self.joint = joint
        self.steps = steps_from_member(joint)
        self.groups = find_groups(joint, self.steps)
        self.down = np.array(joint.down)
        self.onward: dict[int, list[Step]] = defaultdict(list)
        for group in self.groups:
            if group.planes and not joint.bolts[group.bolts[0]].anchor and joint.subtype != "tacked":
                for part in group.parts(loaded=True):
                    self.onward[part].append(group)
        useful = [weld for weld in joint.welds if self._leads_on(weld)]
        for weld in useful:
            near = min(weld.first, weld.second, key=self.steps.__getitem__)
            # A weld straight to the support is not relied on beside bolts.
            direct = joint.parts[weld.second].role == "support"
            if not (direct and any(isinstance(step, Group) for step in self.onward[near])):
                self.onward[near].append(weld)
        self.welds = [step for steps in self.onward.values() for step in steps if isinstance(step, JointWeld)]
        if joint.seat is not None:
            self.onward[0].append(Bearing(joint.seat))

    def _leads_on(self, weld: JointWeld) -> bool:
        roles = {self.joint.parts[part].role for part in (weld.first, weld.second)}
        return roles <= {"member", "fitting", "support"} and self.steps[weld.first] != self.steps[weld.second]

    def forces(self, case: Case) -> Forces:
        loads: dict[Step, Array] = defaultdict(lambda: NOTHING, self._off_member(case))
        held: dict[int, Array] = defaultdict(lambda: NOTHING)
        for level in sorted({self.steps[part] for part in self.onward}):
            parts = [part for part in self.onward if self.steps[part] == level]
            for part in parts if level else ():
                for step, share in _shares(self.onward[part]).items():
                    loads[step] = loads[step] + share * held[part]
            for step in dict.fromkeys(step for part in parts for step in self.onward[part]):
                for part in (takers := self._takers(step)):
                    held[part] = held[part] + loads[step] / len(takers)
        return Forces(
            case,
            {
                step: self._on_group(step, load, case)
                for step, load in loads.items()
                if isinstance(step, Group)
            },
            {step: self._on_weld(step, load) for step, load in loads.items() if isinstance(step, JointWeld)},
        )

    def _takers(self, step: Step) -> list[int]:
        if isinstance(step, Group):
            return step.parts(loaded=False)
        return [
            step.part
            if isinstance(step, Bearing)
            else max(step.first, step.second, key=self.steps.__getitem__)
        ]

    def _zone(self, step: Step) -> str:
        """Where on the member's cross-section a step takes hold."""
        section = self.joint.member.section
        if isinstance(step, Bearing):
            return "seat"
        heights = step.points[:, 2] if isinstance(step, Group) else step.segments[..., 2]
        if section.kind not in ("I", "channel") or not heights.size:
            return "web"
        if isinstance(step, Group):
            flanged = abs(step.normal[2]) > 0.9
        else:
            flanged = np.ptp(heights) < 3 * section.tf and abs(heights.mean()) > 0.35 * section.depth
        return "web" if not flanged else "top" if heights.mean() > 0 else "bottom"

    def _off_member(self, case: Case) -> dict[Step, Array]:
        """Flanges take the moment and the web or seat the shear. Axial force goes by area."""
        section = self.joint.member.section
        zones: dict[str, list[Step]] = defaultdict(list)
        for step in self.onward[0]:
            zones[self._zone(step)].append(step)
        flanges: list[str] = [name for name in ("top", "bottom") if name in zones]
        rest = ["web"] if "web" in zones else flanges or list(zones)
        bending = case.moment * cross(X, self.down)
        loads = {name: NOTHING.copy() for name in zones}
        for name in (takers := ["seat"] if "seat" in zones and case.shear > 0 else rest):
            loads[name][0] += case.shear * self.down / len(takers)
        axial = dict.fromkeys(zones, 0.0)
        if len(flanges) == 2:
            web = (section.depth - 2 * section.tf) * section.tw / section.area if "web" in zones else 0.0
            share = (1 - web) / 2
            couple = bending[1] / (section.depth - section.tf)
            axial |= {"top": share * case.axial + couple, "bottom": share * case.axial - couple}
            if "web" in zones:
                axial["web"] = web * case.axial
            bending = bending * (1, 0, 1)
        else:
            axial |= dict.fromkeys(rest, case.axial / max(len(rest), 1))
        for name in rest:
            loads[name][1] += bending / len(rest)
        for name, force in axial.items():
            # Where the ends bear, only tension is left to the bolts.
            loads[name][0] += (max(force, 0.0) if self.joint.bears and not case.minimum else force) * X
        return {
            step: share * loads[name]
            for name, steps in zones.items()
            for step, share in _shares(steps).items()
        }

    def _shear_line(self, group: Group, case: Case) -> Array:
        """The joint is taken as hinged at the support's face, and a cleat's back leg as loaded at the web."""
        joint, line = self.joint, group.centre.copy()
        on_member = 0 in group.parts(loaded=True)
        if group.facing:
            kinds = {joint.parts[part].section.kind for part in group.parts(loaded=True)}
            if joint.type == "cleat" and kinds & {"angle", "other"}:
                line += self._to_heel(group)
            elif case.eccentricity is not None and joint.type in ("bracket", "seat", "end_plate"):
                line[0] += case.eccentricity
            elif joint.type == "bracket":
                line[0] = self._tip()
        elif case.eccentricity is not None and (on_member or joint.in_line):
            towards = 1 if joint.type == "bracket" or not on_member else -1
            line[0] += towards * case.eccentricity
        elif joint.type == "bracket":
            line[0] = self._tip()
        elif (
            joint.type in ("fin_plate", "cleat", "splice", "butt", "flange_plate")
            and abs(group.normal[2]) < 0.9
        ):
            line[0] = joint.support_face if on_member or joint.in_line else 0.0
        return line

    def _tip(self) -> float:
        member = self.joint.member
        return float(to_world(member.matrix, member.shape.mesh.vertices)[:, 0].max())

    def _to_heel(self, group: Group) -> Array:
        """From the bolts in a cleat's back leg to its heel, where the member's web is."""
        layer = next(layer for layer in group.layers if layer.loaded)
        side = unit(cross(group.normal, group.along))
        for way in (side, -side):
            distance, free = layer.plies[0].outline.reach(layer.points.mean(0), layer.flat(way))
            if not free:
                return distance * way
        return -float(group.centre @ side) * side

    def _on_group(self, group: Group, load: Array, case: Case) -> GroupForces:
        force, applied = load
        line = self._shear_line(group, case)
        moment = applied + cross(line - group.centre, across(force, X))
        sandwich = group.layers[0].loaded == group.layers[-1].loaded
        pull = float(force @ group.normal)
        pull = abs(pull) if sandwich else max(pull, 0.0)
        if group.facing and self.joint.type in ("end_plate", "hanger", "splice") and pull:
            # The pull is on the member's axis, which may not pass through the group's centre.
            moment = moment + cross(across(-group.centre, X), force[0] * X)
        side, bending = elastic.pulling_side(group.normal, moment)
        tensions = np.full(len(group.bolts), pull / len(group.bolts))
        if bending > 1e-4 * norm(force) + 1e-6:
            tensions += elastic.bolt_tensions(self._levers(group, side), bending)
        shears = elastic.bolt_shears(group.points, group.normal, force, moment)
        if len(group.bolts) == 1:  # a lone bolt is a pin: it could only hold a moment across its own shank
            twist = abs(applied @ group.normal) / self.joint.bolts[group.bolts[0]].spec.d
            shears = shears + twist * (unit(shears[0]) if norm(shears[0]) else group.along)
        return GroupForces(shears, tensions, line, float(applied @ group.normal))

    def _levers(self, group: Group, side: Array) -> Array:
        """Of each bolt, about the compression flange or else the edge of the plies."""
        section, heights = self.joint.member.section, group.points @ side
        if (
            group.facing
            and section.kind in ("I", "channel", "rhs")
            and abs(side[2]) > 0.9
            and self._is_end_plate(group)
        ):
            flange = (section.depth - section.tf) / 2
            pulled = heights > -1
            if pulled.any():
                levers = np.where(pulled, heights + flange, 0.0)
                if heights.max() > section.depth / 2:  # the rows either side of the flange share its force
                    inner = heights[heights < flange].max(initial=-np.inf)
                    levers[pulled & (heights > inner - 1)] = 2 * flange
                return levers
        last = int(heights.argmin())
        edge = min(
            layer.plies[last].outline.reach(layer.points[last], layer.flat(-side))[0] - layer.t
            for layer in group.layers
        )
        result: Array = heights - heights[last] + max(edge, 1.0)
        return result

    def _is_end_plate(self, group: Group) -> bool:
        return (
            self.joint.type in ("end_plate", "splice")
            and self.joint.subtype != "partial depth"
            and group.planes == 1
        )

    def _on_weld(self, weld: JointWeld, load: Array) -> float:
        if not weld.lines:
            return 0.0
        force, moment = load
        lapped = [
            g for g in self.groups if not g.facing and {weld.first, weld.second} & set(g.parts(loaded=False))
        ]
        # The shear comes from the bolt line, or goes to the support's face, and so bends the weld.
        line = lapped[0].centre[0] if lapped else self.joint.support_face
        lever = line - float(weld.segments[..., 0].mean())
        return elastic.weld_force(weld.segments, force, moment + cross(lever * X, across(force, X)))


def _shares(steps: list[Step]) -> dict[Step, float]:
    """By their bolts where there are any, and otherwise by length of weld."""
    bolted = any(isinstance(step, Group) for step in steps)
    sizes = [
        len(step.bolts) if isinstance(step, Group) else 0.0 if bolted else _length(step) for step in steps
    ]
    return {step: size / sum(sizes) for step, size in zip(steps, sizes, strict=True)}


def _length(step: Step) -> float:
    if isinstance(step, JointWeld) and step.lines:
        return float(np.linalg.norm(step.segments[:, 1] - step.segments[:, 0], axis=1).sum())
    return 1.0
