"""The command line. Nothing heavy is imported until a command runs, so that `--help` answers at once."""

import sys
from pathlib import Path

import click

from ifcconncheck.commands.rules import rules
from ifcconncheck.errors import AuditError


def _audit(model, ruleset, loads, config, jobs, length_unit):
    from ifcconncheck.audit import audit_model
    from ifcconncheck.ifc.shares import read_model
    from ifcconncheck.ifc.source import load_source
    from ifcconncheck.inputs.loads_table import read_loads
    from ifcconncheck.inputs.settings_file import find_settings, read_settings
    from ifcconncheck.rules import load_ruleset
    from ifcconncheck.settings import Settings
    from ifcconncheck.workers import Workers, cores

    config = config or find_settings(model)
    settings = read_settings(config) if config else Settings()
    chosen = load_ruleset(ruleset or settings.ruleset or "is800")
    rows = read_loads(loads) if loads else ()
    workers = Workers(jobs or cores(), isolate=True)
    read = read_model([load_source(model)], settings.vocabulary, length_unit, workers)
    return audit_model(read, chosen, settings, rows, workers)


def _inputs(function):
    for option in (
        click.option("--ruleset"),
        click.option("--loads", type=Path),
        click.option("--config", type=Path),
        click.option("--jobs", type=int),
        click.option("--length-unit"),
    ):
        function = option(function)
    return function


def _report(
    audit, json=None, bcf=None, bcf_version="2.1", html=None, schedule=None, graph=None, everything=False
):
    from importlib import import_module

    from ifcconncheck.output import write_whole

    def writer(module, name):
        return getattr(import_module(f"ifcconncheck.reports.{module}"), name)

    if json == Path("-"):
        sys.stdout.buffer.writelines(writer("json_report", "json_chunks")(audit))
    elif json:
        write_whole(json, writer("json_report", "json_chunks")(audit))
    if bcf:
        write_whole(bcf, writer("bcf", "bcf_bytes")(audit, bcf_version))
    if html:
        write_whole(html, writer("html", "html_bytes")(audit))
    if graph:
        write_whole(graph, writer("graphml", "graphml_bytes")(audit))
    if schedule:
        for path, content in writer("schedule", "schedule_files")(audit, schedule).items():
            write_whole(path, content)
    if json != Path("-"):
        from rich.console import Console

        writer("terminal", "print_audit")(audit, Console(), everything)


@click.group()
def cli():
    """Check the steel connections in IFC models."""


@cli.command()
@click.argument("model", type=Path)
@_inputs
@click.option("--json", type=Path)
@click.option("--bcf", type=Path)
@click.option("--bcf-version", type=click.Choice(["2.1", "3.0"]), default="2.1")
@click.option("--html", type=Path)
@click.option("--schedule", type=Path)
@click.option("--graph", type=Path)
@click.option("--all", "everything", is_flag=True)
def check(model, ruleset, loads, config, jobs, length_unit, **reports):
    audit = _audit(model, ruleset, loads, config, jobs, length_unit)
    _report(audit, **reports)
    sys.exit(not audit.gate_passed)


@cli.command()
@click.argument("folder", type=Path, default="ifcconncheck-demo")
def demo(folder):
    from ifcconncheck.demo.frame import write_demo

    model, loads = write_demo(folder)
    names = {"json": "demo.json", "bcf": "demo.bcf", "html": "demo.html", "schedule": "demo.xlsx"}
    _report(
        _audit(model, None, loads, None, None, None), **{key: folder / name for key, name in names.items()}
    )


@cli.command()
@click.argument("model", type=Path)
@click.argument("which")
@_inputs
def explain(model, which, **inputs):
    from rich.console import Console

    from ifcconncheck.reports.explain import print_explanation

    print_explanation(_audit(model, **inputs), which, Console())


cli.add_command(rules)


def main():
    arguments = sys.argv[1:]
    if arguments and arguments[0] not in (*cli.commands, "--help"):
        arguments.insert(0, "check")
    try:
        cli(arguments)
    except AuditError as error:
        click.echo(f"Error: {error}", err=True)
        sys.exit(2)
