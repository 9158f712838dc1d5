"""The script that the GitHub Action runs."""

import os
import re
import shutil
import sysconfig
import textwrap
from pathlib import Path

import pytest

from tests.cli.support import ROOT, lap, process

ACTION = (ROOT / "action.yml").read_text(encoding="utf-8")
SCRIPTS = [textwrap.dedent(script) for script in re.findall(r"run: \|\n((?:(?: {8}.*)?\n)+)", ACTION)]
COMMAND = shutil.which("ifcconncheck", path=sysconfig.get_path("scripts"))
runnable = pytest.mark.skipif(
    os.name != "posix" or not (COMMAND and shutil.which("bash")),
    reason="needs bash and the installed command",
)


def act(**inputs):
    env = dict.fromkeys(re.findall(r"IN_\w+", ACTION), "")
    env |= {f"IN_{name.upper()}": value for name, value in inputs.items()}
    env |= {
        "COMMAND": COMMAND,
        "RUNNER_TEMP": ".",
        "GITHUB_OUTPUT": "output",
        "GITHUB_STEP_SUMMARY": "summary",
    }
    return process("-eo", "pipefail", "-c", SCRIPTS[-1], command=["bash"], env=env, text=True)


def test_every_input_reaches_the_script_and_only_as_a_variable():
    inputs = re.findall(r"^  ([\w-]+):$", ACTION.split("inputs:\n")[1].split("outputs:")[0], re.MULTILINE)
    assert len(SCRIPTS) == 2 and "${{" not in "".join(SCRIPTS) and "models" in inputs
    for name in inputs:
        variable = f"IN_{name.upper().replace('-', '_')}"
        assert f"{variable}: ${{{{ inputs.{name} }}}}" in ACTION and f'"${variable}"' in SCRIPTS[-1]


@runnable
def test_it_fails_with_the_audit_and_still_writes_the_summary():
    lap("my steel/a.ifc"), lap("-$(touch ran).ifc", end=25)
    ran = act(models="my steel\n-$(touch ran).ifc\n", sarif="a.sarif", strict="false")
    assert ran.returncode == 1, ran.stdout
    assert "2 models: 1 passed, 1 failed." in Path("summary").read_text(encoding="utf-8")
    assert (
        "exit-code=1" in Path("output").read_text() and Path("a.sarif").exists() and not Path("ran").exists()
    )


@runnable
def test_a_flag_that_is_neither_true_nor_false_is_refused():
    ran = act(models=".", strict="yes")
    assert ran.returncode == 2 and "strict must be true or false" in ran.stderr
