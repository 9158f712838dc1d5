"""`ifcconncheck MODEL...`: the audit."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

from ifcconncheck.commands import options
from ifcconncheck.commands.options import FILE, option
from ifcconncheck.errors import AuditError
from ifcconncheck.version import __version__

_REPORTS = {
    "html": "A page to look at, print and sign.",
    "bcf": "Topics with snapshots, for the detailer.",
    "schedule": "The connection schedule and bolt list, as XLSX or CSV.",
    "graph": "Members, fittings and fasteners, as GraphML.",
    "json": "Everything, for programs.",
    "sarif": "Issues at their lines, for code scanning.",
    "junit": "Connections as test cases.",
    "markdown": "A summary for a pull request.",
}
_TERMS: dict[str, Any] = {"multiple": True, "metavar": "WHAT", "callback": options.split_commas}


@click.command(cls=options.MainCommand, no_args_is_help=True)
@options.models
@options.checking
@options.federate
@options.reading
@options.together(
    *(option("Reports", f"--{kind}", type=FILE, metavar="FILE", help=text) for kind, text in _REPORTS.items())
)
@option("Reports", "--bcf-version", type=click.Choice(["2.1", "3.0"]), default="2.1", help="Default: 2.1.")
@option(
    "Reports",
    "--bcf-by",
    type=click.Choice(["connection", "detail"], case_sensitive=False),
    default="connection",
    metavar="WHAT",
    help="A topic for each connection (the default), or for each repeated detail.",
)
@option("Reports", "--sarif-without-waived", is_flag=True, help="For GitHub, which ignores suppressions.")
@option("Reports", "--all", "everything", is_flag=True, help="Do not cut long lists in the terminal.")
@option("Gate", "--baseline", type=FILE, metavar="FILE", help="Fail only on issues that are new or worse.")
@option(
    "Gate",
    "--fail-on",
    type=click.Choice(["error", "warning", "never"], case_sensitive=False),
    default="error",
    metavar="LEVEL",
    help="error (the default), warning or never.",
)
@option("Gate", "--strict", is_flag=True, help="Fail also when something could not be checked.")
@option("Gate", "--select", **_TERMS, help="Only these rules, clauses or types, as in 10.2,cleat.")
@option("Gate", "--ignore", **_TERMS, help="Leave these out. * is a wildcard in a rule's id.")
@click.version_option(__version__, message="ifcconncheck %(version)s")
def check(
    models: tuple[Path, ...],
    federate: bool,
    jobs: int | None,
    bcf_version: str,
    bcf_by: str,
    everything: bool,
    **given: Any,
) -> int:
    """Check the steel connections in IFC models.

    A MODEL is an .ifc or .ifczip file, or a folder of them. For --json, --sarif, --junit or --markdown, a
    FILE of - is standard output.

    Exit code: 0 passed, 1 failed, 2 could not be audited.
    """
    from ifcconncheck.commands.head_start import HeadStart
    from ifcconncheck.commands.structures import find_structures, is_many

    asked = {kind: path for kind in _REPORTS if (path := given.pop(kind))}
    without_waived = given.pop("sarif_without_waived")
    with _refusal_reported(asked, models, given):
        structures = find_structures(models, federate)
    head_start = HeadStart(structures[0], given["config"], given["length_unit"], jobs)

    from ifcconncheck.commands.outputs import Outputs
    from ifcconncheck.commands.running import Runner
    from ifcconncheck.gate.auditor import Options
    from ifcconncheck.gate.run import exit_code

    with _refusal_reported(asked, models, given):
        outputs = Outputs(asked, structures, is_many(models) and not federate, without_waived)
        runner = Runner(Options(**given), jobs, head_start)
    outputs.check(runner.inputs(structures))
    outputs.load_writers()
    results = runner.all(structures, with_lines="sarif" in asked)
    try:
        outputs.write(results, bcf_version == "3.0", bcf_by == "detail")
    except AuditError:  # a full disk should not cost the results too
        outputs.show(results, everything)
        raise
    outputs.show(results, everything)
    return exit_code(results)


@contextmanager
def _refusal_reported(
    asked: dict[str, Path], models: tuple[Path, ...], given: dict[str, Any]
) -> Iterator[None]:
    try:
        yield
    except AuditError as error:
        from ifcconncheck.commands.outputs import report_refusal

        named = (given[name] for name in ("loads", "config", "baseline", "ruleset") if given[name])
        report_refusal(asked, models, [Path(name) for name in named], str(error))
        raise
