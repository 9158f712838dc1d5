"""What a type of connection tells the mechanics. No later stage asks for a type by name."""

from typing import Literal

from ifcconncheck.records import record

Carries = Literal["shear", "axial", "moment"]
# Where along the member its end forces act, and so where a shear causes no moment.
Hinge = Literal["fasteners", "support face", "splice middle", "seat", "tip"]


@record
class Statics:
    carries: Carries = "shear"  # what its form is meant for; a column's end always carries axial force
    hinge: Hinge = "fasteners"
    pinned: bool = True  # axial force passes through the middle of the fasteners, not on the member's axis
    plated: bool = False  # a plate across the member's end takes the bolts, and the member keeps it flat
    pivots_on_compression_flange: bool = False  # under a moment; any other plate turns about its own edge
    gusseted: bool = False  # the member's force spreads into a plate much wider than its bolts
    ends_may_bear: bool = False  # where the two members touch end to end, compression passes directly
    either_side: bool = False  # the force is the same in both members, so a row for either loads it
    weakens_a_tie: bool = False  # its efficiency, against the same steel with no holes, is worth giving
    stitches_only: bool = False  # it holds two members side by side, and passes no force
    unmeasured: str = ""  # a force that it takes, which no table of end forces gives
    stiffened_seat: bool = False  # a rib or stool holds the seat, so it does not bend
    threaded: bool = False  # a rod that its own thread holds
    on_concrete: bool = False
    secondary: bool = False  # of a purlin, girt, sag rod or lacing bar
    joined: bool = True  # bolts or welds hold the member

    @property
    def cantilevers(self) -> bool:
        """The "member" is a bracket, loaded at its free end."""
        return self.hinge == "tip"

    @property
    def on_seat(self) -> bool:
        return self.hinge == "seat"
