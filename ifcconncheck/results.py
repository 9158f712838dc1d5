"""The finished audit. Every report is a function of it."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Literal

from ifcconncheck.checking.assessment import Assessment, Instance
from ifcconncheck.connections.stacks import Stack
from ifcconncheck.connections.structure import Structure
from ifcconncheck.geometry.vectors import Array, Triple
from ifcconncheck.mechanics.joint import Joint
from ifcconncheck.model import Model, Part
from ifcconncheck.rules import Outcome, Rule, Ruleset, Severity, Verdict
from ifcconncheck.settings import Settings, Waiver

if TYPE_CHECKING:
    import networkx as nx

# "unchecked": nothing failed, but something could not be checked, most often for want of a force.
Status = Literal["fail", "undetailed", "warning", "unchecked", "pass"]
STATUSES: tuple[Status, ...] = ("fail", "undetailed", "warning", "unchecked", "pass")
SEVERITIES: tuple[Severity, ...] = ("error", "warning", "info")


@dataclass(frozen=True, slots=True)
class Check:
    """The governing instance of one rule at one connection. Identical connections share their checks."""

    rule: Rule
    instance: Instance

    @property
    def verdict(self) -> Verdict:
        return self.instance.verdict

    @property
    def outcome(self) -> Outcome:
        return self.verdict.outcome

    @property
    def utilisation(self) -> float | None:
        return self.verdict.utilisation

    @property
    def severity(self) -> Severity:
        """Of a failure. One that rests only on an assumed grade is a warning."""
        return "warning" if self.instance.in_doubt and self.rule.severity == "error" else self.rule.severity


@dataclass(frozen=True, eq=False, slots=True)
class Connection:
    id: str  # from where it is, so it outlives a re-export
    type: str
    subtype: str
    evidence: str
    status: Status
    position: Triple
    storey: str
    grid: str
    members: tuple[Part, ...]  # the supported one first
    parts: tuple[Part, ...]  # members and fittings
    bolts: tuple[Stack, ...]
    checks: tuple[Check, ...]
    not_checked: tuple[str, ...]  # what its type needs that no rule covers
    verified: bool  # it has a force, and its strength was checked against it
    # The joint in its own axes. Its bolts are `bolts`; its parts are `joint_parts`, which adds those in the way.
    joint: Joint = field(repr=False)
    frame: Array = field(repr=False)
    joint_parts: tuple[Part, ...] = field(repr=False)
    assessment: Assessment = field(repr=False)
    case_sources: tuple[str, ...] = field(repr=False)  # one for each of `joint.cases`

    @property
    def title(self) -> str:
        """Such as "B1 to C2"."""
        return " to ".join(member.label for member in self.members[:2])

    @property
    def location(self) -> str:
        return ", ".join(filter(None, (self.storey, self.grid and f"grid {self.grid}")))

    @property
    def utilisation(self) -> float | None:
        """The greatest of its strength checks."""
        return max(
            (c.utilisation for c in self.checks if c.rule.strength and c.utilisation is not None),
            default=None,
        )


@dataclass(frozen=True, slots=True)
class Issue:
    id: str  # from its rule and its connection, so it outlives a re-export
    rule: str
    clause: str
    title: str
    severity: Severity
    message: str  # measured against required
    remedy: str
    connection: str | None = None  # None for what is said once of the whole model
    parts: tuple[str, ...] = ()  # the connection's, by id
    offenders: tuple[str, ...] = ()  # the parts and fastener elements at fault
    bolts: tuple[str, ...] = ()
    utilisation: float | None = None
    position: Triple | None = None
    waiver: Waiver | None = None


@dataclass(frozen=True, eq=False)
class Audit:
    model: Model = field(repr=False)
    structure: Structure = field(repr=False)
    rulesets: tuple[Ruleset, ...]  # the design code first
    settings: Settings = field(repr=False)
    connections: tuple[Connection, ...] = field(repr=False)
    issues: tuple[Issue, ...] = field(repr=False)  # those of the whole model first, then worst first
    assumptions: tuple[str, ...] = field(repr=False)

    @cached_property
    def graph(self) -> "nx.Graph[str]":
        """Members, fittings and fasteners, by id."""
        from ifcconncheck.connections.graph import public_graph

        return public_graph(
            self.structure,
            {c.id: [p.id for p in c.parts] + [b.bolt.id for b in c.bolts] for c in self.connections},
        )

    @cached_property
    def by_id(self) -> dict[str, Connection]:
        return {connection.id: connection for connection in self.connections}

    @cached_property
    def rules(self) -> dict[str, Rule]:
        return {rule.id: rule for ruleset in self.rulesets for rule in ruleset.rules}

    @property
    def counts(self) -> Counter[Severity]:
        """Of the issues that are not waived."""
        return Counter(issue.severity for issue in self.issues if issue.waiver is None)

    @property
    def passed(self) -> bool:
        """No error stands. That says nothing of what could not be checked."""
        return not self.counts["error"]
