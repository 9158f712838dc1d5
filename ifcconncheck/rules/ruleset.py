"""What a loaded ruleset is made of. All of it is plain data, and pickles."""

from collections.abc import Mapping
from dataclasses import field
from typing import Any, Literal

from ifcconncheck.facts import Value
from ifcconncheck.records import record
from ifcconncheck.rules.syntax import Node, Template

Outcome = Literal["pass", "fail", "not_applicable", "unchecked"]
Severity = Literal["error", "warning", "info"]
Confidence = Literal["confirmed", "recalled"]


@record
class Table:
    title: str
    match: Literal["text", "exact", "up_to"]
    columns: tuple[str, ...]
    rows: Mapping[Any, tuple[float, ...]]  # by text, or by number in rising order


@record
class Symbol:
    """A named value: a rule's own `let`, or a ruleset's constant or shared definition."""

    name: str
    origin: Literal["let", "define", "constant"]
    formula: Node
    unit: str = ""  # how it is shown; the value is always in N, mm and MPa
    meaning: str = ""


@record
class Names:
    """Everything that the formulas of one rule or action can reach, each after what it rests on."""

    symbols: Mapping[str, Symbol]
    tables: Mapping[str, Table]
    # Closures, made on first use. They do not pickle, so each process makes its own.
    compiled: dict[Any, Any] = field(default_factory=dict, compare=False, repr=False)

    def __reduce__(self) -> tuple[Any, ...]:
        return Names, (self.symbols, self.tables)


@record
class Example:
    name: str
    facts: Mapping[str, Value]  # the ruleset's and the rule's `example_facts`, then `given`
    given: Mapping[str, Value]
    expect: Mapping[str, Any]


@record
class Cure:
    when: Node | None
    text: Template


@record
class Rule:
    id: str
    clause: str
    title: str
    for_each: str
    severity: Severity
    remedy: str
    unit: str
    confidence: Confidence
    note: str  # which part is recalled, and how the clause is applied
    strength: bool
    reads: tuple[str, ...]
    when: Node | None = field(repr=False)
    require: Node = field(repr=False)
    message: Template = field(repr=False)
    cures: tuple[Cure, ...] = field(repr=False)
    names: Names = field(repr=False)
    examples: tuple[Example, ...] = field(repr=False, compare=False)

    def __hash__(self) -> int:
        return hash(self.id)


@record
class Action:
    """A force that a code puts on a connection, over and above those given."""

    id: str
    title: str
    clause: str
    kind: Literal["further", "fallback"]
    always: bool  # a further action that applies to a connection with no other force too
    accidental: bool  # it is a tying force, which rules may resist with other strengths
    severity: Severity  # of a failure that only this action causes
    confidence: Confidence
    note: str
    reads: tuple[str, ...]
    when: Node | None = field(repr=False)
    forces: tuple[Node, ...] = field(repr=False)  # axial, shear, moment
    names: Names = field(repr=False)

    def __hash__(self) -> int:
        return hash(self.id)


@record
class RowSharing:
    """Bolt rows share a moment by their resistances. A ruleset without this has them share it linearly."""

    limits: tuple[Rule, ...]  # each gives the most that some rows can take, in proportion to their force
    ductile: Rule  # holds for a row that can yield until those under it reach their resistances
    shear_kept: float  # of its resistance in shear, by a bolt that is fully used in tension


@record
class Ruleset:
    id: str
    title: str
    version: str
    bases: tuple[str, ...]  # ids of all that it extends, however remotely
    rules: tuple[Rule, ...] = field(repr=False)
    definitions: Mapping[str, tuple[Symbol, ...]] = field(repr=False)  # each name with its alternatives
    tables: Mapping[str, Table] = field(repr=False)
    disabled: Mapping[str, str]  # rule or action id, and why
    defaults: Mapping[str, str]
    combinations: tuple[tuple[str, Mapping[str, float]], ...]
    actions: tuple[Action, ...] = field(repr=False)
    not_covered: tuple[str, ...]
    digest: str
    row_sharing: RowSharing | None = field(default=None, repr=False)
    dropped: tuple[Rule, ...] = field(default=(), repr=False)  # the disabled rules
    member_resistance: Action | None = field(default=None, repr=False)  # to each force acting alone

    def __hash__(self) -> int:
        return hash(self.digest)


@record(slots=True)
class Verdict:
    outcome: Outcome
    utilisation: float | None = None
    measured: float | None = None  # None too where it is infinite
    limit: float | None = None
    relation: Literal["<=", ">="] = "<="
    reason: str = ""
    used: Mapping[str, Value] = field(default_factory=dict)
