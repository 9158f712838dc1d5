"""The things that rules are applied to, and the facts that all of a joint's subjects share."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal

from ifcconncheck import materials
from ifcconncheck.facts import Unknown, Value
from ifcconncheck.geometry.mesh import Region
from ifcconncheck.geometry.plies import Outline
from ifcconncheck.geometry.vectors import Array
from ifcconncheck.loads.cases import Case
from ifcconncheck.mechanics.joint import Joint, JointBolt, JointPart
from ifcconncheck.records import record
from ifcconncheck.settings import Assumptions

Facts = dict[str, Any]  # each is a `Value`, or an array with a number or truth for each trial


@record(eq=False, slots=True)
class Sketch:
    """Where on a ply a check was made: a dimension between two points, a path of failure, or a bearing."""

    kind: Literal["dimension", "path", "bearing"]
    part: int
    outline: Outline
    points: Array  # in the outline's plane; a bearing's are its anchors
    area: Region | None = None  # a bearing's effective area, in the same plane
    tensions: tuple[float, ...] = ()  # in a bearing's anchors


@record(eq=False, slots=True)
class Subject:
    facts: Facts
    bolts: tuple[int, ...] = ()
    parts: tuple[int, ...] = ()  # the first is the one that `part` facts are of
    sketch: Sketch | Callable[[int], Sketch | None] | None = None  # where it moves with the load, by trial


def named(family: str, **facts: Any) -> Facts:
    """Measurements are rounded to a hundredth, so that they read the same in every export."""
    return {
        f"{family}.{name}": round(float(value), 2) if isinstance(value, float) else value
        for name, value in facts.items()
    }


@record
class Grades:
    """What is assumed where the model names no grade."""

    steel: str | None
    bolt: str | None
    concrete: str | None = None

    @staticmethod
    def chosen(assumptions: Assumptions, defaults: Mapping[str, str]) -> "Grades":
        steel = assumptions.steel_grade or defaults.get("steel_grade", "")
        bolt = assumptions.bolt_grade or defaults.get("bolt_grade", "")
        concrete = assumptions.concrete_grade or defaults.get("concrete_grade")
        return Grades(materials.steel_grade(steel), materials.bolt_grade(bolt), concrete)


def settings_facts(assumptions: Assumptions) -> Facts:
    return {
        "settings.edges": assumptions.edges,
        "settings.exposure": assumptions.exposure,
        "settings.bolt_strengths": assumptions.bolt_strengths,
        "settings.punched_holes": assumptions.punched_holes,
        "settings.slip_factor": assumptions.slip_factor,
        "settings.no_slip_at": assumptions.no_slip_at,
        "settings.electrode": float(assumptions.electrode),
        "settings.seismic": assumptions.seismic,
        "settings.tying": assumptions.tying_kN * 1000,
        "settings.beam_shear_share": assumptions.beam_shear_share,
        "settings.minimum_actions": assumptions.minimum_actions,
    }


def steel_facts(prefix: str, part: JointPart, grades: Grades) -> Facts:
    grade = part.grade or (None if part.stated_strength else grades.steel)
    values: tuple[Value, Value, Value] = (
        Unknown("no steel grade is given; set steel_grade in the settings"),
    ) * 3
    if grade:
        values = (grade, *materials.steel_strength(grade, part.section.thickest))
    elif part.stated_strength:
        values = ("other", float(part.stated_strength[0]), float(part.stated_strength[1]))
    return {
        **dict(zip((f"{prefix}.grade", f"{prefix}.fy", f"{prefix}.fu"), values, strict=True)),
        f"{prefix}.thickest": round(part.section.thickest, 2),
        f"{prefix}.kind": part.section.kind,
    }


def part_facts(part: JointPart, grades: Grades) -> Facts:
    sizes = {
        f"part.{name}": getattr(part.section, name) for name in ("area", "depth", "width", "tw", "tf", "root")
    }
    return (
        steel_facts("part", part, grades) | sizes | {"part.fitting": part.role not in ("member", "support")}
    )


def joint_facts(joint: Joint, grades: Grades) -> Facts:
    """As they are with no load."""
    section = joint.member.section
    return {
        **settings_facts(joint.assumptions),
        "connection.type": joint.type,
        "connection.subtype": joint.subtype,
        "connection.carries": joint.carries,
        "connection.bolts": float(len(joint.bolts)),
        "connection.joined": joint.statics.joined,
        "connection.bearing": joint.bears,
        "connection.tying": False,
        "connection.secondary": joint.statics.secondary,
        **extreme_facts(()),
        **steel_facts("member", joint.member, grades),
        "member.upright": joint.upright,
        **{
            f"member.{name}": getattr(section, name)
            for name in ("area", "depth", "width", "tw", "tf", "root", "Ze", "Zp")
        },
    }


def extreme_facts(cases: Sequence[Case]) -> Facts:
    given = [case for case in cases if not case.minimum]
    return {
        "connection.tension": max([0.0, *(case.axial for case in given)]),
        "connection.compression": max([0.0, *(-case.axial for case in given)]),
        "connection.moment": max([0.0, *(abs(case.moment) for case in given)]),
    }


def bolt_product_facts(bolt: JointBolt, assumptions: Assumptions, grades: Grades) -> Facts:
    """What the bolt is, wherever it is."""
    spec = bolt.spec
    grade = spec.grade or grades.bolt
    values: tuple[Value, Value, Value] = (
        Unknown("no bolt grade is given; set bolt_grade in the settings"),
    ) * 3
    if grade:
        values = (grade, *materials.bolt_strength(grade, spec.d))
    shank, rivet = math.pi * spec.d**2 / 4, spec.kind == "rivet"
    slip_critical = spec.slip_critical if assumptions.slip_resistant is None else assumptions.slip_resistant
    threads = (
        spec.threads_in_plane
        if assumptions.threads_in_shear_plane is None
        else assumptions.threads_in_shear_plane
    )
    return {
        **dict(zip(("bolt.grade", "bolt.fub", "bolt.fyb"), values, strict=True)),
        "bolt.d": spec.d,
        "bolt.length": spec.length,
        "bolt.As": shank if rivet else materials.bolt_size(spec.d).As,
        "bolt.A": shank,
        "bolt.flats": bolt.flats,
        "bolt.nut_height": round(bolt.nut[1] - bolt.nut[0], 2),
        "bolt.washers": bolt.washers,
        "bolt.rivet": rivet,
        "bolt.anchor": bolt.anchor,
        "bolt.countersunk": spec.countersunk,
        "bolt.preloaded": (spec.preloaded or slip_critical) and not rivet,
        "bolt.slip_critical": slip_critical and not rivet,
        "bolt.threads_in_plane": threads is not False and not rivet,
    }
