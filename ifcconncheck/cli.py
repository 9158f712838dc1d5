"""The command line. Nothing heavy is imported until a command runs, so that `--help` answers at once."""

import atexit
import ctypes
import gc
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import NoReturn

import click

from ifcconncheck.commands import signals, streams
from ifcconncheck.commands.baseline import baseline
from ifcconncheck.commands.check import check
from ifcconncheck.commands.demo import demo
from ifcconncheck.commands.explain import explain
from ifcconncheck.commands.init import init
from ifcconncheck.commands.loads import loads
from ifcconncheck.commands.options import COMMANDS
from ifcconncheck.commands.rules import rules
from ifcconncheck.errors import AuditError

_GLIBC_TOP_PAD, _GLIBC_MMAP_THRESHOLD = -2, -3
_SUBCOMMANDS = {command.name: command for command in (check, demo, init, explain, loads, baseline, rules)}


def main() -> NoReturn:
    """Sets the process up for an audit, as a library must not, and runs the command."""
    # The arrays are small, and a pool of threads in each worker would only fight over the cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # An audit makes millions of objects and keeps them. Searching them for cycles finds nothing.
    gc.set_threshold(2_000_000, 50, 50)
    _keep_freed_memory()
    streams.harden()
    try:
        signals.catch()
        code = run(sys.argv[1:])
    except signals.Stopped as stopped:
        streams.say("Stopped.")
        code = 128 + stopped.number
    _leave(code)


def _leave(code: int) -> NoReturn:
    """As `sys.exit`, but without taking every module and object apart first."""
    atexit._run_exitfuncs()
    for stream in (sys.stdout, sys.stderr):
        with suppress(AuditError, OSError):  # `run` has already said so
            stream.flush()
    os._exit(code)


def _keep_freed_memory() -> None:
    """Otherwise glibc hands it back after almost every large array, and must ask for it again."""
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        for option in _GLIBC_TOP_PAD, _GLIBC_MMAP_THRESHOLD:
            mallopt(option, 16_000_000)


def run(arguments: Sequence[str]) -> int:
    """The exit code."""
    name = arguments[0] if arguments and arguments[0] in (*COMMANDS, "check") else ""
    try:
        code = _SUBCOMMANDS[name or "check"].main(
            arguments[bool(name) :],
            f"ifcconncheck {name}".strip(),
            standalone_mode=False,
            help_option_names=["-h", "--help"],
            max_content_width=100,
        )
        sys.stdout.flush()
    except click.ClickException as error:
        error.show()
    except Exception as error:
        streams.say(f"Error: {error if isinstance(error, AuditError) else streams.unexpected(error)}")
    else:
        return int(code or 0)
    return 2
