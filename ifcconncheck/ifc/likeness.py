"""Whether a shape is that of steel, for an element whose material does not say."""

from typing import Literal

from ifcconncheck.geometry.sections import Shape
from ifcconncheck.ifc.skipped import Evidence
from ifcconncheck.model import NOT_STEEL, OUT_OF_SCALE
from ifcconncheck.records import record

# "section" is rolled or hollow. "board" could be a thick steel flat, but is more often timber.
Likeness = Literal["section", "flat", "board", "unlike"]

SECTIONS = ("I", "channel", "angle", "tee", "rhs", "chs")
THICKEST_WALL = 60.0  # anything thicker is more likely concrete or timber
THIN_WALL = 10.0  # no timber moulding is all as thin as this
FULLEST = 0.48  # of its box: a 50x50x12 angle fills 0.42, and a rebated window frame over a half
LARGEST_SECTION = 5000.0  # a section so large is a building's shell, or is drawn in the wrong unit
BOARD = 20.0  # a flat thicker than this, and of a plank's proportions
JOIST = (35.0, 1200.0)  # anything solid that is as thick and as long as this
PROXY_PLATE = (40.0, 1000.0)  # a proxy that is thicker or longer is more often a board or panel


@record
class Showing:
    """What else is known of it."""

    has_material: bool  # though not one that we know
    is_proxy: bool  # its class is not one for members and plates
    called_otherwise: bool  # its own names speak of timber, concrete or the like
    others_name_steel: bool  # so the lack of a material counts against it


def doubt(shape: Shape, showing: Showing) -> tuple[str, tuple[Evidence, ...]]:
    """Any reason not to take it for steel, and the evidence from its neighbours that would overrule that."""
    like, section = _likeness(shape), shape.section
    said = "its material is not known" if showing.has_material else "no material is given"
    unlike = f"{said}, and it is not shaped like steel"
    if section.kind in SECTIONS and section.size > LARGEST_SECTION:
        return OUT_OF_SCALE, ()
    if like == "unlike":
        return NOT_STEEL if showing.called_otherwise else unlike, ()
    if showing.called_otherwise and (like != "section" or section.thickest >= JOIST[0]):
        return NOT_STEEL, ("bolted",)
    if like == "section" and (is_heavy(shape) or not (showing.has_material and showing.is_proxy)):
        return "", ()
    fitting = section.kind == "plate" and section.width <= PROXY_PLATE[0] and shape.length < PROXY_PLATE[1]
    if like == "board" or (showing.is_proxy and like == "flat" and not fitting):
        return unlike, ("bolted",) if showing.is_proxy else ("bolted", "assembled")
    if showing.has_material:
        evidence: tuple[Evidence, ...] = ("bolted", "assembled", "same material")
        return "its material is not known to be steel", evidence if showing.is_proxy else (*evidence, "near")
    if showing.others_name_steel:
        return "no material is given, and it is near no steel", ("bolted", "assembled", "near")
    return "", ()


def _likeness(shape: Shape) -> Likeness:
    section = shape.section
    if section.kind in ("plate", "bar"):
        if section.width > THICKEST_WALL or (section.width >= JOIST[0] and shape.length > JOIST[1]):
            return "unlike"
        sawn = section.area > 0.9 * section.width * section.depth and section.width > BOARD
        plank = section.depth <= 7 * section.width and shape.length >= 4 * section.depth
        return "board" if sawn and plank else "flat"
    thin_walled = section.thickest <= THIN_WALL or section.area <= FULLEST * section.width * section.depth
    if section.kind in SECTIONS:
        return "section" if thin_walled and section.thickest <= THICKEST_WALL else "unlike"
    return "flat" if thin_walled and min(section.thickest, section.width) <= THICKEST_WALL else "unlike"


def is_heavy(shape: Shape) -> bool:
    """A beam or column that no railing, gutter or trim would be."""
    return shape.section.kind in ("I", "channel") and min(shape.section.area, shape.length) > 1500
