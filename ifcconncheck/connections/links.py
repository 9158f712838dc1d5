"""Joins the parts into a graph, by their bolts, welds and contacts."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from ifcconncheck.connections import framing, touching
from ifcconncheck.connections.hardware import is_rod
from ifcconncheck.connections.roles import Role
from ifcconncheck.connections.stacks import (
    Stack,
    hole_count,
)
from ifcconncheck.connections.touching import Touch
from ifcconncheck.model import Part, Weld
from ifcconncheck.records import record


@record(eq=False)
class Link:
    """How two parts stand to each other. Parts that only touch have neither bolts nor a weld."""

    bolts: tuple[int, ...] = ()  # those on which they are neighbouring plies
    welded: bool = False
    welds: tuple[Weld, ...] = ()  # empty where the weld is assumed
    touch: Touch | None = None
    doubtful: bool = False  # it would take a site weld, of which the model shows no sign
    threaded: bool = False  # a rod is screwed into a turnbuckle

    @property
    def fixed(self) -> bool:
        return self.welded or self.threaded or bool(self.bolts)


def stacks_by_part(stacks: Sequence[Stack]) -> dict[int, list[int]]:
    found = defaultdict(list)
    for index, stack in enumerate(stacks):
        for part in stack.parts:
            found[part].append(index)
    return found


def link_parts(
    parts: Sequence[Part],
    roles: list[Role],
    stacks: list[Stack],
    stacks_in: Mapping[int, Sequence[int]],
    touches: list[Touch],
    welds: Sequence[Weld],
) -> list[dict[int, Link]]:
    """For each part, its link to each of its neighbours."""
    bolted: dict[tuple[int, int], list[int]] = defaultdict(list)
    for index, stack in enumerate(stacks):
        if not stack.hole_only:
            for pair in {(min(a.part, b.part), max(a.part, b.part)) for a, b in pairwise(stack.plies)}:
                if pair[0] != pair[1]:
                    bolted[pair].append(index)
    drawn = touching.modelled_welds(welds, touches, parts)
    touched = {(touch.first, touch.second): touch for touch in touches}
    linked: list[dict[int, Link]] = [{} for _ in parts]

    def join(first: int, second: int, link: Link) -> None:
        linked[first][second] = linked[second][first] = link

    for pair in sorted({*bolted, *drawn, *touched}):
        touch, members = touched.get(pair), sum(roles[part] == "member" for part in pair)
        assumed = touch is not None and pair not in bolted and touching.assume_weld(touch, parts, members)
        link = Link(tuple(bolted.get(pair, ())), assumed or pair in drawn, tuple(drawn.get(pair, ())), touch)
        join(*pair, link)
    for fitting, links in enumerate(linked):
        if roles[fitting] != "fitting":
            continue
        for rod in _coupled_rods(fitting, parts, links):
            join(fitting, rod, Link(touch=links[rod].touch, threaded=True))
        own = [stacks[n] for n in stacks_in.get(fitting, ())]
        if own and (member := _wants_weld(fitting, parts, roles, links, own)) is not None:
            join(fitting, member, replace(links[member], welded=True, doubtful=True))
    return linked


def _coupled_rods(fitting: int, parts: Sequence[Part], links: Mapping[int, Link]) -> list[int]:
    """The two rods that a turnbuckle joins. No weld is to be assumed in place of their threads."""
    rods = [n for n, link in links.items() if is_rod(parts[n]) and not link.welds]
    if len(rods) != 2 or parts[fitting].section.kind == "plate":
        return []
    return rods if framing.stance(parts[rods[0]], parts[rods[1]]) == "in line" else []


def _wants_weld(
    fitting: int, parts: Sequence[Part], roles: list[Role], links: dict[int, Link], own: list[Stack]
) -> int | None:
    """The member that a fitting lies flat on, undrilled, when it is fixed only by bolts to one other."""
    part = parts[fitting]
    bolted = {n for stack in own for n in stack.parts if roles[n] == "member"}
    welded = any(link.welded and roles[other] == "member" for other, link in links.items())
    if len(bolted) != 1 or welded or any(stack.hole_only for stack in own):
        return None
    if hole_count(part) > sum(ply.part == fitting for stack in own for ply in stack.plies):
        return None  # it is drilled, so it wants bolts
    (held,) = bolted
    # With assemblies to go by, only a beam's cleat is left for the site to weld.
    cleat = part.section.kind in ("angle", "tee")
    stances = ("ends", "supports", "in line") if part.assembly is None else ("ends",) * cleat
    flat = [
        (link.touch.contact.flat_area, other)
        for other, link in links.items()
        if link.touch and roles[other] == "member" and other != held and link.touch.contact.flat_area
        if framing.stance(parts[held], parts[other]) in stances
    ]
    return max(flat)[1] if flat else None
