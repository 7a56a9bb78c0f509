"""Droplets of many sizes, each alone in the same gas."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from spalding.basics.numerics import Array
from spalding.case import Case
from spalding.case.prepared import PreparedCase
from spalding.solve.batch import Batch, batch_size
from spalding.solve.options import RunOptions
from spalding.solve.single import Run
from spalding.solve.steps import UNFINISHED
from spalding.solve.stopping import REASONS, StopReason

_PARTS = 6  # into which each step of a batch is divided, so that straight lines between the points will do


@dataclass(frozen=True, kw_only=True)
class SizeHistory:
    time: Array
    z: Array  # (m/m0)^⅔
    area: Array  # d²/d0²
    reason: StopReason


def _history(time: Array, z: Array, area: Array, reason: int, lifetime: float) -> SizeHistory:
    if not np.isnan(lifetime):
        time, z, area = np.append(time, lifetime), np.append(z, 0.0), np.append(area, 0.0)
    return SizeHistory(time=time, z=z, area=area, reason=REASONS[reason])


def independent_droplets(
    case: Case, diameters: Array, options: RunOptions, advance: Callable[[int], None]
) -> tuple[list[SizeHistory], list[str]]:
    """Each droplet's history, and the warnings that any of them earns. What a batch cannot run goes one by one."""
    for extreme in (diameters.min(), diameters.max()):
        prepared = PreparedCase(case.replace({"droplet.diameter": extreme}), {"droplet.diameter": diameters})
    histories: dict[int, SizeHistory] = {}
    warnings: list[str] = []
    size = batch_size(prepared) // _PARTS
    for first in range(0, 0 if prepared.functions else len(diameters), size):
        index = np.arange(first, min(first + size, len(diameters)))
        batch = Batch(prepared.take(index), options, len(index))
        system, q, done = batch.system, batch.steps.sampled(_PARTS), batch.steps.reason != UNFINISHED
        with np.errstate(all="ignore"):
            time, z, area = (np.transpose(values) for values in (q[system.layout.time], system.z(q), system.area(q)))
        for i in np.flatnonzero(done).tolist():
            histories[first + i] = _history(time[i], z[i], area[i], batch.steps.reason[i], batch.figures["lifetime"][i])
        warnings += [message for message, where in batch.warnings.items() if np.any(where & done)]
        advance(int(done.sum()))
    for i in sorted(set(range(len(diameters))) - histories.keys()):
        run = Run(case.replace({"droplet.diameter": diameters[i]}), options)
        system, q = run.trajectory.system, run.trajectory.points
        z, area = np.asarray(system.z(q)), np.asarray(system.area(q))
        histories[i] = _history(q[system.layout.time], z, area, run.trajectory.reason, run.figures["lifetime"])
        warnings += run.warnings
        advance(1)
    return [histories[i] for i in range(len(diameters))], list(dict.fromkeys(warnings))
