"""A section that carries shear and bending: through a line of bolts, beside a weld, at a cope or in
a gusset.
"""

import math
from collections.abc import Iterator
from functools import reduce

import numpy as np

from ifcconncheck.facts import OF_PLY, flag, number, under_load
from ifcconncheck.geometry.vectors import (
    Array,
    cross,
    norm,
    unit,
)
from ifcconncheck.mechanics.components import Component
from ifcconncheck.mechanics.copes import cope_load, copes_of
from ifcconncheck.mechanics.groups import ALIGNED, lines_of
from ifcconncheck.mechanics.gusset_cuts import cuts_between
from ifcconncheck.mechanics.joint import X, Z
from ifcconncheck.mechanics.load_path import LoadPath, once
from ifcconncheck.mechanics.loaded import Loaded
from ifcconncheck.mechanics.paths import square
from ifcconncheck.mechanics.resultants import above, rounding
from ifcconncheck.mechanics.sheets import Pushed, Sheet, pushed_sheets, unbolted_facts
from ifcconncheck.mechanics.subjects import Facts, Sketch, Subject, named
from ifcconncheck.mechanics.welded_edges import edge_loads, edges_of

FACTS = (
    under_load("cut.shear", "N", "Shear along the section"),
    under_load("cut.moment", "Nmm", "Moment on the section, in the part's plane"),
    under_load("cut.axial", "N", "Tension or compression across the section, as a positive number"),
    number("cut.t", "mm", "Thickness"),
    number("cut.depth", "mm", "Gross length of the section"),
    number("cut.holes", "", "Holes on the section"),
    flag("cut.flanged", "It is a web that keeps a flange here, not a plain rectangle"),
    under_load("cut.shear_minor", "N", "Shear square to a plate"),
    under_load("cut.moment_minor", "Nmm", "Moment about a plate's weak axis"),
    under_load("cut.torsion", "Nmm", "Moment that twists a plate"),
)
LEAST_LEVER = 100.0  # mm: times the rounding of a force, the moment that is only rounding too


def subjects(loaded: Loaded) -> Iterator[Subject]:
    for pushed in pushed_sheets(loaded):
        if pushed.sheet.whole and pushed.sheet.index != loaded.joint.seat:
            for bolts, _ in pushed.sheet.sides:
                yield _through_fasteners(loaded.path, pushed, tuple(bolts.tolist()))
        sheet = pushed.sheet
        if (
            sheet.part.role == "fitting"
            and not sheet.near
            and not sheet.broadside
            and loaded.joint.statics.gusseted
        ):
            for cut in cuts_between(loaded, sheet):
                facts = _resolved(cut.load, cut.along, cut.outward, plain=True)
                depth = norm(cut.trace[1] - cut.trace[0])
                facts |= named("cut", t=sheet.t, depth=depth, holes=float(cut.holes), flanged=False)
                yield sheet.subject(pushed.facts(sheet.along) | facts, cut.trace)
    for edge in edges_of(loaded.path):
        sketch = Sketch("path", edge.part, edge.outline, edge.trace) if edge.outline else None
        for load in edge_loads(loaded, edge):
            facts = _resolved(load, edge.along, edge.outward, plain=not edge.flanged)
            facts |= named("cut", t=edge.t, depth=edge.length, holes=0.0, flanged=edge.flanged)
            yield Subject(unbolted_facts(loaded, edge.part) | facts, (), (edge.part,), sketch)
    for cope in copes_of(loaded.path):
        facts = _resolved(cope_load(loaded, cope), Z, X, plain=not cope.flanged)
        facts |= named("cut", t=cope.outline.thickness, depth=cope.depth, holes=0.0, flanged=cope.flanged)
        yield Subject(
            unbolted_facts(loaded, 0) | facts, (), (0,), Sketch("path", 0, cope.outline, cope.trace)
        )


