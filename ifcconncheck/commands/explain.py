"""`ifcconncheck explain`: one connection's calculation sheet."""

from pathlib import Path
from typing import Any

import click

from ifcconncheck.commands import options, streams


@click.command()
@options.models
@click.argument("which")
@options.checking
@options.reading
def explain(models: tuple[Path, ...], which: str, jobs: int | None, **given: Any) -> None:
    """Show the working for WHICH: a connection's id, a part's mark or a GlobalId.

    Several models are checked as one structure.
    """
    from ifcconncheck.commands.running import Runner, find_structures
    from ifcconncheck.gate.auditor import Options
    from ifcconncheck.reports.explain import print_explanation

    (paths,) = find_structures(models, federate=True)
    runner = Runner(Options(**given), jobs)
    (audit,) = runner.auditor.judge([runner.one(paths)])
    for warning in runner.auditor.warnings:
        streams.say(warning)
    print_explanation(audit, which, streams.console())
