"""A base in plan: the steel that stands on its plate, and the effective area that this presses on."""

import math
from functools import cached_property

import numpy as np
import shapely

from ifcconncheck import materials
from ifcconncheck.facts import Unknown
from ifcconncheck.geometry.mesh import Region, polygons
from ifcconncheck.geometry.vectors import Array, Pair, inverse, to_local
from ifcconncheck.mechanics.foundation import SECTION_AXES, Foundation
from ifcconncheck.mechanics.interfaces import Footing
from ifcconncheck.mechanics.joint import BEAMS, JointWeld
from ifcconncheck.mechanics.layout import Layout
from ifcconncheck.mechanics.load_path import once
from ifcconncheck.mechanics.loaded import Loaded
from ifcconncheck.mechanics.resultants import rounding
from ifcconncheck.mechanics.stress_block import Reactions, StressBlock
from ifcconncheck.mechanics.subjects import Facts, named
from ifcconncheck.records import record

CLEAR = 3.0  # mm off a face of the plate, where a slice finds what is welded to it
# A tube has no flange to tip on. This share of its effective area bears, which puts the compression at about
# 0.8 of the way out to a round tube's wall.
TUBE_BLOCK = 0.35
WAYS: Array = np.array([[1.0, 0], [0, 1], [-1, 0], [0, -1]])  # the column's four sides
NO_PAD = Unknown("the model shows no concrete under the plate; export the footing with the steel")
NO_CONCRETE_GRADE = Unknown("no concrete grade is given; set concrete_grade in the settings")


@record(eq=False)
class Rib:
    """A plate that stands on the base plate, as a cantilever from the column."""

    part: int
    footprint: Region
    weld: float  # to the base plate
    shear: float  # its design resistances at the column's face
    moment: float


