"""Where a joint lands on a member from the side: on a flange, a web, a tube's wall or an outstand."""

from collections import defaultdict
from typing import Literal

import numpy as np

from ifcconncheck.geometry.vectors import Array, across, cross, to_world, unit
from ifcconncheck.mechanics.flow import Flow
from ifcconncheck.mechanics.interfaces import Bearing, Bolts, Interface, Welds
from ifcconncheck.mechanics.joint import FACING, TUBES, Joint, JointPart, Z, is_parallel
from ifcconncheck.mechanics.load_path import LoadPath, once
from ifcconncheck.mechanics.loaded import Loaded
from ifcconncheck.mechanics.resultants import moved, turned
from ifcconncheck.records import record

# A flange is over its web, and is held by it. A web or wall spans, and bends. An outstand is held
# on one side.
Element = Literal["flange", "web", "wall", "outstand"]
BACK_TO_BACK = 0.2  # two loaded lengths that differ by a smaller share press on each other


@record(eq=False)
class Face:
    part: int
    element: Element
    interfaces: tuple[Interface, ...]
    normal: Array  # out of the part
    along: Array  # the part's length
    points: Array  # the bolts, or the ends of the welds

    @property
    def across(self) -> Array:
        return cross(self.normal, self.along)

    @property
    def centre(self) -> Array:
        axes = np.array([self.along, self.across, self.normal])
        own = self.points @ axes.T
        middle: Array = (own.min(0) + own.max(0)) / 2 @ axes
        return middle

    @property
    def length(self) -> float:
        return float(np.ptp(self.points @ self.along))

    @property
    def width(self) -> float:
        return float(np.ptp(self.points @ self.across))

    @property
    def spans(self) -> bool:
        return self.element in ("web", "wall")

    @property
    def bolted(self) -> list[Bolts]:
        return [each for each in self.interfaces if isinstance(each, Bolts)]


@once
def faces_of(path: LoadPath) -> list[Face]:
    """Of the supports, and of the member where it rests on its flange."""
    joint = path.joint
    landings: dict[tuple[int, ...], list[tuple[Interface, Array]]] = defaultdict(list)
    for each in path.at_support if not joint.in_line else ():
        for part in path.supports.intersection(each.far):
            sandwiched = isinstance(each, Bolts) and each.group.planes > 1
            if not sandwiched and abs(each.normal @ joint.parts[part].axes[0]) < FACING:
                side = np.round(joint.parts[part].axes[1:] @ each.normal).astype(int).tolist()
                landings[part, *side].append((each, each.normal))
    for each in path.off_member if joint.carries == "shear" and not joint.in_line else ():
        if is_parallel(each.normal, Z) and (isinstance(each, Bearing) or joint.seat is None):
            landings[0, round(each.normal[2])].append((each, -each.normal))
    faces = [face for key, own in landings.items() for face in _faces(joint, key[0], own)]
    return [face for face in faces if face.part or face.element == "flange"] + _between_welds(path)


def _between_welds(path: LoadPath) -> list[Face]:
    """A plate with something welded on each face spans under the smaller, as the cap of a tube does."""
    faces = []
    for index, part in enumerate(path.joint.parts):
        holds = [*path.into(index), *path.out_of(index)]
        welds = [each for each in holds if isinstance(each, Welds) and is_parallel(each.normal, part.axes[1])]
        if part.role == "fitting" and part.section.kind == "plate" and len(welds) == len(holds) == 2:
            load = min(
                welds, key=lambda each: float(np.ptp(points_of(each) @ part.axes[::2].T, axis=0).prod())
            )
            if path.is_broadside(index, load):
                spread = np.ptp(points_of(load) @ part.axes[::2].T, axis=0)
                faces.append(
                    Face(index, "wall", (load,), load.normal, part.axes[2 * spread.argmax()], points_of(load))
                )
    return faces


