"""Worker processes: for speed, and so that a crash or stall in native code cannot end the audit."""

import multiprocessing
import os
import signal
import time
from collections.abc import Callable, Mapping, Sequence
from multiprocessing.connection import wait
from typing import Any, Generic, TypeVar

from ifcconncheck.dealing import PIECES, Hand, share_taken
from ifcconncheck.records import record

Task = TypeVar("Task")
Result = TypeVar("Result")
# A task; the hand that takes a share of it; the entities that it must not touch again, with why; and
# where to announce each entity before native code is given it.
Guarded = Callable[[Task, Hand, Mapping[int, str], Callable[[int], None]], Result]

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

    def start(self, function: Guarded[Task, Result], task: Task, hands: int, stage: str) -> "Crew[Result]":
        """The caller is free until it asks for the results."""
        return Crew(self, function, task, hands, stage, caller_helps=hands == 1 and not self.isolate)

    def map(
        self, function: Callable[[Task], Result], items: Sequence[Task], stage: str, least: int
    ) -> list[Result]:
        """In order. A worker is worth starting for `least` items."""
        if self.jobs > 1 and multiprocessing.get_start_method() != "fork":
            least *= SPAWN_COST  # a new interpreter must load, and be sent everything
        hands = max(1, min(self.jobs, len(items) // least))
        crew = Crew(self, _each, (function, items), hands, stage, caller_helps=True)
        pieces = {piece: results for own in crew.results() for piece, results in own.items()}
        return [result for piece in range(PIECES) for result in pieces[piece]]


def _each(
    task: tuple[Callable[[Any], Any], Sequence[Any]],
    hand: Hand,
    barred: Mapping[int, str],
    announce: Callable[[int], None],
) -> dict[int, list[Any]]:
    function, items = task
    return {piece: [function(item) for item in some] for piece, some in hand.pieces(items)}


class Crew(Generic[Result]):
    """The processes at work on one task. One that dies on an entity is started again with that one barred."""

    def __init__(
        self,
        workers: Workers,
        function: Guarded[Task, Result],
        task: Task,
        hands: int,
        stage: str,
        caller_helps: bool,
    ) -> None:
        self._workers, self._stage = workers, stage
        self._takers = [0] * PIECES if caller_helps and hands == 1 else multiprocessing.RawArray("i", PIECES)
        self._crew = [_Worker(function, task, Hand(n, hands, self._takers)) for n in range(hands)]
        self._callers = self._crew.pop(0) if caller_helps else None
        try:
            for worker in self._crew:
                worker.start()
        except BaseException:
            self.stop()
            raise

    def results(self) -> list[Result]:
        """One for each hand, in order."""
        try:
            own = [self._callers.work_here(self._report)] if self._callers else []
            running = self._crew
            while running:
                wait([worker.pipe for worker in running], 0.1)
                running = [worker for worker in running if not worker.finished(self._workers.patience)]
                self._report()
            return [*own, *(worker.result for worker in self._crew)]
        finally:
            self.stop()

    def stop(self) -> None:
        for worker in self._crew:
            worker.stop()

    def _report(self) -> None:
        self._workers.progress(self._stage, share_taken(self._takers))


class _Worker:
    def __init__(self, function: Guarded[Any, Any], task: Any, hand: Hand) -> None:
        self.function, self.task, self.hand = function, task, hand
        self.barred: dict[int, str] = {}
        self.result: Any = None
        self.process: multiprocessing.Process | None = None

    def work_here(self, after_each: Callable[[], None]) -> Any:
        self.hand.after_each = after_each
        return self.function(self.task, self.hand, {}, lambda entity: None)

    def start(self) -> None:
        self.entity = multiprocessing.RawValue("q")  # the one that native code has in hand
        self.pipe, far_end = multiprocessing.Pipe(duplex=False)
        arguments = (self.function, self.task, self.hand, self.barred, self.entity, far_end)
        self.process = multiprocessing.Process(target=_work, args=arguments, daemon=True)
        self.process.start()
        far_end.close()
        self.seen = (0, time.monotonic())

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
        if self.entity.value != self.seen[0]:
            self.seen = (self.entity.value, time.monotonic())
        elif self.entity.value and time.monotonic() - self.seen[1] > patience:
            self._restart("stalled")
        return False

    def _restart(self, what: str) -> None:
        self.stop()
        if not self.entity.value or len(self.barred) >= MOST_RESTARTS:
            raise WorkerLostError(what)
        self.barred[self.entity.value] = what
        self.start()


def _work(
    function: Guarded[Any, Any], task: Any, hand: Hand, barred: Mapping[int, str], entity: Any, pipe: Any
) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    quiet = os.open(os.devnull, os.O_WRONLY)  # native code prints as it dies
    os.dup2(quiet, 1)
    os.dup2(quiet, 2)
    try:
        outcome = True, function(task, hand, barred, lambda number: setattr(entity, "value", number))
    except Exception as error:
        outcome = False, error
    pipe.send(outcome)
