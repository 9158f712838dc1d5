"""Shares the nodes among the workers, so that nothing is measured or checked twice."""

from collections import defaultdict
from collections.abc import Sequence

from ifcconncheck.assessed import Assessment
from ifcconncheck.checking.assessment import Assessor
from ifcconncheck.mechanics.joint import Joint
from ifcconncheck.mechanics.node import Node
from ifcconncheck.workers import Workers

MOST_CASES = 2000  # in a bundle, so that the workers finish together and the progress bar keeps moving


def assess_all(nodes: Sequence[Node], assessor: Assessor, workers: Workers) -> list[Assessment]:
    """One for each node.

    Equal nodes share theirs, and the result does not depend on the number of workers.
    """
    firsts: dict[object, tuple[int, Node]] = {}
    order = [firsts.setdefault(_seen_by_rules(node), (len(firsts), node))[0] for node in nodes]
    distinct = [node for _, node in firsts.values()]
    alike: dict[Joint, dict[object, list[int]]] = defaultdict(lambda: defaultdict(list))
    for number, node in enumerate(distinct):
        alike[node.joint][node.steel].append(number)
    bundles = []
    for same_steel in (each for own in alike.values() for each in own.values()):
        size = max(MOST_CASES // max(len(distinct[same_steel[0]].cases), 1), 1)
        bundles += [same_steel[start : start + size] for start in range(0, len(same_steel), size)]
    tasks = [[distinct[number] for number in bundle] for bundle in bundles]
    done = workers.map(assessor, tasks, "Checking joints")
    assessed = {
        number: assessment
        for bundle, assessments in zip(bundles, done, strict=True)
        for number, assessment in zip(bundle, assessments, strict=True)
    }
    return [assessed[number] for number in order]


def _seen_by_rules(node: Node) -> object:
    """Where nothing joins an unloaded member, no rule can ask how long it is or what it meets."""
    joint = node.joint
    if joint.statics.joined or joint.bolts or joint.welds or joint.touching or node.cases:
        return node
    steel = joint.member.section, joint.member.grade, joint.member.stated_strength
    return joint.type, joint.subtype, joint.statics, joint.upright, joint.assumptions, steel
