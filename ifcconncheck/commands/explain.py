"""`ifcconncheck explain`: one connection's calculation sheet."""

from pathlib import Path
from typing import Any

import click

from ifcconncheck.commands import options, streams


@click.command()
@click.argument("words", metavar="MODEL... WHICH", nargs=-1, required=True)
@options.checking
@options.reading
def explain(words: tuple[str, ...], jobs: int | None, **given: Any) -> None:
    """Show the working for WHICH: a connection's or issue's id, a part's mark or a GlobalId.

    Several models are checked as one structure.
    """
    from ifcconncheck.commands.running import Runner
    from ifcconncheck.commands.structures import find_structures
    from ifcconncheck.gate.auditor import Options
    from ifcconncheck.reports.explain import print_explanation

    *models, which = words
    if not models:
        raise click.UsageError("Give a model and then what to explain, as in: explain model.ifc B9")
    (paths,) = find_structures([Path(model) for model in models], federate=True)
    runner = Runner(Options(**given), jobs)
    (audit,) = runner.auditor.judge([runner.one(paths)])
    for note in audit.gate.notes:
        streams.say(note)
    print_explanation(audit, which, streams.console())
