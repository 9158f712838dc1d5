"""A section along a bolt, for the faults that no ply's face can show: its length, its grip and its gaps."""

import numpy as np
import shapely

from ifcconncheck.mechanics.joint import JointBolt
from ifcconncheck.reports.html.drawings.chains import Link, draw_chain, links_of, stations_of
from ifcconncheck.reports.html.drawings.findings import against_limit
from ifcconncheck.reports.html.drawings.pen import Label, Pen, millimetres
from ifcconncheck.results import Check

ALONG_THE_BOLT = {"bolt.length", "bolt.grip", "bolt.span", "bolt.gap", "bolt.packing"}


def lies_along_bolt(check: Check) -> bool:
    measured = check.rule.for_each == "bolt" and check.rule.unit == "mm"
    return check.outcome == "fail" and measured and not ALONG_THE_BOLT.isdisjoint(check.verdict.used)


def draw_bolt(bolt: JointBolt, check: Check) -> Pen:
    pen, d, length = Pen(), bolt.spec.d, bolt.spec.length
    head = 0.0 if bolt.countersink else 0.65 * d
    scale = min(230 / (head + max(length, bolt.nut[1], bolt.plies[-1].end)), 40 / d)
    half = 2.0 * d * scale

    def block(style: str, start: float, end: float, width: float) -> None:
        pen.shape(style, shapely.box(start * scale, -width * scale / 2, end * scale, width * scale / 2))

    for ply in bolt.plies:
        block("steel", ply.start, ply.end, 4 * d)
    for ply in bolt.plies:
        for face in (ply.start, ply.end):
            pen.line("outline", [(face * scale, -half), (face * scale, half)])
    for edge in (-half, half):
        pen.broken(
            np.array([bolt.plies[0].start * scale, edge]), np.array([bolt.plies[-1].end * scale, edge])
        )
    if not bolt.anchor:
        if bolt.washers and bolt.nut[0] - bolt.plies[-1].end > 0.5:
            block("fastener", bolt.plies[-1].end, bolt.nut[0], 1.85 * d)
        block("fastener", *bolt.nut, bolt.flats)
    block("fastener", -head, 0, bolt.flats)
    block("fastener barrel", 0, length, d)
    pen.line("centre", [(-head * scale - 6, 0), (max(length, bolt.nut[1]) * scale + 6, 0)])

    faces = np.array([(face * scale, half) for ply in bolt.plies for face in (ply.start, ply.end)])
    stations, verdict = stations_of(faces, 0, scale), check.verdict
    measured = -1.0 if verdict.measured is None else verdict.measured
    gaps = [
        (a.end * scale, b.start * scale)
        for a, b in zip(bolt.plies, bolt.plies[1:], strict=False)
        if abs(b.start - a.end - measured) < 0.15
    ]
    level = draw_chain(pen, stations, links_of([p[0] for p in stations], scale, gaps), 0, half + 30)
    ends = [np.array([place * scale, d * scale / 2]) for place in (0, length)]
    whole = Link(0, length * scale, millimetres(length), abs(length - measured) < 0.15)
    draw_chain(pen, ends, [whole], 0, level + 24)
    pen.label(Label(against_limit(verdict), length * scale / 2, -half - 20, "fault"))
    return pen
