"""A connection with its load cases, and the neighbours that load the same steel."""

from dataclasses import field
from functools import cached_property

from ifcconncheck.geometry.contacts import unpacked
from ifcconncheck.geometry.vectors import Array
from ifcconncheck.loads.cases import Case
from ifcconncheck.mechanics.joint import Joint
from ifcconncheck.records import record


@record
class Neighbour:
    joint: Joint
    placed: tuple[float, ...]  # its axes, in those of the connection being checked
    parts: tuple[int | None, ...]  # that connection's number for each of its parts, where it has one
    bolts: tuple[int | None, ...]
    cases: tuple[Case, ...] = field(hash=False)

    @cached_property
    def matrix(self) -> Array:
        return unpacked(self.placed)


@record
class Node:
    """Seen from one of its connections. Equal nodes are checked once."""

    joint: Joint
    cases: tuple[Case, ...] = ()
    neighbours: tuple[Neighbour, ...] = ()

    @property
    def steel(self) -> tuple[object, ...]:
        """All of it but its forces."""
        return self.joint, *((each.joint, each.placed, each.parts, each.bolts) for each in self.neighbours)
