"""A connection's strength checks, sorted by what would fail: its bolts, its welds, its plates and so on."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal, get_args

from ifcconncheck.catalogue import COMPONENTS
from ifcconncheck.records import record
from ifcconncheck.results import Check, Connection, Status
from ifcconncheck.rules import Rule

FamilyName = Literal["bolts", "welds", "plates", "member", "support", "concrete"]
_ON_A_BOLT = {"bolt.shear", "bolt.tension", "row.shear"}


@record
class Family:
    name: FamilyName
    governs: Check  # its worst, though that rule may be worse still in another family's part
    utilisation: float | None
    case: int | None
    status: Status
    unmade: int = 0  # the number of its checks that could not be made


def families_of(connection: Connection) -> list[Family]:
    """Those that it has, always in the same order."""
    results: dict[FamilyName, list[Family]] = {name: [] for name in get_args(FamilyName)}
    for check in connection.checks:
        if check.rule.strength and check.outcome != "not_applicable":
            for result in _results(connection, check):
                results[result.name].append(result)
    families = []
    for own in filter(None, results.values()):
        worst = max(
            own, key=lambda each: (each.status == "fail", each.status == "warning", each.utilisation or 0)
        )
        unmade = sum(each.status == "unchecked" for each in own)
        status = "unchecked" if unmade and worst.status == "pass" else worst.status
        families.append(replace(worst, status=status, unmade=unmade))
    return families


def _results(connection: Connection, check: Check) -> Iterator[Family]:
    """Where it governs, and in each other part that it was tried on."""
    instance, failing = check.instance, _failing(check)
    status: Status = (
        failing if check.outcome == "fail" else "pass" if check.outcome == "pass" else "unchecked"
    )
    case = None if check.outcome == "unchecked" else instance.case
    if name := _family_of(check.rule):
        yield Family(name, check, check.utilisation, case, status)
    elif instance.parts:
        yield Family(_family_of_part(connection, instance.parts[0]), check, check.utilisation, case, status)
        for part, used, own_case in instance.by_part if check.outcome != "unchecked" else ():
            if part != instance.parts[0]:
                fails = check.outcome == "fail" and used > 1
                yield Family(
                    _family_of_part(connection, part), check, used, own_case, failing if fails else "pass"
                )


def _failing(check: Check) -> Status:
    return "fail" if check.severity == "error" else "warning"


def _family_of(rule: Rule) -> FamilyName | None:
    """None for a rule on steel, whose family is that of the part."""
    component = COMPONENTS.get(rule.for_each)
    if component and component.family != "steel":
        return component.family
    # A rule on a ply still judges the bolt where the ply only adds to the bolt's force, as prying does.
    # One that sets that force, as it stands, against a resistance judges the ply.
    as_it_stands = any(side.op == "fact" for side in rule.require.args)
    return "bolts" if "bolt.fub" in rule.reads and _ON_A_BOLT & set(rule.reads) and not as_it_stands else None


def _family_of_part(connection: Connection, part: int) -> FamilyName:
    role = connection.joint.parts[part].role
    return role if role in ("member", "support") else "plates"
