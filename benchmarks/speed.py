"""Times a whole audit against meshing alone, and shows where the time and the memory go.

    python benchmarks/speed.py MODEL.ifc [--runs 3] [--jobs N] [--cases N] [--no-baseline] [--bcf]

The baseline opens the model and meshes it with IfcOpenShell's default kernel on every core. With --cases,
every supported member gets that many load cases of six forces, no two alike.
"""

import argparse
import gc
import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil

MESH_ONLY = """
import sys, ifcopenshell, ifcopenshell.geom
model = ifcopenshell.open(sys.argv[1])
for _ in ifcopenshell.geom.iterate(ifcopenshell.geom.settings(), model, int(sys.argv[2])):
    pass
"""
# The greatest of each, in a frame of light members.
FORCES = {
    "axial_kN": 30,
    "shear_kN": 20,
    "moment_kNm": 2,
    "shear_minor_kN": 1,
    "moment_minor_kNm": 0.1,
    "torsion_kNm": 0.05,
}
STAGES = {
    "build_structure": "plies, contacts and fit",
    "find_connections": "grouping and types",
    "isolate_all": "isolating joints",
    "apply_loads": "matching loads",
    "assess_all": "statics and rules",
    "conclude": "statuses",
}


def memory(process: psutil.Process) -> float:
    """MB over the process and its children. Where the system can tell, shared pages are counted once."""
    total = 0
    for one in (process, *process.children(recursive=True)):
        with suppress(psutil.Error):
            info = one.memory_full_info()
            total += getattr(info, "pss", info.rss)
    return total / 1e6


def run(command: list[str], watch: bool = False) -> tuple[float, float]:
    """Seconds, and peak MB. Watching memory takes time of its own, so it is done on a separate run."""
    start, peak = time.perf_counter(), 0.0
    child = psutil.Popen(command, stdout=subprocess.DEVNULL)
    while watch and child.poll() is None:
        with suppress(psutil.Error):
            peak = max(peak, memory(child))
        time.sleep(0.1)
    if child.wait() not in (0, 1):
        sys.exit(f"{' '.join(command[:4])} failed.")
    return time.perf_counter() - start, peak


def write_loads(report: Path, cases: int, table: Path) -> None:
    members = {connection["members"][0] for connection in json.loads(report.read_bytes())["connections"]}
    draw = random.Random(0).uniform
    rows = [("member", "case", *FORCES)] + [
        (member, f"ULS {case + 1}", *(f"{draw(-most, most):.4f}" for most in FORCES.values()))
        for member in sorted(members)
        for case in range(cases)
    ]
    table.write_text("".join(",".join(row) + "\n" for row in rows), encoding="utf-8")


def stages(model: Path, loads: Path | None, jobs: int, bcf: bool) -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.disable()
    spent: dict[str, float] = {}

    def timed(name: str, function: Callable[..., Any]) -> Callable[..., Any]:
        def call(*arguments: Any) -> Any:
            start = time.perf_counter()
            result = function(*arguments)
            spent[name] = spent.get(name, 0.0) + time.perf_counter() - start
            return result

        return call

    timed("imports", __import__)("ifcconncheck.api")
    from ifcconncheck import audit
    from ifcconncheck.ifc.shares import Reading
    from ifcconncheck.ifc.source import load_source
    from ifcconncheck.loads.reading import read_forces
    from ifcconncheck.reports.json_report import json_chunks
    from ifcconncheck.rules import load_ruleset
    from ifcconncheck.settings import Settings
    from ifcconncheck.workers import Workers

    for function, name in STAGES.items():
        setattr(audit, function, timed(name, getattr(audit, function)))
    workers = Workers(jobs, isolate=True)
    ruleset, settings = timed("the ruleset", load_ruleset)("is800"), Settings()
    sources = [timed("loading the file", load_source)(model)]
    read = timed("reading and meshing", lambda: Reading(sources, settings, None, workers).model())()
    table = loads and timed("reading loads", read_forces)(loads, settings.analysis, ruleset.combinations)
    result = timed("the rest", audit.audit_model)(
        read, ruleset, settings, table.forces if table else (), workers
    )
    spent["the rest"] -= sum(spent.get(name, 0.0) for name in STAGES.values())
    timed("JSON", lambda: sum(map(len, json_chunks(result))))()
    for name, seconds in spent.items():
        print(f"  {name:26}{seconds:7.2f} s")
    distinct = len({id(connection.assessment) for connection in result.connections})
    bolts = sum(not stack.hole_only for stack in result.structure.stacks)
    print(
        f"{len(read.parts)} parts, {bolts} bolts, {len(result.connections)} connections ({distinct} distinct)"
    )
    if bcf:
        from ifcconncheck.reports.bcf import bcf_bytes

        timed("BCF", bcf_bytes)(result, "2.1")
        topics = len({issue.connection for issue in result.issues if issue.connection})
        print(f"BCF: {topics} topics, {1000 * spent['BCF'] / max(topics, 1):.0f} ms each")


def compare(command: list[str], options: argparse.Namespace) -> None:
    audits, baselines = [], []
    for _ in range(options.runs):
        audits.append(run(command)[0])
        if not options.no_baseline:
            baselines.append(run([sys.executable, "-c", MESH_ONLY, str(options.model), str(options.jobs)])[0])
    peak = run(command, watch=True)[1]
    print(f"{options.model.name}: audit {statistics.median(audits):.2f} s, peak {peak:.0f} MB")
    if baselines:
        ratio = statistics.median(own / other for own, other in zip(audits, baselines, strict=True))
        print(f"baseline {statistics.median(baselines):.2f} s, ratio {ratio:.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("model", type=Path)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--jobs", type=int, default=os.cpu_count() or 1)
    parser.add_argument("--cases", type=int, default=0, help="load cases for each member")
    parser.add_argument("--no-baseline", action="store_true", help="it takes minutes on a large model")
    parser.add_argument("--bcf", action="store_true", help="also time the BCF report")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        report, loads = Path(folder, "report.json"), Path(folder, "loads.csv") if options.cases else None
        command = [sys.executable, "-m", "ifcconncheck", str(options.model), f"--json={report}"]
        command.append(f"--jobs={options.jobs}")
        if loads:
            run(command)
            write_loads(report, options.cases, loads)
            command.append(f"--loads={loads}")
        compare(command, options)
        stages(options.model, loads, options.jobs, options.bcf)


if __name__ == "__main__":
    main()
