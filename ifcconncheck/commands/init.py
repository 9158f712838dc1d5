"""`ifcconncheck init`: settings that ask only what this model leaves open."""

import os
from pathlib import Path
from typing import Any

import click

from ifcconncheck.commands import options, streams
from ifcconncheck.errors import AuditError


@click.command()
@options.models
@options.ruleset
@options.length_unit
@options.jobs
def init(models: tuple[Path, ...], jobs: int | None, **given: Any) -> None:
    """Write ifcconncheck.json beside MODEL, with the questions that it leaves open.

    Its schema is written too, so that an editor completes and checks what you type. No file is replaced.
    Several models are checked as one structure, and the settings go in the folder that holds them all.
    """
    from ifcconncheck.commands.running import Runner
    from ifcconncheck.commands.structures import find_structures
    from ifcconncheck.gate.auditor import Options
    from ifcconncheck.inputs.settings_file import FILE_NAME
    from ifcconncheck.output import check_outputs, write_whole
    from ifcconncheck.reports.questions import SCHEMA, open_questions, settings_bytes
    from ifcconncheck.reports.wording import clean, listed
    from ifcconncheck.resources import folder

    (paths,) = find_structures(models, federate=True)
    audit, plan = Runner(Options(**given), jobs).one(paths)
    questions = open_questions(audit)
    # Settings in a folder above count too: a nearer file would hide them, with their waivers.
    if existing := plan.settings.path:
        keys = listed((f"{question.section}: {clean(question.key)}" for question in questions), 12)
        advice = f"Answer there: {keys}." if questions else "They leave no question open."
        raise AuditError(
            f"{existing}: these settings already serve the model, and are not replaced. {advice}"
        )
    target = _folder_of(paths) / FILE_NAME
    if os.path.lexists(target):
        raise AuditError(f"{target}: something of this name is already there. Move it, and run this again.")
    check_outputs([target], paths)
    written = [target]
    if not os.path.lexists(schema := target.with_name(SCHEMA)):
        write_whole(schema, (folder("schemas") / SCHEMA).read_bytes())
        written.append(schema)
    write_whole(target, settings_bytes(questions, _named_from(target.parent, given["ruleset"])))
    streams.show(f"Wrote {' and '.join(map(str, written))}.")
    if not questions:
        streams.show("The model leaves no question open.")
    else:
        streams.show("Replace each null that you can answer. One that is left changes nothing.")
        streams.show(*(f"  {each.section}, {clean(each.key)}: {each.asks}" for each in questions))
    if not given["ruleset"]:
        streams.show(
            f'The code is {plan.ruleset.title}. For another, add a line like "ruleset": "en1993-1-8".'
        )


def _folder_of(models: tuple[Path, ...]) -> Path:
    if len({model.parent for model in models}) == 1:
        return models[0].parent
    try:
        return Path(os.path.commonpath([os.path.normpath(model.absolute()) for model in models]))
    except ValueError:
        raise AuditError("The models are on different drives. Run this for each of them.") from None


def _named_from(folder: Path, ruleset: str | None) -> str | None:
    """The settings name a ruleset's file from their own folder."""
    if not ruleset or not Path(ruleset).is_file():
        return ruleset
    try:
        return "./" + Path(os.path.relpath(ruleset, folder)).as_posix()
    except ValueError:  # it is on another drive
        return Path(ruleset).absolute().as_posix()
