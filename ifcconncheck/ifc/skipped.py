"""An element that is set aside on its own showing, until its neighbours are known."""

from typing import Literal

from ifcconncheck.geometry.index import Box
from ifcconncheck.model import Bolt, Element, Part
from ifcconncheck.records import record

# What shows that something shaped like steel is placed like it too:
#   bolted: a bolt clamps it;
#   between: it is bolted, and touches two checked parts;
#   assembled: it is in an assembly with checked steel;
#   touching: it touches checked steel;
#   near: it comes as near to checked steel as a member's end may to its support;
#   same material: a checked part has the same material;
#   nutted: for a screw, a loose nut sits on it.
Evidence = Literal["bolted", "between", "assembled", "touching", "near", "same material", "nutted"]


@record(eq=False)
class Skipped:
    element: Element
    reason: str
    steel: bool = False
    box: Box | None = None
    taken_as: tuple[Part | Bolt, ...] = ()  # if any of the evidence is found
    evidence: tuple[Evidence, ...] = ()
    listed: bool = True  # walls, slabs and the like are listed only when they touch checked steel
