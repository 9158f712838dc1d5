"""The finished audit. Every report is a function of it."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from ifcconncheck.assessed import Assessment, Instance, WeldSize
from ifcconncheck.connections.finding import Found
from ifcconncheck.connections.stacks import Stack
from ifcconncheck.connections.structure import Structure
from ifcconncheck.geometry.vectors import Array, Triple
from ifcconncheck.loads.analysis.matching import Matched
from ifcconncheck.loads.cases import Case
from ifcconncheck.loads.problems import RowProblem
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
Change = Literal["", "new", "worse", "remaining"]  # against a baseline; empty when there is none
FailOn = Literal["error", "warning", "never"]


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
    def reason(self) -> str:
        """Why it is unchecked."""
        return self.verdict.reason

    @property
    def severity(self) -> Severity:
        """Of a failure.

        One that rests only on an assumed grade, or on a code's least action, is a warning.
        """
        mild = self.instance.in_doubt or self.instance.advisory
        return "warning" if mild and self.rule.severity == "error" else self.rule.severity


def _withholds_pass(check: Check) -> bool:
    return check.outcome == "unchecked" and check.rule.severity != "info"


@dataclass(frozen=True, eq=False)
class Connection:
    id: str  # from where it is, so it outlives a re-export
    type: str
    subtype: str
    evidence: str
    position: Triple
    storey: str
    grid: str
    members: tuple[Part, ...]  # the supported one first
    parts: tuple[Part, ...]  # members and fittings
    bolts: tuple[Stack, ...]
    checks: tuple[Check, ...]
    not_checked: tuple[str, ...]  # what its loads need that no rule checks; empty on a pass
    left_out: tuple[str, ...]  # the rules that would apply, but were disabled or ignored on purpose
    cases: tuple[Case, ...] = field(repr=False)
    case_sources: tuple[str, ...] = field(repr=False)  # one for each case
    neighbours: tuple[str, ...] = field(repr=False)  # the ids of the connections that it was solved with
    unfixed: bool = field(repr=False)  # a fitting lacks its bolts, or a site weld that nothing shows
    # The joint in its own axes. Its bolts are `bolts`; its parts are `joint_parts`, with those in the way.
    joint: Joint = field(repr=False)
    frame: Array = field(repr=False)
    joint_parts: tuple[Part, ...] = field(repr=False)
    assessment: Assessment = field(repr=False)
    strength_wanted: bool = field(default=True, repr=False)  # not every strength rule was left out

    @cached_property
    def status(self) -> Status:
        verdicts = (self.detailing, self.strength) if self.strength_wanted else (self.detailing,)
        return min(verdicts, key=STATUSES.index)

    @cached_property
    def detailing(self) -> Status:
        """The verdict of the checks that need no force."""
        return self._verdict([c for c in self.checks if not self._is_of_strength(c)], True, self.unfixed)

    @cached_property
    def strength(self) -> Status:
        whole = self._is_whole
        return self._verdict([c for c in self.checks if self._is_of_strength(c)], whole, False)

    @property
    def _is_whole(self) -> bool:
        """Its strength is verified, or it has none to verify."""
        return self.verified or not (self.carries_load or self.not_checked)

    def _is_of_strength(self, check: Check) -> bool:
        """A weld that the model does not size is still to be designed, which is no fault of detailing."""
        unsized = check.outcome == "unchecked" and check.rule.for_each == "weld"
        return check.rule.strength or (unsized and self.strength_wanted)

    def _verdict(self, checks: list[Check], whole: bool, warned: bool) -> Status:
        """The one place where a status is decided."""
        if not self.joined:
            return "undetailed"
        failed = {check.severity for check in checks if check.outcome == "fail"}
        if "error" in failed:
            return "fail"
        if "warning" in failed or warned:
            return "warning"
        return "pass" if whole and not any(map(_withholds_pass, checks)) else "unchecked"

    @property
    def joined(self) -> bool:
        """It is not undetailed."""
        return self.joint.statics.joined

    @property
    def welds(self) -> tuple[WeldSize, ...]:
        """Those that carry its load, with the sizes that they need. Their `parts` count `joint_parts`."""
        return self.assessment.welds

    @property
    def carries_load(self) -> bool:
        """Stitch bolts pass no force, so have no strength to verify."""
        return self.joined and not self.joint.statics.stitches_only

    @property
    def has_force(self) -> bool:
        """A code's further action alone is not one."""
        return any(not case.minimum for case in self.cases)

    @cached_property
    def verified(self) -> bool:
        """It has a force, and a rule judges each component that the force loads."""
        return self.has_force and self.joined and self.strength_wanted and not self.not_checked

    @property
    def fully_checked(self) -> bool:
        """Nothing that was asked for is left, whether it passed or failed."""
        whole = self._is_whole or not self.strength_wanted
        return whole and not any(map(_withholds_pass, self.checks))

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
    change: Change = ""
    row: RowProblem | None = field(default=None, repr=False)  # where it is about a row of loads


