"""The load cases on each joint, those given and the code's own, and the node that each is solved in."""

import math
from collections.abc import Sequence

from ifcconncheck.connections.finding import Found
from ifcconncheck.connections.structure import Structure
from ifcconncheck.loads.cases import Case, Sourced
from ifcconncheck.loads.combining import cases_of, uncombinable
from ifcconncheck.loads.matching import Matcher
from ifcconncheck.loads.problems import RowProblem
from ifcconncheck.loads.rows import LoadRow
from ifcconncheck.mechanics.isolating import Isolated
from ifcconncheck.mechanics.joint import Joint
from ifcconncheck.mechanics.neighbours import find_neighbours, neighbour
from ifcconncheck.mechanics.node import Node
from ifcconncheck.mechanics.subjects import Grades, extreme_facts, joint_facts
from ifcconncheck.records import record
from ifcconncheck.rules import Action, Ruleset, act


@record
class Loading:
    nodes: tuple[Node, ...]  # one for each connection
    sources: tuple[tuple[str, ...], ...]  # of each one's cases
    neighbours: Sequence[Sequence[int]]  # the connections that each is solved with
    problems: tuple[RowProblem, ...]  # rows that could not be used

    def is_given(self, index: int) -> bool:
        return any(not case.minimum for case in self.nodes[index].cases)


def apply_loads(
    structure: Structure,
    connections: Sequence[Found],
    isolated: Sequence[Isolated],
    table: Sequence[LoadRow],
    reactions: Sequence[LoadRow],
    ruleset: Ruleset,
) -> Loading:
    given: dict[int, list[LoadRow]] = {}
    problems: list[RowProblem] = []
    if table or reactions:
        matcher = Matcher(structure, connections)
        from_table, problems = matcher.match(table)
        given = matcher.match(reactions)[0] | from_table
    sourced: list[list[Sourced]] = []
    for index, lifted in enumerate(isolated):
        rows = given.get(index, [])
        problems += uncombinable(rows, ruleset.combinations, ruleset.id)
        sourced.append(_with_actions(lifted.joint, cases_of(rows, ruleset.combinations), ruleset))
    cases = [tuple(case for case, _ in own) for own in sourced]
    neighbours = find_neighbours(isolated, cases)
    nodes = tuple(
        Node(lifted.joint, own, tuple(neighbour(lifted, isolated[n], cases[n]) for n in others if cases[n]))
        for lifted, own, others in zip(isolated, cases, neighbours, strict=True)
    )
    sources = tuple(tuple(source for _, source in own) for own in sourced)
    return Loading(nodes, sources, neighbours, tuple(dict.fromkeys(problems)))


def _with_actions(joint: Joint, given: list[Sourced], ruleset: Ruleset) -> list[Sourced]:
    assumptions, statics = joint.assumptions, joint.statics
    unloaded = not (given or assumptions.beam_shear_share or assumptions.tying_kN)
    if unloaded or not statics.joined or statics.stitches_only:
        return given
    facts = joint_facts(joint, Grades.chosen(assumptions, ruleset.defaults))
    cases = list(given)
    for kind in ("fallback", "further"):
        facts |= extreme_facts([case for case, _ in cases])
        loaded = bool(cases)
        for action in ruleset.actions:
            wanted = not loaded if kind == "fallback" else loaded or action.always
            if action.kind == kind and wanted and (forces := act(action, facts)):
                origin = "the settings" if kind == "fallback" or action.always else ruleset.title
                cases.append(
                    (_case(action, forces, [case for case, _ in given]), f"{origin}, clause {action.clause}")
                )
    return cases


def _case(action: Action, forces: tuple[float, float, float], given: Sequence[Case]) -> Case:
    """Its shear and moment act the way that the greatest given ones do."""
    axial, shear, moment = forces
    return Case(
        action.title,
        axial,
        math.copysign(shear, max((case.shear for case in given), key=abs, default=1.0)),
        math.copysign(moment, max((case.moment for case in given), key=abs, default=1.0)),
        eccentricity=next((case.eccentricity for case in given if case.eccentricity is not None), None),
        minimum=action.kind == "further",
        tying=action.accidental,
        advisory=action.severity != "error",
    )
