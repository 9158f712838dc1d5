"""Writes a roof of round tubes that meet six at a node, for timing.

    python benchmarks/tube_roof.py roof.ifc --tubes 5000 [--welded]

It is a dome drawn from node to node, as analysis programs export one. No two nodes are alike, so nothing
that is worked out for one can be used for another. With --welded it is one shop assembly, so every
contact between its tubes is found and checked as a weld.
"""

import argparse
import math
from pathlib import Path

from ifcconncheck.builder import Builder, Point, chs

SIDE = 2000.0  # of a triangle, on plan
SECTIONS = (chs(88.9, 4), chs(114.3, 5), chs(139.7, 5))  # one for each direction


def tube_roof(tubes: int, welded: bool) -> Builder:
    count = math.ceil(math.sqrt(tubes / 3)) + 1  # nodes along a side; each starts three tubes
    span = count * SIDE

    def node(row: int, column: int) -> Point:
        x, y = (column + row / 2) * SIDE, row * SIDE * math.sqrt(3) / 2
        return x, y, span / 5 * (1 - (x / span - 0.7) ** 2 - 1.7 * (y / span - 0.4) ** 2)

    ends = [
        (node(row, column), node(row + up, column + along), section)
        for row in range(count)
        for column in range(count)
        for (up, along), section in zip(((0, 1), (1, 0), (1, -1)), SECTIONS, strict=True)
        if row + up < count and 0 <= column + along < count
    ]
    model = Builder(name="Tube roof")
    members = [
        model.member(f"T{number}", section, start, end)
        for number, (start, end, section) in enumerate(ends[:tubes], 1)
    ]
    if welded:
        model.assembly(*members)
    return model


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("path", type=Path)
    parser.add_argument("--tubes", type=int, default=5000)
    parser.add_argument("--welded", action="store_true")
    arguments = parser.parse_args()
    tube_roof(arguments.tubes, arguments.welded).write(arguments.path)


if __name__ == "__main__":
    main()
