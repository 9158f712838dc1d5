"""A piece of a ply that could tear out with all of a group's bolts in it."""

from collections.abc import Iterator

import numpy as np

from ifcconncheck.facts import OF_PLY, flag, number, under_load
from ifcconncheck.geometry.vectors import Array, Indices, spread
from ifcconncheck.mechanics import paths
from ifcconncheck.mechanics.components import Component
from ifcconncheck.mechanics.load_path import LoadPath, once
from ifcconncheck.mechanics.loaded import Loaded
from ifcconncheck.mechanics.paths import square
from ifcconncheck.mechanics.resultants import above, sizes
from ifcconncheck.mechanics.sheets import Sheet, pushed_sheets
from ifcconncheck.mechanics.subjects import Subject, named

FACTS = (
    under_load("block.force", "N", "Force that tears it out"),
    number("block.t", "mm", "Thickness"),
    number("block.Lv", "mm", "Gross length of its shear faces, all together"),
    number("block.shear_holes", "", "Holes on its shear faces; a corner hole counts a half"),
    number("block.Lt", "mm", "Gross length of its tension faces, all together"),
    number("block.tension_holes", "", "Holes on its tension faces; a corner hole counts a half"),
    number("block.lines", "", "Lines of bolts along the force"),
    number("block.shear_faces", "", "1 for an L-shaped block, otherwise 2"),
    flag("block.eccentric", "The force is off the group's centre, as at a beam end"),
)
CONCENTRIC = 0.1  # of a group's breadth: a tie's line this near its middle loads the tension face evenly


def subjects(loaded: Loaded) -> Iterator[Subject]:
    for pushed in pushed_sheets(loaded):
        sheet = pushed.sheet
        if not sheet.bolts:
            continue
        torque = np.abs(pushed.moment(sheet.middle))
        for way in range(4):
            for push, bolts, blocks in _tearing(loaded.path, sheet, way):
                force = pushed.force(bolts)
                ahead = above(force @ push, pushed.floor)
                if not np.count_nonzero(ahead):
                    continue
                whole = sizes(force)
                # The block that lies most nearly along the force takes all of it.
                tearing = np.where(2 * ahead**2 >= whole**2, whole, ahead) * (ahead > 0)
                grace = CONCENTRIC * spread(sheet.points @ square(push)) if way < 2 else 0.0
                eccentric = sheet.broadside or torque > (grace + 1) * whole
                for block in blocks:
                    sizes_of = {
                        name: float(getattr(block, name))
                        for name in ("Lv", "shear_holes", "Lt", "tension_holes", "lines", "shear_faces")
                    }
                    facts = named("block", force=tearing, eccentric=eccentric, t=sheet.t, **sizes_of)
                    yield sheet.subject(pushed.facts(push) | facts, block.trace)


@once
def _tearing(path: LoadPath, sheet: Sheet, way: int) -> list[tuple[Array, Indices, list[paths.Block]]]:
    """The ways are with tension, against it, and each way across it."""
    push = (sheet.along, -sheet.along, square(sheet.along), -square(sheet.along))[way]
    # A support may have a free edge whichever way the member pushes it. A strut's own plies have none.
    if way == 1 and sheet.whole and not sheet.broadside and not sheet.on_chord:
        return []
    sides = sheet.sides if way > 1 else [(np.arange(len(sheet.points)), None)]
    torn = [
        (push, bolts, list(paths.blocks(sheet.outline, sheet.points[bolts], push, outward)))
        for bolts, outward in sides
    ]
    return [each for each in torn if each[2]]


COMPONENT = Component(
    meaning="A piece that could tear out with all the group's bolts in it",
    family="steel",
    facts=FACTS,
    reads=OF_PLY,
    loads={"block.force": "Block tearing"},
    subjects=subjects,
)
