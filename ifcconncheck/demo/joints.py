"""Standard details, one for each type of connection.

Each takes members drawn to their centre lines, cuts them to length, and adds fittings, bolts and welds.
`end` is the distance from a fitting's end to its first bolt, and `weld=None` leaves a weld undrawn.
"""

from ifcconncheck.demo.axial_joints import base_plate, butt, direct, gusset, hanger, lap, splice
from ifcconncheck.demo.beam_joints import bracket, cleat, end_plate, fin_plate, flange_plate, seat
from ifcconncheck.demo.setting_out import Joint

__all__ = [
    "Joint", "base_plate", "bracket", "butt", "cleat", "direct", "end_plate", "fin_plate", "flange_plate",
    "gusset", "hanger", "lap", "seat", "splice",
]  # fmt: skip
