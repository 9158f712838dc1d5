"""Worker processes: for speed, and so that a crash or stall in native code cannot end the audit."""

import math
import multiprocessing
import os
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from multiprocessing.connection import wait
from typing import Any, Generic, TypeVar

from ifcconncheck.dealing import PIECES, Hand, share_taken
from ifcconncheck.processes import Shift, Worker
from ifcconncheck.records import record

Task = TypeVar("Task")
Result = TypeVar("Result")

# Seconds that the caller loses in starting one worker. A spawned one must load, and be sent every item.
FORK_COST, SPAWN_COST, SPAWN_COST_AN_ITEM = 0.015, 0.5, 0.00025


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def can_fork() -> bool:
    """Otherwise each worker is a new interpreter, which must load and be sent everything."""
    return multiprocessing.get_start_method() == "fork"


@record
class Workers:
    jobs: int = 1
    isolate: bool = False  # use a worker even for one job
    patience: float = 60.0  # seconds that one entity may take
    progress: Callable[[str, float], None] = lambda stage, done: None

    def start(
        self, function: Callable[[Task, Shift], Result], task: Task, hands: int, stage: str
    ) -> "Crew[Result]":
        """The caller is free until it asks for the results. `function` should call `Shift.divide`."""
        return Crew(self, function, task, hands, stage, caller_helps=hands == 1 and not self.isolate)

    def map(self, function: Callable[[Task], Result], items: Sequence[Task], stage: str) -> list[Result]:
        """In order. The caller starts alone, and calls in workers once it sees that the rest is worth it."""
        results: list[Result] = []
        cost = FORK_COST if self.jobs == 1 or can_fork() else SPAWN_COST + SPAWN_COST_AN_ITEM * len(items)
        started = time.perf_counter()
        for done, item in enumerate(items, 1):
            results.append(function(item))
            self.progress(stage, done / len(items))
            if self.jobs > 1 and (spent := time.perf_counter() - started) > cost / 2:
                left = len(items) - done
                # With n hands the rest takes n * cost + work / n, which is least at this n.
                hands = min(self.jobs, left, int(math.sqrt(spent / done * left / cost)))
                if hands > 1:
                    return results + self._shared(function, items[done:], hands, stage, done / len(items))
        return results

    def _shared(
        self, function: Callable[[Task], Result], items: Sequence[Task], hands: int, stage: str, before: float
    ) -> list[Result]:
        rest = replace(self, progress=lambda stage, done: self.progress(stage, before + (1 - before) * done))
        crew = Crew(rest, _each, (function, items), hands, stage, caller_helps=True)
        pieces = {piece: results for own in crew.results() for piece, results in own.items()}
        return [result for piece in sorted(pieces) for result in pieces[piece]]


def _each(task: tuple[Callable[[Any], Any], Sequence[Any]], shift: Shift) -> dict[int, list[Any]]:
    function, items = task
    return {piece: [function(item) for item in some] for piece, some in shift.hand.pieces(items)}


class Crew(Generic[Result]):
    """The processes at work on one task."""

    def __init__(
        self,
        workers: Workers,
        function: Callable[[Task, Shift], Result],
        task: Task,
        hands: int,
        stage: str,
        caller_helps: bool,
    ) -> None:
        self._workers, self._function, self._task, self._stage = workers, function, task, stage
        self._takers = [0] * PIECES if caller_helps and hands == 1 else multiprocessing.RawArray("i", PIECES)
        dealt = [Hand(number, hands, self._takers) for number in range(hands)]
        self._callers = dealt.pop(0) if caller_helps else None
        self._crew = [Worker(function, task, hand) for hand in dealt]
        try:
            if len(self._crew) > 1 and not caller_helps and can_fork():
                self._crew[0].start(followers=self._crew[1:])
            else:
                for worker in self._crew:
                    worker.start()
        except BaseException:
            self.stop()
            raise

    def results(self) -> list[Result]:
        """The first hand's comes first."""
        try:
            own = []
            if self._callers:
                self._callers.after_each = self._report
                own.append(self._function(self._task, Shift(self._callers)))
            running = self._crew
            while running:
                wait([worker.pipe for worker in running], 0.1)
                running = [worker for worker in running if not worker.finished(self._workers.patience)]
                self._report()
            return [*own, *(result for worker in self._crew for result in worker.results)]
        finally:
            self.stop()

    def stop(self) -> None:
        for worker in self._crew:
            worker.stop()

    def _report(self) -> None:
        self._workers.progress(self._stage, share_taken(self._takers))
