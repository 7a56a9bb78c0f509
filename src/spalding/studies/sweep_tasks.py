"""One piece of a sweep, as it is run here or on a worker."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np

from spalding.basics.errors import CaseError, SolverError
from spalding.basics.numerics import Array, take
from spalding.basics.spec import changed
from spalding.case.case import Case, Setting, Template
from spalding.case.cautions import cautions
from spalding.case.conditions import FarGas, droplet_faults, gas_faults
from spalding.case.fields import MEASURES
from spalding.correlations.registry import Law, LawKey, LawLeftBehind, law_key, packed, using
from spalding.properties.atmosphere import Atmosphere
from spalding.properties.film_table import FilmTable
from spalding.solve.batch import REASONS, UNFINISHED, Batch
from spalding.solve.result import FIGURES
from spalding.solve.single import solve
from spalding.solve.stopping import Marks, settled_distance
from spalding.studies.workers import pickled

# The fields that may differ from one droplet of a batch to the next.
COLUMNS = [name for name in MEASURES if name != "gravity"]
FAILED = len(REASONS)  # in place of an index into REASONS

_BATCH_TOLERANCE = 200.0  # times rtol: the batch engine's error estimate is of a lower order than its steps


@dataclass(frozen=True)
class Job:
    """What all of a sweep's tasks share. `token` tells one sweep from another."""

    case: Case
    marks: Marks
    rtol: float
    laws: dict[LawKey, Law]
    token: str


@dataclass(frozen=True)
class Task:
    """Some cases, by each axis's values. In a batch, they agree on all but the `columns`."""

    job: Job
    values: dict[str, Any]
    columns: list[str] | None  # None to run them one by one

    def changes(self, i: int) -> dict[str, Any]:
        return {name: v[i].item() if isinstance(v, np.ndarray) else v[i] for name, v in self.values.items()}

    def with_own_laws(self, also: Collection[LawKey]) -> "Task":
        """The task with no registered laws but those that its cases name, and `also`."""
        wanted = self.job.laws.keys() & {*self._named_laws(), *also}
        for kind, name in wanted:  # tried alone, so that an error can name it
            pickled(self.job.laws[kind, name], f"the law {name!r}", f"model.{kind}")
        return replace(self, job=replace(self.job, laws=packed(self.job.laws, wanted)))

    def _named_laws(self) -> Iterator[LawKey]:
        models = self.values.get("model", [self.job.case.model])
        for kind in ("drag", "transfer"):
            of_models = (m.get(kind) if isinstance(m, Mapping) else getattr(m, kind, None) for m in models)
            names = self.values.get(f"model.{kind}", of_models)
            yield from (law_key(kind, name) for name in names if isinstance(name, str))


class Answers:
    """For each case: its figures, an index into REASONS, its error and whether the batch engine ran it."""

    def __init__(self, count: int) -> None:
        self.figures = {name: np.full(count, np.nan) for name in FIGURES}
        self.reasons = np.full(count, UNFINISHED, np.int8)
        self.errors = np.full(count, "", object)
        self.batched = np.zeros(count, bool)
        self.warnings: Counter[str] = Counter()

    def fail(self, where: Any, error: Exception) -> None:
        self.reasons[where], self.errors[where] = FAILED, str(error)

    def enter(self, where: Array, part: "Answers") -> None:
        for name, values in part.figures.items():
            self.figures[name][where] = values
        self.errors[where], self.batched[where] = part.errors, part.batched
        self.warnings += part.warnings
        self.reasons[where] = part.reasons  # last, since it marks them as done


def batch_setting(task: Task) -> Setting:
    assert task.columns is not None
    stand_ins = {name: max(MEASURES[name].low, 0.0) for name in task.columns}
    template = Template(**changed(task.job.case, task.changes(0) | stand_ins))
    return Setting(template, humid="gas.relative_humidity" in task.columns)


@lru_cache(maxsize=16)
def _film_table(atmosphere: Atmosphere, token: str) -> FilmTable:
    """Kept for one sweep only, since a user's property functions may answer differently in the next."""
    return FilmTable(atmosphere)


def _run_batch(task: Task, answers: Answers) -> None:
    assert task.columns is not None
    setting, count, job, columns = batch_setting(task), len(answers.reasons), task.job, task.columns
    droplet, far = setting.case.droplet, setting.far_gas(0.0)

    def column(name: str, fixed: float) -> Array:
        """A field's value in each case. A case fails if that is out of range."""
        values = task.values[name] if name in columns else np.full(count, fixed)
        answers.fail(~MEASURES[name].accepts(values), CaseError(MEASURES[name].demand, name))
        return np.asarray(values)

    d, T, u = (column(f"droplet.{name}", getattr(droplet, name)) for name in ("diameter", "temperature", "velocity"))
    gas = FarGas(
        column("gas.temperature", far.temperature),
        column("gas.pressure", far.pressure),
        column("gas.velocity", far.velocity),
        column("gas.relative_humidity", far.relative_humidity),
        [column("gas.vapour_mass_fraction", far.added[0])],
    )
    with np.errstate(all="ignore"):
        for fault in (*droplet_faults(T, gas.pressure, setting.liquid), *gas_faults(gas, setting.atmosphere)):
            answers.fail(fault.present & (answers.reasons == UNFINISHED), CaseError(fault.reason, fault.field))
    if not (valid := np.flatnonzero(answers.reasons == UNFINISHED)).size:
        return

    engine = Batch(setting, _film_table(setting.atmosphere, job.token), job.marks, _BATCH_TOLERANCE * job.rtol)
    outcome = engine.run(*take([d, T, u, gas], valid))
    done = outcome.reasons != UNFINISHED
    for name, values in outcome.figures.items():
        answers.figures[name][valid[done]] = values[done]
    answers.reasons[valid], answers.batched[valid] = outcome.reasons, done
    doubts = outcome.doubts | dict.fromkeys(cautions(setting), done)
    answers.warnings += Counter({doubt: int((where & done).sum()) for doubt, where in doubts.items()})


def run(task: Task) -> Answers | LawKey:
    """A task's answers, or else the law that it must be given first: one that a user's function calls by name."""
    try:
        with using(task.job.laws):
            return _run(task)
    except LawLeftBehind as missing:
        return missing.args[0]


def _run(task: Task) -> Answers:
    """Whatever the batch engine leaves unfinished goes through the single-droplet solver."""
    job = task.job
    answers = Answers(len(next(iter(task.values.values()))))
    if task.columns is not None:
        try:
            _run_batch(task, answers)
        except CaseError:  # such as a user's property failing somewhere in the film table
            answers = Answers(len(answers.reasons))
    for i in np.flatnonzero(answers.reasons == UNFINISHED).tolist():
        try:
            result, doubts = solve(job.case.replace(task.changes(i)), job.marks, job.rtol)
        except (CaseError, SolverError) as error:
            answers.fail(i, error)
            continue
        for name, values in answers.figures.items():
            values[i] = getattr(result, name)
        answers.figures["distance"][i] = settled_distance(
            result.distance, result.stop_reason == "equilibrium", np.linalg.norm(result.velocity[-1])
        )
        answers.reasons[i] = REASONS.index(result.stop_reason)
        answers.warnings.update(doubts)
    return answers
