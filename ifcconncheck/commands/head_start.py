"""Sets the workers reading a run's first model, while the rest of the program and the ruleset load.

So this module must not import the checks.
"""

import multiprocessing
import sys
from collections.abc import Sequence
from pathlib import Path

import click

from ifcconncheck.commands import streams
from ifcconncheck.errors import AuditError
from ifcconncheck.ifc.shares import Reading
from ifcconncheck.ifc.source import load_source
from ifcconncheck.inputs.settings_file import read_settings, settings_for
from ifcconncheck.settings import Settings
from ifcconncheck.workers import Workers, cores


def command_workers(jobs: int | None, progress: streams.Progress) -> Workers:
    if sys.platform == "linux" and multiprocessing.get_start_method(allow_none=True) is None:
        multiprocessing.set_start_method("fork")  # not the default since Python 3.14; safe with no threads
    return Workers(jobs or cores(), isolate=True, progress=progress)


class HeadStart:
    def __init__(
        self, paths: Sequence[Path], config: Path | None, length_unit: str | None, jobs: int | None
    ) -> None:
        self.progress = streams.Progress()
        self._paths: Sequence[Path] | None = paths
        self._reading: Reading | Exception
        self._settings: dict[Path, Settings | AuditError] = {}
        try:
            config = config or settings_for(paths)
            settings = self.settings(config) if config else Settings()
            sources = [load_source(path) for path in paths]
            self._reading = Reading(sources, settings, length_unit, command_workers(jobs, self.progress))
            click.get_current_context().call_on_close(self._reading.close)
        except Exception as error:  # kept for the model's turn, as a fault in an option is said first
            self._reading = error

    def settings(self, path: Path) -> Settings:
        """Read only once, as the file may be a pipe."""
        if path not in self._settings:
            try:
                self._settings[path] = read_settings(path)
            except AuditError as error:
                self._settings[path] = error
        if isinstance(read := self._settings[path], AuditError):
            raise read
        return read

    def take(self, paths: Sequence[Path]) -> Reading | None:
        """Only once, and only for the model that was started on."""
        if paths != self._paths:
            return None
        self._paths = None
        if isinstance(self._reading, Exception):
            raise self._reading
        return self._reading
