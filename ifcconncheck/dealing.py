"""Deals work out among processes as each becomes free, so that they finish together."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

Item = TypeVar("Item")

PIECES = 256  # that any list of work is cut into: fine enough to share evenly, and to move a progress bar


class Hand:
    """One process's part in a deal."""

    def __init__(self, number: int, hands: int, takers: Any) -> None:
        """`takers` is shared by all. For each piece it holds 0, or 1 more than the hand that took it."""
        self.number, self._hands, self._takers = number, hands, takers
        self.after_each: Callable[[], None] | None = None

    def pieces(self, items: Sequence[Item]) -> Iterator[tuple[int, Sequence[Item]]]:
        """Those that no other hand has taken, each with its number.

        There is no lock, so now and then two hands take the same piece. That costs only time.
        """
        for piece in self._order():
            if self._takers[piece] in (0, self.number + 1):  # its own too, when it starts again
                self._takers[piece] = self.number + 1
                if some := items[len(items) * piece // PIECES : len(items) * (piece + 1) // PIECES]:
                    yield piece, some
                    if self.after_each:
                        self.after_each()

    def _order(self) -> list[int]:
        """Its own run, and then the others' from their far ends, as neighbours share cached geometry."""
        start, end = (PIECES * number // self._hands for number in (self.number, self.number + 1))
        return [*range(start, end), *reversed([*range(end, PIECES), *range(start)])]


def share_taken(takers: Any) -> float:
    return 1 - float(takers[:].count(0)) / PIECES
