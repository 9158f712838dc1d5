"""The sections across which a loaded part could fail: ties, cuts and blocks."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from ifcconncheck.checking.layout import Layout
from ifcconncheck.checking.subjects import Facts, Sketch, Subject
from ifcconncheck.geometry.mesh import polygons
from ifcconncheck.geometry.plies import Outline, plies_on
from ifcconncheck.geometry.vectors import Array, Indices, basis, norm, to_local, unit
from ifcconncheck.mechanics import paths
from ifcconncheck.mechanics.groups import Group, Layer, lines_of, same_plies
from ifcconncheck.mechanics.joint import Joint, JointWeld, X
from ifcconncheck.mechanics.load_path import Forces

TUBES = ("rhs", "chs")
_EXACT = ("force", "compression", "shear", "moment", "axial")  # these are scaled later, so are not rounded
_NO_HOLES: Facts = {"holes": 0.0, "stagger": 0.0, "one_leg": False, "paired": False}


@dataclass(frozen=True, eq=False)
class Pushed:
    """One ply of one group, and how each bolt pushes it in its own plane."""

    group: Group
    layer: Layer
    pushes: Array
    plies: Sequence[Subject]
    floor: float  # less is rounding


def ply_sections(layout: Layout, forces: Forces, pushed: Sequence[Pushed]) -> Iterator[Subject]:
    """Groups that push the same ply from the same side of the joint load its sections together."""
    together: list[list[Pushed]] = []
    for one in pushed:
        for others in together if _is_own(layout.joint, one.layer.part) else ():
            first = others[0].layer
            if first.loaded == one.layer.loaded and same_plies(first.plies[:1], one.layer.plies[:1]):
                others.append(one)
                break
        else:
            together.append([one])
    for same in together:
        yield from _Bolted(layout, forces, same).subjects()


def web_sections(layout: Layout, forces: Forces, facts: Facts) -> Iterator[Subject]:
    """The member's web behind a plate welded across its end. `facts` are of any of the joint's plies."""
    joint, section = layout.joint, layout.joint.member.section
    for weld, (force, moment) in forces.on_welds.items():
        if not joint.is_end_weld(weld) or section.kind not in ("I", "channel"):
            continue
        points = weld.segments.reshape(-1, 3)
        start = (points.min(0) + points.max(0)) / 2 + 2 * section.tw * X
        start[1] = points[np.abs(points[:, 2] - start[2]).argmin(), 1] * (section.kind == "channel")
        web = _web(joint, start)
        if web is None:
            continue
        sheet = _Sheet(0, web, facts | layout.steel[0], ())
        plane, at = joint.member.plane(web)[:2], joint.member.flattened(web, start)
        down, inward = unit(plane @ [0, 0, -1]), unit(plane @ X)
        shear, bending, axial = abs(float(force[2])), abs(float(moment[1])), float(force[0])
        lever = float(start[0]) - joint.support_face + abs(forces.case.eccentricity or 0.0)
        yield from sheet.copes(at, inward, down, shear, shear * lever + bending, abs(axial))
        yield from _along_weld(sheet, joint, weld, at, down, (axial, shear, bending))


def _along_weld(
    sheet: "_Sheet", joint: Joint, weld: JointWeld, at: Array, down: Array, load: tuple[float, float, float]
) -> Iterator[Subject]:
    """Only the length of web that is welded carries the load."""
    section, heights, (axial, shear, bending) = joint.member.section, weld.segments[..., 2], load
    length = float(np.ptp(heights))
    if not 1 < length < section.depth - section.tf:
        return
    flanged = bool(np.abs(heights).max() > section.depth / 2 - section.tf / 2)
    trace = at + np.outer([-length / 2, length / 2], down)
    cut: Facts = {"depth": length, "holes": 0.0, "flanged": flanged}
    yield sheet.subject("cut", cut | {"shear": shear, "moment": bending, "axial": abs(axial)}, trace)
    area = length * sheet.t + flanged * (section.width - sheet.t) * section.tf
    tie = _NO_HOLES | {"Ag": area, "connected": area, "outstand": 0.0, "back_mark": 0.0}
    yield sheet.subject("tie", tie | {"force": max(axial, 0.0), "compression": max(-axial, 0.0)}, trace)


def _web(joint: Joint, point: Array) -> Outline | None:
    member, normal = joint.member, (0.0, 1.0, 0.0)
    u, v = (basis(np.array(normal))[:2] @ to_local(member.matrix, point)).round(1).tolist()
    return next(iter(plies_on(member.shape.mesh, normal, (u, v), member.section.tw / 2)), None)


def _is_own(joint: Joint, part: int) -> bool:
    """The whole of its section belongs to this connection, which a support's does not."""
    return joint.parts[part].role != "support" or joint.in_line


