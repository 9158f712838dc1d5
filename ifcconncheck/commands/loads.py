"""`ifcconncheck loads`: the table of forces to fill in, or the forces of an analysis to read and correct."""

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
    type=options.FILE,
    metavar="FILE",
    help="The table to write, as .csv or .xlsx. Default: MODEL.loads.csv beside the model.",
)
@click.option(
    "--from",
    "loads",
    type=options.FILE,
    metavar="FILE",
    help="Fill it in from a STAAD.Pro, SAP2000, ETABS or SAF export.",
)
@options.reading
def loads(models: tuple[Path, ...], output: Path | None, jobs: int | None, **given: Any) -> None:
    """Write a loads table to fill in, with one row for each connection.

    Several models are checked as one structure. No file is replaced but an empty table.
    """
    from ifcconncheck.checking.notices import counted
    from ifcconncheck.commands.load_rows import said_of_loads, table_rows
    from ifcconncheck.commands.running import Runner
    from ifcconncheck.commands.structures import find_structures
    from ifcconncheck.gate.auditor import Options
    from ifcconncheck.loads.table import check_replaceable, write_loads_table
    from ifcconncheck.output import check_outputs

    (paths,) = structures = find_structures(models, federate=True)
    runner = Runner(Options(**given), jobs)
    if output:
        check_outputs([output], [*paths, *runner.inputs(structures)])
    output = output or paths[0].with_suffix(".loads.csv")
    check_replaceable(output)
    audit, plan = runner.one(paths)
    if not audit.connections:
        raise AuditError(f"{paths[0]}: it has no steel connection to load. Check that it is the right model.")
    forces = runner.auditor.forces(plan)
    if given["loads"]:
        for sentence in (*forces.notes, *said_of_loads(audit)):
            streams.say(sentence)
    rows, loaded = table_rows(audit, forces)
    if given["loads"] and not loaded:
        raise AuditError(f"{output}: not written, as {given['loads']} gave no connection a force.")
    write_loads_table(output, rows)
    then = "Read and correct it" if loaded else "Fill in the forces"
    streams.show(f"Wrote {output}, with {counted(len(rows), 'row')}. {then}, and pass it with --loads.")
