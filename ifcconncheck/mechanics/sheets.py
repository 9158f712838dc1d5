"""The flat elements that bolts or a lap weld load in their own plane: a web, a leg, a cover or a gusset."""

from collections.abc import Sequence
from functools import cached_property, reduce

import numpy as np

from ifcconncheck.geometry.plies import Outline, plies_on
from ifcconncheck.geometry.vectors import Array, Indices, basis, triple, unit
from ifcconncheck.mechanics.bolt_facts import ply_facts
from ifcconncheck.mechanics.groups import Layer, same_plies
from ifcconncheck.mechanics.interfaces import Bolts, Interface, Welds
from ifcconncheck.mechanics.joint import Joint, JointPart, X, Y, is_parallel
from ifcconncheck.mechanics.load_path import LoadPath, once
from ifcconncheck.mechanics.loaded import Loaded
from ifcconncheck.mechanics.paths import square
from ifcconncheck.mechanics.resultants import moved, rounding
from ifcconncheck.mechanics.subjects import Facts, Sketch, Subject
from ifcconncheck.records import record


@record(eq=False)
class Sheet:
    """One element with all that loads it from one side of the joint. Its own points and directions are 2D."""

    joint: Joint
    index: int
    outline: Outline
    held: tuple[tuple[Interface, Layer | None], ...]  # a weld has no layer
    points: Array  # the bolts, or the ends of the welds
    broadside: bool  # it is also pushed and pulled square to its face, and that is checked elsewhere

    @property
    def part(self) -> JointPart:
        return self.joint.parts[self.index]

    @property
    def first(self) -> Interface:
        return self.held[0][0]

    @property
    def t(self) -> float:
        return self.outline.thickness

    @property
    def near(self) -> bool:
        """It brings the load to these bolts, as the member does; else it takes the load from them."""
        return self.index in self.first.near

    @property
    def whole(self) -> bool:
        return _is_whole(self.joint, self.index)

    @cached_property
    def bolts(self) -> tuple[int, ...]:
        return tuple(bolt for each, _ in self.held if isinstance(each, Bolts) for bolt in each.group.bolts)

    @cached_property
    def middle(self) -> Array:
        middle: Array = self.points.mean(0)
        return middle

    @cached_property
    def plane(self) -> Array:
        return self.part.plane(self.outline)

    def flat(self, direction: Array) -> Array:
        return unit(self.plane[:2] @ direction)

    @cached_property
    def on_chord(self) -> bool:
        """These bolts take a gusset along its support, and not along the member."""
        return (
            isinstance(self.first, Bolts)
            and self.first.group.axial
            and not is_parallel(self.first.group.along, X)
        )

    @cached_property
    def along(self) -> Array:
        """The way that tension in the member pushes it. On a plate across the end, square to the shear."""
        if self.broadside:
            shear = self.first.group.along if isinstance(self.first, Bolts) else np.array(self.joint.down)
            return square(self.flat(shear))
        if isinstance(self.first, Bolts) and self.on_chord:
            return square(self.flat(self.first.group.along))
        return self.flat(X) * (-1 if self.near else 1)

    @cached_property
    def sides(self) -> list[tuple[Indices, Array | None]]:
        """An end plate or a tee works as two halves, one each side of the member's web, each with
        its way out.
        """
        left = self.part.lifted(self.outline, self.points)[:, 1] > 0
        halved = (
            self.first.facing and self.bolts and left.any() and not left.all() and self.part.role != "support"
        )
        if not halved:
            return [(np.arange(len(left)), None)]
        return [(np.flatnonzero(left == (sense > 0)), self.flat(sense * Y)) for sense in (-1, 1)]

    def subject(self, facts: Facts, trace: Array) -> Subject:
        return Subject(facts, self.bolts, (self.index,), Sketch("path", self.index, self.outline, trace))


def _is_whole(joint: Joint, part: int) -> bool:
    """The whole of its section belongs to this connection, which a support's does not."""
    return joint.parts[part].role != "support" or joint.in_line


@once
def sheets_of(path: LoadPath) -> list[Sheet]:
    """Groups that push the same ply from the same side of the joint load its sections together."""
    joint = path.joint
    together: list[list[tuple[Bolts, Layer]]] = []
    for bolts in path.bolted:
        for layer in bolts.group.working:
            for others in together if _is_whole(joint, layer.part) else ():
                first = others[0][1]
                if first.loaded == layer.loaded and same_plies(first.plies[:1], layer.plies[:1]):
                    others.append((bolts, layer))
                    break
            else:
                together.append([(bolts, layer)])
    sheets = []
    for same in together:
        bolts, layer = same[0]
        points = np.vstack([each.points for _, each in same])
        broadside = path.is_broadside(layer.part, bolts)
        sheets.append(Sheet(joint, layer.part, layer.plies[0].outline, tuple(same), points, broadside))
    return sheets + [sheet for welds in path.welded for sheet in _lapped_on(path, welds)]