class _Sheet:
    """One flat element of a part."""

    def __init__(self, index: int, outline: Outline, facts: Facts, bolts: tuple[int, ...]) -> None:
        self.index, self.outline, self.facts, self.bolts = index, outline, facts, bolts
        self.t = round(outline.thickness, 2)

    def subject(self, scope: str, facts: Facts, trace: Array) -> Subject:
        named = {
            f"{scope}.{name}": round(v, 2) if type(v) is float and name not in _EXACT else v
            for name, v in facts.items()
        }
        sketch = Sketch("path", self.index, self.outline, trace)
        return Subject(scope, self.facts | named | {f"{scope}.t": self.t}, self.bolts, (self.index,), sketch)

    def cut(self, point: Array, push: Array, holes: int, forces: Facts) -> Subject:
        (back, back_free), (ahead, ahead_free) = (self.outline.reach(point, way * push) for way in (-1, 1))
        facts: Facts = {
            "depth": back + ahead,
            "holes": float(holes),
            "flanged": not (back_free and ahead_free),
        }
        return self.subject("cut", facts | forces, point + np.outer([-back, ahead], push))

    def copes(
        self, start: Array, inward: Array, push: Array, shear: float, moment: float, axial: float
    ) -> Iterator[Subject]:
        """Where each flange begins. `moment` is that at `start`."""
        flanges = (shapely.get_coordinates(one) for one in polygons(self.outline.upstands))
        for run in sorted({round(float(((flange - start) @ inward).min()), 2) for flange in flanges}):
            if run > 1:
                forces: Facts = {"shear": shear, "moment": moment + shear * run, "axial": axial}
                yield self.cut(start + (run - 0.5) * inward, push, 0, forces)


