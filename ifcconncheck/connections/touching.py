"""Which parts touch, and which of those are welded."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from ifcconncheck.geometry.contacts import TOUCH, Contact, contact, relative
from ifcconncheck.geometry.index import Boxes
from ifcconncheck.geometry.vectors import Array, Indices, to_local, to_world
from ifcconncheck.model import Part, Weld
from ifcconncheck.records import record

SITE_GAP = 2.0  # between assemblies, a wider gap than this is a clearance rather than a fit-up
WELD_REACH = 4.0  # from a modelled weld's box to the contact that it joins
WIDEST_WELD = 30.0  # from a contact to the toe of the largest fillet
LEAST_SHARE = 0.2  # one element may hold the welds of several parts, such as four stiffeners


@record(eq=False)
class Touch:
    first: int
    second: int
    contact: Contact  # in the first part's axes
    matrix: Array  # the first part's

    @cached_property
    def points(self) -> Array:
        return to_world(self.matrix, self.contact.points)

    @property
    def middle(self) -> Array:
        result: Array = (self.points.min(0) + self.points.max(0)) / 2
        return result

    def other(self, part: int) -> int:
        return self.second if part == self.first else self.first

    def bears(self, part: int) -> bool:
        """`part` rests on the other, face to face."""
        return any(normal[2] < -0.9 for normal, _ in self.flat_normals(part))

    def flat_normals(self, part: int) -> list[tuple[Array, float]]:
        """Out of `part`, wherever two broad faces lie together, each with its area."""
        sense = 1 if part == self.first else -1
        return [
            (sense * self.matrix[:3, :3] @ patch.normal, patch.area)
            for patch in self.contact.patches
            if not patch.first_edge and not patch.second_edge
        ]


def find_touches(parts: Sequence[Part], pairs: Iterable[Sequence[int]]) -> list[Touch]:
    found = []
    for a, b in pairs:
        first, second = parts[a], parts[b]
        if met := contact(first.shape, second.shape, relative(first.matrix, second.matrix)):
            found.append(Touch(a, b, met, first.matrix))
    return found


def near_pairs(boxes: Boxes, wanted: Sequence[bool]) -> Indices:
    pairs = boxes.overlaps(boxes, TOUCH)
    result: Indices = pairs[(pairs[:, 0] < pairs[:, 1]) & np.array(wanted, bool)[pairs].all(1)]
    return result


def beside_welds(welds: Sequence[Weld], parts: Sequence[Part], boxes: Boxes) -> set[int]:
    """The parts that a weld is linked to, or drawn at."""
    linked = {(weld.element.source, n) for weld in welds for n in weld.joins}
    found = {n for n, part in enumerate(parts) if (part.element.source, part.element.entity) in linked}
    if drawn := [weld.points for weld in welds if len(weld.points)]:
        found.update(_hulls(drawn).overlaps(boxes, WIDEST_WELD)[:, 1].tolist())
    return found


def assume_weld(touch: Touch, parts: Sequence[Part], members: int) -> bool:
    """For two parts that are not bolted together. `members` counts how many of the two are members."""
    first, second = parts[touch.first].assembly, parts[touch.second].assembly
    if first is not None and first == second:
        return True
    if members == 2 or not touch.contact.edge_on:
        return False
    if touch.contact.patches and min(patch.gap for patch in touch.contact.patches) > SITE_GAP:
        return False
    return members == 1 or first is None or second is None


def modelled_welds(
    welds: Sequence[Weld], touches: Sequence[Touch], parts: Sequence[Part]
) -> dict[tuple[int, int], list[Weld]]:
    """The welds on each pair of parts: by the model's own links, or else by where they are drawn."""
    found: dict[tuple[int, int], list[Weld]] = defaultdict(list)
    numbers = {
        (element.source, element.entity): index
        for index, part in enumerate(parts if welds else ())
        for element in (part.element, *part.pieces)
    }
    touching = {(touch.first, touch.second): touch for touch in touches} if welds else {}
    loose = []
    for weld in welds:
        linked = [numbers[key] for n in set(weld.joins) if (key := (weld.element.source, n)) in numbers]
        if len(joined := sorted(set(linked))) == 2:
            pair = joined[0], joined[1]
            # Some exporters leave a weld's shape at the origin. Its size and its parts still hold.
            astray = pair in touching and len(weld.points) and _share_on(weld, touching[pair]) == 0
            found[pair].append(replace(weld, edges=weld.edges[:0]) if astray else weld)
        elif len(weld.points) and (len(linked) < 2 or len(joined) > 2):  # not a seam of a built-up member
            loose.append(weld)
    if loose and touches:
        near = _hulls([weld.points for weld in loose]).neighbours(
            _hulls([t.points for t in touches]), WELD_REACH
        )
        for weld, candidates in zip(loose, near, strict=True):
            # A weld that only ends at a contact, as a girder's seam does at its end plate, is no part of it.
            if along := [touches[n] for n in candidates if _share_on(weld, touches[n]) > LEAST_SHARE]:
                touch = min(along, key=lambda t: _stray(weld.points, t.points))
                found[touch.first, touch.second].append(weld)
    return found


def _share_on(weld: Weld, touch: Touch) -> float:
    """How much of a weld's length lies beside a contact."""
    middles, corners = to_local(touch.matrix, weld.edges.mean(1)), touch.contact.points
    outside = np.maximum(corners.min(0) - middles, middles - corners.max(0)).max(1)
    lengths = np.linalg.norm(weld.edges[:, 1] - weld.edges[:, 0], axis=1)
    return float(lengths[outside < WIDEST_WELD].sum() / (lengths.sum() or 1.0))


def _hulls(clouds: list[Array]) -> Boxes:
    low, high = (np.array([pick(cloud, axis=0) for cloud in clouds]) for pick in (np.min, np.max))
    return Boxes.around((low + high) / 2, (high - low) / 2)


def _stray(weld: Array, contact_points: Array) -> float:
    """How far, on average, a weld runs outside a contact's box."""
    outside = np.maximum(contact_points.min(0) - weld, weld - contact_points.max(0)).clip(0)
    return round(float(np.sqrt((outside**2).sum(1)).mean()), 1)
