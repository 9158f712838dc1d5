"""Chained dimensions, whose figures never overlap."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ifcconncheck.geometry.vectors import Array
from ifcconncheck.records import record
from ifcconncheck.reports.html.drawings.pen import Label, Pen, millimetres, text_width

SAME = 0.3  # mm, within which two stations are one
PADDING = 5.0  # between figures


@record
class Link:
    start: float
    end: float
    text: str
    faulty: bool = False


def stations_of(points: Array, axis: int, scale: float) -> list[Array]:
    """One point for each place along an axis: the one nearest the chain, which lies below or to the right."""
    found: list[Array] = []
    for point in sorted(points, key=lambda p: p[axis]):
        if not found or point[axis] - found[-1][axis] > SAME * scale:
            found.append(point.copy())
        else:
            found[-1][1 - axis] = max(found[-1][1 - axis], point[1 - axis])
    return found


def links_of(places: Sequence[float], scale: float, faults: Sequence[tuple[float, float]] = ()) -> list[Link]:
    """A run of equal steps that is too tight for its figures is written once, as "4 × 60"."""
    runs: list[list[Link]] = []
    for start, end in pairwise(places):
        faulty = any(abs(start - a) + abs(end - b) < 2 * SAME * scale for a, b in faults)
        link = Link(start, end, millimetres((end - start) / scale), faulty)
        if runs and (runs[-1][0].text, runs[-1][0].faulty) == (link.text, faulty):
            runs[-1].append(link)
        else:
            runs.append([link])
    links = []
    for run in runs:
        first = run[0]
        tight = first.end - first.start < text_width(first.text) + PADDING
        merged = replace(first, end=run[-1].end, text=f"{len(run)} × {first.text}")
        links += [merged] if tight and len(run) > 2 else run
    return links


def spread(wanted: Sequence[float], widths: Sequence[float]) -> list[float]:
    """The middles nearest to those wanted at which things of these widths keep their order and stay apart."""
    offsets = np.cumsum(widths) - np.array(widths) / 2
    crowds: list[list[float]] = []
    for start in np.array(wanted) - offsets:
        crowds.append([start])
        while len(crowds) > 1 and np.mean(crowds[-1]) < np.mean(crowds[-2]):
            crowds[-2:] = [crowds[-2] + crowds[-1]]
    starts = [np.mean(crowd) for crowd in crowds for _ in crowd]
    return [float(start + offset) for start, offset in zip(starts, offsets, strict=True)]


def draw_chain(pen: Pen, stations: Sequence[Array], links: Sequence[Link], axis: int, level: float) -> float:
    """Draws it at `level` on the other axis, and gives the level that it has used up to."""
    if not links:
        return level - 22

    def at(along: float, out: float = 0.0) -> tuple[float, float]:
        return (along, level + out) if axis == 0 else (level + out, along)

    for station in stations:
        place = float(station[axis])
        pen.line("witness", [at(place, station[1 - axis] + 3 - level), at(place, 4)])
        pen.line("tick", np.array(at(place)) + np.array([[-2.5, 2.5], [2.5, -2.5]]))
    middles = [(link.start + link.end) / 2 for link in links]
    widths = [text_width(link.text) + PADDING for link in links]
    places = spread(middles, widths)
    # Figures stand on the line, unless some must move: then all go beyond it, clear of the witness lines.
    crowded = any(link.end - link.start < width - 2 for link, width in zip(links, widths, strict=True))
    for link, middle, place in zip(links, middles, places, strict=True):
        style = "fault" if link.faulty else "dimension"
        pen.line(style, [at(link.start), at(link.end)])
        if crowded and abs(place - middle) > 2:
            pen.line("witness", [at(middle), at(place, 8)])
        pen.label(Label(link.text, *at(place, 15 if crowded else -7), style, upright=axis == 1))
    return level + 20 * crowded