class _Bolted(_Sheet):
    """A ply with all the bolts that load it from one side of the joint."""

    def __init__(self, layout: Layout, forces: Forces, same: Sequence[Pushed]) -> None:
        self.joint, self.groups = layout.joint, layout.path.groups
        self.group, self.layer = same[0].group, same[0].layer
        plies = [pair for one in same for pair in zip(one.layer.plies, one.plies, strict=True)]
        ply, subject = max(
            plies, key=lambda pair: max(pair[0].hole.d, pair[0].hole.slot_length) if pair[0].hole else 0
        )
        bolts = tuple(bolt for one in same for bolt in one.group.bolts)
        super().__init__(self.layer.part, self.layer.plies[0].outline, subject.facts, bolts)
        self.part, self.slot = self.joint.parts[self.index], np.array(ply.hole.slot if ply.hole else (0, 0))
        self.points = np.vstack([one.layer.points for one in same])
        self.places = np.vstack([one.group.points for one in same])
        self.pushes = np.vstack([one.pushes for one in same])
        self.floor = max(one.floor for one in same)
        found = [(one, forces.groups[one.group]) for one in same]
        self.levers = np.concatenate([np.abs((one.group.points - f.line)[:, 0]) for one, f in found])
        self.applied = sum(abs(f.moment) * one.layer.planes / one.group.planes for one, f in found)
        self.eccentric = any(norm(f.line - one.group.centre) > 1 for one, f in found)

    def subjects(self) -> Iterator[Subject]:
        layer, own, axial = self.layer, _is_own(self.joint, self.index), 0.0
        if not self.group.facing:
            along = layer.flat(X) * (-1 if layer.loaded else 1)  # the way that tension pushes this ply
            axial, across = float(self.pushes.sum(0) @ along), paths.square(along)
            if own and (axial > self.floor or (-axial > self.floor and self.part.role == "fitting")):
                yield from self._ties(along, axial)
            # A support may have a free edge whichever way the member pushes it.
            if axial > self.floor or (-axial > self.floor and not own):
                yield from self._blocks(np.arange(len(self.points)), along * math.copysign(1, axial), None)
        else:
            across = layer.flat(self.group.along)
        for bolts, outward in self._sides():
            shear = float(self.pushes[bolts].sum(0) @ across)
            push = across * math.copysign(1, shear)
            shear = abs(shear) if abs(shear) > self.floor else 0.0
            if shear:
                yield from self._blocks(bolts, push, outward)
            if own and self.index != self.joint.seat and (shear or self.applied > 1):
                yield from self._cuts(bolts, push, shear, abs(axial))

    def _sides(self) -> list[tuple[Indices, Array | None]]:
        """An end plate or a tee works as two halves, one each side of the member's web."""
        sides = self.places[:, 1] > 0
        if not self.group.facing or sides.all() or not sides.any() or self.part.role == "support":
            return [(np.arange(len(sides)), None)]
        return [(np.flatnonzero(sides == (y > 0)), self.layer.flat(np.array([0.0, y, 0]))) for y in (-1, 1)]

    def _face(self, push: Array) -> None:
        """A slot is deducted by how it lies to the section, not to the force on any one bolt."""
        along = abs(self.slot @ push) > abs(self.slot @ paths.square(push))
        self.facts = self.facts | {"bolt.slot_along": bool(along)}

    def _ties(self, push: Array, force: float) -> Iterator[Subject]:
        self._face(push)
        section, points = self.part.section, self.points
        held = {
            (layer.plies[0].outline.normal, layer.plies[0].outline.low)
            for group in self.groups
            for layer in group.layers
            if layer.part == self.index
        }
        whole = self.part.role != "fitting" or abs(self.part.matrix[0, 0]) > 0.9
        one_leg = section.kind in ("angle", "channel", "tee") and len(held) == 1 and whole
        heel = [self.outline.reach(points.mean(0), sense * paths.square(push)) for sense in (-1, 1)]
        gusset = self.joint.type == "gusset" and self.part.role == "fitting" and section.kind == "plate"
        walls = sum(layer.part == self.index for layer in self.group.layers)
        for chain in paths.chains(self.outline, points, push):
            # A bolt right through a tube loads all of it.
            width = section.area / 2 / self.t if section.kind in TUBES and walls == 2 else chain.width
            if gusset and np.ptp(points @ push) > 1:
                width = min(width, paths.spread_width(points, push))
            facts: Facts = {
                "force": max(force, 0.0) * chain.share,
                "compression": max(-force, 0.0) * chain.share,
                "Ag": section.area if one_leg else width * self.t,
                "holes": float(chain.holes + self._spare_holes(chain.trace)),
                "stagger": chain.stagger,
                "one_leg": one_leg,
                "paired": self._paired(),
                "connected": (chain.width - self.t / 2) * self.t if one_leg else width * self.t,
                "outstand": section.depth + section.width - chain.width if one_leg else 0.0,
                "back_mark": min((distance for distance, free in heel if not free), default=0.0),
            }
            yield self.subject("tie", facts, chain.trace)

    def _spare_holes(self, trace: Array) -> int:
        return sum(
            bool(shapely.dwithin(shapely.linestrings(trace), shapely.points(hole.centre), hole.d / 2))
            for part, outline, hole in self.joint.spare_holes
            if (part, outline) == (self.index, self.outline)
        )

    def _paired(self) -> bool:
        plies = self.joint.bolts[self.bolts[0]].plies
        return any(
            ply.part != self.index and self.joint.parts[ply.part].section == self.part.section
            for ply in (plies[0], plies[-1])
            if len(plies) > 2
        )

    def _blocks(self, bolts: Indices, push: Array, outward: Array | None) -> Iterator[Subject]:
        self._face(push)
        force, eccentric = norm(self.pushes[bolts].sum(0)), self.eccentric or outward is not None
        for block in paths.blocks(self.outline, self.points[bolts], push, outward):
            names = ("Lv", "shear_holes", "Lt", "tension_holes", "lines", "shear_faces")
            facts: Facts = {name: float(getattr(block, name)) for name in names}
            yield self.subject("block", facts | {"force": force, "eccentric": eccentric}, block.trace)

    def _cuts(self, bolts: Indices, push: Array, shear: float, axial: float) -> Iterator[Subject]:
        """Through the line of bolts where the moment is greatest, and where a cope ends."""
        self._face(push)
        points, levers = self.points[bolts], self.levers[bolts]
        # A bracket's moment is greatest at its first bolts; past them, they relieve it.
        sense = -1 if self.joint.type == "bracket" else 1
        line = max(lines_of(points, push), key=lambda n: (round(sense * levers[n[0]]), len(n)))
        start, lever = points[line[0]], float(levers[line[0]])
        if self.part.role == "fitting":  # it gives its load up line by line, so never bends further
            lever = min(lever, float(levers.mean()))
        moment = shear * lever + self.applied
        free = [self.outline.reach(start, way * push)[1] for way in (-1, 1)]
        bends = all(free) and not self.group.facing
        facts: Facts = {"shear": shear, "moment": moment * bends, "axial": axial}
        if self.part.section.kind == "chs":  # the wall curves out of the ply's plane
            facts["depth"] = self.part.section.area / math.pi / self.t
        yield self.cut(start, push, len(line), facts)
        beam = self.part.role == "member" and self.part.section.kind in ("I", "channel")
        if beam and any(free) and not self.group.facing:
            yield from self.copes(start, self.layer.flat(X), push, shear, moment, axial)
