"""What a droplet exchanges with its gas at given states, with no integration: a CFD code's source terms."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np

from spalding.basics.errors import CaseError, SolverError, warn
from spalding.basics.numerics import Array
from spalding.basics.spec import plain
from spalding.case import Case, require_case
from spalding.case.fields import FunctionOfTime
from spalding.case.prepared import PreparedCase
from spalding.correlations.registry import registered
from spalding.solve.options import RunOptions
from spalding.studies.rates.result import BY_SPECIES, QUANTITIES, Rates
from spalding.studies.rates.states import Key, States
from spalding.sweeps.axes import Grid
from spalding.sweeps.planning import Plan
from spalding.sweeps.progress import Progress, showing
from spalding.sweeps.tasks import Job, Task, batch_faults, doubtful_constants

_NOT_FINITE = "the film has no finite state here"


def rates(
    case: Case, axes: Mapping[str, Any] | None = None, *, paired: bool = False, progress: Progress = None
) -> Rates:
    """Find what a droplet exchanges with its gas at the case's own state, or at many, with no integration.

    The droplet is uniform within, and a gas that varies is taken at t = 0. Among many states, one that is invalid is
    NaN with its reason in `error`, and a warning counts them.

    Parameters
    ----------
    case : Case
        The state, or what the states have in common.
    axes : dict, optional
        Any fields by their dotted names, each with its values, as in `sweep`. By default there is one state.
    paired : bool, default False
        Whether the axes are the columns of a table, with a state in each row.
    progress : bool or function, optional
        As in `sweep`.

    Returns
    -------
    Rates
        Each quantity in SI: a float for one state, or else an array with a dimension for each axis.

    Examples
    --------
    >>> round(sp.rates(case).film_temperature)
    700
    >>> sp.rates(case, {"droplet.temperature": [300, 400, 500], "gas.velocity": [0, 15]}).evaporation_rate.shape
    (3, 2)
    """
    require_case(case)
    if axes is None and paired:
        raise CaseError("pairs the values of axes, but none are given. Give axes, or leave this out", "paired")
    result = _at_one_state(case) if axes is None else _at_many(case, Grid(axes, paired), progress)
    warn(result._notes())
    return result


def _at_one_state(case: Case) -> Rates:
    found = _Found(1)
    found.enter(np.arange(1), States(PreparedCase(case)))
    if found.errors[0]:
        raise SolverError(found.errors[0])
    return found.result(case, None)


def _at_many(case: Case, grid: Grid, progress: Progress) -> Rates:
    plan, found = Plan(Job(_frozen(case), RunOptions(), dict(registered())), grid, "auto"), _Found(grid.size)
    with showing("rates", grid.size, progress) as advance:
        for states, batched in plan.pieces:
            task, left = plan.task(states, batched=batched), np.arange(len(states))
            if batched:
                with suppress(CaseError):  # such as a user's function failing at some state: each will tell its own
                    left = _together(task, states, found)
                advance(len(states) - len(left))
            for i in left.tolist():
                try:
                    found.enter(states[i : i + 1], States(PreparedCase(task.job.case.replace(task.changes(i)))))
                except (CaseError, SolverError) as error:
                    found.errors[states[i]] = str(error)
                advance(1)
    return found.result(case, grid)


def _frozen(case: Case) -> Case:
    """With the gas's functions of time replaced by their first values, since a batch cannot hold a function."""
    first = {f"gas.{name}": f(0.0) for name, f in vars(case.gas).items() if isinstance(f, FunctionOfTime)}
    return case.replace(first) if first else case


def _together(task: Task, states: Array, found: "_Found") -> Array:
    """Evaluate a batch as arrays. Returns which of its states are left to be taken one by one."""
    if doubtful_constants(task):
        return np.arange(len(states))
    case, valid = task.prepared(), np.ones(len(states), bool)
    with np.errstate(all="ignore"):
        for present, error in batch_faults(case):
            found.errors[states[valid & present]] = str(error)
            valid &= np.logical_not(present)
    if valid.any():
        found.enter(states[valid], States(case.take(np.flatnonzero(valid)), int(valid.sum())))
    return np.arange(0)


class _Found:
    """The numbers of all the states, in one row for each quantity or each part of one."""

    def __init__(self, count: int) -> None:
        self._values: defaultdict[Key, Array] = defaultdict(partial(np.full, count, math.nan))
        self._warnings: Counter[str] = Counter()
        self.errors = np.full(count, "", object)

    def enter(self, where: Array, states: States) -> None:
        finite = np.broadcast_to(states.finite, where.shape)
        for key, values in states.values.items():
            self._values[key][where] = np.where(finite, values, math.nan)
        self.errors[where] = ""
        self.errors[where[~finite]] = _NOT_FINITE
        self._warnings += Counter({text: int((finite & applies).sum()) for text, applies in states.warnings.items()})

    def result(self, case: Case, grid: Grid | None) -> Rates:
        valid = self.errors == ""

        def shaped(values: Array) -> Any:
            values = values.reshape((*(grid.shape if grid else ()), *values.shape[1:]))
            return values if values.ndim else values.item()

        def parts(name: str) -> dict[Any, Array]:
            """Where a state lacks a species or an axis that another has, nothing flows."""
            lacking = np.where(valid & (name in ("species_evaporation_rates", "drag_force")), 0.0, math.nan)
            return {part: np.where(np.isnan(v), lacking, v) for (of, part), v in self._values.items() if of == name}

        force = list(parts("drag_force").values()) or [self._values["drag_force", 0]]
        values = {name: shaped(self._values[name, None]) for name in QUANTITIES if name != "drag_force"}
        values |= {name: {species: shaped(v) for species, v in parts(name).items()} for name in BY_SPECIES}
        return Rates(
            axes={name: axis.labels for name, axis in grid.axes.items()} if grid else {},
            paired=bool(grid and grid.paired),
            **values,
            drag_force=shaped(np.stack(force, axis=-1) if len(force) > 1 else force[0]),
            error=shaped(self.errors),
            warnings=dict(self._warnings),
            inputs={"case": plain(case), "choices": plain(grid.axes) if grid else {}},
        )
