"""The command as a real process: its start, its streams, its workers and its signals."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from ifcconncheck.commands import streams
from ifcconncheck.demo.frame import write_demo
from tests.cli.support import lap, process, run, save

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and pipes")


def patched(setup):
    """The command, after these lines have run."""
    lines = "".join(f"    {line}\n" for line in (*setup, "from ifcconncheck.cli import main", "main()"))
    head = "import multiprocessing, os, pathlib, sys, time\n"
    return sys.executable, str(save("script.py", f"{head}if __name__ == '__main__':\n{lines}"))


def test_help_imports_nothing_heavy():
    ran = process("--help", env={"PYTHONPROFILEIMPORTTIME": "1"})
    imported = {line.split()[-1] for line in ran.stderr.decode().splitlines()}
    assert ran.returncode == 0 and "click" in imported
    assert not imported & {"numpy", "shapely", "networkx", "ifcopenshell", "rich", "jsonschema"}


def test_reading_starts_before_the_checks_are_imported():
    modules = "import sys, ifcconncheck.commands.head_start; print(*sys.modules)"
    imported = subprocess.check_output([sys.executable, "-c", modules], text=True).split()
    assert "ifcconncheck.ifc.shares" in imported
    assert not [name for name in imported if "mechanics" in name or name in ("networkx", "ifcopenshell")]


def test_the_report_is_the_same_for_any_jobs_and_under_spawn():
    model, loads = write_demo(Path())
    given = model, "--loads", loads, "--json", "-"
    at_every_stage = (
        "multiprocessing.set_start_method(os.environ['START'])",
        "from ifcconncheck import workers",
        "workers.FORK_COST, workers.SPAWN_COST, workers.SPAWN_COST_AN_ITEM = 1e-9, 1e-9, 0",
        "from ifcconncheck.ifc import shares",
        "shares.BYTES_A_WORKER = shares.BYTES_A_SPAWNED_WORKER = 1",
    )
    alone = run(*given, "--jobs", 1, code=1).out.encode()
    for start, jobs in (("spawn", 2), ("fork" if sys.platform == "linux" else "spawn", 3)):
        ran = process(*given, "-j", jobs, command=patched(at_every_stage), env={"START": start})
        assert (ran.returncode, ran.stdout) == (1, alone), ran.stderr


def test_a_legacy_code_page_spoils_neither_the_text_nor_the_json():
    model, legacy = lap("Ферма 1.ifc", mark="Ж", end=25), {"PYTHONIOENCODING": "cp437"}
    shown = process(model, env=legacy)
    assert (shown.returncode, shown.stderr) == (1, b"") and b"10.2.4.2" in shown.stdout
    assert "Ж1".encode() in process(model, "--json", "-", env=legacy).stdout


@posix
@pytest.mark.parametrize(("end", "more", "code"), [(40, [], 0), (25, ["--json", "-"], 1)])
def test_a_closed_pipe_changes_neither_the_exit_code_nor_the_files(end, more, code):
    reading, writing = os.pipe()
    os.close(reading)
    with os.fdopen(writing, "wb") as pipe:
        ran = process(lap("m.ifc", end=end), "--junit", "a.xml", *more, stdout=pipe)
    assert ran.returncode == code and b"rror:" not in ran.stderr and Path("a.xml").exists()


@posix
@pytest.mark.parametrize(
    ("settings", "code", "said"),
    [(b'{"ruleset": "bs5950"}', 0, b"BS 5950"), (b'{"ruleset": 5950}', 2, b"in ruleset")],
)
def test_the_settings_may_come_through_a_pipe(settings, code, said):
    ran = process(lap("m.ifc"), "--config", "/dev/stdin", input=settings)
    assert ran.returncode == code and said in ran.stdout + ran.stderr


STALLS = {
    "reading": (
        "import ifcconncheck.ifc.shares as shares",
        "multiprocessing.set_start_method('fork')",
        "shares._read = lambda *_: (pathlib.Path('ready').touch(), time.sleep(100))",
    ),
    "forking": (
        "import ifcconncheck.ifc.shares as shares",
        "multiprocessing.set_start_method('fork')",
        "shares._read = lambda *_: time.sleep(100)",
        "os.register_at_fork(after_in_parent=lambda: (pathlib.Path('ready').touch(), time.sleep(0.5)))",
    ),
    "wrapped": (
        "import ifcconncheck.gate.auditor as auditor",
        "class Slow: __set_name__ = lambda *_: (pathlib.Path('ready').touch(), time.sleep(100))",
        "auditor.audit_model = lambda *_: type('Loading', (), {'slow': Slow()})",
    ),
    "writing": (
        "import ifcconncheck.reports.json_report as report",
        "def chunks(audit): yield b'{'; pathlib.Path('ready').touch(); time.sleep(100)",
        "report.json_chunks = chunks",
    ),
}


@posix
@pytest.mark.parametrize("stage", STALLS)
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM"])
def test_a_signal_leaves_no_worker_and_no_half_file(stage, name):
    number = getattr(signal, name)
    # A test run in the background hands down an ignored Ctrl-C.
    setup = ("import signal", "signal.signal(signal.SIGINT, signal.default_int_handler)", *STALLS[stage])
    command = [*patched(setup), lap("m.ifc"), "--json", save("a.json", "earlier")]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, start_new_session=True
    ) as child:
        deadline = time.monotonic() + 60
        while not Path("ready").exists() and child.poll() is None and time.monotonic() < deadline:
            time.sleep(0.02)
        # A terminal sends Ctrl-C to the workers too; `kill` does not.
        (os.killpg if name == "SIGINT" else os.kill)(child.pid, number)
        out, err = child.communicate(timeout=30)
    assert (child.returncode, out, err) == (128 + number, b"", b"Stopped.\n")
    with pytest.raises(ProcessLookupError):
        os.killpg(child.pid, 0)
    assert sorted(path.name for path in Path().iterdir()) == ["a.json", "m.ifc", "ready", "script.py"]
    assert Path("a.json").read_text() == "earlier"


@pytest.mark.parametrize(
    ("terminal", "quiet", "drawn"), [(True, 0, True), (True, 60, False), (False, 0, False)]
)
def test_progress_shows_only_on_a_terminal_in_a_long_run(monkeypatch, capsys, terminal, quiet, drawn):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    monkeypatch.setattr(streams, "QUIET_SECONDS", quiet)
    progress = streams.Progress()
    with progress.showing():
        progress("Reading", 0.5)
    err = capsys.readouterr().err
    assert ("50%" in err and err.endswith(" \r")) if drawn else err == ""
