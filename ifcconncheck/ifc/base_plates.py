"""Which plates might be base plates, before any connection is known. Nothing here needs IfcOpenShell."""

from collections.abc import Sequence

import numpy as np

from ifcconncheck.geometry.index import Box, Boxes, box_round
from ifcconncheck.geometry.vectors import UP
from ifcconncheck.model import Pad, Part

LEVEL = 0.95  # cosine: a base plate may follow a ramp
BASE_PLATE = (80.0, 3000.0)  # the least width and the greatest length of one
SHORTEST_COLUMN = 100.0
SEARCH_DEPTH = 600.0  # below the plate: through the grout and a plinth, to what the anchors are cast in


def could_be_a_base_plate(part: Part) -> bool:
    narrowest, longest = sorted((part.section.depth, part.shape.length))
    return (
        part.section.kind == "plate"
        and abs(part.matrix[2, 1]) > LEVEL
        and BASE_PLATE[0] <= narrowest
        and longest <= BASE_PLATE[1]
    )


def ground_under(plates: Sequence[Part]) -> Boxes:
    matrices = np.array([plate.matrix for plate in plates])
    halves = np.array([plate.shape.half for plate in plates])
    matrices[:, :3, 3] -= SEARCH_DEPTH / 2 * UP
    halves[:, 1] += SEARCH_DEPTH / 2
    return Boxes(matrices, halves)


def under_columns(pads: Sequence[Pad], parts: Sequence[Part]) -> tuple[Pad, ...]:
    """Those below a plate on which a member stands. `parts` must be all of the structure's."""
    plates = [part for part in parts if could_be_a_base_plate(part)] if pads else []
    if not plates:
        return ()
    standing = Boxes.of([plate.box for plate in plates]).neighbours(_feet([part.box for part in parts]))
    bases = [plate for plate, feet in zip(plates, standing, strict=True) if feet]
    if not bases:
        return ()
    boxes = Boxes.of([box_round(pad.matrix, pad.mesh.vertices) for pad in pads])
    return tuple(pad for pad, above in zip(pads, boxes.neighbours(ground_under(bases)), strict=True) if above)


def _feet(members: Sequence[Box]) -> Boxes:
    """A cube round the foot of each that is taller than it is wide, or leans as a raking strut does."""
    boxes = Boxes.of(members)
    runs = boxes.matrices[:, :3, :3] * boxes.halves[:, None]  # from the middle to each face
    rising = runs[np.arange(len(runs)), :, np.abs(runs[:, 2]).argmax(1)]
    tall = np.abs(rising[:, 2]) > np.maximum(SHORTEST_COLUMN / 2, 0.45 * boxes.halves.max(1))
    feet = boxes.matrices[:, :3, 3] - np.sign(rising[:, 2:]) * rising
    return Boxes.around(feet[tall], np.median(boxes.halves, axis=1)[tall, None])
