"""The model as a graph: members, fittings and fasteners, joined by bolts, welds and contact."""

from collections import defaultdict
from collections.abc import ItemsView, Mapping, Sequence

from ifcconncheck.connections import touching
from ifcconncheck.connections.bare import between_bare_members
from ifcconncheck.connections.built_up import merge_built_up
from ifcconncheck.connections.fit import Fit
from ifcconncheck.connections.hardware import (
    find_hardware,
    nutted_ends,
)
from ifcconncheck.connections.links import Link, link_parts, stacks_by_part
from ifcconncheck.connections.probing import contacts_and_fits, find_stacks
from ifcconncheck.connections.roles import Role, is_sheet, rides, role_of
from ifcconncheck.connections.stacks import (
    Stack,
    holes_in,
    part_boxes,
    with_holes,
)
from ifcconncheck.connections.touching import Touch
from ifcconncheck.geometry.index import Boxes
from ifcconncheck.geometry.plies import Hole, Outline
from ifcconncheck.geometry.vectors import Indices
from ifcconncheck.model import Model, Part
from ifcconncheck.records import record
from ifcconncheck.workers import Workers

_APART = Link()


@record(eq=False)
class Structure:
    """Parts and stacks are known by their place in these tuples."""

    parts: tuple[Part, ...]
    roles: tuple[Role, ...]
    stacks: tuple[Stack, ...]  # bolts, and markers for holes
    fits: tuple[Fit, ...]
    linked: Sequence[Mapping[int, Link]]  # the graph: each part's neighbours, and its link to each
    boxes: Boxes
    stacks_in: Mapping[int, Sequence[int]]  # by part
    riders: frozenset[int]  # deck plates, and flats and angles that lie along a heavier member
    nutted: frozenset[tuple[int, int]]  # the ends of tie rods that a nut holds
    rods: Mapping[int, Sequence[int]]  # the anchor bars through each plate
    holes: Mapping[tuple[int, Outline], tuple[Hole, ...]]  # modelled, by part and ply
    unprobed: Indices  # pairs of bare members that may touch, which the graph leaves out

    def links(self, part: int) -> ItemsView[int, Link]:
        return self.linked[part].items()

    def link(self, first: int, second: int) -> Link:
        return self.linked[first].get(second, _APART)

    def all_links(self) -> list[tuple[int, int, Link]]:
        return [(a, b, link) for a, links in enumerate(self.linked) for b, link in links.items() if a <= b]

    def is_member(self, part: int) -> bool:
        return self.roles[part] == "member"

    def cluster(self, fitting: int) -> list[int]:
        """A fitting, and those fixed to it directly or through other fittings, nearest first."""
        fittings = [fitting]
        for reached in fittings:
            fixed = (n for n, link in self.links(reached) if link.fixed and not self.is_member(n))
            fittings.extend(n for n in fixed if n not in fittings)
        return fittings

    def hosts(self, part: int) -> list[int]:
        """A member itself; or the members that hold a fitting, directly or else through other fittings."""
        if self.is_member(part):
            return [part]
        for fitting in self.cluster(part):
            if members := [n for n, link in self.links(fitting) if link.fixed and self.is_member(n)]:
                return members
        return []

    def bolts_in(self, part: int) -> list[int]:
        return [n for n in self.stacks_in.get(part, ()) if not self.stacks[n].hole_only]


def build_structure(model: Model, workers: Workers) -> Structure:
    parts = merge_built_up(model.parts)
    boxes = part_boxes(parts)
    hardware, rods = find_hardware(parts, boxes)
    stacks = find_stacks(model.bolts, parts, boxes, hardware, workers)
    stacks_in = stacks_by_part(stacks)
    holes = {
        key: holes_in(parts[key[0]], key[1])
        for key in dict.fromkeys((ply.part, ply.outline) for stack in stacks for ply in stack.plies)
    }
    stacks = [with_holes(s, [holes[ply.part, ply.outline] for ply in s.plies], parts) for s in stacks]
    pairs = touching.near_pairs(boxes, [not flag for flag in hardware])
    fastened = {*stacks_in, *touching.beside_welds(model.welds, parts, boxes)}
    bare = between_bare_members(parts, pairs, fastened)
    probed = pairs[~bare].tolist()
    touches, fits = contacts_and_fits(probed, stacks, parts, boxes, hardware, workers)
    touches_of: dict[int, list[Touch]] = defaultdict(list)
    for touch in touches:
        touches_of[touch.first].append(touch)
        touches_of[touch.second].append(touch)
    roles: list[Role] = [
        "hardware"
        if hardware[n]
        else role_of(n, parts, touches_of[n], [stacks[s] for s in stacks_in[n] if not stacks[s].hole_only])
        for n in range(len(parts))
    ]
    linked = link_parts(parts, roles, stacks, stacks_in, touches, model.welds)
    riders = frozenset(
        n
        for n, role in enumerate(roles)
        if role == "member" and (is_sheet(parts[n]) or rides(n, parts, touches_of[n]))
    )
    nutted = nutted_ends(parts, hardware, boxes)
    return Structure(
        parts,
        tuple(roles),
        tuple(stacks),
        fits,
        linked,
        boxes,
        dict(stacks_in),
        riders,
        nutted,
        rods,
        holes,
        pairs[bare],
    )
