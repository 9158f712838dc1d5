"""The three graph routines that an audit needs.

Importing networkx takes longer than all their work, so it is kept for the graph that users are given.
A test holds these to its results.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise


def steps_from(start: int, links: Iterable[tuple[int, int]]) -> dict[int, int]:
    """The fewest links from `start` to each thing that it leads to."""
    return _steps(start, _neighbours(links))


def clusters(chains: Iterable[Sequence[int]]) -> list[frozenset[int]]:
    """Whatever is joined through these chains, lowest number first."""
    neighbours = _neighbours(link for chain in chains for link in pairwise((*chain[:1], *chain)))
    joined: list[frozenset[int]] = []
    seen: set[int] = set()
    for start in sorted(neighbours):
        if start not in seen:
            joined.append(frozenset(_steps(start, neighbours)))
            seen |= joined[-1]
    return joined


def shortest_links(lengths: Iterable[tuple[int, int, float]]) -> list[tuple[int, int]]:
    """The least of these links that join everything up, by Kruskal's method. A link's last length counts."""
    reaches: dict[int, dict[int, float]] = defaultdict(dict)
    for first, second, length in lengths:
        reaches[first][second] = reaches[second][first] = length
    links = [(first, second) for first, others in reaches.items() for second in others]
    tree_of = {each: {each} for each in reaches}
    chosen = []
    for first, second in sorted(links, key=lambda link: reaches[link[0]][link[1]]):
        if second not in tree_of[first]:
            chosen.append((first, second))
            tree = tree_of[first] | tree_of[second]
            tree_of |= dict.fromkeys(tree, tree)
    return chosen


def _neighbours(links: Iterable[tuple[int, int]]) -> dict[int, list[int]]:
    neighbours = defaultdict(list)
    for first, second in links:
        neighbours[first].append(second)
        neighbours[second].append(first)
    return neighbours


def _steps(start: int, neighbours: Mapping[int, Sequence[int]]) -> dict[int, int]:
    steps, queue = {start: 0}, [start]
    for reached in queue:
        for other in neighbours.get(reached, ()):
            if other not in steps:
                steps[other] = steps[reached] + 1
                queue.append(other)
    return steps
