"""Follows a member's end forces through the fittings to the support, and finds the force on each bolt."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from ifcconncheck.geometry.vectors import Array, across, cross
from ifcconncheck.mechanics import elastic
from ifcconncheck.mechanics.group_forces import GroupForces, on_group, shear_line
from ifcconncheck.mechanics.groups import Group, Layer, find_groups, steps_from_member
from ifcconncheck.mechanics.joint import Case, Joint, JointWeld, X

NOTHING: Array = np.zeros((2, 3))  # a load is a force and a moment


@dataclass(frozen=True, eq=False)
class Bearing:
    """A beam resting on its seat."""

    part: int


Step = Group | JointWeld | Bearing


@dataclass(frozen=True, eq=False)
class Forces:
    case: Case
    groups: dict[Group, GroupForces]
    welds: dict[JointWeld, float]  # on a unit length
    on_welds: dict[JointWeld, Array]  # the whole load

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
        if joint.seat is not None:
            self.onward[0].append(Bearing(joint.seat))
        self.complete = self._drop_dead_ends()
        self.welds = [step for steps in self.onward.values() for step in steps if isinstance(step, JointWeld)]

    def _drop_dead_ends(self) -> bool:
        """A rib or a loose fitting must not take a share and lose it. False if no way reaches a support."""
        live = {n for n, part in enumerate(self.joint.parts) if part.role == "support"}
        for part in sorted(self.onward, key=self.steps.__getitem__, reverse=True):
            if any(live.intersection(self._ends(step)) for step in self.onward[part]):
                live.add(part)
        self.live = live if 0 in live else set(self.steps)
        for part, steps in self.onward.items():
            steps[:] = [step for step in steps if part in self.live and self._takers(step)]
        return 0 in live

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
        groups = {g: on_group(self.joint, g, load, case) for g, load in loads.items() if isinstance(g, Group)}
        on_welds = {step: load for step, load in loads.items() if isinstance(step, JointWeld)}
        flows = {weld: self._on_weld(weld, load, case) for weld, load in on_welds.items()}
        return Forces(case, groups, flows, on_welds)

    def _takers(self, step: Step) -> list[int]:
        return [part for part in self._ends(step) if part in self.live]

    def _ends(self, step: Step) -> list[int]:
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

    def _on_weld(self, weld: JointWeld, load: Array, case: Case) -> float:
        if not weld.lines:
            return 0.0
        joint, (force, moment), parts = self.joint, load, {weld.first, weld.second}
        segments = joint.laid(weld)
        if joint.is_end_weld(weld):
            ribs = [rib for rib in joint.ribs(max(parts)) if (rib.size or 0) >= (weld.size or 0)]
            segments = np.vstack([segments, *(rib.segments for rib in ribs)])
            if joint.stands_on_end and force[0] < 0:
                force = across(force, X)
        middle = float(segments[..., 0].mean())
        lapped = [g for g in self.groups if not g.facing and parts & set(g.parts(loaded=False))]
        # The shear comes from the bolt line, or goes to the support's face, and so bends the weld.
        lines = [lapped[0].centre[0] if lapped else joint.support_face]
        if case.eccentricity is not None:
            bolted = lapped or [g for g in self.groups if parts & set(g.parts(loaded=True))]
            lines.append(shear_line(joint, bolted[0], case)[0] if bolted else middle + case.eccentricity)
        return max(
            elastic.weld_force(segments, force, moment + cross((line - middle) * X, across(force, X)))
            for line in lines
        )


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
