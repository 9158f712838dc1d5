"""The inputs of a check, each with where it came from."""

from typing import Literal

from ifcconncheck.assessed import Instance
from ifcconncheck.catalogue import FACTS
from ifcconncheck.facts import Unknown, Value
from ifcconncheck.records import record
from ifcconncheck.results import Connection
from ifcconncheck.rules import show
from ifcconncheck.settings import Assumptions

Origin = Literal["measured", "model", "assumed", "settings", "tables", "load", "unknown"]
Source = tuple[Origin, str]

MEASURED: Source = ("measured", "measured from the model")
STATED: Source = ("model", "given in the model")
TABLES: Source = ("tables", "product tables")
SET: Source = ("settings", "the settings")
_GRADED = ("grade", "fy", "fu", "fub", "fyb", "web_fy", "stiffener_fy")
_OF_ALL_CASES = ("connection.tension", "connection.compression", "connection.moment", "group.stress")


@record
class Input:
    name: str  # of the fact, as formulas spell it
    value: str  # with its unit
    meaning: str
    origin: Origin
    source: str  # the origin in words


def inputs_of(connection: Connection, instance: Instance) -> tuple[Input, ...]:
    return tuple(
        Input(name, show(name, value), _meaning(name), *_source(connection, instance, name, value))
        for name, value in instance.verdict.used.items()
    )


def case_name(connection: Connection, index: int) -> str:
    name = connection.cases[index].name
    return f"case {index + 1}" + (f" ({name})" if name else "")


def _meaning(name: str) -> str:
    """A flag's meaning is a statement, which beside "no" would read as a contradiction."""
    meaning = FACTS[name].meaning
    return f"Whether {meaning[0].lower()}{meaning[1:]}" if FACTS[name].kind == "bool" else meaning


def _source(connection: Connection, instance: Instance, name: str, value: Value) -> Source:
    family, _, fact = name.partition(".")
    own = connection.joint.assumptions
    if isinstance(value, Unknown):
        return "unknown", "not known"
    if family == "settings":
        key = "tying_kN" if fact == "tying" else fact
        changed = getattr(own, key) != getattr(Assumptions(), key)
        return SET if changed else ("settings", "the settings' default")
    if FACTS[name].load:
        return _load(connection, instance, name)
    if name in _OF_ALL_CASES:
        return "load", "the load cases" if connection.case_sources else "no load is given"
    if fact in _GRADED or name in ("base.cube", "base.cylinder"):
        return _grade(connection, instance, name)
    if name in ("bolt.hole", "ply.hole") and not value:
        return "assumed", "not in the model, so the code's standard hole is assumed"
    if name in ("chord.stress", "chord.stress_given"):
        return SET if own.chord_stress is not None else ("assumed", "not in the settings")
    if name == "weld.size":
        sized = any(w.size for w in connection.joint.welds if {w.first, w.second} <= set(instance.parts))
        return STATED if sized else SET
    if name in ("connection.type", "connection.subtype", "connection.carries"):
        return "measured", "recognised from the geometry"
    return _of_bolt(connection, instance.bolts[0], fact) if family == "bolt" and instance.bolts else MEASURED


def _load(connection: Connection, instance: Instance, name: str) -> Source:
    if FACTS[name].unit == "mm":
        return "measured", "measured from the model, in line with the force"
    if instance.case is None:
        return "load", "at the connection's capacity"
    return "load", f"{case_name(connection, instance.case)}: {connection.case_sources[instance.case]}"


def _grade(connection: Connection, instance: Instance, name: str) -> Source:
    family, _, fact = name.partition(".")
    own = connection.joint.assumptions
    if name in instance.assumed:
        chosen = {"bolt": own.bolt_grade, "base": own.concrete_grade}.get(family, own.steel_grade)
        return "assumed", f"assumed {'in the settings' if chosen else 'by default'}: the model gives no grade"
    if family == "base":
        return "model", "the model's grade"
    if family not in ("bolt", "part", "member") or (family == "bolt" and not instance.bolts):
        return "tables", "product tables, for the model's grade"
    if family == "bolt":
        grade = connection.joint.bolts[instance.bolts[0]].spec.grade
    else:
        grade = connection.joint.parts[instance.parts[0] if family == "part" else 0].grade
    if grade is None:  # its material spells out the strengths
        return STATED
    if fact == "grade":
        return "model", "the model's grade"
    return "tables", f"product tables, for the model's grade {grade}"


def _of_bolt(connection: Connection, index: int, fact: str) -> Source:
    bolt, own = connection.bolts[index].bolt, connection.joint.assumptions
    named: Source = ("model", "the bolt's name or properties")
    match fact:
        case "d" | "length" | "rivet" | "countersunk":
            return STATED
        case "As":
            return TABLES
        case "flats":
            return MEASURED if bolt.shape.flats else TABLES
        case "nut_height":
            return MEASURED if bolt.shape.nut else TABLES
        case "threads_in_plane" if own.threads_in_shear_plane is None:
            return ("assumed", "assumed") if bolt.spec.threads_in_plane is None else named
        case "slip_critical" | "preloaded" if own.slip_resistant is None:
            return named if getattr(bolt.spec, fact) else ("assumed", "assumed: the model does not say so")
        case "threads_in_plane" | "slip_critical" | "preloaded":
            return SET
    return MEASURED
