"""Keeping a sweep's finished cases on disk, so that an interrupted one can go on."""

import time
from collections import Counter
from collections.abc import Callable
from typing import Any, Self

import numpy as np

from spalding.basics.errors import CaseError, printable, warn
from spalding.basics.formats import FORMAT_VERSION, to_json
from spalding.basics.paths import PathLike, as_path, checked_format
from spalding.case import Gas, Model
from spalding.files.results import load
from spalding.sweeps.result import OUTPUTS, STOP_REASONS, Sweep, restore
from spalding.sweeps.tasks import CaseResults
from spalding.sweeps.workers import uninterrupted

_EVERY = 2.0  # s, or twenty times as long as saving takes
_EARLIER = "the figures are from the checkpoint of an earlier release. Run the sweep anew to have this one's"
_DEFAULTS = [(name, field.default) for spec in (Gas, Model) for name, field in spec.model_fields.items()]


def _stated(inputs: Any) -> Any:
    """Inputs without the fields that are at their defaults, which an earlier release may not have had."""
    if isinstance(inputs, dict):
        return {key: _stated(value) for key, value in sorted(inputs.items()) if (key, value) not in _DEFAULTS}
    return [_stated(item) for item in inputs] if isinstance(inputs, list) else inputs


def _same_cases(a: Sweep, b: Sweep) -> bool:
    if (to_json(_stated(a.inputs)), a.paired, list(a.axes)) != (to_json(_stated(b.inputs)), b.paired, list(b.axes)):
        return False
    return all(np.array_equal(v, b.axes[n], equal_nan=v.dtype == b.axes[n].dtype == float) for n, v in a.axes.items())


class Checkpoint:
    """A saved sweep in which the cases still to run have the stop reason "pending".

    Entering it fills the results from the file, and leaving it, for whatever reason, saves them.
    """

    def __init__(self, path: PathLike, results: CaseResults, so_far: Callable[[], Sweep]) -> None:
        self._path, self._results, self._so_far = as_path(path), results, so_far
        checked_format(self._path, (".npz",))
        self._due = time.monotonic() + _EVERY

    def __enter__(self) -> Self:
        if self._path.exists():
            self._restore(self._results)
        return self

    def __exit__(self, kind: Any, error: BaseException | None, traceback: Any) -> None:
        if fault := self._save():
            lost = f"The finished cases are not kept. {fault}"
            if error:
                error.add_note(lost)
            else:
                warn([lost])
        elif error and not isinstance(error, CaseError):  # which running again would not cure
            error.add_note(f"The finished cases are in {printable(self._path)}: run this again to go on.")

    def save_if_due(self) -> None:
        if (started := time.monotonic()) > self._due:
            self._save()
            self._due = time.monotonic() + max(_EVERY, 20 * (time.monotonic() - started))

    def _save(self) -> CaseError | None:
        """Why the file could not be written, if it could not. A full disk is no reason to give up the work."""
        try:
            with uninterrupted():
                self._so_far().save(self._path)
        except CaseError as fault:
            return fault
        return None

    def _restore(self, results: CaseResults) -> None:
        saved, version = load(self._path, "sweep", lambda read: (restore(read), int(read["format_version"])))
        if not _same_cases(saved, self._so_far()):
            raise CaseError("holds the unfinished work of another sweep. Move or delete it to start this one").at(
                self._path
            )
        results.values.update({name: getattr(saved, name).flatten() for name in OUTPUTS})
        results.errors, results.batched = saved.error.flatten(), saved.batched.flatten()
        results.warnings = Counter(saved.warnings)
        finished = int(np.isin(saved.stop_reason, STOP_REASONS[:-1]).sum())
        if finished and version < FORMAT_VERSION:
            results.warnings[_EARLIER] = finished
        for code, reason in enumerate(STOP_REASONS[:-1]):
            results.reasons[saved.stop_reason.ravel() == reason] = code