@dataclass(frozen=True, slots=True)
class Recorded:
    """An issue as a baseline holds it."""

    id: str
    rule: str
    severity: Severity
    message: str
    where: str = ""  # such as "B1 to C2"; empty for what is said of the whole model
    position: Triple | None = None
    members: tuple[str, ...] = ()  # by GlobalId, the supported one first
    utilisation: float | None = None
    count: int = 0  # of the bolts, or other things, at fault
    connection: str | None = None
    centre: Triple | None = None  # of the supported member


@dataclass(frozen=True)
class Gate:
    """What decides the exit code, and what was set aside on the way."""

    fail_on: FailOn = "error"
    strict: bool = False
    baseline: str = ""  # its file's name; empty when none was used
    loads: str = ""  # the name of the file that gave forces, likewise
    select: tuple[str, ...] = ()
    ignore: tuple[str, ...] = ()
    unused_waivers: tuple[Waiver, ...] = ()
    expired_waivers: tuple[Waiver, ...] = ()
    # Sentences for every report: what was left out, waivers unused or expired, doubts about the baseline.
    notes: tuple[str, ...] = ()
    unchecked: tuple[str, ...] = ()  # under `strict`, what fails for not being checked: "3 connections ..."
    inputs: tuple[Path, ...] = ()  # the files read besides the models, which no report may replace

    def blocks(self, issue: Issue) -> bool:
        failing = {"error": ("error",), "warning": ("error", "warning"), "never": ()}[self.fail_on]
        return issue.severity in failing and issue.waiver is None and issue.change != "remaining"


@dataclass(frozen=True, eq=False)
class Audit:
    model: Model = field(repr=False)
    structure: Structure = field(repr=False)
    rulesets: tuple[Ruleset, ...]  # the design code first
    settings: Settings = field(repr=False)
    connections: tuple[Connection, ...] = field(repr=False)
    issues: tuple[Issue, ...] = field(repr=False)  # those of the whole model first, then worst first
    assumptions: tuple[str, ...] = field(repr=False)
    resolved: tuple[Recorded, ...] = field(default=(), repr=False)  # in the baseline, and now gone
    gate: Gate = field(default=Gate(), repr=False)
    overridden: tuple[str, ...] = field(default=(), repr=False)  # the overrides' names that applied here
    found: tuple[Found, ...] = field(default=(), repr=False)  # every connection as grouped, selected or not
    analysis: Matched | None = field(default=None, repr=False)  # where the forces came from an export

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

    @property
    def notes(self) -> tuple[str, ...]:
        return self.gate.notes

    @property
    def blocking(self) -> tuple[Issue, ...]:
        """The issues that fail the gate."""
        return tuple(filter(self.gate.blocks, self.issues))

    @property
    def gate_passed(self) -> bool:
        """The exit code is 0. Under a baseline or `--fail-on never`, errors may stand all the same."""
        return not self.blocking and not self.gate.unchecked

    @property
    def gate_verdict(self) -> str:
        """One sentence that says why the exit code is what it is."""
        gate, counts = self.gate, Counter(issue.severity for issue in self.blocking)
        fresh = "new or worse " if gate.baseline else ""
        found = [f"{counts[s]:,} {fresh}{s}{'s' * (counts[s] != 1)}" for s in SEVERITIES if counts[s]]
        if not self.gate_passed:
            return f"Failed: {', '.join((*found, *gate.unchecked))}."
        if gate.fail_on == "never":
            return "Not gated: issues do not fail this run (--fail-on never)."
        waived = any(issue.waiver for issue in self.issues)
        kinds = "errors or warnings" if gate.fail_on == "warning" else "errors"
        return f"Passed: no {fresh}{kinds}{' but those waived' * waived}."
