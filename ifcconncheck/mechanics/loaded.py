"""A node under load: the force on each of a connection's interfaces and bolts, its neighbours' included."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from ifcconncheck.geometry.vectors import Array
from ifcconncheck.mechanics.bolt_forces import BoltForces, Sharing, on_bolts
from ifcconncheck.mechanics.flow import Flow, follow
from ifcconncheck.mechanics.groups import Group, Layer
from ifcconncheck.mechanics.interfaces import Bolts, Footing, Interface, Welds
from ifcconncheck.mechanics.layout import Layout
from ifcconncheck.mechanics.line_of_action import hinge_at_bolts, points_of_action
from ifcconncheck.mechanics.load_path import LoadPath, once, path_of
from ifcconncheck.mechanics.node import Neighbour
from ifcconncheck.mechanics.resultants import moved, turned
from ifcconncheck.mechanics.subjects import Facts
from ifcconncheck.mechanics.trials import Trials
from ifcconncheck.records import record


def flow_of(path: LoadPath, trials: Trials, hinge: float | None = None) -> Flow:
    points = points_of_action(path, trials.eccentricity, trials.tying)
    if hinge is not None:
        points[:, 0] = hinge
    return follow(path, trials.force, trials.moment, points, ~trials.further)


@record(eq=False)
class Beside:
    """A neighbour, solved in its own axes."""

    neighbour: Neighbour
    path: LoadPath
    flow: Flow
    trials: Trials

    @property
    def axes(self) -> Array:
        """Rows: its x, y and z in the axes of the connection being checked."""
        return self.neighbour.matrix[:3, :3].T

    def ours(self, parts: Sequence[int]) -> set[int | None]:
        return {self.neighbour.parts[part] for part in parts}

    @property
    def is_on_member(self) -> bool:
        """Its only support is the member of the connection being checked, and they share no fitting."""
        shared = {
            ours
            for ours, part in zip(self.neighbour.parts, self.path.joint.parts, strict=True)
            if part.role == "fitting"
        }
        return self.ours(sorted(self.path.supports)) == {0} and shared <= {None}

    def crosses(self, theirs: Interface, ours: Interface) -> bool:
        """Its interface is ours, and its load passes the same way."""
        if isinstance(theirs, Bolts) and isinstance(ours, Bolts):
            same_bolts = {self.neighbour.bolts[bolt] for bolt in theirs.group.bolts} == set(ours.group.bolts)
            return same_bolts and self.ours(theirs.near) == set(ours.near)
        alike = isinstance(theirs, Welds) and isinstance(ours, Welds)
        return alike and self.ours(theirs.near) == set(ours.near) and self.ours(theirs.far) == set(ours.far)

    def stands_on(self, ours: Interface) -> bool:
        """All its load goes down through this interface of a base, as a brace's at the column's foot does."""
        if isinstance(ours, Footing):
            return True
        by_itself = set(ours.far) & set(self.neighbour.parts)  # it has its own hold on the plate
        return 0 in ours.near and 0 in self.ours(sorted(self.path.supports)) and not by_itself

    def at_foot(self, point: Array) -> Array:
        """Its end forces, about a point of a base.

        A brace's line may pass above the plate. The column, being the stiffer, takes the moment of that.
        """
        given = turned(np.hstack([self.trials.force, self.trials.moment]), self.axes)
        load = moved(given, self.neighbour.matrix[:3, 3], point)
        if not self.path.joint.foundation:  # it is no second column on the same plate
            load[:, 4:] = given[:, 4:]
        return load


class Loaded:
    """Every array here has one value for each trial."""

    def __init__(
        self,
        layout: Layout,
        trials: Trials,
        neighbours: Sequence[tuple[Neighbour, Trials]] = (),
        sharing: Sharing | None = None,
        balanced: bool = False,
    ) -> None:
        """`balanced` supposes a like beam opposite, with a like moment."""
        self.layout, self.joint, self.path = layout, layout.joint, layout.path
        self.trials, self.sharing, self.balanced = trials, sharing, balanced
        self.beside = [
            Beside(neighbour, path := path_of(neighbour.joint), flow_of(path, theirs), theirs)
            for neighbour, theirs in neighbours
        ]
        # A brace on the member itself reaches the support through this connection, with no moment
        # at its hinge.
        braces = [other for other in self.beside if other.is_on_member and not self.joint.foundation]
        if braces:
            force = trials.force + np.sum([other.trials.force @ other.axes for other in braces], axis=0)
            self.trials = trials = replace(trials, force=force)
        self.flow = flow_of(self.path, trials)

    def facts(self, part: int) -> Facts:
        """Of the joint, and of one of its parts."""
        return self.layout.common | self.layout.steel[part]

    @once
    def load(self, interface: Interface) -> Array:
        """All that crosses it, about its centre."""
        total = self.flow[interface]
        for other in self.beside:
            if self.joint.foundation and other.stands_on(interface):
                total = total + other.at_foot(interface.centre)
            for theirs, load in other.flow.items():
                if other.crosses(theirs, interface):
                    total = total + turned(load, other.axes)
        return total

    def loads(self, interface: Interface) -> list[Array]:
        """With the hinge where the type has it, and for a simple joint with the hinge at its bolts too."""
        total = self.load(interface)
        if self._held_at_support is None:
            return [total]
        return [total, total - self.flow[interface] + self._held_at_support[interface]]

    @cached_property
    def _held_at_support(self) -> Flow | None:
        hinge = hinge_at_bolts(self.path)
        return None if hinge is None else flow_of(self.path, self.trials, hinge)

    @once
    def forces(self, bolts: Bolts) -> BoltForces:
        return on_bolts(self.path, bolts, self.load(bolts), self.sharing)

    @once
    def pushes(self, bolts: Bolts, layer: Layer) -> Array:
        """Bolts by trials by 3: how each pushes on a ply, for every connection that passes through it."""
        pushes = _on_layer(self.forces(bolts), bolts.group, layer)
        for other, theirs, forces, mine, its in self._sharing_bolts(bolts):
            for their_layer in theirs.group.working:
                if other.neighbour.parts[their_layer.part] == layer.part:
                    pushes[mine] += _on_layer(forces, theirs.group, their_layer)[its] @ other.axes
        return pushes

    @once
    def tensions(self, bolts: Bolts) -> Array:
        """Bolts by trials. Two connections that pull on its two ends do not add up in a bolt."""
        tensions = self.forces(bolts).tensions.copy()
        for other, theirs, forces, mine, its in self._sharing_bolts(bolts):
            if other.ours(theirs.near).intersection(bolts.near):
                tensions[mine] += forces.tensions[its]
            else:
                tensions[mine] = np.maximum(tensions[mine], forces.tensions[its])
        return tensions

    @once
    def _sharing_bolts(self, bolts: Bolts) -> list[tuple[Beside, Bolts, BoltForces, list[int], list[int]]]:
        """Other groups that hold some of the same bolts, with those bolts' places in ours and in theirs."""
        sharing = []
        for other in self.beside:
            for theirs in other.path.bolted:
                numbers = [other.neighbour.bolts[bolt] for bolt in theirs.group.bolts]
                mine = [n for n, bolt in enumerate(bolts.group.bolts) if bolt in numbers]
                if mine and not other.crosses(theirs, bolts):
                    its = [numbers.index(bolts.group.bolts[n]) for n in mine]
                    sharing.append(
                        (other, theirs, on_bolts(other.path, theirs, other.flow[theirs]), mine, its)
                    )
        return sharing


def _on_layer(forces: BoltForces, group: Group, layer: Layer) -> Array:
    return forces.shears * ((-1 if layer.loaded else 1) * layer.planes / group.planes)
