"""Audits a builder's model in this process, and finds things in the result."""

from functools import cache

import ifcopenshell
import ifcopenshell.guid

from ifcconncheck.audit import audit_model
from ifcconncheck.builder import Builder
from ifcconncheck.ifc.shares import Reading
from ifcconncheck.ifc.source import source_from_text
from ifcconncheck.loads.rows import LoadRow
from ifcconncheck.rules import load_ruleset
from ifcconncheck.settings import Assumptions, NamedGrades, Settings
from ifcconncheck.workers import Workers
from tests import joints

ruleset_named = cache(load_ruleset)
STYLES = ("solids", "groups", "meshes", "breps")


def read(model, vocabulary=None, length_unit=None, workers=None, grades=None):
    text = (
        model.text() if isinstance(model, Builder) else model if isinstance(model, str) else model.to_string()
    )
    settings = Settings(vocabulary=vocabulary or {}, grades=grades or NamedGrades())
    return Reading([source_from_text(text, "test.ifc")], settings, length_unit, workers or Workers()).model()


def audit(model, *loads, ruleset="is800", vocabulary=None, length_unit=None, overrides=(), **assumptions):
    """The code's minimum actions are off unless asked for, so that a test sees only its own load."""
    settings = Settings(
        assumptions=Assumptions(**{"minimum_actions": False} | assumptions), overrides=overrides
    )
    return audit_model(
        read(model, vocabulary, length_unit), ruleset_named(ruleset), settings, loads, Workers()
    )


def one(detail, *loads, style="solids", ruleset="is800", assume=None, **options):
    """The only connection of a model that holds one detail."""
    model = Builder(style=style)
    detail(model, **options)
    (connection,) = audit(model, *loads, ruleset=ruleset, **assume or {}).connections
    return connection


def load(member="M1", axial=0, shear=0, moment=0, line=2, **more):
    """In kN and kNm."""
    return LoadRow(member, f"loads.csv line {line}", axial * 1e3, shear * 1e3, moment * 1e6, **more)


def check(connection, rule):
    (found,) = (check for check in connection.checks if check.rule.id.partition(".")[2] == rule)
    return found


def fact(connection, rule, name):
    return check(connection, rule).verdict.used[name]


def failures(connection):
    return {check.rule.id.partition(".")[2] for check in connection.checks if check.outcome == "fail"}


def raised(result):
    """The rules of its errors and warnings."""
    return sorted(issue.rule for issue in result.issues if issue.severity != "info")


def kinds(result):
    return sorted(connection.type for connection in result.connections)


def made(detail=joints.lap, style="solids", schema="IFC4", **options):
    model = Builder(style=style, schema=schema)
    detail(model, **options)
    return model


def reclassed(file, old, kind, **attributes):
    element = new(
        file, kind, ObjectPlacement=old.ObjectPlacement, Representation=old.Representation, **attributes
    )
    file.remove(old)
    return element


def opened(model):
    return ifcopenshell.file.from_string(source_from_text(model.text(), "test.ifc").text)


def named(file, name, kind="IfcElement"):
    return next(e for e in file.by_type(kind) if e.Name == name and not e.is_a("IfcElementAssembly"))


def new(file, kind, **attributes):
    return file.create_entity(
        kind, GlobalId=ifcopenshell.guid.compress(f"{len(list(file)):032x}"), **attributes
    )


def shape(file, *items):
    context = file.by_type("IfcGeometricRepresentationContext")[0]
    body = file.createIfcShapeRepresentation(context, "Body", "SweptSolid", items)
    return file.createIfcProductDefinitionShape(None, None, [body])


def items_of(element):
    return element.Representation.Representations[0].Items
