"""Where the weld between two parts runs: as the model draws it, or else as a fabricator would lay it."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from ifcconncheck.connections.links import Link
from ifcconncheck.connections.structure import Structure
from ifcconncheck.connections.touching import Touch
from ifcconncheck.geometry.contacts import relative
from ifcconncheck.geometry.vectors import (
    UP,
    Array,
    Indices,
    across,
    norm,
    snapped,
    to_local,
    to_world,
    triple,
    unit,
)
from ifcconncheck.mechanics.joint import FACING, JointWeld, is_parallel
from ifcconncheck.mechanics.resultants import sizes
from ifcconncheck.mechanics.seams import ROUND, Seam, curved_seam, lap_edges
from ifcconncheck.model import Weld

WELD_ROOT = 2.0  # a weld's root is drawn this near the edge that it follows
BESIDE_CURVE = 6.0  # and this near a curve, whose facets are not its own
SPECK = 0.15  # mm; a shorter line may round to a point
NO_LINES: Array = np.zeros((0, 2, 3))


def weld_between(
    structure: Structure, first: int, second: int, link: Link, frame: Array, own: Mapping[int, int]
) -> JointWeld:
    """`own` gives the joint's number for each of the structure's parts."""
    touch, size = link.touch, min((weld.size for weld in link.welds if weld.size), default=None)
    butt = bool(link.welds) and all(weld.butt for weld in link.welds)
    drawn = [weld for weld in link.welds if len(weld.edges) and not butt]  # a butt fills the whole contact
    place, normal, standing = _contact(structure, first, second, link)
    outline = _outline(touch)
    lines, legs = _as_drawn(outline, drawn, size)
    seam = _seam(structure, touch, frame) if touch and not len(lines) else None
    if touch and seam:
        lines = to_world(touch.matrix, seam.lines)
        lines = lines[_beside(lines, drawn)] if drawn else lines
        normal = touch.matrix[:3, :3] @ seam.normal * (1 if first == touch.first else -1)
        standing = touch.first if seam.first_stands else touch.second
    elif touch and len(outline) and not drawn:
        lines = outline if touch.contact.edge_on else _round_lap(structure, touch, frame)
    # A weld with a size but no shape could be any of the runs.
    own_sizes = len(set(legs)) > 1 and len(drawn) == len(link.welds)
    # In the joint's own axes, so that a turned copy of the joint is equal to it.
    runs = to_local(frame, lines if len(lines) else outline)
    if not own_sizes:  # a speck has no direction, and would be taken for a run at some other angle
        runs = runs[sizes(runs[:, 1] - runs[:, 0]) > SPECK]
    middle = (runs.min((0, 1)) + runs.max((0, 1))) / 2 if len(runs) else to_local(frame, place)
    return JointWeld(
        own[first],
        own[second],
        size,
        link.doubtful or any(weld.site for weld in link.welds),
        snapped(runs, 1),
        len(lines) > 0 and len(runs) > 0,
        triple(middle, 1),
        triple(normal @ frame[:3, :3], 4),
        None if standing is None else own[standing],
        legs=tuple(legs) if own_sizes else (),
        assumed=not drawn and not butt,
        butt=butt,
        curved=seam is not None,
    )


def _outline(touch: Touch | None) -> Array:
    if not touch or not touch.contact.patches:
        return NO_LINES
    return to_world(touch.matrix, np.vstack([patch.edges for patch in touch.contact.patches]))


def _contact(structure: Structure, first: int, second: int, link: Link) -> tuple[Array, Array, int | None]:
    """Its middle, its normal out of the first part, and the part that stands on the other."""
    touch, base = link.touch, structure.parts[second]
    points = touch.points if touch else structure.parts[first].centre[None]
    place = (points.min(0) + points.max(0)) / 2
    if not touch or not touch.contact.patches:  # along a curve, so take it as pointing at the other's axis
        return place, unit(across(base.centre - place, base.axis)), first
    patch = max(touch.contact.patches, key=lambda patch: round(patch.area))
    normal = touch.matrix[:3, :3] @ patch.normal * (1 if first == touch.first else -1)
    on_edge = {touch.first: patch.first_edge, touch.second: patch.second_edge}
    return place, normal, next((part for part in (first, second) if on_edge[part]), None)


def _seam(structure: Structure, touch: Touch, frame: Array) -> Seam | None:
    """None where the parts meet on flat faces. The facets of a round part do not count as those."""
    first, second = structure.parts[touch.first], structure.parts[touch.second]
    round_axes = [part.axis for part in (first, second) if part.section.kind in ROUND]
    normals = [touch.matrix[:3, :3] @ patch.normal for patch in touch.contact.patches]
    on_round_side = any(abs(axis @ normal) < FACING / 5 for axis in round_axes for normal in normals)
    if normals and not on_round_side:
        return None
    key, towards_member = relative(first.matrix, second.matrix), frame[:3, 0] @ first.matrix[:3, :3]
    return curved_seam(first.shape, second.shape, key, touch.contact, triple(towards_member, 1))


def _round_lap(structure: Structure, touch: Touch, frame: Array) -> Array:
    """Along the edges of the part that lies on the other, and not across the end of the one behind it."""
    first, second = structure.parts[touch.first], structure.parts[touch.second]
    edges = lap_edges(first.shape, second.shape, relative(first.matrix, second.matrix), touch.contact)
    lengths = sizes(edges.lines[:, 1] - edges.lines[:, 0])
    first_laps = lengths[edges.of_first].sum() >= lengths[~edges.of_first].sum()
    laid = edges.of_first == first_laps
    if _is_one_line(edges.lines[laid]):  # two flats of one width are welded across the end of each
        laid = np.ones(len(laid), bool)
    lapping = touch.first if first_laps else touch.second
    part = structure.parts[lapping]
    if not structure.is_member(lapping) and not is_parallel(part.axis, frame[:3, 0]):
        # A cleat or seat must flex, so its heel is left free, and so is its top on the support.
        facing = abs(touch.matrix[:3, :3] @ touch.contact.patches[0].normal @ frame[:3, 0]) > FACING
        on_top = edges.toes @ touch.matrix[:3, :3].T @ UP > FACING
        flexible = laid & ~edges.at_heel & ~(on_top & (facing and part.section.kind != "plate"))
        laid = laid if _is_one_line(edges.lines[flexible]) else flexible
    return to_world(touch.matrix, edges.lines[laid])


def _is_one_line(lines: Array) -> bool:
    """Such a weld could hold no moment about itself."""
    points = lines.reshape(-1, 3)
    return len(lines) < 2 or np.linalg.matrix_rank(points - points[0], WELD_ROOT) < 2


def _as_drawn(outline: Array, drawn: Sequence[Weld], least: float | None) -> tuple[Array, list[float]]:
    """The runs that are modelled, and the leg of each. One with no size is taken as the smallest."""
    runs, legs = [NO_LINES], []
    for leg in sorted({weld.size or least or 0.0 for weld in drawn}):
        edges = np.vstack([weld.edges for weld in drawn if (weld.size or least or 0.0) == leg])
        runs.append(_followed(outline, edges, leg))
        legs += [leg] * len(runs[-1])
    return np.vstack(runs), legs


def _beside(lines: Array, drawn: Sequence[Weld]) -> Indices:
    """Which of the lines have an edge of a modelled weld at both their ends."""
    edges = np.vstack([weld.edges for weld in drawn])
    runs, offsets = edges[:, 1] - edges[:, 0], lines[:, :, None] - edges[:, 0]
    along = ((offsets * runs).sum(-1) / (runs * runs).sum(-1).clip(1e-6)).clip(0, 1)
    return np.flatnonzero(sizes(offsets - along[..., None] * runs).min(2).max(1) < BESIDE_CURVE)


def _followed(lines: Array, drawn: Array, leg: float) -> Array:
    """The stretches of a contact's outline along which an edge of a modelled weld runs."""
    followed, shortest = [], max(2 * WELD_ROOT, leg) + 1  # anything less is the end of a fillet, seen side on
    for start, end in lines if len(drawn) else ():
        way, length = unit(end - start), norm(end - start)
        along = (drawn - start) @ way
        beside = sizes(drawn - start - along[..., None] * way).max(1) < WELD_ROOT
        for low, high in _merged((np.floor(10 * along[beside].clip(0, length) + 0.5) / 10).tolist()):
            if high - low > min(shortest, 0.9 * length):
                followed.append((start + low * way, start + high * way))
    return np.reshape(followed, (-1, 2, 3))


def _merged(stretches: Iterable[Sequence[float]]) -> list[list[float]]:
    """Those that meet or overlap become one."""
    merged: list[list[float]] = []
    for low, high in sorted(map(sorted, stretches)):
        if merged and low <= merged[-1][1]:
            merged[-1][1] = max(merged[-1][1], high)
        else:
            merged.append([low, high])
    return merged
