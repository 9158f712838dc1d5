"""Worker processes: for speed, and so that a crash or stall in native code cannot end the audit."""

import multiprocessing
import os
import signal
import time
from collections.abc import Callable, Mapping, Sequence
from multiprocessing.connection import wait
from typing import Any, TypeVar

from ifcconncheck.records import record

Task = TypeVar("Task")
Result = TypeVar("Result")
# A task; the entities that it must not touch again, with why; where to announce each one; where to report.
Guarded = Callable[[Task, Mapping[int, str], Callable[[int], None], Callable[[float], None]], Result]

MOST_RESTARTS = 25
SPAWN_COST = 6


class WorkerLostError(Exception):
    """A worker died with no one entity to blame, or too often."""


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@record
class Workers:
    jobs: int = 1
    isolate: bool = False  # use a worker even for one job
    patience: float = 60.0  # seconds that one entity may take
    progress: Callable[[str, float], None] = lambda stage, done: None

    def guarded(self, function: Guarded[Task, Result], tasks: Sequence[Task], stage: str) -> list[Result]:
        """One process for each task. One that dies on an entity is started again with that entity barred."""
        if len(tasks) == 1 and not self.isolate:
            return [function(tasks[0], {}, lambda _: None, lambda done: self.progress(stage, done))]
        running: dict[int, _Worker] = {}
        results: dict[int, Result] = {}
        try:
            for index, task in enumerate(tasks):
                running[index] = _Worker(function, task)
                running[index].start()
            while running:
                wait([worker.pipe for worker in running.values()], 0.1)
                for index, worker in list(running.items()):
                    if worker.finished(self.patience):
                        results[index] = running.pop(index).result
                done = len(results) + sum(worker.state[1] for worker in running.values())
                self.progress(stage, done / len(tasks))
        finally:
            for worker in running.values():
                worker.stop()
        return [results[index] for index in range(len(tasks))]

    def map(
        self, function: Callable[[Task], Result], items: Sequence[Task], stage: str, least: int
    ) -> list[Result]:
        """In order. A worker is worth starting for `least` items."""
        if self.jobs > 1 and multiprocessing.get_start_method() != "fork":
            least *= SPAWN_COST  # a new interpreter must load, and be sent everything
        count = max(1, min(self.jobs, len(items) // least))
        # Runs of neighbours stay together, as they share cached geometry.
        size = max(1, -(-len(items) // count))
        tasks = [(function, items[start : start + size]) for start in range(0, len(items), size)]
        runner = Workers(self.jobs, False, self.patience, self.progress)
        return [result for batch in runner.guarded(_each, tasks, stage) for result in batch] if tasks else []


def _each(
    task: tuple[Callable[[Any], Any], Sequence[Any]],
    barred: Mapping[int, str],
    announce: Callable[[int], None],
    advance: Callable[[float], None],
) -> list[Any]:
    function, items = task
    results = []
    for item in items:
        results.append(function(item))
        advance(len(results) / len(items))
    return results


class _Worker:
    def __init__(self, function: Guarded[Any, Any], task: Any) -> None:
        self.function, self.task = function, task
        self.barred: dict[int, str] = {}
        self.result: Any = None
        self.process: multiprocessing.Process | None = None

    def start(self) -> None:
        self.state = multiprocessing.RawArray("d", 2)  # the entity in hand, and the share done
        self.pipe, far_end = multiprocessing.Pipe(duplex=False)
        arguments = (self.function, self.task, self.barred, self.state, far_end)
        self.process = multiprocessing.Process(target=_work, args=arguments, daemon=True)
        self.process.start()
        far_end.close()
        self.seen = (0.0, time.monotonic())

    def stop(self) -> None:
        if self.process is not None and self.process.pid is not None:
            self.process.kill()
            self.process.join()
            self.pipe.close()

    def finished(self, patience: float) -> bool:
        if self.pipe.poll():
            try:
                succeeded, self.result = self.pipe.recv()
            except (EOFError, OSError):
                self._restart("crashed")
                return False
            self.stop()
            if not succeeded:
                raise self.result
            return True
        if self.state[0] != self.seen[0]:
            self.seen = (self.state[0], time.monotonic())
        elif self.state[0] and time.monotonic() - self.seen[1] > patience:
            self._restart("stalled")
        return False

    def _restart(self, what: str) -> None:
        self.stop()
        if not self.state[0] or len(self.barred) >= MOST_RESTARTS:
            raise WorkerLostError(what)
        self.barred[int(self.state[0])] = what
        self.start()


def _work(function: Guarded[Any, Any], task: Any, barred: Mapping[int, str], state: Any, pipe: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    quiet = os.open(os.devnull, os.O_WRONLY)  # native code prints as it dies
    os.dup2(quiet, 1)
    os.dup2(quiet, 2)
    try:
        outcome = (
            True,
            function(task, barred, lambda n: state.__setitem__(0, n), lambda x: state.__setitem__(1, x)),
        )
    except Exception as error:
        outcome = False, error
    pipe.send(outcome)
