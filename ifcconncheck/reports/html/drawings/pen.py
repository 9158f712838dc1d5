"""Lines and labels on paper, in CSS pixels with y downwards. The page turns them into SVG."""

import math
from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from ifcconncheck.geometry.mesh import Region
from ifcconncheck.geometry.vectors import Array, norm, unit
from ifcconncheck.mechanics.paths import square
from ifcconncheck.records import record

TEXT_HEIGHT = 12.0
_LETTER = 6.3  # a little over a digit of the page's 11 px drawing font


def text_width(text: str) -> float:
    return _LETTER * sum(0.55 if letter in " .,:il" else 1.35 if letter in "MWm" else 1 for letter in text)


def millimetres(length: float) -> str:
    return f"{length + 0.004:.1f}".removesuffix(".0")  # the nudge rounds both halves of 63.5 alike


@record
class Label:
    text: str
    x: float  # of its middle
    y: float
    style: str = ""
    upright: bool = False  # it reads from the right

    @cached_property
    def box(self) -> Region:
        across, down = text_width(self.text) / 2, TEXT_HEIGHT / 2
        if self.upright:
            across, down = down, across
        return shapely.box(self.x - across, self.y - down, self.x + across, self.y + down)


class Pen:
    """Strokes of one style make one path, and are painted in the order that their styles were first used."""

    def __init__(self) -> None:
        self.paths: dict[str, list[str]] = {}
        self.labels: list[Label] = []
        self._points: list[Array] = []

    def line(self, style: str, points: Any, closed: bool = False) -> None:
        points = np.asarray(points, float)
        self._points.append(points)
        steps = "L".join(f"{_short(x)} {_short(y)}" for x, y in points.tolist())
        self.paths.setdefault(style, []).append(f"M{steps}{'Z' * closed}")

    def shape(self, style: str, geometry: Region) -> None:
        """Polygons are closed, so that they can be filled."""
        for piece in shapely.get_parts(geometry):
            if piece.geom_type == "Polygon":
                for ring in shapely.get_rings(piece):
                    self.line(style, shapely.get_coordinates(ring)[:-1], closed=True)
            elif piece.length > 0.5:
                self.line(style, shapely.get_coordinates(piece))

    def hole(self, style: str, ends: Array, radius: float) -> None:
        """A slot between two centres, or a circle where they coincide."""
        run = ends[1] - ends[0]
        side = radius * square(unit(run) if norm(run) > 0.01 else np.array([1.0, 0.0]))
        a, b, c, d = (
            f"{_short(x)} {_short(y)}"
            for x, y in (ends[0] + side, ends[1] + side, ends[1] - side, ends[0] - side)
        )
        arc = f"A{_short(radius - 0.1)} {_short(radius - 0.1)} 0 0 0 "
        self._points += [ends - radius, ends + radius]
        self.paths.setdefault(style, []).append(f"M{a}L{b}{arc}{c}L{d}{arc}{a}Z")

    def arrowhead(self, style: str, tip: Array, way: Array, size: float = 7.0) -> None:
        back, side = tip - size * way, 0.36 * size * square(way)
        self.line(f"{style} solid", [tip, back + side, back - side], closed=True)

    def broken(self, start: Array, end: Array) -> None:
        """The zig-zag that says a part runs on."""
        way, middle = unit(end - start), (start + end) / 2
        step, side = min(3.0, norm(end - start) / 6) * way, 6 * square(way)
        zigzag = [middle - 2 * step, middle - step + side, middle + step - side, middle + 2 * step]
        self.line("break", [start - 5 * way, *zigzag, end + 5 * way])

    def break_off(self, whole: Region, window: Region) -> None:
        """Wherever a part runs out of the window."""
        corners = shapely.get_coordinates(window)
        for side in shapely.linestrings(np.stack([corners[:-1], corners[1:]], axis=1)):
            for cut in shapely.get_parts(side.intersection(whole)):
                if cut.length > 2:
                    self.broken(*shapely.get_coordinates(cut)[[0, -1]])

    def label(self, label: Label) -> None:
        self.labels.append(label)
        self._points.append(shapely.get_coordinates(label.box))

    def label_clear_of(self, choices: Iterable[Label], obstacles: Region) -> bool:
        """Writes the first choice that covers nothing, if there is one."""
        for choice in choices:
            box = choice.box
            if not box.intersects(obstacles) and not any(box.intersects(old.box) for old in self.labels):
                self.label(choice)
                return True
        return False

    @property
    def bounds(self) -> Array:
        points = np.vstack(self._points)
        return np.array([points.min(0), points.max(0)])

    def data(self) -> dict[str, Any]:
        (left, top), (right, bottom) = self.bounds.tolist()
        x, y = math.floor(left) - 3, math.floor(top) - 3
        return {
            "box": [x, y, math.ceil(right) + 3 - x, math.ceil(bottom) + 3 - y],
            "paths": [[style, "".join(strokes)] for style, strokes in self.paths.items()],
            "labels": [[a.text, round(a.x, 1), round(a.y, 1), a.style, a.upright] for a in self.labels],
        }


def _short(value: float) -> str:
    return f"{round(value, 1) + 0.0:g}"
