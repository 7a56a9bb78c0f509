"""The `spalding` command."""

import gc
import math
import os
import signal
import sys
import threading
import time
import warnings
from typing import Any, NoReturn

from spalding.basics.errors import CaseError, RangeWarning, SolverError, printable

_TIDYING = 5.0  # s after a signal in which more are ignored: people press Ctrl-C twice, and `timeout` signals twice


class _Interrupted(BaseException):
    """In place of KeyboardInterrupt, which Typer would swallow with its notes."""


def _interrupt_on_signals() -> None:
    """Let Ctrl-C, a scheduler's SIGTERM and a closed terminal unwind the command, so that a sweep keeps its work."""
    last = -math.inf

    def interrupt(*_: Any) -> None:
        nonlocal last
        if time.monotonic() > last + _TIDYING:
            last = time.monotonic()
            raise _Interrupted

    def unraisable(lost: Any) -> None:
        """Python drops what is raised while it finalises an object, so such an interruption is made again."""
        nonlocal last
        if lost.exc_type is _Interrupted:
            last = -math.inf
            threading.Timer(0.1, signal.raise_signal, [signal.SIGTERM]).start()
        else:
            sys.__unraisablehook__(lost)

    sys.unraisablehook = unraisable
    for name in ("SIGINT", "SIGTERM", "SIGHUP"):
        number = getattr(signal, name, None)
        if number and signal.getsignal(number) != signal.SIG_IGN:  # as it is under nohup
            signal.signal(number, interrupt)


def _silence_warnings() -> None:
    warnings.simplefilter("ignore", RangeWarning)  # every report prints its own
    formatted = warnings.formatwarning  # another library's may quote the user's text
    warnings.formatwarning = lambda *parts, **named: printable(formatted(*parts, **named))
    # The helper process that frees the workers' locks, should this one be killed, need not announce it.
    filters = (os.environ.get("PYTHONWARNINGS"), "ignore:resource_tracker:UserWarning")
    os.environ["PYTHONWARNINGS"] = ",".join(filter(None, filters))


def _run() -> None:
    from spalding.cli.all_commands import app  # slow enough to be interrupted

    try:
        app(prog_name="spalding")
    finally:
        sys.stdout.flush()  # here, where a closed pipe can be caught


def _fail(status: int, message: str, error: BaseException) -> NoReturn:
    print(*map(printable, (message, *getattr(error, "__notes__", ()))), file=sys.stderr)
    sys.exit(status)


def main() -> None:
    """Exit 0; 1 for a failed run or validation; 2 for bad input; 130 if interrupted."""
    gc.set_threshold(100_000)  # collecting garbage among so many new modules would take a tenth of a short run
    _silence_warnings()
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(errors="replace")  # type: ignore[union-attr]
    try:
        _interrupt_on_signals()
        _run()
    except CaseError as error:
        _fail(2, f"Error: {error}", error)
    except SolverError as error:
        _fail(1, f"Error: {error}", error)
    except MemoryError as error:
        _fail(1, "Error: there is not enough memory. Free some, or raise this process's limit (ulimit -v).", error)
    except _Interrupted as error:
        _fail(130, "Interrupted.", error)
    except BrokenPipeError:  # the reader has seen enough. Python would complain as it flushes on its way out
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
