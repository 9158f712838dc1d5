"""The calculation sheet of a connection, as plain data. Its text is as the model gives it, not cleaned."""

from ifcconncheck.assessed import Capacity, Instance
from ifcconncheck.loads.cases import Case
from ifcconncheck.records import record
from ifcconncheck.reports.inputs import Input, case_name, inputs_of
from ifcconncheck.reports.shares import amount, percent
from ifcconncheck.reports.wording import listed, sentence
from ifcconncheck.results import Audit, Check, Connection
from ifcconncheck.rules import Outcome, Rule, Severity, Step, comparison, cure, working
from ifcconncheck.rules.notation import quantity, written

MOST_CASES = 8  # that are listed whether they govern or not
_ORDER: tuple[Outcome, ...] = ("fail", "unchecked", "pass", "not_applicable")
# For a rule on a bolt, an instance's parts are those that it misses or that crowd it.
_ABOUT_NEIGHBOURS = {"bolt.missed_plies", "bolt.head_room", "bolt.nut_room"}


@record
class Entry:
    """One check. `steps` lead up to `formula`, which must hold."""

    rule: str
    clause: str
    title: str
    outcome: Outcome
    severity: Severity  # of a failure
    strength: bool
    steps: tuple[Step, ...]
    formula: str  # where the rule does not apply, the condition that is not met
    numbers: str  # the formula with its values put in; empty where it was not checked
    result: str  # measured against required, or why it was not checked
    utilisation: float | None
    parts: tuple[str, ...]  # labels of where it governs
    bolts: tuple[int, ...]  # counted from 1, in the order of the connection's bolts
    case: str
    remedy: str  # only for a failure
    note: str  # only where the clause is recalled, or a failure rests on an assumed grade
    inputs: tuple[Input, ...]
    instance: Instance  # for its sketch, and the joint's own numbers for parts and bolts

    @property
    def where(self) -> str:
        """Such as "B9; bolts 7 and 9; case 1"."""
        bolts = f"bolt{'s' * (len(self.bolts) > 1)} {listed(map(str, self.bolts), 6)}" if self.bolts else ""
        return "; ".join(filter(None, (listed(self.parts), bolts, self.case)))


@record
class CaseLine:
    name: str
    forces: str
    source: str


@record
class CapacityLine:
    action: str
    value: str  # with its unit
    efficiency: float | None
    governs: Entry  # worked at that force
    remarks: tuple[str, ...]  # how it stands to the member's resistance and the code's minimum


@record
class Sheet:
    cases: tuple[CaseLine, ...]  # all of a few; of many, only those that govern a check
    entries: tuple[Entry, ...]  # by outcome, with strength first among the passes; then worst first
    capacities: tuple[CapacityLine, ...]
    not_checked: tuple[str, ...]  # what no rule covers; a rule that could not be applied is an entry

    def with_outcome(self, outcome: Outcome) -> list[Entry]:
        return [entry for entry in self.entries if entry.outcome == outcome]


def sheet_of(audit: Audit, connection: Connection) -> Sheet:
    entries = [entry_of(connection, check) for check in connection.checks]
    entries.sort(
        key=lambda e: (
            _ORDER.index(e.outcome),
            e.outcome == "fail" and e.severity != "error",
            e.outcome == "pass" and not e.strength,
            -round(e.utilisation or (1e9 if e.outcome == "fail" else -1), 4),
        )
    )
    return Sheet(
        tuple(
            CaseLine(case_name(connection, n), forces(connection.cases[n]), connection.case_sources[n])
            for n in _cases_to_show(connection)
        ),
        tuple(entries),
        tuple(_capacity(audit, connection, capacity) for capacity in connection.assessment.capacities),
        connection.not_checked,
    )


def _cases_to_show(connection: Connection) -> list[int]:
    if len(connection.cases) <= MOST_CASES:
        return list(range(len(connection.cases)))
    made = [check.instance for check in connection.checks if check.outcome in ("pass", "fail")]
    return sorted({instance.case for instance in made if instance.case is not None})


def entry_of(connection: Connection, check: Check) -> Entry:
    rule, instance, verdict = check.rule, check.instance, check.verdict
    if check.outcome == "unchecked":
        # Working it again would lose the reason, which may lie outside the rule.
        steps, final = tuple[Step, ...](), Step("", written(rule.require), "", comparison(rule, verdict))
    else:
        worked = working(rule, verdict.used)
        steps, final = worked.steps, worked.requirement
    made = check.outcome in ("pass", "fail")
    parts = instance.parts if rule.for_each != "bolt" or _ABOUT_NEIGHBOURS & set(rule.reads) else ()
    remedy = (sentence(cure(rule, verdict)), rule.remedy) if check.outcome == "fail" else ()
    return Entry(
        rule=rule.id,
        clause=rule.clause,
        title=rule.title,
        outcome=check.outcome,
        severity=check.severity,
        strength=rule.strength,
        steps=steps,
        formula=final.formula,
        numbers=final.numbers,
        result=final.value,
        utilisation=check.utilisation,
        parts=tuple(dict.fromkeys(connection.joint_parts[n].label for n in parts if made)),
        bolts=tuple(n + 1 for n in instance.bolts if made),
        case=case_name(connection, instance.case) if made and instance.case is not None else "",
        remedy=" ".join(filter(None, remedy)),
        note=_note(rule, instance),
        inputs=inputs_of(connection, instance),
        instance=instance,
    )


def forces(case: Case) -> str:
    """Such as "shear 90.0 kN, moment 55.00 kNm"."""
    sized = (
        ("tension" if case.axial > 0 else "compression", abs(case.axial), "N"),
        ("shear", case.shear, "N"),
        ("moment", case.moment, "Nmm"),
        ("minor shear", case.shear_minor, "N"),
        ("minor moment", case.moment_minor, "Nmm"),
        ("torsion", case.torsion, "Nmm"),
    )
    said = [f"{name} {quantity(value, unit)}" for name, value, unit in sized if value] or ["no force"]
    if case.eccentricity is not None:
        said.append(f"eccentricity {quantity(case.eccentricity, 'mm')}")
    return ", ".join(said)


def _capacity(audit: Audit, connection: Connection, capacity: Capacity) -> CapacityLine:
    governs = entry_of(connection, Check(audit.rules[capacity.governs.rule], capacity.governs))
    remarks = []
    if capacity.share is not None:
        remarks.append(
            f"It is {percent(capacity.share)} of the member's own {amount(capacity, capacity.member)}."
        )
    if capacity.below_least and not connection.has_force:
        remarks.append(f"It is below the code's minimum action of {amount(capacity, capacity.least)}.")
    if not capacity.whole:
        remarks.append("It may be less: some check could not be made, as of a weld with no size.")
    return CapacityLine(capacity.name, amount(capacity), capacity.efficiency, governs, tuple(remarks))


def _note(rule: Rule, instance: Instance) -> str:
    notes = []
    if instance.advisory:
        notes.append("It fails only under the code's least action, and passes under the given forces.")
    if instance.in_doubt:
        notes.append("It fails in the grade assumed, and would pass in another.")
    if rule.confidence == "recalled":
        notes += ["This clause is recalled, not confirmed against the standard's text.", rule.note]
    return " ".join(filter(None, notes))
