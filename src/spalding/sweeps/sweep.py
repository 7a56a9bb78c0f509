"""sweep: many cases, divided among the engines and the workers."""

from collections.abc import Generator, Mapping
from concurrent.futures import Executor
from contextlib import ExitStack, closing
from typing import Any

from spalding.basics.errors import CaseError, unknown, warn
from spalding.basics.numerics import Array
from spalding.basics.paths import PathLike
from spalding.basics.spec import plain
from spalding.case import Case, require_case
from spalding.case.prepared import PreparedCase
from spalding.correlations.registry import LawKey, registered
from spalding.solve.figures import FIGURES
from spalding.solve.options import DEFAULT_RTOL, RunOptions
from spalding.solve.steps import UNFINISHED
from spalding.sweeps.axes import Grid
from spalding.sweeps.checkpoint import Checkpoint
from spalding.sweeps.planning import ENGINES, Plan
from spalding.sweeps.progress import Progress, showing
from spalding.sweeps.result import STOP_REASONS, Sweep
from spalding.sweeps.tasks import FAILED, CaseResults, Job, Task, run
from spalding.sweeps.workers import Workers


def sweep(
    case: Case,
    axes: Mapping[str, Any],
    *,
    paired: bool = False,
    engine: str = "auto",
    workers: int = 1,
    executor: Executor | None = None,
    t_end: float | str | None = None,
    until: Mapping[str, float | str] | None = None,
    rtol: float = DEFAULT_RTOL,
    wet_bulb_fraction: float = 0.99,
    relaxation_fraction: float = 0.01,
    progress: Progress = None,
    checkpoint: PathLike | None = None,
) -> Sweep:
    """Run a case for every combination of the axes' values or, if `paired`, for each of their rows.

    A case that fails is recorded with its reason, and costs no other.

    Parameters
    ----------
    case : Case
        What the cases have in common.
    axes : dict
        Any fields by their dotted names, each with its values: {"droplet.diameter": ["20 um", "50 um"]}.
    paired : bool, default False
        Whether the axes are the columns of a table, with a case in each row.
    engine : {"auto", "batch", "reference"}, default "auto"
        "batch" runs many droplets as arrays, "reference" is `simulate`, and "auto" takes the quicker.
    workers : int, default 1
        The number of processes; -1 for every core allowed.
    executor : concurrent.futures.Executor or a Dask client, optional
        Shares the work, in place of `workers`.
    t_end, until, rtol, wet_bulb_fraction, relaxation_fraction
        As in `simulate`.
    progress : bool or function, optional
        A function is told how many cases have just finished. By default a terminal or a notebook shows progress.
    checkpoint : path, optional
        An .npz file in which finished cases are kept, and from which the same call goes on.

    Returns
    -------
    Sweep
        Each figure as an array, with a dimension for each axis.

    Examples
    --------
    >>> sp.sweep(case, {"droplet.diameter": ["20 um", "100 um"], "gas.temperature": [600, 900, 1500]}).lifetime.shape
    (2, 3)
    """
    require_case(case)
    if engine not in ENGINES:
        raise CaseError(unknown("engine", engine, ENGINES), "engine")
    pool = Workers(workers, executor)
    options = RunOptions.checked(
        t_end=t_end,
        until=until,
        rtol=rtol,
        wet_bulb_fraction=wet_bulb_fraction,
        relaxation_fraction=relaxation_fraction,
    )
    grid = Grid(axes, paired)
    if not grid.axes.keys() & {"droplet", "gas", "gravity", "droplet.velocity", "gas.velocity"}:
        options.require_axes(PreparedCase(case).dimensions)
    result = SweepRun(case, grid, options, engine).run(pool, progress, checkpoint)
    warn(result._notes())
    return result


class SweepRun:
    """A sweep as it goes. It gives no warning, and `results` may hold more figures than a Sweep does."""

    def __init__(self, case: Case, grid: Grid, options: RunOptions, engine: str = "auto") -> None:
        self._grid, self._job = grid, Job(case, options, dict(registered()))
        self._plan = Plan(self._job, grid, engine)
        self.results = CaseResults(grid.size)
        self._labels = {name: axis.labels for name, axis in grid.axes.items()}
        self._inputs = {"case": plain(case), **plain(options), "engine": engine, "choices": plain(grid.axes)}
        if mechanism := PreparedCase(case).composition.mechanism:  # so that a checkpoint does not outlive an edit
            self._inputs["mechanism_sha256"] = mechanism.sha256

    def run(self, pool: Workers, progress: Progress, checkpoint: PathLike | None = None, what: str = "sweep") -> Sweep:
        with ExitStack() as stack:
            kept = checkpoint is not None and stack.enter_context(Checkpoint(checkpoint, self.results, self._so_far))
            advance = stack.enter_context(showing(what, self._grid.size, progress))
            advance(int((self.results.reasons != UNFINISHED).sum()))
            for cases, part in stack.enter_context(closing(self._parts(pool))):
                self.results.enter(cases, part)
                advance(len(cases))
                if kept:
                    kept.save_if_due()
        return self._so_far()

    def _so_far(self) -> Sweep:
        results, shape = self.results, self._grid.shape
        ran = results.batched[(results.reasons != UNFINISHED) & (results.reasons != FAILED)]
        return Sweep(
            axes=self._labels,
            paired=self._grid.paired,
            **{name: results.figures[name].reshape(shape) for name in FIGURES},
            stop_reason=STOP_REASONS[results.reasons].reshape(shape),
            error=results.errors.reshape(shape),
            batched=results.batched.reshape(shape),
            engine="reference" if not ran.any() else "batch" if ran.all() else "mixed",
            warnings=dict(results.warnings),
            inputs=self._inputs,
        )

    def _parts(self, pool: Workers) -> Generator[tuple[Array, CaseResults], None, None]:
        """The unfinished cases, piece by piece. A piece that asks for another law is run again in the next round."""
        asked_for: set[LawKey] = set()
        reasons = self.results.reasons

        def task(cases: Array, batched: bool) -> Task:
            whole = self._plan.task(cases, batched=batched)
            return whole if pool.here else whole.with_own_laws(asked_for)

        for _ in range(len(self._job.laws) + 1):
            left = ((cases[reasons[cases] == UNFINISHED], batched) for cases, batched in self._plan.pieces)
            tasks = ((cases, task(cases, batched)) for cases, batched in left if cases.size)
            with closing(pool.results(run, tasks)) as finished:
                for cases, part in finished:
                    if isinstance(part, CaseResults):
                        yield cases, part
                    else:
                        asked_for.add(part)
            if not (reasons == UNFINISHED).any():
                return
