"""Where each report of a run goes, and the writing of them."""

import os
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from importlib import import_module
from pathlib import Path

from ifcconncheck.api import report_paths, save_report
from ifcconncheck.commands import streams
from ifcconncheck.errors import AuditError
from ifcconncheck.gate.run import Result, summary
from ifcconncheck.inputs.settings_file import find_settings
from ifcconncheck.output import check_outputs, write_whole
from ifcconncheck.reports import wording

STDOUT = Path("-")
EACH_MODEL = ("json", "bcf", "html", "schedule", "graph")
WHOLE_RUN = ("sarif", "junit", "markdown")
_NAME = "{model}"


class Outputs:
    def __init__(
        self,
        asked: Mapping[str, Path],
        structures: Sequence[Sequence[Path]],
        many: bool,
        without_waived: bool = False,
    ) -> None:
        self.many, self.structures, self.without_waived = many, structures, without_waived
        for kind, path in asked.items():
            if re.fullmatch(r"--[a-z-]+", str(path)):  # click takes the next word, whatever it is
                raise AuditError(f"--{kind} needs a file name, and is followed by {path}. Name a file.")
            if _NAME in str(path.parent) and not os.path.isdir(path.parent):  # noqa: PTH112
                raise AuditError(f"{path}: {_NAME} is not filled in for a folder. Put it in the file's name.")
        piped = [kind for kind, path in asked.items() if path == STDOUT]
        if len(piped) > 1:
            raise AuditError(f"--{piped[0]} and --{piped[1]} cannot share standard output. Name a file.")
        if piped and piped[0] not in ("json", *WHOLE_RUN):
            raise AuditError(f"--{piped[0]} cannot go to standard output. Name a file.")
        self.piped = piped[0] if piped else None
        files = {kind: path for kind, path in asked.items() if kind not in piped}
        self.for_run = {kind: path for kind, path in files.items() if kind in WHOLE_RUN}
        self.for_each = [
            {kind: self._named(path, name) for kind, path in files.items() if kind in EACH_MODEL}
            for name in _short_names([paths[0] for paths in structures])
        ]

    def _named(self, path: Path, model: str) -> Path:
        if _NAME in path.name:
            return path.with_name(path.name.replace(_NAME, model))
        if not self.many or not path.name or (os.path.exists(path) and not os.path.isfile(path)):  # noqa: PTH110, PTH113
            return path
        return path.with_name(f"{path.stem}.{model}{path.suffix}")

    def check(self, inputs: Sequence[Path]) -> None:
        for own, models in zip(self.for_each, self.structures, strict=True):
            paths = [each for kind, path in own.items() for each in report_paths(kind, path)]
            check_outputs([*paths, *self.for_run.values()], [*models, *inputs])

    def load_writers(self) -> None:
        """The usual ones, while there is time to spare as the model is parsed."""
        if not self.piped:
            import_module("ifcconncheck.reports.terminal")
        if any("json" in own for own in self.for_each):
            import_module("ifcconncheck.reports.json_report")

    def write(self, results: Sequence[Result], bcf_3: bool = False, bcf_by_detail: bool = False) -> None:
        for own, result in zip(self.for_each, results, strict=True):
            for kind, path in own.items():
                if result.audit:
                    save_report(result.audit, kind, path, bcf_3, bcf_by_detail)
        for kind, path in self.for_run.items():
            write_whole(path, _run_report(kind, results, self.without_waived))

    def show(self, results: Sequence[Result], everything: bool) -> None:
        if not self.piped:
            self._print(results, everything)
            return
        streams.send(
            self._json(results)
            if self.piped == "json"
            else [_run_report(self.piped, results, self.without_waived)]
        )
        audits = [result.audit for result in results if result.audit]
        for note in dict.fromkeys(note for audit in audits for note in audit.gate.notes):
            streams.say(note)
        if self.many or audits:
            streams.say(summary(results) if self.many else audits[0].gate_verdict)

    def _json(self, results: Sequence[Result]) -> Iterator[bytes]:
        from ifcconncheck.reports.json_report import json_chunks

        yield b"[" * self.many
        for index, audit in enumerate(result.audit for result in results if result.audit):
            yield b"," * (index > 0)
            yield from json_chunks(audit)
        yield b"]\n" * self.many

    def _print(self, results: Sequence[Result], everything: bool) -> None:
        from ifcconncheck.reports.terminal import print_audit

        console = streams.console()
        for result in results:
            if result.audit:
                print_audit(result.audit, console, everything)
                streams.show(*[""] * self.many)
        if self.many:
            width = min(max(len(result.name) for result in results), 50)
            for result in results:
                verdict = "Could not be audited."
                if audit := result.audit:
                    verdict = f"{audit.gate_verdict} {wording.coverage(audit.connections)}".rstrip()
                streams.show(f"{result.name:<{width}}  {verdict}")
            streams.show(summary(results))


def report_refusal(
    asked: Mapping[str, Path], models: Sequence[Path], inputs: Sequence[Path], error: str
) -> None:
    """A CI job's later steps look for the run's reports, even when it stopped at an option or an input."""
    results = [Result(tuple(models), error=error)]
    inputs = [*models, *inputs, *filter(None, map(find_settings, models))]
    for kind, path in asked.items():
        with suppress(AuditError):  # the first error is the one to tell
            if kind in WHOLE_RUN and path != STDOUT and not path.name.startswith("--"):
                check_outputs([path], inputs)
                write_whole(path, _run_report(kind, results))


def _run_report(kind: str, results: Sequence[Result], without_waived: bool = False) -> bytes:
    from ifcconncheck.reports import junit, markdown, sarif

    if kind == "sarif":
        return sarif.sarif_bytes(results, without_waived)
    return junit.junit_bytes(results) if kind == "junit" else markdown.markdown_bytes(results)


def _short_names(models: Sequence[Path]) -> Iterator[str]:
    """Each file's stem; with its folder's name, and then a number, where that is not enough."""
    stems = Counter(path.stem.casefold() for path in models)
    taken = set()
    for path in models:
        name = base = (
            path.stem if stems[path.stem.casefold()] == 1 else f"{path.absolute().parent.name}-{path.stem}"
        )
        number = 1
        while name.casefold() in taken:
            name = f"{base}-{(number := number + 1)}"
        taken.add(name.casefold())
        yield name