def _faces(joint: Joint, index: int, landings: list[tuple[Interface, Array]]) -> list[Face]:
    """A web or wall bends under all that lands on it. A flange passes each load into the web where it is."""
    part = joint.parts[index]
    normal = unit(across(landings[0][1], part.axes[0]))

    def face(interfaces: list[Interface]) -> Face:
        points = np.vstack([points_of(each) for each in interfaces])
        return Face(index, _element(part, normal, points), tuple(interfaces), normal, part.axes[0], points)

    whole = face([each for each, _ in landings])
    if whole.element != "flange":
        return [whole]
    level: dict[int, list[Interface]] = defaultdict(list)  # two cleats side by side make one load
    for each, _ in landings:
        level[round(float(each.place @ part.axes[0]) / part.section.thickest / 2)].append(each)
    return [face(interfaces) for interfaces in level.values()]


def points_of(interface: Interface) -> Array:
    if isinstance(interface, Bolts):
        return interface.group.points
    if isinstance(interface, Welds) and len(interface.segments):
        return interface.segments.reshape(-1, 3)
    return interface.place[None]


def _element(part: JointPart, normal: Array, points: Array) -> Element:
    section = part.section
    if section.kind in TUBES:
        return "wall"
    if section.kind in ("I", "channel") and abs(normal @ part.axes[1]) > abs(normal @ part.axes[2]):
        return "web"
    on_flange = section.kind in ("I", "channel", "tee") and abs(normal @ part.axes[2]) > FACING
    # A load within a 45 degree spread of the web's root goes straight into the web.
    aside = (points - part.matrix[:3, 3]) @ part.axes[1] + (section.width - section.tw) / 2 * (
        section.kind == "channel"
    )
    reach = section.tw / 2 + section.root + section.tf
    return "flange" if on_flange and aside.min() < reach and aside.max() > -reach else "outstand"


def face_load(loaded: Loaded, face: Face) -> Array:
    """What is put on the part, about the face's centre."""
    return _gathered(face, {each: loaded.load(each) for each in face.interfaces})


def _gathered(face: Face, flow: Flow) -> Array:
    centre = face.centre
    # Moments are taken in the plane of the contact, which a bolt's grip is not.
    loads = [
        moved(flow[each], each.place, each.place + across(centre - each.place, face.normal))
        for each in face.interfaces
    ]
    total: Array = np.sum(loads, axis=0) * (1 if face.part else -1)
    return total


@record(eq=False)
class Opposite:
    """Where a neighbour lands on the other side of the same part, in our axes."""

    joint: Joint
    origin: Array  # of its member's end
    points: Array
    place: Array
    load: Array  # about `place`


def opposite_loads(loaded: Loaded, face: Face) -> list[Opposite]:
    opposite = []
    for other in loaded.beside:
        for theirs in faces_of(other.path):
            same_part = theirs.part > 0 and other.neighbour.parts[theirs.part] == face.part
            if same_part and theirs.normal @ other.axes @ face.normal < -FACING:
                matrix, load = other.neighbour.matrix, turned(_gathered(theirs, other.flow), other.axes)
                points, place = to_world(matrix, theirs.points), to_world(matrix, theirs.centre)
                opposite.append(Opposite(other.path.joint, matrix[:3, 3], points, place, load))
    return opposite


def with_opposite(loaded: Loaded, face: Face) -> Array:
    """The load on a web from both its sides.

    Two moments cancel only if their pushes and pulls are back to back. Otherwise the neighbour's counts
    only where it adds, and by as much of it as acts within this face's length.
    """
    own = total = face_load(loaded, face)
    for other in opposite_loads(loaded, face) if face.element == "web" else ():
        load, length = other.load.copy(), float(np.ptp(other.points @ face.along))
        if abs(length - face.length) > BACK_TO_BACK * max(length, face.length):
            moment = load[:, 3:] @ face.across
            kept = (moment * (own[:, 3:] @ face.across) > 0) * min(face.length / max(length, 1.0), 1.0) ** 2
            load[:, 3:] -= np.outer(moment * (1 - kept), face.across)
        total = total + moved(load, other.place, other.place + across(face.centre - other.place, face.normal))
    return total


def to_end(part: JointPart, point: Array) -> float:
    """Along a member, from a point to its nearer end."""
    return max(part.shape.length / 2 - abs(float((point - part.matrix[:3, 3]) @ part.axes[0])), 0.0)
