"""The public Python API."""

import gc
import json
import re
import sys
from pathlib import Path

import ifcopenshell
import pytest

import ifcconncheck
from ifcconncheck.demo.frame import write_demo
from tests.cli.support import ROOT, forces, lap, process, report, save

DOCS = (ROOT / "docs/python-api.md").read_text(encoding="utf-8")


def test_the_script_in_the_docs_runs():
    write_demo(Path("ifcconncheck-demo"))
    script = save("script.py", re.search(r"```python\n(.*?)```", DOCS, re.DOTALL)[1])
    ran = process(script, command=[sys.executable], env={"PYTHONIOENCODING": "utf-8"}, encoding="utf-8")
    assert ran.returncode == 0, ran.stderr
    assert "IfcBeam B10 to B5 (undetailed)" in ran.stdout and "passed: False" in ran.stdout
    assert Path("audit.html").exists()


def test_every_public_name_is_documented_and_every_documented_attribute_exists():
    assert all(getattr(ifcconncheck, name) and name in DOCS for name in ifcconncheck.__all__)
    assert not hasattr(ifcconncheck, "audit_model")
    audit = ifcconncheck.check(lap("m.ifc", end=25))
    for one in (audit, audit.connections[0], audit.connections[0].checks[0], audit.issues[0]):
        section = DOCS.split(f"## `{type(one).__name__}`")[1].split("\n## ")[0]
        names = re.findall(r"\w+", " ".join(re.findall(r"^\| (`.*?) \|", section, re.MULTILINE)))
        assert len(names) > 3 and [name for name in names if not hasattr(one, name)] == []


def test_an_open_model_is_audited_as_it_stands_and_left_alone(capsys):
    model = ifcopenshell.open(lap("m.ifc", end=25))
    next(part for part in model.by_type("IfcElement") if part.Name == "M1").Tag = "EDITED"
    before, thresholds = model.to_string(), gc.get_threshold()
    audit = ifcconncheck.check(model)
    assert "EDITED" in audit.connections[0].title and not audit.passed
    assert (model.to_string(), gc.get_threshold(), capsys.readouterr()) == (before, thresholds, ("", ""))


def test_it_agrees_with_the_command_line():
    save("ifcconncheck.json", {"ruleset": "bs5950", "waivers": [{"member": "M1", "reason": "Agreed"}]})
    audit = ifcconncheck.check(str(lap("m.ifc", end=20)), loads=forces(M1=50))
    ifcconncheck.write_report(audit, "a.json")
    assert audit.passed and audit.issues[0].waiver.reason == "Agreed"
    assert json.loads(Path("a.json").read_bytes()) == report("m.ifc", "--loads", "loads.csv")


def test_several_models_are_one_structure():
    opened = ifcopenshell.open(lap("b.ifc", mark="B", at=(0, 5000, 0)))
    audit = ifcconncheck.check([lap("a.ifc", mark="A"), opened], jobs=2)
    assert sorted(c.title[0] for c in audit.connections) == ["A", "B"]


@pytest.mark.parametrize(
    ("model", "options", "error", "said"),
    [
        ("gone.ifc", {}, ifcconncheck.AuditError, "no such file"),
        (ifcopenshell.file(), {}, ifcconncheck.AuditError, "model.ifc"),
        ([], {}, ValueError, "No model"),
        (7, {}, TypeError, "not int"),
        ("m.ifc", {"jobs": 0}, ValueError, "at least 1"),
        ("m.ifc", {"length_unit": "yard"}, ValueError, "mm, cm"),
    ],
)
def test_a_wrong_argument_is_refused(model, options, error, said):
    with pytest.raises(error, match=said):
        ifcconncheck.check(model, **options)


@pytest.mark.parametrize(("name", "said"), [("loads.csv", "overwrite the input"), ("a.pdf", "no report has")])
def test_a_report_needs_a_name_of_its_own_with_a_known_ending(name, said):
    audit = ifcconncheck.check(lap("m.ifc"), loads=forces(M1=50))
    with pytest.raises(ifcconncheck.AuditError, match=said):
        ifcconncheck.write_report(audit, name)
