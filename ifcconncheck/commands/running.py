"""Audits each of a run's models, without letting one that fails hide the rest."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from ifcconncheck.commands import signals, streams
from ifcconncheck.commands.head_start import HeadStart, command_workers
from ifcconncheck.errors import AuditError
from ifcconncheck.gate.auditor import Auditor, Options, Plan
from ifcconncheck.gate.run import Result, lines_of
from ifcconncheck.ifc.shares import Reading
from ifcconncheck.ifc.source import load_source
from ifcconncheck.inputs.settings_file import find_settings, read_settings
from ifcconncheck.results import Audit


class Runner:
    def __init__(self, options: Options, jobs: int | None, head_start: HeadStart | None = None) -> None:
        self.head_start = head_start
        self.progress = head_start.progress if head_start else streams.Progress()
        settings_in = head_start.settings if head_start else read_settings
        self.auditor = Auditor(options, command_workers(jobs, self.progress), settings_in)

    def inputs(self, structures: Sequence[Sequence[Path]]) -> list[Path]:
        """The files to be read besides the models."""
        options = self.auditor.options
        found = dict.fromkeys(filter(None, (options.loads, options.config, options.baseline)))
        for paths in structures:
            try:
                found |= dict.fromkeys(self.auditor.plan(paths).inputs)
            except AuditError:  # said when that model's turn comes; its settings are an input all the same
                found |= dict.fromkeys(filter(None, map(find_settings, paths)))
        return list(found)

    def one(self, paths: Sequence[Path], plan: Plan | None = None) -> tuple[Audit, Plan]:
        """Not yet judged."""
        plan = plan or self.auditor.plan(paths)
        with self.progress.showing():
            return self.auditor.audit(self._read(paths, plan), plan), plan

    def all(self, structures: Sequence[tuple[Path, ...]], with_lines: bool = False) -> list[Result]:
        results, audited = [], []
        for number, paths in enumerate(structures, 1):
            try:
                with self.progress.showing(f"{number}/{len(structures)} " * (len(structures) > 1)):
                    plan = self.auditor.plan(paths)
                    reading = self._read(paths, plan)
                    audit = self.auditor.audit(reading, plan)
                    lines = lines_of(audit, reading.sources) if with_lines else {}
                    results.append(Result(paths, audit, lines=lines))
                    audited.append((audit, plan))
            except Exception as error:
                signals.resume(error)
                known = isinstance(error, AuditError)
                message = str(error) if known else f"{paths[0]}: {streams.unexpected(error)}"
                if all(message != result.error for result in results):
                    streams.say(f"Error: {message}")
                results.append(Result(paths, error=message))
        judged = iter(self.auditor.judge(audited))
        return [replace(result, audit=next(judged)) if result.audit else result for result in results]

    def _read(self, paths: Sequence[Path], plan: Plan) -> Reading:
        started = self.head_start.take(paths) if self.head_start else None
        return started or self.auditor.read([load_source(path) for path in paths], plan)
