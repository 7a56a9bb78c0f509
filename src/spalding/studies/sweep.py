"""sweep: many cases, divided among the engines and the workers."""

import hashlib
import uuid
from collections.abc import Generator, Mapping
from concurrent.futures import Executor
from contextlib import ExitStack, closing
from typing import Any

import numpy as np

from spalding.basics.errors import CaseError, unknown, warn
from spalding.basics.numerics import Array
from spalding.basics.spec import plain
from spalding.case.case import Case, Setting
from spalding.correlations.registry import LawKey, registered
from spalding.files.text import PathLike
from spalding.solve.batch import UNFINISHED, obstacle
from spalding.solve.single import DEFAULT_RTOL, checked_rtol, require_case
from spalding.solve.stopping import Marks
from spalding.studies.axes import Grid
from spalding.studies.checkpoint import Checkpoint
from spalding.studies.progress import Progress, showing
from spalding.studies.sweep_result import STOP_REASONS, Sweep
from spalding.studies.sweep_tasks import COLUMNS, FAILED, Answers, Job, Task, batch_setting, run
from spalding.studies.workers import Workers

ENGINES = ("auto", "batch", "reference")

BATCH_SIZE = 8192  # large enough to hide NumPy's cost per call, small enough for the processor's cache
_REFERENCE_SIZE = 8
_BATCH_PAYS_FROM = 16  # cases that share a liquid, a gas and a model

Piece = tuple[Array, list[str] | None]  # some cases, and the columns of their batch if they are one


def sweep(
    case: Case,
    axes: Mapping[str, Any],
    *,
    paired: bool = False,
    engine: str = "auto",
    workers: int = 1,
    executor: Executor | None = None,
    t_end: float | str | None = None,
    rtol: float = DEFAULT_RTOL,
    wet_bulb_fraction: float = 0.99,
    relaxation_fraction: float = 0.01,
    progress: Progress = None,
    checkpoint: PathLike | None = None,
) -> Sweep:
    """Run a case for every combination of the axes' values or, if `paired`, for each of their rows.

    An axis is any field by its dotted name, with its values: {"droplet.diameter": [2e-5, 5e-5]}. `workers`
    processes (-1 for every core allowed), any `executor` or a Dask client share the work. A case that fails is
    recorded with its reason. With a `checkpoint` (.npz), finished cases are kept there, and the same call goes on
    from them.
    """
    require_case(case)
    if engine not in ENGINES:
        raise CaseError(unknown("engine", engine, ENGINES), "engine")
    pool = Workers(workers, executor)
    grid = Grid(axes, paired)
    marks = Marks.checked(t_end, wet_bulb_fraction, relaxation_fraction)
    job = Job(case, marks, checked_rtol(rtol), dict(registered()), uuid.uuid4().hex)
    pieces = _plan(job, grid, engine)
    answers = Answers(grid.size)
    inputs = {"case": plain(case), **plain(marks), "rtol": job.rtol, "engine": engine, "choices": plain(grid.axes)}
    if mechanism := Setting(case).atmosphere.mechanism:  # so that a checkpoint does not outlive an edit of it
        inputs["mechanism_sha256"] = hashlib.sha256(mechanism.path.read_bytes()).hexdigest()
    labels = {name: axis.labels for name, axis in grid.axes.items()}

    def so_far() -> Sweep:
        ran = answers.batched[(answers.reasons != UNFINISHED) & (answers.reasons != FAILED)]
        return Sweep(
            axes=labels,
            paired=paired,
            **{name: values.reshape(grid.shape) for name, values in answers.figures.items()},
            stop_reason=STOP_REASONS[answers.reasons].reshape(grid.shape),
            error=answers.errors.reshape(grid.shape),
            batched=answers.batched.reshape(grid.shape),
            engine="reference" if not ran.any() else "batch" if ran.all() else "mixed",
            warnings=dict(answers.warnings),
            inputs=inputs,
        )

    with ExitStack() as stack:
        kept = None if checkpoint is None else stack.enter_context(Checkpoint(checkpoint, answers, so_far))
        advance = stack.enter_context(showing("sweep", grid.size, progress))
        advance(int((answers.reasons != UNFINISHED).sum()))
        for cases, part in stack.enter_context(closing(_results(job, grid, pieces, answers, pool))):
            answers.enter(cases, part)
            advance(len(cases))
            if kept:
                kept.save_if_due()
    result = so_far()
    warn(result._notes())
    return result


def _plan(job: Job, grid: Grid, engine: str) -> list[Piece]:
    columns = [name for name, axis in grid.axes.items() if name in COLUMNS and axis.choices is None]
    pieces: list[Piece] = []
    singly = np.ones(grid.size, bool)
    groups = [] if engine == "reference" else grid.groups(grid.axes.keys() - columns)
    for cases in groups:
        if engine == "auto" and len(cases) < _BATCH_PAYS_FROM:
            continue
        try:
            in_the_way = obstacle(batch_setting(Task(job, grid.values(cases[:1]), columns)))
        except CaseError:
            continue  # each of these cases will record the reason
        if in_the_way and engine == "batch":
            raise CaseError(f"the batch engine cannot run {in_the_way}. Use 'auto' or 'reference'", "engine")
        if not in_the_way:
            pieces += [(part, columns) for part in _divided(cases, BATCH_SIZE)]
            singly[cases] = False
    return pieces + [(part, None) for part in _divided(np.flatnonzero(singly), _REFERENCE_SIZE)]


def _divided(cases: Array, most: int) -> list[Array]:
    return np.array_split(cases, -(-len(cases) // most)) if len(cases) else []


def _results(
    job: Job, grid: Grid, pieces: list[Piece], answers: Answers, pool: Workers
) -> Generator[tuple[Array, Answers], None, None]:
    """The unfinished cases, piece by piece. A piece that asks for another law is run again in the next round."""
    asked_for: set[LawKey] = set()

    def task(cases: Array, columns: list[str] | None) -> Task:
        whole = Task(job, grid.values(cases), columns)
        return whole if pool.here else whole.with_own_laws(asked_for)

    for _ in range(len(job.laws) + 1):
        left = ((cases[answers.reasons[cases] == UNFINISHED], columns) for cases, columns in pieces)
        tasks = ((cases, task(cases, columns)) for cases, columns in left if cases.size)
        with closing(pool.results(run, tasks)) as results:
            for cases, part in results:
                if isinstance(part, Answers):
                    yield cases, part
                else:
                    asked_for.add(part)
        if not (answers.reasons == UNFINISHED).any():
            return
