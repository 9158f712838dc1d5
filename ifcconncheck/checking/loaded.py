"""Facts under one load case: the force on each bolt, and on each way that a ply could fail."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from ifcconncheck.checking.layout import Layout
from ifcconncheck.checking.subjects import Facts, Sketch, Subject
from ifcconncheck.facts import Unknown
from ifcconncheck.geometry.mesh import polygons
from ifcconncheck.geometry.vectors import Array, Indices, Mask, norm, to_world, unit
from ifcconncheck.mechanics import paths, tstubs
from ifcconncheck.mechanics.groups import Group, Layer, lines_of
from ifcconncheck.mechanics.joint import X
from ifcconncheck.mechanics.load_path import Forces

SLIGHT = 1e-3  # of a group's force; less is rounding


def loaded_subjects(layout: Layout, forces: Forces) -> Iterator[Subject]:
    for group, found in forces.groups.items():
        floor = SLIGHT * max(float(np.abs(found.shears).max()), float(found.tensions.max()))
        on_bolts: list[Facts] = [
            {
                "bolt.shear": _above(norm(shear), floor) / group.planes,
                "bolt.tension": _above(float(tension), floor),
                "bolt.slot_along": layout.slot_along(layout.joint.bolts[index], shear),
            }
            for index, shear, tension in zip(group.bolts, found.shears, found.tensions, strict=True)
        ]
        for index, facts in zip(group.bolts, on_bolts, strict=True):
            yield Subject("bolt", layout.bolts[index] | facts, (index,))
        for layer in group.layers:
            if layer.planes:
                pushes = forces.on_layer(group, layer) @ layer.plane[:2].T
                plies = [
                    _ply(layout, group, layer, n, pushes[n], floor, on_bolts[n]) for n in range(len(pushes))
                ]
                yield from plies
                yield from _Sections(layout, forces, group, layer, pushes, plies[0], floor).subjects()
                if layer in (group.layers[0], group.layers[-1]):
                    yield from _tstubs(layout, group, layer, found.tensions > floor, plies)
    for weld, flow in forces.welds.items():
        subject = layout.weld(weld)
        yield replace(
            subject,
            facts=subject.facts | {"weld.force": flow if weld.lines else subject.facts["weld.length"]},
        )
    if layout.joint.seat is not None and forces.case.shear > 0:
        yield _seat(layout, layout.joint.seat, forces.case.shear)


def _above(value: float, floor: float) -> float:
    return value if value > floor else 0.0


def _ply(
    layout: Layout, group: Group, layer: Layer, n: int, push: Array, floor: float, bolt: Facts
) -> Subject:
    ply, plain = layer.plies[n], layout.plies[group.bolts[n], layer.plies[n]]
    force = _above(norm(push), floor)
    way = unit(push) if force else layer.flat(group.along)
    side, d = paths.square(way), layout.joint.bolts[group.bolts[n]].spec.d
    centre = max(ply.hole.ends, key=lambda end: float(end @ way)) if ply.hole else layer.points[n]
    e = ply.outline.free_reach(centre, way)
    facts: Facts = {
        "ply.force": force,
        "ply.e": round(e, 2),
        "ply.p": round(paths.next_hole(layer.points, n, way, 1.1 * d), 2),
        "ply.e2": round(min(ply.outline.free_reach(centre, sense * side) for sense in (-1, 1)), 2),
        "ply.p2": round(min(paths.next_hole(layer.points, n, sense * side, 1.1 * d) for sense in (-1, 1)), 2),
    }
    sketch = (
        Sketch("dimension", ply.part, ply.outline, np.array([centre, centre + e * way]))
        if e < 4 * d
        else None
    )
    return Subject("ply", plain.facts | bolt | facts, plain.bolts, plain.parts, sketch)


def _tstubs(
    layout: Layout, group: Group, layer: Layer, pulled: Mask, plies: list[Subject]
) -> Iterator[Subject]:
    holds = tstubs.stems(layout.joint, layer) if pulled.any() else []
    names = ("m", "root", "weld", "e", "before", "after", "cross_centres", "width")
    loose = Unknown("no web, flange or weld holds this ply beside the bolt, so its bending is not known")
    for n in np.flatnonzero(pulled).tolist():
        stub = tstubs.tstub(group, layer, holds, n, pulled)
        facts: Facts = {f"tstub.{name}": round(getattr(stub, name), 2) if stub else loose for name in names}
        sketch = Sketch("dimension", layer.part, layer.plies[n].outline, stub.trace) if stub else None
        facts["tstub.t"] = round(layer.t, 2)
        yield Subject("tstub", plies[n].facts | facts, plies[n].bolts, plies[n].parts, sketch)


def _seat(layout: Layout, index: int, force: float) -> Subject:
    seat = layout.joint.parts[index]
    corners = to_world(seat.matrix, seat.shape.mesh.vertices)
    size = np.ptp(corners, axis=0)
    facts: Facts = {
        "seat.force": force,
        "seat.t": round(seat.section.tf, 2),
        "seat.root": round(seat.section.root, 1),
        "seat.leg": round(float(size[0]), 2),
        "seat.width": round(float(size[1]), 2),
        "seat.gap": round(max(-float(corners[:, 0].min()), 0.0), 2),
        "seat.stiffened": layout.joint.subtype == "stiffened",
    }
    return Subject("seat", layout.common | layout.steel[index] | facts, parts=(index,))


class _Sections:
    """The ties, cuts and blocks of one ply."""

    def __init__(
        self,
        layout: Layout,
        forces: Forces,
        group: Group,
        layer: Layer,
        pushes: Array,
        ply: Subject,
        floor: float,
    ) -> None:
        self.joint, self.group, self.layer, self.pushes, self.floor = (
            layout.joint,
            group,
            layer,
            pushes,
            floor,
        )
        self.found, self.facts, self.groups = forces.groups[group], ply.facts, layout.path.groups
        self.part, self.outline = layout.joint.parts[layer.part], layer.plies[0].outline
        self.t = round(layer.t, 2)

    def subjects(self) -> Iterator[Subject]:
        layer, joint = self.layer, self.joint
        own = self.part.role != "support" or joint.in_line
        total = self.pushes.sum(0)
        if not self.group.facing:
            along = layer.flat(X) * (-1 if layer.loaded else 1)  # the way that tension pushes this ply
            if own and (pull := float(total @ along)) > self.floor:
                yield from self._ties(along, pull)
                yield from self._blocks(np.arange(len(layer.points)), along, None)
            across = paths.square(along)
        else:
            across = layer.flat(self.group.along)
        for bolts, outward in self._sides():
            shear = float(self.pushes[bolts].sum(0) @ across)
            if abs(shear) > self.floor:
                push = across * math.copysign(1, shear)
                yield from self._blocks(bolts, push, outward)
                if own and layer.part != joint.seat:
                    yield from self._cuts(bolts, push, abs(shear))

    def _sides(self) -> list[tuple[Indices, Array | None]]:
        """An end plate or a tee works as two halves, one each side of the member's web."""
        sides = self.group.points[:, 1] > 0
        if not self.group.facing or sides.all() or not sides.any() or self.part.role == "support":
            return [(np.arange(len(sides)), None)]
        return [(np.flatnonzero(sides == (y > 0)), self.layer.flat(np.array([0.0, y, 0]))) for y in (-1, 1)]

    def _subject(self, scope: str, facts: Facts, trace: Array) -> Subject:
        named = {
            f"{scope}.{name}": round(v, 2) if type(v) is float and name != "force" else v
            for name, v in facts.items()
        }
        sketch = Sketch("path", self.layer.part, self.outline, trace)
        return Subject(
            scope, self.facts | named | {f"{scope}.t": self.t}, self.group.bolts, (self.layer.part,), sketch
        )

    def _ties(self, push: Array, force: float) -> Iterator[Subject]:
        section, points = self.part.section, self.layer.points
        held = {
            (layer.plies[0].outline.normal, layer.plies[0].outline.low)
            for g in self.groups
            for layer in g.layers
            if layer.part == self.layer.part
        }
        whole = self.part.role != "fitting" or abs(self.part.matrix[0, 0]) > 0.9
        one_leg = section.kind in ("angle", "channel", "tee") and len(held) == 1 and whole
        heel = [self.outline.reach(points.mean(0), sense * paths.square(push)) for sense in (-1, 1)]
        gusset = self.joint.type == "gusset" and self.part.role == "fitting" and section.kind == "plate"
        for chain in paths.chains(self.outline, points, push):
            width = chain.width
            if gusset and np.ptp(points @ push) > 1:
                width = min(width, paths.spread_width(points, push))
            outstand = section.depth + section.width - chain.width if one_leg else 0.0
            facts: Facts = {
                "force": force * chain.share,
                "Ag": section.area if one_leg else width * self.t,
                "holes": float(chain.holes),
                "stagger": chain.stagger,
                "one_leg": one_leg,
                "paired": self._paired(),
                "connected": (chain.width - self.t / 2) * self.t if one_leg else width * self.t,
                "outstand": outstand,
                "back_mark": min((distance for distance, free in heel if not free), default=0.0),
            }
            yield self._subject("tie", facts, chain.trace)

    def _paired(self) -> bool:
        plies = self.joint.bolts[self.group.bolts[0]].plies
        return any(
            ply.part != self.layer.part and self.joint.parts[ply.part].section == self.part.section
            for ply in (plies[0], plies[-1])
            if len(plies) > 2
        )

    def _blocks(self, bolts: Indices, push: Array, outward: Array | None) -> Iterator[Subject]:
        force = norm(self.pushes[bolts].sum(0))
        eccentric = norm(self.found.line - self.group.centre) > 1 or outward is not None
        for block in paths.blocks(self.outline, self.layer.points[bolts], push, outward):
            names = ("Lv", "shear_holes", "Lt", "tension_holes", "lines", "shear_faces")
            facts: Facts = {name: float(getattr(block, name)) for name in names}
            yield self._subject("block", facts | {"force": force, "eccentric": eccentric}, block.trace)

    def _cuts(self, bolts: Indices, push: Array, shear: float) -> Iterator[Subject]:
        """Through the line of bolts where the moment is greatest, and where a cope ends."""
        points = self.layer.points[bolts]
        levers = np.abs((self.group.points[bolts] - self.found.line)[:, 0])
        # A bracket's moment is greatest at its first bolts; past them, they relieve it.
        sense = -1 if self.joint.type == "bracket" else 1
        line = max(lines_of(points, push), key=lambda n: (round(sense * levers[n[0]]), len(n)))
        start, lever = points[line[0]], float(levers[line[0]])
        applied = abs(self.found.moment) * self.layer.planes / self.group.planes
        free = [self.outline.reach(start, way * push)[1] for way in (-1, 1)]
        bends = all(free) and not self.group.facing
        yield self._cut(start, push, len(line), shear, shear * lever + applied if bends else 0.0)
        if self.part.role == "member" and self.part.section.kind in ("I", "channel") and any(free):
            inward = self.layer.flat(X)
            flanges = [shapely.get_coordinates(one) for one in polygons(self.outline.upstands)]
            run = max((float(((flange - start) @ inward).min()) for flange in flanges), default=0.0)
            if run > 1 and not self.group.facing:
                yield self._cut(start + (run - 0.5) * inward, push, 0, shear, shear * (lever + run) + applied)

    def _cut(self, point: Array, push: Array, holes: int, shear: float, moment: float) -> Subject:
        (back, back_free), (ahead, ahead_free) = (self.outline.reach(point, way * push) for way in (-1, 1))
        facts: Facts = {
            "depth": back + ahead,
            "holes": float(holes),
            "flanged": not (back_free and ahead_free),
        }
        subject = self._subject("cut", facts, point + np.outer([-back, ahead], push))
        return replace(subject, facts=subject.facts | {"cut.shear": shear, "cut.moment": moment})
