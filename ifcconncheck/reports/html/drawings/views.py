"""Each ply of a joint, turned the right way up and cut back to what matters."""

from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache

import numpy as np
import shapely

from ifcconncheck.geometry.mesh import Region
from ifcconncheck.geometry.plies import Hole, Outline
from ifcconncheck.geometry.vectors import Array, norm, unit
from ifcconncheck.mechanics.joint import Joint, JointPart
from ifcconncheck.mechanics.paths import square
from ifcconncheck.records import record

# How far beyond its holes a ply may run and still be drawn to its edge, in mm.
WHOLE_FITTING, WHOLE_WIDTH, NEAR_END = 500.0, 450.0, 170.0
X, _, Z = np.eye(3)  # of the joint
_ROLES = ("member", "fitting", "pack", "extra", "stiffener", "support", "outsider")


@record
class Drilling:
    bolt: int | None  # None for a hole with no bolt in it
    at: Array  # the bolt's axis
    hole: Hole  # the size of the bolt itself, where none is given
    sized: bool

    @property
    def centre(self) -> Array:
        return np.array(self.hole.centre)


@record(eq=False)
class View:
    """`turn` takes points of the outline's plane to millimetres rightwards and downwards."""

    index: int
    part: JointPart
    outline: Outline
    drillings: tuple[Drilling, ...]
    up: Array  # the sky, in the joint's axes

    @cached_property
    def centres(self) -> Array:
        return np.array([drilling.centre for drilling in self.drillings])

    @cached_property
    def plane(self) -> Array:
        return self.part.plane(self.outline)

    @cached_property
    def turn(self) -> Array:
        axis = self._setting_out()
        ways = [axis, -axis, square(axis), -square(axis)]
        normal = self.plane[2]
        if abs(normal @ self.up) > 0.9:  # a plan, seen from above
            facing = self.up
            ahead = np.cross(self.up, X) if abs(normal[0]) < 0.9 else Z
        else:  # seen from the member, or with the member to the right
            facing = X if abs(normal[0]) > 0.6 else np.cross(X, self.up)
            # A sloping member is drawn level, as on its shop drawing.
            ahead = self.up + 2 * self.up[2] * Z * (self.part.role != "support")
        top = max(ways, key=lambda way: round(float(way @ self.plane[:2] @ ahead), 3))
        right = -square(top) if normal @ facing >= -1e-6 else square(top)
        return np.array([right, -top])

    @property
    def near_side(self) -> int:
        """+1 where the outline's normal points at the reader."""
        return -1 if np.linalg.det(self.turn) > 0 else 1

    def _setting_out(self) -> Array:
        """The direction that lines up most holes, and then most edge."""
        runs = self.outline.edges[:, 1] - self.outline.edges[:, 0]
        lengths = np.hypot(*runs.T)
        ways = [unit(runs[n]) for n in np.argsort(-lengths.round(1), kind="stable")[:4]]
        if self.part.role in ("fitting", "pack"):
            steps = [step for step in self.centres[1:] - self.centres[0] if norm(step) > 1]
            ways += [unit(step) for step in sorted(steps, key=norm)[:2]]

        def untidiness(way: Array) -> tuple[int, float]:
            places = np.sort(self.centres @ np.array([way, square(way)]).T, axis=0)
            aligned = np.minimum(np.abs(runs @ way), np.abs(runs @ square(way))) < 0.002 * lengths
            return int((np.diff(places, axis=0) > 1).sum()), -round(float(lengths[aligned].sum()))

        return min(ways if self.part.role in ("fitting", "pack") else ways[:1], key=untidiness)

    def turned(self, region: Region) -> Region:
        return shapely.transform(region, lambda points: points @ self.turn.T)

    def window(self, shown: Sequence[Array]) -> Array:
        """The least and greatest corner of what is drawn, which takes in the holes and the `shown` points."""
        holes = self.centres @ self.turn.T
        needed = np.vstack([self.centres, *shown]) @ self.turn.T
        whole = np.reshape(self.turned(self.outline.region).bounds, (2, 2))
        margin = max(60.0, 3.5 * max(drilling.hole.d for drilling in self.drillings))
        lengthways = np.abs(self.turn @ self.plane[:2] @ self.part.matrix[:3, 0]) > 0.7
        reach = np.where(lengthways, NEAR_END, WHOLE_WIDTH)
        if self.part.role in ("fitting", "pack", "extra"):
            reach = np.full(2, WHOLE_FITTING)
        cut = np.array(
            [
                np.minimum(holes.min(0) - margin, needed.min(0) - 20),
                np.maximum(holes.max(0) + margin, needed.max(0) + 20),
            ]
        )
        beyond = np.array([holes.min(0) - whole[0], whole[1] - holes.max(0)])
        left_off = np.array([cut[0] - whole[0], whole[1] - cut[1]])
        return np.where((beyond <= reach) | (left_off < 20), whole + np.array([[-1.0], [1.0]]), cut)

    @property
    def upstands(self) -> tuple[Region, Region]:
        """The part's own flanges or webs: those towards the reader, and those behind the ply."""
        clear = self.part.section.root + 2
        return _rising(self.outline, self.near_side, clear), _rising(self.outline, -self.near_side, clear)

    @property
    def name(self) -> str:
        """Which piece of its section the ply is."""
        kind, normal = self.part.section.kind, np.abs(self.outline.frame[2])
        if kind == "angle":
            return "leg"
        if kind in ("rhs", "chs"):
            return "wall"
        if kind not in ("I", "channel", "tee") or normal[0] > 0.7:
            return ""
        if normal[1] > 0.7:
            return "stem" if kind == "tee" else "web"
        height = (self.outline.low + self.outline.high) * float(self.plane[2] @ self.up)
        level = abs(self.plane[2] @ self.up) > 0.7 and kind != "tee"
        return ("top flange" if height > 0 else "bottom flange") if level else "flange"


def views_of(joint: Joint, up: Array) -> Iterator[View]:
    """In the order that the force passes through them."""
    found: dict[tuple[int, Outline], list[Drilling]] = {}
    for number, bolt in enumerate(joint.bolts):
        for ply in bolt.plies:
            hole = ply.hole or Hole(ply.at, bolt.spec.hole or bolt.spec.d)
            drilling = Drilling(number, np.array(ply.at), hole, hole.d > bolt.spec.d + 0.25)
            found.setdefault((ply.part, ply.outline), []).append(drilling)
    for index, outline, hole in joint.spare_holes:
        if (index, outline) in found:
            found[index, outline].append(Drilling(None, np.array(hole.centre), hole, True))
    for index, outline in sorted(found, key=lambda key: (_ROLES.index(joint.parts[key[0]].role), key[0])):
        yield View(index, joint.parts[index], outline, tuple(found[index, outline]), up)


@lru_cache(maxsize=4096)
def _rising(outline: Outline, side: int, clear: float) -> Region:
    """Sliced clear of the root radius, so that a flange shows its own thickness."""
    depths = side * (outline.mesh.vertices @ outline.frame[2])
    face = side * (outline.high if side > 0 else outline.low)
    height = float(depths.max()) - face
    if height < 3:
        return shapely.Polygon()
    return outline.mesh.slice(outline.frame, side * (face + min(max(clear, 0.3 * height), 0.45 * height, 40)))