def _lapped_on(path: LoadPath, welds: Welds) -> list[Sheet]:
    """The fittings that a weld holds by their face. One that is pulled off its face is a wall instead."""
    joint, sheets = path.joint, []
    for index, sense in ((welds.near[0], 1), (welds.far[0], -1)):
        part = joint.parts[index]
        square_on = path.is_broadside(index, welds) and not (welds.facing and welds.weld.standing is None)
        if part.role != "fitting" or index == welds.weld.standing or square_on or not len(welds.segments):
            continue
        inside = welds.place + sense * welds.normal * part.section.thickest / 2
        if outline := element_at(part, inside, welds.normal):
            points = part.flattened(outline, welds.segments.reshape(-1, 3))
            sheets.append(Sheet(joint, index, outline, ((welds, None),), points, welds.facing))
    return sheets


def element_at(part: JointPart, point: Array, normal: Array) -> Outline | None:
    """The part's web, leg or face with this normal that is nearest to a point, both in the joint's axes."""
    way = part.axes @ normal
    own_normal = triple(way * np.sign(way[np.abs(way).argmax()]), 3)
    u, v, depth = triple(basis(unit(np.array(own_normal))) @ part.axes @ (point - part.matrix[:3, 3]), 1)
    met = plies_on(part.shape.mesh, own_normal, (u, v), part.section.tw / 2)
    plies = [ply for ply in met if ply.thickness < 2 * part.section.thickest]  # not one that is seen edge-on
    return min(plies, key=lambda ply: abs((ply.low + ply.high) / 2 - depth), default=None)


class Pushed:
    """A sheet under load."""

    def __init__(self, loaded: Loaded, sheet: Sheet) -> None:
        self.sheet, self._loaded = sheet, loaded
        self.floor = reduce(np.maximum, [rounding(loaded.load(each)) for each, _ in sheet.held])
        self._sense = -1 if sheet.near else 1
        if sheet.bolts:
            layers = [(each, layer) for each, layer in sheet.held if isinstance(each, Bolts) and layer]
            self._pushes = (
                np.concatenate([loaded.pushes(each, layer) for each, layer in layers]) @ sheet.plane[:2].T
            )
            plies = [
                (ply, facts)
                for each, layer in layers
                for ply, facts in zip(layer.plies, ply_facts(loaded, each, layer), strict=True)
            ]
            widest, self._facts = max(
                plies, key=lambda pair: max(pair[0].hole.d, pair[0].hole.slot_length) if pair[0].hole else 0
            )
            self._slot = widest.hole.slot if widest.hole else (0.0, 0.0)
        else:
            self._facts, self._slot = unbolted_facts(loaded, sheet.index), (0.0, 0.0)

    def facts(self, push: Array) -> Facts:
        """Of its widest hole.

        A slot is deducted by how it lies to the section, not to any one bolt's force.
        """
        (dx, dy), (x, y) = self._slot, push.tolist()
        return self._facts | {"bolt.slot_along": abs(dx * x + dy * y) > abs(dy * x - dx * y)}

    def force(self, bolts: Indices | slice = slice(None)) -> Array:
        """Trials by 2."""
        if self.sheet.bolts:
            total: Array = self._pushes[bolts].sum(0)
            return total
        total = self.load(self.sheet.points[0])[:, :3] @ self.sheet.plane[:2].T
        return total

    def moment(self, point: Array) -> Array:
        """In its plane, about a point."""
        if not self.sheet.bolts or len(self.sheet.points) == 1:
            return np.asarray(self.load(point)[:, 3:] @ self.sheet.plane[2])
        arms = self.sheet.points - point
        return np.asarray(arms[:, 0] @ self._pushes[..., 1] - arms[:, 1] @ self._pushes[..., 0])

    def load(self, point: Array) -> Array:
        """Its share of all six components, about a point in its own plane."""
        sheet, total = self.sheet, np.zeros((len(self.floor), 6))
        for each, layer in sheet.held:
            share = layer.planes / each.group.planes if layer and isinstance(each, Bolts) else 1.0
            arm = (point - sheet.part.flattened(sheet.outline, each.place)) @ sheet.plane[:2]
            total += self._sense * share * moved(self._loaded.load(each), each.place, each.place + arm)
        return total


@once
def pushed_sheets(loaded: Loaded) -> Sequence[Pushed]:
    return [Pushed(loaded, sheet) for sheet in sheets_of(loaded.path)]


def unbolted_facts(loaded: Loaded, part: int) -> Facts:
    """For a section with no holes.

    Its rules may ask about bolts all the same, so any of the joint's serves.
    """
    bolted = loaded.path.bolted
    any_ply = (
        ply_facts(loaded, bolted[0], bolted[0].group.working[0])[0]
        if bolted
        else {"bolt.slip_critical": False}
    )
    return any_ply | loaded.facts(part)