class Base:
    """Regions and points are (y, z) on the underside of the plate."""

    def __init__(self, layout: Layout, footing: Footing, foundation: Foundation) -> None:
        self.layout, self.joint, self.footing = layout, layout.joint, footing
        self.anchors, self.concrete = foundation.anchors, foundation.concrete
        self.points: Array = np.reshape([anchor.at for anchor in self.anchors], (-1, 2))
        self.t = footing.thickness
        pieces = polygons(self.section(footing.plate, self.t / 2))
        self.plate: Region = shapely.union_all([shapely.Polygon(piece.exterior) for piece in pieces])
        foot = max(self.t, float(self.corners(0)[:, 0].min()))
        self.column: Region = self.section(0, foot + CLEAR)
        self.facts = (
            layout.common | layout.steel[footing.plate] | self._sizes() | self._strengths(foundation.strength)
        )

    def corners(self, part: int) -> Array:
        """With the height above the underside first."""
        return to_local(self.footing.frame, self.joint.parts[part].corners)

    def section(self, part: int, height: float) -> Region:
        own = self.joint.parts[part]
        return own.shape.mesh.moved(inverse(self.footing.frame) @ own.matrix).slice(SECTION_AXES, height)

    def leg(self, first: int, second: int) -> float:
        """Of the weld between two parts; 0 where it is not known."""
        sizes = [weld.size for weld in self.joint.welds if {weld.first, weld.second} == {first, second}]
        return (sizes[0] or self.joint.assumptions.weld_size_mm or 0.0) if sizes else 0.0

    @cached_property
    def key(self) -> JointWeld | None:
        """The weld of the largest shear key under the plate."""
        plate, rods = self.footing.plate, {anchor.rod for anchor in self.anchors}
        under = [
            weld
            for weld in self.joint.welds
            if plate in (weld.first, weld.second)
            and weld.other(plate) not in rods
            and self.corners(weld.other(plate))[:, 0].max() < self.t / 2
            and self.embedded(weld.other(plate)) > self.joint.parts[weld.other(plate)].section.thickest
        ]
        return max(under, key=lambda weld: self.section(weld.other(plate), -CLEAR).area, default=None)

    @property
    def grout(self) -> float:
        return self.concrete.grout if self.concrete else 0.0

    def embedded(self, part: int) -> float:
        return -float(self.corners(part)[:, 0].min()) - self.grout

    @cached_property
    def ribs(self) -> list[Rib]:
        """Those that are welded to the column as well as to the plate."""
        plate = self.footing.plate
        on_column = {weld.other(0) for weld in self.joint.welds if 0 in (weld.first, weld.second)}
        on_plate = {weld.other(plate) for weld in self.joint.welds if plate in (weld.first, weld.second)}
        return [rib for part in sorted(on_column & on_plate) if (rib := self._rib(part))]

    def _rib(self, part: int) -> Rib | None:
        footprint, steel = self.section(part, self.t + CLEAR), self.layout.common | self.layout.steel[part]
        bending, shear, fillet = (self.layout.design_value(name, steel) for name in ("fyd", "fvd", "fwd_leg"))
        if footprint.is_empty or bending is None or shear is None or fillet is None:
            return None
        t, height = self.joint.parts[part].section.tw, float(self.corners(part)[:, 0].max()) - self.t
        height = min(height, self.layout.design_value("h_rib", steel) or 0.0)
        welds = 2 * self.leg(0, part) * fillet or math.inf  # on each millimetre of its height
        moment = min(t * bending, welds) * height**2 / 4
        return Rib(
            part, footprint, self.leg(self.footing.plate, part), min(t * shear, welds) * height, moment
        )

    @cached_property
    def block(self) -> StressBlock | None:
        """None where the ruleset gives no projection."""
        return self.block_for(self.t)

    @once
    def block_for(self, t: float) -> StressBlock | None:
        """Were the plate this thick. An infinite thickness makes all of it bear."""
        facts, grade = self.facts | {"base.t": t}, self.joint.parts[self.footing.plate].grade
        if grade and self.t < t < math.inf:
            facts |= {"part.thickest": t, "part.fy": materials.steel_strength(grade, t)[0]}
        c, strength = (self.layout.design_value(name, facts) for name in ("c_base", "f_bearing"))
        if c is None or strength is None or self.column.is_empty:
            return None
        c = min(c, self.plate.length)
        stiff = [self._plain_column, *(rib.footprint & self._reach(rib, c, strength) for rib in self.ribs)]
        effective = shapely.union_all([_grown(each, c) for each in stiff]) & self.plate
        effective = shapely.MultiPolygon(
            polygons(effective & self.concrete.plan if self.concrete else effective)
        )
        return (
            None
            if effective.is_empty
            else StressBlock(effective, self._block_area(effective, c), self.points)
        )

    @cached_property
    def _plain_column(self) -> Region:
        """An I section without its root fillets, as the codes draw it."""
        section = self.joint.member.section
        if section.kind != "I":
            return self.column
        left, low, right, high = self.column.bounds
        middle = (left + right) / 2
        web = shapely.box(middle - section.tw / 2, low, middle + section.tw / 2, high)
        flanges = (
            shapely.box(left, low, right, low + section.tf),
            shapely.box(left, high - section.tf, right, high),
        )
        return shapely.union_all([web, *flanges])

    def _reach(self, rib: Rib, c: float, strength: float) -> Region:
        """A rib counts only as far from the column as it can carry the pressure on the strip beside it."""
        on_a_length = strength * (2 * c + self.joint.parts[rib.part].section.tw)
        length = min(math.sqrt(c**2 + 2 * rib.moment / on_a_length) - c, rib.shear / on_a_length)
        return _grown(self.column, length)

    def _block_area(self, effective: Region, c: float) -> float:
        """The T-stub under one flange."""
        section = self.joint.member.section
        if section.kind not in BEAMS:
            return float(TUBE_BLOCK * effective.area)
        _, low, _, high = self.column.bounds
        inward, far = min(section.tf + c, (high - low) / 2), self.plate.length
        sides = (-far, high - inward, far, far), (-far, -far, far, low + inward)
        return float(min((effective & shapely.box(*side)).area for side in sides)) or float(effective.area)

    def _sizes(self) -> Facts:
        plate, column = np.reshape(self.plate.bounds, (2, 2)), np.reshape(self.column.bounds, (2, 2))
        width, length = plate[1] - plate[0]
        projections = np.maximum(column[0] - plate[0], plate[1] - column[1]).clip(0)
        facts = named("base", t=self.t, length=length, width=width, a=projections.max(), b=projections.min())
        if self.concrete is None:
            unknown = dict.fromkeys(("depth", "margin_length", "margin_width"), NO_PAD)
            return facts | named("base", on_pad=False, grout=0.0, grout_cube=math.inf, **unknown)
        middle, rim = plate.mean(0), self.concrete.plan
        margins = [
            max(min(to_edge(rim, middle, sense * way) for sense in (-1, 1)) - size / 2, 0.0)
            for way, size in zip(np.eye(2), (width, length), strict=True)
        ]
        return facts | named(
            "base",
            on_pad=True,
            grout=self.concrete.grout,
            grout_cube=self.concrete.grout_cube,
            depth=self.concrete.depth,
            margin_width=margins[0],
            margin_length=margins[1],
        )

    def _strengths(self, stated: Pair | None) -> Facts:
        assumed = materials.concrete_strength(self.layout.grades.concrete or "")
        cube, cylinder = stated or assumed or (NO_CONCRETE_GRADE, NO_CONCRETE_GRADE)
        return named("base", cube=cube, cylinder=cylinder)


def _grown(region: Region, reach: float) -> Region:
    """With square corners."""
    return shapely.buffer(region, reach, join_style="mitre", mitre_limit=1.5)


def to_edge(region: Region, point: Array, way: Array) -> float:
    """From a point inside it. 0 from a point outside."""
    crossings = shapely.linestrings([point, point + way * region.length]) & region.boundary
    inside = shapely.contains_xy(region, *point)
    return float(shapely.distance(shapely.points(point), crossings)) if inside else 0.0


@once
def base_of(layout: Layout) -> Base | None:
    footings = [each for each in layout.path.at_support if isinstance(each, Footing)]
    foundation = layout.joint.foundation
    return Base(layout, footings[0], foundation) if footings and foundation else None


class LoadedBase:
    """Every array has a value for each trial."""

    def __init__(self, base: Base, load: Array) -> None:
        self.base, self.floor = base, rounding(load)
        axes = base.footing.frame[:3, :3]
        force, moment = load[:, :3] @ axes, load[:, 3:] @ axes
        self.shear, self.torsion = force[:, 1:], moment[:, 0]
        self.lifting = np.column_stack([force[:, 0], -moment[:, 2], moment[:, 1]])
        if base.key:  # the concrete pushes back half way down it
            lever = base.grout + base.embedded(base.key.other(base.footing.plate)) / 2
            self.lifting[:, 1:] -= lever * self.shear

    @cached_property
    def reactions(self) -> Reactions | None:
        return self.base.block.reactions(self.lifting, self.floor) if self.base.block else None


@once
def loaded_base(loaded: Loaded) -> LoadedBase | None:
    base = base_of(loaded.layout)
    return LoadedBase(base, loaded.load(base.footing)) if base else None
