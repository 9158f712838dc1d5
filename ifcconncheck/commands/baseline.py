"""`ifcconncheck baseline`: record today's issues."""

from pathlib import Path
from typing import Any

import click

from ifcconncheck.commands import options, streams
from ifcconncheck.errors import AuditError


@click.command()
@options.models
@click.option(
    "-o",
    "--output",
    "--baseline",
    type=options.FILE,
    default="ifcconncheck-baseline.json",
    metavar="FILE",
    help="The baseline to write. Default: ifcconncheck-baseline.json.",
)
@options.checking
@options.federate
@options.reading
def baseline(models: tuple[Path, ...], output: Path, federate: bool, jobs: int | None, **given: Any) -> None:
    """Record today's issues, so that a run with --baseline fails only on new or worse ones.

    Give the same --ruleset and --loads as the gate will use. Other models in the file keep their entries,
    unless they no longer exist.
    """
    from ifcconncheck.checking.notices import counted
    from ifcconncheck.commands.running import Runner
    from ifcconncheck.commands.structures import find_structures
    from ifcconncheck.gate.auditor import Options
    from ifcconncheck.gate.baseline import Baseline, baseline_bytes, entry_of, read_baseline
    from ifcconncheck.output import check_outputs, write_whole

    structures = find_structures(models, federate)
    runner = Runner(Options(**given), jobs)
    check_outputs([output], [*(path for paths in structures for path in paths), *runner.inputs(structures)])
    try:
        before = read_baseline(output) if output.is_file() and output.stat().st_size else Baseline(output)
    except AuditError as error:
        raise AuditError(f"{error} To start afresh, delete it.") from None
    entries = {files: entry for files, entry in before.models.items() if before.exists(files)}
    lines = [
        f"{', '.join(files)}: no longer there, so dropped." for files in before.models if files not in entries
    ]
    notes: dict[str, None] = {}
    for result in runner.all(structures):
        if result.audit is None:
            raise AuditError(f"{output}: not written, as {result.name} could not be audited.")
        entry = entries[before.files_of(result.audit)] = entry_of(result.audit)
        notes |= dict.fromkeys(result.audit.gate.notes)
        counts = ", ".join(counted(result.audit.counts[name], name) for name in ("error", "warning"))
        lines.append(f"{result.name}: {counts} under {entry.ruleset}.")
    write_whole(output, baseline_bytes(entries))
    for note in notes:
        streams.say(note)
    streams.show(*lines, f"Wrote {output}. Commit it, and gate with --baseline {output}")
