"""One joint under a set of trials, with a judge for each component that it has."""

from collections.abc import Mapping, Sequence

from ifcconncheck.catalogue import COMPONENTS
from ifcconncheck.checking.judging import Judge
from ifcconncheck.geometry.vectors import Triple, triple
from ifcconncheck.loads.cases import Case
from ifcconncheck.mechanics import distances
from ifcconncheck.mechanics.layout import Layout
from ifcconncheck.mechanics.loaded import Loaded
from ifcconncheck.mechanics.subjects import Facts, Subject, extreme_facts

# Whatever a rule that reads no force may be for, and how its subjects are found.
UNLOADED = {
    "connection": Layout.connection_subjects,
    "group": Layout.group_subjects,
    "spacing": distances.spacing_subjects,
    "edge": distances.edge_subjects,
    "hole": distances.hole_subjects,
} | {name: component.unloaded for name, component in COMPONENTS.items() if component.unloaded}

# Each bolt's push on each part, and the tension of each that has one.
OnBolts = tuple[tuple[tuple[int, int, Triple], ...], tuple[tuple[int, float], ...]]


class Summary:
    """The facts that come from all of a connection's cases together."""

    def __init__(self, layout: Layout, cases: Sequence[Case]) -> None:
        self.common, self.stresses = extreme_facts(cases), layout.stresses(cases)
        groups = zip(layout.path.groups, self.stresses, strict=True)
        self._by_bolt = {bolt: {"group.stress": stress} for group, stress in groups for bolt in group.bolts}

    def key(self, with_extremes: bool) -> tuple[object, ...]:
        """Equal for two connections that a rule cannot tell apart by these facts."""
        return self.stresses, tuple(self.common.values()) if with_extremes else ()

    def added_to(self, subject: Subject, more: Facts) -> Subject:
        own = self._by_bolt[subject.bolts[0]] if subject.bolts else {}
        return Subject(
            {**subject.facts, **self.common, **own, **more}, subject.bolts, subject.parts, subject.sketch
        )


def unloaded_judge(layout: Layout, scope: str, summary: Summary) -> Judge:
    return Judge(layout.joint, [summary.added_to(subject, {}) for subject in UNLOADED[scope](layout)])


def loaded_judges(
    loaded: Loaded, summary: Summary, scopes: Sequence[str] = tuple(COMPONENTS)
) -> Mapping[str, Judge]:
    tying = {"connection.tying": loaded.trials.tying} if loaded.trials.tying.any() else {}
    judges = {}
    for scope in scopes if loaded.flow else ():
        if subjects := [summary.added_to(subject, tying) for subject in COMPONENTS[scope].subjects(loaded)]:
            judges[scope] = Judge(loaded.joint, subjects, len(loaded.trials))
    return judges


def forces_on_bolts(loaded: Loaded, trial: int) -> OnBolts:
    pushes = tuple(
        (bolt, layer.part, triple(push, 0))
        for bolts in loaded.path.bolted
        for layer in bolts.group.layers
        for bolt, push in zip(bolts.group.bolts, loaded.pushes(bolts, layer)[:, trial], strict=True)
    )
    pulls = (
        (bolt, round(pull))
        for bolts in loaded.path.bolted
        for bolt, pull in zip(bolts.group.bolts, loaded.tensions(bolts)[:, trial].tolist(), strict=True)
    )
    return pushes, tuple((bolt, pull) for bolt, pull in pulls if pull)
