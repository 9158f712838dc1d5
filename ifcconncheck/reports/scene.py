"""A connection as triangles, and the direction from which it is best seen."""

import math
from collections.abc import Collection, Iterator
from typing import Literal

import numpy as np

from ifcconncheck.geometry.vectors import UP, Array, Pair, basis, to_local, to_world, unit
from ifcconncheck.mechanics.joint import PartRole
from ifcconncheck.model import Part
from ifcconncheck.records import record
from ifcconncheck.reports.stubs import area_vectors, bolt_triangles, stub
from ifcconncheck.results import Connection

LONGEST_FITTING = 1200.0  # anything longer is cut back like a member
WIDEST_SECTION = 1000.0  # and anything wider, such as a floor plate, is cut across as well
_AZIMUTHS = np.radians([quarter + turn for quarter in (0, 90, 180, 270) for turn in (28, 62)])
_ELEVATIONS = {22: 1.0, -20: 0.8, 52: 0.85, -48: 0.7}  # degrees, and how natural each looks
_SAMPLES, _MOST_BOLTS, _MOST_OCCLUDERS = 14, 16, 260


@record(eq=False)
class Solid:
    role: PartRole | Literal["bolt"]
    index: int  # in the connection's `joint_parts`, or in its `bolts`
    id: str  # the part's or the bolt's
    label: str
    triangles: Array  # (n, 3, 3), anticlockwise from outside


@record(eq=False)
class Scene:
    """In the joint's own axes, where identical connections look the same. `frame` puts it in the world."""

    solids: tuple[Solid, ...]  # parts, then bolts
    frame: Array
    focus: Array  # the connection's position
    centre: Array
    radius: float  # of the sphere about `centre` that holds it all
    bolt_ends: Array  # (n, 2, 3): the top of each head, and the far end

    @property
    def up(self) -> Array:
        return UP @ self.frame[:3, :3]

    def in_world(self, points: Array) -> Array:
        return to_world(self.frame, points)


def scene_of(connection: Connection) -> Scene:
    frame, roles = connection.frame, [part.role for part in connection.joint.parts]
    focus = to_local(frame, np.array(connection.position))
    bolts = list(_bolts(connection))
    ends = np.reshape([pair for _, pair in bolts], (-1, 2, 3))
    core = [np.array([connection.position]), to_world(frame, ends.reshape(-1, 3))]
    core += [
        part.vertices
        for part, role in zip(connection.joint_parts, roles, strict=True)
        if role in ("fitting", "pack") and part.shape.length < LONGEST_FITTING
    ]
    size = max(member.section.size for member in connection.members)
    margin = min(max(0.6 * size, 90.0), 300.0) * (1 if bolts else 1.6)
    # The supported member needs length to show its line. More of the support would only hide things.
    margins = [margin * (0.6 if index and bolts else 1) for index in range(len(roles))]
    solids = [
        Solid(role, index, part.id, part.label, to_local(frame, _stub(part, np.vstack(core), margins[index])))
        for index, (part, role) in enumerate(zip(connection.joint_parts, roles, strict=True))
    ]
    solids = [solid for solid in solids if len(solid.triangles)] + [solid for solid, _ in bolts]
    points = np.vstack([focus, *(solid.triangles.reshape(-1, 3) for solid in solids)])
    centre = (points.min(0) + points.max(0)) / 2
    radius = math.sqrt(((points - centre) ** 2).sum(1).max())
    return Scene(tuple(solids), frame, focus, centre, radius, ends)


def _stub(part: Part, core: Array, margin: float) -> Array:
    local, half = to_local(part.matrix, core), part.shape.half

    def kept(axis: int) -> Pair:
        # A part that stops short of the joint still shows its end.
        low, high = np.clip([local[:, axis].min(), local[:, axis].max()], -half[axis], half[axis])
        return round(low - margin, -1), round(high + margin, -1)

    up = kept(2) if 2 * half[2] > WIDEST_SECTION else (-math.inf, math.inf)
    return to_world(part.matrix, stub(part.shape.mesh, kept(0), up))


def _bolts(connection: Connection) -> Iterator[tuple[Solid, Array]]:
    for index, (stack, placed) in enumerate(zip(connection.bolts, connection.joint.bolts, strict=True)):
        shape, sunk = stack.bolt.shape, bool(stack.bolt.shape.countersink)
        # Some exporters draw no nut. It is shown where the checks take it to be.
        implied = shape.head and not placed.anchor and placed.spec.kind == "bolt"
        nut = shape.nut or (placed.nut if implied else None)
        own = bolt_triangles(shape.d, shape.length, shape.head, placed.flats, nut, sunk)
        triangles = own @ basis(unit(np.array(placed.axis))) + placed.origin
        ends = np.outer([own[..., 2].min(), own[..., 2].max()], placed.axis) + placed.origin
        yield Solid("bolt", index, stack.bolt.id, f"bolt {index + 1}", triangles), ends


