"""An anchor of a base, and the plate that it bends."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np
import shapely

from ifcconncheck.connections.fit import Fit
from ifcconncheck.facts import Unknown, flag, number, under_load
from ifcconncheck.geometry.mesh import Region
from ifcconncheck.geometry.vectors import Array, norm, unit
from ifcconncheck.mechanics.bases import NO_PAD, WAYS, Base, LoadedBase, Rib, base_of, loaded_base, to_edge
from ifcconncheck.mechanics.components import Component
from ifcconncheck.mechanics.components.base import NO_AREA, OF_BASE, base_facts, sketch_of
from ifcconncheck.mechanics.foundation import Anchor
from ifcconncheck.mechanics.groups import ALIGNED
from ifcconncheck.mechanics.joint import JointBolt
from ifcconncheck.mechanics.layout import Layout
from ifcconncheck.mechanics.load_path import once
from ifcconncheck.mechanics.loaded import Loaded
from ifcconncheck.mechanics.paths import square
from ifcconncheck.mechanics.resultants import above, sizes
from ifcconncheck.mechanics.subjects import Facts, Subject, bolt_product_facts, named
from ifcconncheck.model import BoltSpec
from ifcconncheck.records import record

FACTS = (
    under_load("anchor.tension", "N", "With no prying"),
    under_load("anchor.shear", "N", "Its share of the shear and torsion, before friction; a key leaves none"),
    flag(
        "anchor.bolt", "It is drawn as a bolt, so the rules for each ply see it; else it is a bar or a hole"
    ),
    number("anchor.hole", "mm", "Diameter of its hole; 0 where none is drawn"),
    number("anchor.edge", "mm", "From its centre to the nearest edge of the plate"),
    number("anchor.m", "mm", "From its centre to the column's face"),
    number("anchor.weld", "mm", "Leg of the fillet weld there; 0 where it is not given"),
    number("anchor.e", "mm", "From its centre to the plate's edge, away from that face"),
    number("anchor.before", "mm", "Along that face one way: half way to the next anchor, or to the edge"),
    number("anchor.after", "mm", "The same, the other way"),
    number("anchor.rib_m", "mm", "From its centre to a rib that is nearer than the column; else infinite"),
    number("anchor.rib_weld", "mm", "Leg of the rib's fillet weld"),
    number("anchor.rib_length", "mm", "Its share of the plate along that rib"),
    number("anchor.rib_strength", "N", "Its share of what the rib can carry back to the column"),
    number("anchor.head", "mm2", "Area of its cast-in head, nut or washer plate that bears on the concrete"),
)
ONLY_A_HOLE = Unknown("the model shows a hole but no anchor, so its size, grade and length are not known")
NO_HEAD = Unknown("the anchor is drawn with no cast-in head; bond and hooks are not checked")
HEAD_OUTSIDE = Unknown("the anchor's head is drawn outside the concrete, so it bears on nothing")
SAME_HINGE = 0.999  # cosine


@record(eq=False)
class Cantilever:
    """The plate between an anchor and the nearest face that holds it."""

    hinge: Array
    away: Array
    m: float


def unloaded(layout: Layout) -> Iterator[Subject]:
    return iter(_measured(base) if (base := base_of(layout)) else ())


def subjects(loaded: Loaded) -> Iterator[Subject]:
    if (own := loaded_base(loaded)) is None:
        return
    for n, (plain, shear) in enumerate(zip(_measured(own.base), anchor_shears(own), strict=True)):
        tension = own.reactions.tensions[n] if own.reactions else NO_AREA
        facts = (
            plain.facts
            | base_facts(own)
            | named("anchor", tension=tension, shear=above(sizes(shear), own.floor))
        )
        yield Subject(facts, plain.bolts, plain.parts, partial(sketch_of, own))


@once
def anchor_shears(own: LoadedBase) -> Array:
    """Anchors by trials by 2, by the elastic method. A key is far stiffer, and takes it all."""
    points = own.base.points
    if own.base.key or not len(points):
        return np.zeros((len(points), len(own.shear), 2))
    middle = points.mean(0)
    arms = (points - middle)[:, ::-1] * (-1, 1)
    torsion = own.torsion + own.shear @ (middle[::-1] * (1, -1))
    shears: Array = own.shear / len(points) + arms[:, None] * torsion[:, None] / max((arms**2).sum(), 1.0)
    if not arms.any():  # a lone anchor holds a torsion only across its own width
        shears[..., 0] = np.abs(shears[..., 0]) + np.abs(torsion) / max(own.base.anchors[0].d, 1.0)
    return shears


@once
def _measured(base: Base) -> list[Subject]:
    if base.column.is_empty:
        return []
    from_column = [_cantilever(base.column, point) for point in base.points]
    widths = _widths(base, from_column)
    ribs = [_nearest_rib(base, point, own.m) for point, own in zip(base.points, from_column, strict=True)]
    measured = []
    for n, (anchor, point, own) in enumerate(zip(base.anchors, base.points, from_column, strict=True)):
        facts = named(
            "anchor",
            bolt=anchor.bolt is not None,
            hole=anchor.hole,
            edge=float(base.plate.boundary.distance(shapely.points(point))),
            m=own.m,
            weld=base.leg(0, base.footing.plate),
            e=to_edge(base.plate, point, own.away),
            before=widths[n, 0],
            after=widths[n, 1],
            head=_head(base, anchor),
        )
        facts |= _on_rib(base, n, own.m, ribs) | _steel(base, anchor)
        parts = base.footing.near + (() if anchor.rod is None else (anchor.rod,))
        measured.append(Subject(base.facts | facts, () if anchor.bolt is None else (anchor.bolt,), parts))
    return measured


def _head(base: Base, anchor: Anchor) -> float | Unknown:
    if base.concrete is None:
        return NO_PAD
    if not base.grout < anchor.depth < base.grout + base.concrete.depth + ALIGNED:
        return HEAD_OUTSIDE
    return float(anchor.head) or NO_HEAD


def _steel(base: Base, anchor: Anchor) -> Facts:
    """A bar is taken to be threaded, and to be of its own steel where the model names that."""
    layout = base.layout
    if anchor.bolt is not None:
        return layout.bolts[anchor.bolt]
    spec = BoltSpec(anchor.d or anchor.hole, anchor.depth, kind="anchor")
    bar = JointBolt(spec, (0, 0, 0), (1, 0, 0), (), Fit(), 0.0, (0.0, 0.0), 0.0, 0.0, True, ())
    facts = bolt_product_facts(bar, base.joint.assumptions, layout.grades)
    if not anchor.d:
        return dict.fromkeys(facts, ONLY_A_HOLE) | named("anchor", head=ONLY_A_HOLE)
    if anchor.rod is not None and (
        base.joint.parts[anchor.rod].grade or base.joint.parts[anchor.rod].stated_strength
    ):
        steel = layout.steel[anchor.rod]
        facts |= named("bolt", grade=steel["part.grade"], fub=steel["part.fu"], fyb=steel["part.fy"])
    return facts


def _cantilever(holding: Region, point: Array) -> Cantilever:
    hinge = shapely.get_coordinates(shapely.shortest_line(holding, shapely.points(point)))[0]
    return Cantilever(hinge, unit(point - hinge), norm(point - hinge))


def _widths(base: Base, cantilevers: list[Cantilever]) -> Array:
    """Anchors by 2: the length of hinge that each has to itself, on either side.

    Those in a straight row yield one hinge together, so they share it equally.
    """
    ways = np.array([each.away for each in cantilevers]).reshape(-1, 2)
    widths = np.zeros((len(ways), 2))
    for n, own in enumerate(cantilevers):
        beside = base.points[ways @ own.away > SAME_HINGE - 1] - base.points[n]
        widths[n] = _either_side(base, own, beside)
    levers = np.array([each.m for each in cantilevers])
    in_row = (ways @ ways.T > SAME_HINGE) & (np.abs(levers - levers[:, None]) < ALIGNED)
    counts = in_row.sum(1, keepdims=True)
    widths = np.where(counts > 1, in_row @ widths.sum(1, keepdims=True) / counts.clip(1) / 2, widths)
    excess = widths.sum(1) / _across_plate(base, levers).clip(1e-6)
    return np.asarray(widths / np.maximum(excess, 1)[:, None])


def _across_plate(base: Base, levers: Array) -> Array:
    """The most length that each may have, when one straight hinge beside the column serves several."""
    most = np.full(len(levers), math.inf)
    outline = shapely.get_coordinates(base.column)
    for way in WAYS:
        face = float((outline @ way).max())
        beyond = np.maximum(base.points @ way - face, 0)
        hinge = shapely.linestrings(face * way + np.outer([-1, 1], square(way)) * base.plate.length)
        shares = (hinge & base.plate).length * levers / max(beyond.sum(), 1e-6)
        most = np.where(beyond > 0, np.minimum(most, shares), most)
    return most


def _either_side(base: Base, own: Cantilever, offsets: Array) -> list[float]:
    """`offsets` lead to the anchors that bend the same part of the plate, itself among them."""
    along = offsets @ square(own.away)
    one_behind_another = max(int((np.abs(along) < ALIGNED).sum()), 1)
    return [
        min(
            to_edge(base.plate, own.hinge + own.away / 10, sense * square(own.away)),
            float(sizes(offsets[sense * along >= ALIGNED]).min(initial=math.inf)) / 2,
        )
        / one_behind_another
        for sense in (-1, 1)
    ]


def _nearest_rib(base: Base, point: Array, to_column: float) -> Rib | None:
    spot = shapely.points(point)
    nearer = [rib for rib in base.ribs if 0 < rib.footprint.distance(spot) < to_column]
    return min(nearer, key=lambda rib: round(rib.footprint.distance(spot), 1), default=None)


def _on_rib(base: Base, n: int, to_column: float, ribs: list[Rib | None]) -> Facts:
    if (rib := ribs[n]) is None:
        return named("anchor", rib_m=math.inf, rib_weld=0.0, rib_length=0.0, rib_strength=0.0)
    own = _cantilever(rib.footprint, base.points[n])
    offsets = base.points[[other is rib for other in ribs]] - base.points[n]
    sides = _either_side(base, own, offsets[offsets @ own.away > -own.m])
    lever = max(float(base.column.distance(shapely.points(own.hinge))), 1.0)
    return named(
        "anchor",
        rib_m=own.m,
        rib_weld=rib.weld,
        rib_length=sum(min(side, to_column) for side in sides),
        rib_strength=min(rib.shear, rib.moment / lever) / len(offsets),
    )


COMPONENT = Component(
    meaning="An anchor of a base, or a hole for one; `part` is the plate",
    family="bolts",
    facts=FACTS,
    reads=(*OF_BASE, "bolt"),
    loads={"anchor.tension": "The anchors in tension", "anchor.shear": "The anchors in shear"},
    subjects=subjects,
    unloaded=unloaded,
)
