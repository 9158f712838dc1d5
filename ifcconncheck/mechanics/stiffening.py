"""What the plates welded in a member do for its web: stiffeners across it, doublers on it, and diagonals."""

import numpy as np

from ifcconncheck.facts import Unknown
from ifcconncheck.geometry.vectors import Array
from ifcconncheck.mechanics.joint import Joint, JointPart
from ifcconncheck.records import record

ON_WEB = 0.97  # cosine: a doubler lies within 14 degrees of the web
ACROSS = 0.7  # cosine: a stiffener may follow a roof's pitch, up to 45 degrees
CROSSES_PANEL = 0.7  # of a panel's height: a diagonal stops a little short of each corner
FULL_DEPTH = 0.85  # of the depth between the flanges: a shorter plate is a rib, and cannot act as a strut
NO_WELD_SIZE = Unknown("the model gives no size for the stiffeners' welds; set weld_size_mm in the settings")


@record
class Stiffeners:
    """Those in one plane, on one side of the web or both."""

    parts: tuple[int, ...] = ()
    t: float = 0.0
    outstand: float = 0.0
    length: float = 0.0
    weld: float | None = None
    full_depth: bool = False


def _plates(joint: Joint, host: int) -> list[tuple[int, JointPart, float | None]]:
    return [
        (index, joint.parts[index], weld) for index, own_host, weld in joint.stiffeners if own_host == host
    ]


def stiffeners_at(joint: Joint, host: int, place: Array, within: float) -> Stiffeners:
    """The nearest plates across the web, no further than this along the member, that reach the
    loaded flange.
    """
    beam = joint.parts[host]
    along, aside, up = beam.axes
    side = np.sign((place - beam.matrix[:3, 3]) @ up) or 1.0
    inside = beam.section.depth / 2 - beam.section.tf
    near = []
    for index, plate, weld in _plates(joint, host):
        heights = side * (plate.corners - beam.matrix[:3, 3]) @ up
        at_flange = plate.corners[heights > inside - plate.section.tw]
        if abs(plate.axes[1] @ along) > ACROSS and len(at_flange):
            near.append((abs(float((at_flange.mean(0) - place) @ along)), index, plate, weld))
    nearest = min((distance for distance, *_ in near), default=np.inf)
    chosen = [each[1:] for each in near if each[0] <= min(within, nearest + each[2].section.tw)]
    if not chosen:
        return Stiffeners()
    length = min(float(np.ptp(plate.corners @ up)) for _, plate, _ in chosen)
    full = joint.assumptions.full_strength_welds  # two fillets as large as the plate is thick develop it
    welds = [
        weld or (plate.section.tw if full else joint.assumptions.weld_size_mm) for _, plate, weld in chosen
    ]
    return Stiffeners(
        parts=tuple(index for index, _, _ in chosen)[:2],
        t=min(plate.section.tw * abs(float(plate.axes[1] @ along)) for _, plate, _ in chosen),
        outstand=min(float(np.ptp(plate.corners @ aside)) for _, plate, _ in chosen),
        length=length,
        weld=min(filter(None, welds)) if all(welds) else None,
        full_depth=length > FULL_DEPTH * 2 * inside,
    )


def doublers_at(joint: Joint, host: int, place: Array, reach: float) -> tuple[int, float, float]:
    """How many plates cover the web for `reach` each way along it, and their least thickness and width."""
    along, aside, up = joint.parts[host].axes
    plates = [
        plate
        for _, plate, _ in _plates(joint, host)
        if abs(plate.axes[1] @ aside) > ON_WEB
        and (plate.corners @ along).min() + reach <= place @ along <= (plate.corners @ along).max() - reach
        and abs((plate.matrix[:3, 3] - joint.parts[host].matrix[:3, 3]) @ aside)
        < joint.parts[host].section.tw + plate.section.tw
    ]
    thickness = min((plate.section.tw for plate in plates), default=0.0)
    return len(plates), thickness, min((float(np.ptp(plate.corners @ up)) for plate in plates), default=0.0)


def diagonals(joint: Joint, host: int, low: float, high: float) -> tuple[float, float]:
    """Of the plates that cross a panel from corner to corner; `low` and `high` bound it along the member.

    Gives their area times the cosine of their slope to the flange forces, and their outstand over thickness.
    """
    beam, area, slenderness = joint.parts[host], 0.0, 0.0
    along, aside, up = beam.axes
    for _, plate, _ in _plates(joint, host):
        levels, outstand = np.clip(plate.corners @ along, low, high), float(np.ptp(plate.corners @ aside))
        across = np.ptp(plate.corners @ up) > FULL_DEPTH * (beam.section.depth - 2 * beam.section.tf)
        if across and np.ptp(levels) > CROSSES_PANEL * (high - low) and abs(plate.axes[1] @ aside) < ACROSS:
            area += plate.section.tw * outstand * abs(float(plate.axes[1] @ along))
            slenderness = max(slenderness, outstand / plate.section.tw)
    return area, slenderness
