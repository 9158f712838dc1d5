"""Turns Ctrl-C and its like into an exception, so that workers and part-written files are cleared away."""

import os
import signal
import sys
import threading
from types import FrameType


class Stopped(BaseException):
    def __init__(self, number: int) -> None:
        self.number = number


_put_off: list[int] = []  # signals that came at a moment when they could not be raised


def catch() -> None:
    own, usual_hook = os.getpid(), sys.unraisablehook

    def stop(number: int, frame: FrameType | None) -> None:
        if os.getpid() != own:  # a forked worker has nothing to clear up
            os._exit(128 + number)
        if _is_starting_worker(frame):
            _again(number)
        elif not isinstance(sys.exception(), Stopped):  # a second Ctrl-C must not cut the clearing up short
            raise Stopped(number)

    def swallowed(report: "sys.UnraisableHookArgs") -> None:
        """Python drops an exception that is raised in a finaliser."""
        if isinstance(report.exc_value, Stopped):
            _again(report.exc_value.number)
        else:
            usual_hook(report)

    sys.unraisablehook = swallowed
    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"):
        if hasattr(signal, name) and signal.getsignal(number := getattr(signal, name)) != signal.SIG_IGN:
            signal.signal(number, stop)


def resume(error: BaseException | None) -> None:
    """Carries on stopping if that was this error's cause.

    An interrupted import can wrap the signal, and one that was put off can have ended a worker meanwhile.
    """
    if _put_off:
        raise Stopped(_put_off[0])
    while error is not None:
        if isinstance(error, Stopped):
            raise error
        error = error.__cause__ or error.__context__


def _is_starting_worker(frame: FrameType | None) -> bool:
    """Until its start has returned, a worker may exist with no record by which to stop it."""
    while frame is not None and frame.f_code.co_qualname != "BaseProcess.start":
        frame = frame.f_back
    return frame is not None


def _again(number: int) -> None:
    _put_off.append(number)
    timer = threading.Timer(0.05, signal.raise_signal, [number])
    timer.daemon = True
    timer.start()
