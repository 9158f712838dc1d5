"""Settles each doubtful element by where it is, and finds what the skipped ones touch."""

from collections.abc import Sequence

import numpy as np

from ifcconncheck.geometry.contacts import TOUCH
from ifcconncheck.geometry.index import Box, Boxes
from ifcconncheck.geometry.plies import plies_on
from ifcconncheck.geometry.vectors import across, basis, norm, snapped, triple
from ifcconncheck.ifc.skipped import Evidence, Skipped
from ifcconncheck.model import Bolt, LeftOut, Part

LONGEST_CLAMPING = 10.0  # diameters: a longer bolt is an anchor, which runs through grout and concrete too
NEAR = 100.0
MOST_ROUNDS = 4  # a part that is taken may vouch for its neighbour, but not for a whole facade


def settle(
    parts: Sequence[Part], bolts: Sequence[Bolt], skipped: Sequence[Skipped]
) -> tuple[list[Part], list[Bolt], list[Skipped]]:
    """The same three, with each doubtful element moved over if there is evidence for it."""
    parts, bolts, skipped = list(parts), list(bolts), list(skipped)
    for _ in range(MOST_ROUNDS):
        doubtful = [item for item in skipped if item.evidence]
        shown = _evidence(doubtful, parts, bolts) if doubtful else []
        taken = [
            item for item, found in zip(doubtful, shown, strict=True) if found.intersection(item.evidence)
        ]
        if not taken:
            break
        parts += [part for item in taken for part in item.taken_as if isinstance(part, Part)]
        bolts += [bolt for item in taken for bolt in item.taken_as if isinstance(bolt, Bolt)]
        gone = set(taken)
        skipped = [item for item in skipped if item not in gone]
    return parts, bolts, skipped


def listed(skipped: Sequence[Skipped], parts: Sequence[Part]) -> list[LeftOut]:
    located = [item for item in skipped if item.box]
    near = Boxes.of([item.box for item in located if item.box]).neighbours(_boxes(parts), TOUCH)
    touches = {item: tuple(parts[n].id for n in some) for item, some in zip(located, near, strict=True)}
    return [
        LeftOut(item.element, item.reason, item.steel, touches=touches.get(item, ()))
        for item in skipped
        if item.listed or touches.get(item)
    ]


def _evidence(
    doubtful: Sequence[Skipped], parts: Sequence[Part], bolts: Sequence[Bolt]
) -> list[set[Evidence]]:
    clamping = [
        b for b in bolts if b.spec.kind in ("bolt", "rivet") and b.spec.length <= LONGEST_CLAMPING * b.spec.d
    ]
    boxes = Boxes.of([item.box for item in doubtful if item.box])
    checked = _boxes(parts)
    touching, near_parts = boxes.neighbours(checked, TOUCH), boxes.neighbours(checked, NEAR)
    near_bolts = boxes.neighbours(Boxes.of([_bolt_box(bolt) for bolt in clamping]))
    assemblies = {part.assembly for part in parts if part.assembly}
    materials = {part.material for part in parts if part.material}
    shown = []
    for item, touched, near, some in zip(doubtful, touching, near_parts, near_bolts, strict=True):
        first = item.taken_as[0]
        holds: dict[Evidence, bool]
        if isinstance(first, Bolt):
            screws = [screw for screw in item.taken_as if isinstance(screw, Bolt)]
            holds = {"nutted": any(_is_nut_of(parts[n], screw) for n in touched for screw in screws)}
        else:
            bolted = any(_passes_through(clamping[n], first) for n in some)
            holds = {
                "bolted": bolted,
                "between": bolted and len(touched) > 1,
                "assembled": first.assembly in assemblies,
                "touching": bool(touched),
                "near": bool(near),
                "same material": first.material in materials,
            }
        shown.append({evidence for evidence, found in holds.items() if found})
    return shown


def _boxes(parts: Sequence[Part]) -> Boxes:
    return Boxes.of([part.box for part in parts])


def _bolt_box(bolt: Bolt) -> Box:
    return bolt.shape.placed, np.array([1.0, 1.0, bolt.shape.length / 2])


def _passes_through(bolt: Bolt, part: Part) -> bool:
    normal = triple(bolt.shape.axis @ part.turn, 5)
    x, y, start = snapped(basis(np.array(normal)) @ ((bolt.shape.origin - part.centre) @ part.turn), 2)
    plies = plies_on(part.shape.mesh, normal, (x, y), bolt.spec.d)
    return any(start - 1 < ply.low and ply.high < start + bolt.shape.length + 1 for ply in plies)


def _is_nut_of(part: Part, screw: Bolt) -> bool:
    """It is centred on the shank, of a nut's size, and thicker than a washer."""
    d, shape = screw.spec.d, screw.shape
    along = (part.vertices - shape.origin) @ shape.axis
    centred = norm(across(part.centre - shape.origin, shape.axis)) < 0.3 * d
    return bool(
        centred and 2 * part.shape.half.max() < 2.6 * d and along.min() > 0 and np.ptp(along) > 0.45 * d
    )
