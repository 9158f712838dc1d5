"""Facts under one load case: the force on each bolt, and on each ply, weld and seat."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ifcconncheck.checking.layout import Layout
from ifcconncheck.checking.sections import Pushed, ply_sections, web_sections
from ifcconncheck.checking.subjects import Facts, Sketch, Subject
from ifcconncheck.facts import Unknown
from ifcconncheck.geometry.vectors import Array, Mask, norm, to_world, unit
from ifcconncheck.mechanics import paths, tstubs
from ifcconncheck.mechanics.groups import Group, Layer
from ifcconncheck.mechanics.load_path import Forces

SLIGHT = 1e-3  # of a group's force; less is rounding


def loaded_subjects(layout: Layout, forces: Forces) -> Iterator[Subject]:
    pushed = []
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
        layers = [layer for layer in group.layers if layer.planes]
        for layer in layers:
            pushes = forces.on_layer(group, layer) @ layer.plane[:2].T
            plies = [_ply(layout, group, layer, n, pushes[n], floor, on_bolts[n]) for n in range(len(pushes))]
            yield from plies
            pushed.append(Pushed(group, layer, pushes, plies, floor))
            if layer in (layers[0], layers[-1]):
                yield from _tstubs(layout, group, layer, found.tensions > floor, plies)
    yield from ply_sections(layout, forces, pushed)
    if pushed:
        yield from web_sections(layout, forces, pushed[0].plies[0].facts)
    for weld, flow in forces.welds.items():
        subject = layout.weld(weld)
        yield replace(
            subject,
            facts=subject.facts | {"weld.force": flow if weld.known else subject.facts["weld.length"]},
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
    slot = abs(float(way @ ply.hole.slot)) if ply.hole else 0.0  # leaves less steel between the holes
    facts: Facts = {
        "ply.force": force,
        "ply.e": round(e, 2),
        "ply.p": round(paths.next_hole(layer.points, n, way, 1.1 * d) - slot, 2),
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
        "seat.width": round(min(float(size[1]), layout.joint.member.section.width + float(size[0])), 2),
        "seat.gap": round(max(-float(corners[:, 0].min()), 0.0), 2),
        "seat.stiffened": layout.joint.subtype == "stiffened",
    }
    return Subject("seat", layout.common | layout.steel[index] | facts, parts=(index,))