def _resolved(load: Array, along: Array, outward: Array, plain: bool) -> Facts:
    """Only a plain rectangle bends about its weak axis: a flange beside it takes that over."""
    axes, floor = np.array([along, outward, cross(along, outward)]), rounding(load)
    shear, axial, shear_minor = above(np.abs(axes @ load[:, :3].T), floor)
    moment_minor, torsion, moment = above(np.abs(axes @ load[:, 3:].T), floor * LEAST_LEVER)
    minor = {"shear_minor": shear_minor, "moment_minor": moment_minor, "torsion": torsion}
    return named(
        "cut", shear=shear, axial=axial, moment=moment, **(minor if plain else dict.fromkeys(minor, 0.0))
    )


def _through_fasteners(path: LoadPath, pushed: Pushed, bolts: tuple[int, ...]) -> Subject:
    sheet = pushed.sheet
    start, measured, trace, plain = _section(path, sheet, bolts)
    way, force = square(sheet.along), pushed.force(np.array(bolts))
    facts = dict.fromkeys((fact.name for fact in FACTS if fact.load), 0.0) | measured
    if not sheet.broadside:
        # A fitting is bent from the middle of its bolts, as it takes its load up line by line.
        places = [start] if sheet.part.role != "fitting" else [start, sheet.middle]
        unbacked = plain and sheet.part.section.kind not in ("I", "tee")  # no web stands behind it
        resolved = [
            _resolved(pushed.load(place), way @ sheet.plane[:2], sheet.along @ sheet.plane[:2], unbacked)
            for place in places
        ]
        facts |= {name: reduce(np.maximum, [each[name] for each in resolved]) for name in resolved[0]}
        moment = reduce(np.maximum, [np.abs(pushed.moment(place)) for place in places])
        facts["cut.moment"] = above(moment, pushed.floor * LEAST_LEVER) * plain
        facts["cut.axial"] = above(np.abs(force @ sheet.along), pushed.floor) * plain
    elif not sheet.bolts:  # a cleat's welded leg bends in double curvature between its heel and its weld
        pull = np.abs(pushed.load(start)[:, :3] @ sheet.plane[2])
        facts["cut.moment_minor"] = above(pull, pushed.floor) * norm(sheet.first.heel) / 2
    facts["cut.shear"] = above(np.abs(force @ way), pushed.floor)
    return sheet.subject(pushed.facts(way) | facts, trace)


@once
def _section(path: LoadPath, sheet: Sheet, bolts: tuple[int, ...]) -> tuple[Array, Facts, Array, bool]:
    """Through the line that the whole load crosses.

    Gives a point on it, its facts, its trace and if it is plain.
    """
    points, way = sheet.points[list(bolts)], square(sheet.along)
    lines = lines_of(points, way)
    if sheet.broadside or sheet.on_chord:
        line = max(lines, key=len)
    else:
        line = min(lines, key=lambda line: round(float(points[line[0]] @ sheet.along)))
    middle = points.mean(0)
    start = middle + sheet.along * ((points[line[0]] - middle) @ sheet.along)
    inside = start if sheet.bolts else start + ALIGNED * unit(middle - start)
    (back, back_free), (ahead, ahead_free) = (sheet.outline.reach(inside, sense * way) for sense in (-1, 1))
    plain, section = back_free and ahead_free, sheet.part.section
    # A round tube's wall curves out of the ply's plane.
    depth = section.area / math.pi / sheet.t if section.kind == "chs" else back + ahead
    measured = named(
        "cut", t=sheet.t, depth=depth, holes=float(len(line) * bool(sheet.bolts)), flanged=not plain
    )
    return start, measured, start + np.outer([-back, ahead], way), plain and section.kind != "chs"


COMPONENT = Component(
    meaning="A section through a part that carries shear or bending",
    family="steel",
    facts=FACTS,
    reads=OF_PLY,
    loads={
        "cut.shear": "A section in shear",
        "cut.moment": "A section in bending",
        "cut.shear_minor": "A plate under a force square to it",
        "cut.moment_minor": "A plate bent about its weak axis",
        "cut.torsion": "A plate in torsion",
    },
    subjects=subjects,
)
