"""One worker process: what it is given, and how its parent watches over it."""

import multiprocessing
import os
import signal
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

from ifcconncheck.dealing import Hand

MOST_RESTARTS = 25


class WorkerLostError(Exception):
    """A worker died with no one entity to blame, or too often."""


class Shift:
    """What a worker is given besides its task."""

    def __init__(self, hand: Hand) -> None:
        self.hand = hand
        self.barred: dict[int, str] = {}  # the entities that it must not touch again, with why
        self.watched: Any = [0, 0]  # the entity that native code has in hand, and the process's id
        self.pipe: Any = None  # for its result
        self.followers: Sequence[Shift] = ()

    def announce(self, entity: int) -> None:
        """Before native code is given an entity, and with 0 afterwards."""
        self.watched[0] = entity

    def divide(self) -> None:
        """Forks the workers that were waiting to share all that this one has done so far, such as a parse.

        Each of them returns from this call too, and finds its own hand here.
        """
        followers, self.followers = self.followers, ()
        for number, follower in enumerate(followers):
            if (pid := os.fork()) == 0:
                for other in (self, *followers[number + 1 :]):
                    other.pipe.close()
                self.hand, self.watched, self.pipe = follower.hand, follower.watched, follower.pipe
                self.watched[1] = os.getpid()
                return
            follower.watched[1] = pid
            follower.pipe.close()


class Worker:
    """The parent's side of it. One that dies on an entity is started again with that entity barred."""

    def __init__(self, function: Callable[[Any, Shift], Any], task: Any, hand: Hand) -> None:
        self._function, self._task, self._shift = function, task, Shift(hand)
        self._process: multiprocessing.Process | None = None
        self.pipe: Any = None
        self._seen = (0, 0.0)  # the entity last seen in hand, and since when
        self.results: list[Any] = []  # its one result, unless it was a follower that was never forked

    def start(self, followers: Sequence["Worker"] = ()) -> None:
        for worker in (self, *followers):
            worker._shift.watched = multiprocessing.RawArray("q", 2)
            worker.pipe, worker._shift.pipe = multiprocessing.Pipe(duplex=False)
            worker._seen = (0, time.monotonic())
        self._shift.followers = [worker._shift for worker in followers]
        arguments = (self._function, self._task, self._shift)
        self._process = multiprocessing.Process(target=_work, args=arguments, daemon=True)
        self._process.start()
        for worker in (self, *followers):
            worker._shift.pipe.close()

    def stop(self) -> None:
        """A leader must be stopped before its followers, or it might yet fork them."""
        if self.pipe is None or self.pipe.closed:
            return
        if self.results:
            pass  # it is leaving by itself, and need not be waited for
        elif self._process is not None and self._process.pid is not None:
            self._process.kill()
            self._process.join()
        elif pid := self._shift.watched[1]:
            with suppress(ProcessLookupError):
                os.kill(pid, signal.SIGKILL)
        self.pipe.close()

    def finished(self, patience: float) -> bool:
        entity = self._shift.watched[0]
        if self.pipe.poll():
            return self._receive()
        if entity != self._seen[0]:
            self._seen = (entity, time.monotonic())
        elif entity and time.monotonic() - self._seen[1] > patience:
            self._restart("stalled")
        return False

    def _receive(self) -> bool:
        try:
            succeeded, result = self.pipe.recv()
        except (EOFError, OSError):
            if self._process is None and not self._shift.watched[1]:
                return True  # its leader ended first, and answers for all the work
            self._restart("crashed")
            return False
        if not succeeded:
            raise result
        self.results.append(result)
        return True

    def _restart(self, what: str) -> None:
        self.stop()
        entity, barred = self._shift.watched[0], self._shift.barred
        if not entity or len(barred) >= MOST_RESTARTS:
            raise WorkerLostError(what)
        barred[entity] = what
        self.start()


def _work(function: Callable[[Any, Shift], Any], task: Any, shift: Shift) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    quiet = os.open(os.devnull, os.O_WRONLY)  # native code prints as it dies
    os.dup2(quiet, 1)
    os.dup2(quiet, 2)
    try:
        outcome = True, function(task, shift)
    except Exception as error:
        outcome = False, error
    shift.pipe.send(outcome)
    os._exit(0)  # freeing all that it made would only keep a core from the others
