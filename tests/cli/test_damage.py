"""However a model is damaged, the command ends with a verdict or a clear refusal."""

import faulthandler
import os
import random
import re
from collections import Counter
from functools import cache, partial
from pathlib import Path

import pytest

from ifcconncheck.builder import Builder
from ifcconncheck.rules import load_ruleset
from ifcconncheck.workers import Workers
from tests import joints
from tests.cli.support import run, save

FIRST_SEED = int(os.environ.get("DAMAGE_SEED", 0))  # set it to try other damage
EACH = 24
MODELS = (
    ("IFC4", "solids", joints.lap),
    ("IFC2X3", "groups", joints.fin_plate),
    ("IFC4X3", "meshes", joints.lap),
    ("IFC2X3", "breps", joints.lap),
)
REAL = r"(?<=[(,])-?\d+\.\d*(?:E[-+]?\d+)?(?=[,)])"
VALUE = rf"(?<=[(,])(?:#\d+|\$|'[^']*'|\.\w+\.)(?=[,)])|{REAL}"
REFERENCE = r"(?<=[(,])#\d+"

if hasattr(os, "register_at_fork"):  # some damage crashes a worker, which pytest would print in full
    os.register_at_fork(after_in_child=faulthandler.disable)


@cache
def sound(index):
    schema, style, make = MODELS[index]
    model = Builder(schema=schema, style=style)
    make(model, rows=2)
    return model.text()


def replaced(text, rng, pattern, by):
    """One match changed. Each class is as likely as another, or nearly all damage would be to points."""
    lines, places = text.split("\n"), {}
    for number, line in enumerate(lines):
        for match in re.finditer(pattern, line):
            places.setdefault(line.partition("(")[0].partition("=")[2], []).append((number, match))
    number, match = rng.choice(rng.choice(list(places.values())))
    lines[number] = match.string[: match.start()] + by(match) + match.string[match.end() :]
    return "\n".join(lines)


def cut(text, rng):
    return text[: rng.randrange(len(text))] + rng.choice(["", "\nENDSEC;\nEND-ISO-10303-21;\n"])


def line_deleted(text, rng):
    return replaced(text, rng, r"^.+$", lambda _: "")


def lines_swapped(text, rng):
    """Each keeps its number, so that references lead to the wrong thing."""
    lines = [line.partition("=") for line in text.split("\n")]
    a, b = rng.sample([n for n, line in enumerate(lines) if line[0].startswith("#")], 2)
    lines[a], lines[b] = (lines[a][0], *lines[b][1:]), (lines[b][0], *lines[a][1:])
    return "\n".join(map("".join, lines))


def wrong_type(text, rng):
    values = ["$", "*", "'text'", "7", "2.5", ".T.", "()", "(1.,2.)", "(#1)", "IFCLABEL('x')"]
    return replaced(text, rng, VALUE, lambda _: rng.choice(values))


def wrong_reference(text, rng):
    return replaced(text, rng, REFERENCE, lambda _: rng.choice(re.findall(REFERENCE, text)))


def wrong_class(text, rng):
    return replaced(text, rng, r"(?<==)IFC\w+", lambda _: rng.choice(re.findall(r"=(IFC\w+)", text)))


def wild_number(text, rng):
    values = ["NAN", "1.E999", "1.E308", "-1.E30", "1.E12", "1.E6", "1.E-300", "0."]
    return replaced(text, rng, REAL, lambda _: rng.choice(values))


def negative_size(text, rng):
    return replaced(text, rng, REAL, lambda match: f"{-abs(float(match[0])) or -50:f}")


def zero_direction(text, rng):
    return replaced(
        text, rng, r"(?<=IFCDIRECTION\(\()[^)]*", lambda _: rng.choice(["0.,0.,0.", "0.,0.", "0."])
    )


def cyclic_placement(text, rng):
    own = r"^(#\d+)=IFCLOCALPLACEMENT\([^,]*"
    others = re.findall(own, text, re.MULTILINE)
    return replaced(text, rng, own, lambda m: f"{m[1]}=IFCLOCALPLACEMENT({rng.choice([m[1], *others[-2:]])}")


def cyclic_boolean(text, rng):
    """A shape's first item becomes a boolean of itself."""
    match = rng.choice(list(re.finditer(r"=IFCSHAPEREPRESENTATION\([^(]*\((#\d+)", text)))
    operands = rng.choice([f"#999999,{match[1]}", f"{match[1]},#999999"])
    text = f"{text[: match.start(1)]}#999999{text[match.end(1) :]}"
    return text.replace("DATA;", f"DATA;\n#999999=IFCBOOLEANRESULT(.DIFFERENCE.,{operands});", 1)


def bad_bytes(text, rng):
    return replaced(
        text, rng, r"[(',]", lambda match: match[0] + rng.randbytes(rng.randint(1, 4)).decode("latin-1")
    )


DAMAGE = (
    cut, line_deleted, lines_swapped, wrong_type, wrong_reference, wrong_class, wild_number, negative_size,
    zero_direction, cyclic_placement, cyclic_boolean, bad_bytes,
)  # fmt: skip


@pytest.mark.filterwarnings("error::RuntimeWarning")  # it would be printed, with a line of our source
@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_model_ends_in_a_verdict_or_one_line(damage, monkeypatch):
    monkeypatch.setenv("IFCCONNCHECK_DEBUG", "1")
    for module in ("audit", "gate.auditor"):  # most of a small audit's time
        monkeypatch.setattr(f"ifcconncheck.{module}.load_ruleset", cache(load_ruleset))
    monkeypatch.setattr("ifcconncheck.commands.head_start.Workers", partial(Workers, patience=10))
    loads = save("loads.csv", "member,axial_kN,shear_kN\nM1,20,10\n")
    codes, wrong = Counter(), []
    for seed in range(FIRST_SEED, FIRST_SEED + EACH):
        text = damage(sound(seed % len(MODELS)), random.Random(f"{damage.__name__} {seed}"))
        (path := Path(f"{seed}.ifc")).write_bytes(text.encode("latin-1"))
        pictures = ["--html", "a.html", "--bcf", "a.bcf"] * (seed % 5 == 0)
        ran = run(path, "--loads", loads, "--json", "a.json", "--sarif", "a.sarif", *pictures)
        codes[ran.code] += 1
        stalled = ran.code < 2 and b"kernel stalled" in Path("a.json").read_bytes()
        if stalled or "Unexpected" in ran.err or len(ran.err.splitlines()) != (ran.code == 2):
            wrong.append(f"{path.absolute()}: {ran.err or 'the kernel hung'}")
    assert not wrong, "\n".join(wrong)
    assert set(codes) <= {0, 1, 2} and codes[1] + codes[2], codes