def view_direction(scene: Scene, offenders: Collection[str] = ()) -> Array:
    """From the joint towards the eye, in the scene's axes. `offenders` are ids of parts and bolts."""
    directions, scores = _candidates(scene.up)
    parts = [solid for solid in scene.solids if solid.role != "bolt"]
    occluders = np.concatenate([solid.triangles for solid in parts])
    areas = (area_vectors(occluders) ** 2).sum(1)
    occluders = occluders[
        np.argsort(-areas.round(), kind="stable")[: min(_MOST_OCCLUDERS, (areas > 1).sum())]
    ]

    # Every part should show, so each counts by the root of how much of it does.
    shown = [solid for solid in parts if solid.role != "outsider" or solid.id in offenders][:8]
    points, normals = (np.concatenate(both) for both in zip(*map(_samples, shown), strict=True))
    seen = _clear(points + 0.5 * normals, directions, occluders) * (normals @ directions.T).clip(0)
    weights = np.array([3.0 if solid.id in offenders else 1.0 for solid in shown])
    merit = weights @ np.sqrt(seen.reshape(len(shown), _SAMPLES, -1).mean(1)) / weights.sum()

    bolts = [solid for solid in scene.solids if solid.role == "bolt"]
    if bolts:
        bolts = sorted(bolts, key=lambda solid: solid.id not in offenders)[: 3 * _MOST_BOLTS]
        bolts = bolts[:: math.ceil(len(bolts) / _MOST_BOLTS)]
        ends = scene.bolt_ends[[solid.index for solid in bolts]]
        axes = np.array([unit(tip - head) for head, tip in ends])
        beyond = ends + np.stack([-axes, axes], 1)
        seen = _clear(beyond.reshape(-1, 3), directions, occluders).reshape(len(bolts), 2, -1).max(1)
        # A pattern of bolts cannot be read edge-on.
        facing = 0.25 + np.abs(axes @ directions.T).clip(0, 0.75)
        weights = np.array([5.0 if solid.id in offenders else 1.0 for solid in bolts])
        merit += (1.5 if weights.max() > 1 else 0.7) * weights @ (seen * facing) / weights.sum()
        # From behind the support the bolts may all show, but not what they join.
        merit *= 1 + 0.55 * directions[:, 0].clip(-1, 0)
    else:  # the end of the member is what matters, and that shows from its side
        near = np.array([[25.0, 0, 0]]) + _end_points(scene)
        merit += _clear(near, directions, occluders).mean(0) * (1.2 - directions[:, 0] ** 2)
    best: Array = directions[np.round(merit * scores, 4).argmax()]
    return best


def _candidates(up: Array) -> tuple[Array, Array]:
    """Oblique to the member's heading, so that no web or flange is edge-on."""
    level = basis(up)[:2]
    around = np.column_stack([np.cos(_AZIMUTHS), np.sin(_AZIMUTHS)]) @ level
    directions = [math.cos(angle) * around + math.sin(angle) * up for angle in map(math.radians, _ELEVATIONS)]
    return np.vstack(directions), np.repeat(list(_ELEVATIONS.values()), len(_AZIMUTHS))


def _samples(solid: Solid) -> tuple[Array, Array]:
    """Points spread over its surface by area, with their normals."""
    vectors = area_vectors(solid.triangles)
    sizes = np.sqrt((vectors**2).sum(1))
    picked = np.searchsorted(sizes.cumsum(), (np.arange(_SAMPLES) + 0.5) / _SAMPLES * sizes.sum())
    return solid.triangles[picked].mean(1), vectors[picked] / np.maximum(sizes[picked, None], 1e-9)


def _end_points(scene: Scene) -> Array:
    """Round the supported member, just clear of it, where it meets the joint."""
    corners = scene.solids[0].triangles.reshape(-1, 3)
    low, high = corners.min(0) - 2, corners.max(0) + 2
    ring = [(y, z) for y in (low[1], high[1]) for z in (low[2], (low[2] + high[2]) / 2, high[2])]
    return np.array([(scene.focus[0], y, z) for y, z in ring])


def _clear(points: Array, directions: Array, triangles: Array) -> Array:
    """1 where a ray from a point (row) in a direction (column) meets no triangle."""
    sides = triangles[:, 1:] - triangles[:, :1]
    onto = np.linalg.inv(np.concatenate([sides, area_vectors(triangles)[:, None]], 1))
    # In each triangle's own axes, it is the half of the unit square at height 0.
    starts = ((points - triangles[:, :1]) @ onto).astype(np.float32).transpose(2, 0, 1)[..., None].copy()
    runs = (directions @ onto).astype(np.float32).transpose(2, 0, 1)[:, :, None].copy()
    clear = np.ones((len(points), len(directions)))
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        for first in range(0, len(triangles), 16):  # a few at a time stay in the processor's cache
            (u, v, height), (du, dv, rise) = starts[:, first : first + 16], runs[:, first : first + 16]
            reach = height / -rise
            u, v = u + reach * du, v + reach * dv
            clear[((reach > 0) & (u >= 0) & (v >= 0) & (u + v <= 1)).any(0)] = 0
    return clear
