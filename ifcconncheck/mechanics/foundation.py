"""What holds a base down, and what it stands on. Points are (y, z) on the underside of its plate."""

import numpy as np

from ifcconncheck.geometry.mesh import Region
from ifcconncheck.geometry.vectors import Pair
from ifcconncheck.records import record

REMOTE = 3000.0  # mm; the concrete is cut off this far from the column, so that bases on one raft are equal
SECTION_AXES = np.eye(3)[[1, 2, 0]]  # slices a base level, and gives (y, z)


@record
class Anchor:
    """A bolt, a bar, or only a hole for one."""

    at: Pair
    d: float = 0.0  # 0 where there is only a hole
    depth: float = 0.0  # from the plate down to its head, or else to its end
    head: float = 0.0  # the area that bears on the concrete; 0 where no head is drawn
    hole: float = 0.0  # 0 where none is drawn
    bolt: int | None = None  # the joint's number for it
    rod: int | None = None  # or for the part that it is drawn as


@record
class Concrete:
    plan: Region
    grout: float  # the gap between it and the plate
    depth: float
    strength: Pair | None  # cube and cylinder
    grout_cube: float  # infinite where the model does not give it


@record
class Foundation:
    anchors: tuple[Anchor, ...]
    concrete: Concrete | None  # None where the model shows none

    @property
    def strength(self) -> Pair | None:
        """Where the model gives it."""
        return self.concrete.strength if self.concrete else None
