"""Running tasks here, on processes of our own, or on a user's executor."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Executor, Future
from contextlib import contextmanager, suppress
from itertools import islice
from multiprocessing import resource_tracker
from queue import SimpleQueue
from typing import Any, TypeVar

import cloudpickle

from spalding.basics.errors import CaseError, SolverError, brief

Label = TypeVar("Label")
Task = TypeVar("Task")
Answer = TypeVar("Answer")
Submit = Callable[[bytes], Future[Any]]

_IN_FLIGHT = 256  # tasks handed out at a time
_ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}  # for matrix products: the cores are all in use
_DIED = "a worker died: it was killed, crashed or ran out of memory. Try again, with fewer workers if memory is short."


class Workers:
    """Who does the work: `count` processes (-1 for every core allowed), or an executor, or a Dask client."""

    def __init__(self, count: int = 1, executor: Any = None) -> None:
        if not isinstance(count, int) or count == 0 or count < -1 or (executor is not None and count != 1):
            raise CaseError(f"got {brief(count)}, but needs a count, or -1 for every core, and no executor", "workers")
        if hasattr(executor, "get_executor"):  # a Dask client, whose own futures are not the standard library's
            executor = executor.get_executor(pure=False)
        if executor is not None and (isinstance(executor, type) or not hasattr(executor, "submit")):
            needs = "a concurrent.futures executor or a Dask client. For a count, use workers"
            raise CaseError(f"got {brief(executor)}, but needs {needs}", "executor")
        self._count, self._executor = count, executor
        self.here = count == 1 and executor is None

    def results(
        self, function: Callable[[Task], Answer], tasks: Iterator[tuple[Label, Task]]
    ) -> Generator[tuple[Label, Answer], None, None]:
        """Each task's label with function(task), as they finish. Closing the generator stops the work."""
        if self.here:
            yield from ((label, function(task)) for label, task in tasks)
            return
        running: dict[Future[Answer], Label] = {}
        # Ctrl-C inside concurrent.futures.wait can leave the futures locked, and their pool could then never stop.
        finished: SimpleQueue[Future[Answer]] = SimpleQueue()
        with _own_processes(self._count) if self._executor is None else _borrowed(self._executor) as submit:
            try:
                while True:
                    for label, task in islice(tasks, _IN_FLIGHT - len(running)):
                        payload = pickled((function, task), "a function of yours", "case")
                        with uninterrupted():
                            running[future := submit(payload)] = label
                            future.add_done_callback(finished.put)
                    if not running:
                        return
                    answer = (future := finished.get()).result()
                    yield running.pop(future), answer
            except Exception as error:
                yield from ((label, future.result()) for future, label in running.items() if _succeeded(future))
                if isinstance(error, BrokenExecutor) or type(error).__name__ == "KilledWorker":  # the last is Dask's
                    raise SolverError(_DIED) from error
                if isinstance(error, CancelledError):
                    raise SolverError("the executor cancelled the work. Try again while it is running.") from error
                raise


def _succeeded(future: Future[Any]) -> bool:
    return future.done() and not future.cancelled() and future.exception() is None


def pickled(value: Any, what: str, field: str) -> bytes:
    """A value as it is sent to workers: by cloudpickle, so that any executor can carry a user's lambdas."""
    try:
        return bytes(cloudpickle.dumps(value))
    except MemoryError:
        raise
    except Exception as error:  # a user's object may raise anything as it is pickled
        raise CaseError(
            f"{what} cannot be sent to workers ({error!r:.200}). "
            "Let it hold no open file, lock or connection, or use one worker and no executor",
            field,
        ) from error


def _call(payload: bytes) -> Any:
    try:
        function, task = cloudpickle.loads(payload)
    except Exception as error:
        raise CaseError(
            f"they cannot rebuild a law or function of yours ({error!r:.200}). "
            "Install what it imports, and the same Spalding, where they run",
            "workers",
        ) from error
    return function(task)


@contextmanager
def _borrowed(executor: Executor) -> Iterator[Submit]:
    """A user's executor, which is left running, with none of our tasks waiting on it."""
    waiting: set[Future[Any]] = set()

    def submit(payload: bytes) -> Future[Any]:
        try:
            future = executor.submit(_call, payload)
        except BrokenExecutor:
            raise
        except Exception as error:
            raise CaseError(f"takes no work ({error!r:.200}). Give one that is running", "executor") from error
        if not isinstance(future, Future):
            raise CaseError("must give the futures of concurrent.futures. Use an executor that does", "executor")
        waiting.add(future)
        future.add_done_callback(waiting.discard)
        return future

    try:
        yield submit
    finally:
        for future in waiting.copy():
            future.cancel()


@contextmanager
def _own_processes(count: int) -> Iterator[Submit]:
    """Processes that end with the block, or with this process however it ends."""
    import loky  # its processes need no `if __name__ == "__main__"` guard

    their_end, our_end = multiprocessing.Pipe(duplex=False)
    count = count if count > 0 else loky.cpu_count()  # which heeds the affinity and a container's quota
    pool = loky.ProcessPoolExecutor(count, initializer=_serve_until_closed, initargs=(their_end,), env=_ONE_THREAD)

    def submit(payload: bytes) -> Any:
        try:
            with _children_deaf_to_ctrl_c():  # since this may start processes
                return pool.submit(_call, payload)
        except OSError as error:
            raise SolverError(f"{count} workers cannot be started ({error.strerror}). Use fewer.") from error

    with their_end, our_end:
        try:
            yield submit
        finally:
            pool.shutdown(kill_workers=True)


def _serve_until_closed(pipe: Any) -> None:
    """Make a worker end when the system closes its parent's end of a pipe, as it does even for a killed parent."""

    def watch() -> None:
        with suppress(EOFError, OSError):
            pipe.recv_bytes()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # a terminal sends Ctrl-C to all, but it is the parent's to act on
    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def _children_deaf_to_ctrl_c() -> Iterator[None]:
    """Processes inherit a blocked signal, which covers the time until they can ignore it themselves."""
    if os.name != "posix":
        yield
        return
    resource_tracker.ensure_running()  # loky would start it, and starting it lifts the block
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Put off Ctrl-C and SIGTERM until the block has ended."""
    caught: list[int] = []
    handlers = {}
    if threading.current_thread() is threading.main_thread():  # no other is interrupted
        for number in (signal.SIGINT, signal.SIGTERM):
            if signal.getsignal(number) is not None:  # None is a handler from outside Python, which cannot be put back
                handlers[number] = signal.signal(number, lambda number, _: caught.append(number))
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        if caught:
            signal.raise_signal(caught[0])
