"""A spray: droplets of many sizes, each alone in the gas or all changing it."""

from collections.abc import Callable
from typing import Any

import numpy as np

from spalding.basics import units
from spalding.basics.errors import CaseError, warn
from spalding.basics.numerics import Array
from spalding.basics.spec import plain
from spalding.case import Case, require_case
from spalding.case.prepared import PreparedCase
from spalding.files.tables import ColumnNames
from spalding.physics.declarations import StopReason
from spalding.solve.batch import Batch
from spalding.solve.options import RunOptions, checked_option
from spalding.solve.single import Run
from spalding.solve.spray import LoadedSpray
from spalding.solve.stopping import FAILED, REASONS
from spalding.studies.sprays.result import Spray
from spalding.studies.sprays.sizes import SizeClasses
from spalding.sweeps.axes import Grid
from spalding.sweeps.planning import solved
from spalding.sweeps.progress import Progress, showing
from spalding.sweeps.tasks import Job, Outcome


def spray(
    case: Case,
    sizes: Any = None,
    *,
    loading: float | str | None = None,
    classes: int | None = None,
    columns: ColumnNames = None,
    record: int | None = None,
    t_end: float | str | None = None,
    progress: Progress = None,
) -> Spray:
    """Evaporate droplets of many sizes: each alone in the case's gas or, with a `loading`, all changing it.

    Parameters
    ----------
    case : Case
        The liquid, how it starts, the gas and the model.
    sizes : RosinRammler, LogNormal, float or table, optional
        A distribution; one diameter, in m; or measured bins, as a file, a DataFrame or a dict of the bins' middles,
        edges or ranges and their shares, cumulative shares or dN/dlogDp. By default, the case's diameter.
    loading : float, optional
        Kilograms of liquid for each kilogram of gas, which is then a closed, adiabatic, well-mixed parcel at constant
        pressure. By default the gas stays as it is.
    classes : int, optional
        The number of classes of equal mass, up to 10,000. By default a distribution has 100, and each bin is a class.
    columns : list of str, optional
        Headings for a table of bins that has none, or in place of its own: "upper [um], cumulative volume [%]".
    record : int, optional
        Which of a table's several distributions to use, counted from 1.
    t_end : float, optional
        The time at which to stop, in s. By default there is no limit.
    progress : bool or function, optional
        As in `sweep`.

    Returns
    -------
    Spray
        The evaporated fraction, the Sauter mean diameter and, with a loading, the gas, against time.

    Examples
    --------
    >>> spray = sp.spray(case, sp.RosinRammler(sauter_mean="30 um", spread=3), classes=20)
    >>> spray.time_to(0.5) < spray.time_to(0.9)
    True
    """
    require_case(case)
    bins = SizeClasses(case.droplet.diameter if sizes is None else sizes, classes, columns, record)
    options = RunOptions.checked(t_end=t_end)
    mass = None if loading is None else checked_option("loading", loading, units.NUMBER, 0.0, 100.0)
    with showing("spray", len(bins.diameters), progress) as advance:
        time, z, area, rest = (
            _independent(case, bins, options, advance) if mass is None else _coupled(case, bins, options, mass, advance)
        )
    surfaces = bins.shares / bins.diameters  # each class's, for a unit of d²/d0²
    rest["warnings"] = (*bins.notes, *rest["warnings"])
    warn(rest["warnings"])
    return Spray(
        time=time,
        evaporated_fraction=(1.0 - z**1.5) @ bins.shares / (np.ones_like(z) @ bins.shares),
        sauter_mean_diameter=(area**1.5 @ bins.shares) / np.maximum(area @ surfaces, 1e-300),
        diameters=bins.diameters,
        mass_fractions=bins.shares,
        inputs={"case": plain(case), **bins.inputs, "loading": mass, "t_end": options.t_end},
        **rest,
    )


Histories = tuple[Array, Array, Array, dict[str, Any]]  # the time, each class's z and d²/d0², and more of a Spray


def _with_sizes(case: PreparedCase, options: RunOptions, count: int | None) -> Outcome:
    run = Batch(case, options, count) if count else Run(case.case, options)
    run.summary.values["sizes"] = np.fromiter(run.sizes(), object)
    return run.summary


def _independent(case: Case, bins: SizeClasses, options: RunOptions, advance: Callable[[int], None]) -> Histories:
    found = solved(Job(_with_sizes, case, options), Grid({"droplet.diameter": bins.diameters}, False), advance)
    for d in bins.diameters[found.reasons == FAILED][:1]:
        Run(case.replace({"droplet.diameter": d}), options)  # which raises its own error
    reasons, warnings = [REASONS[code] for code in found.reasons], list(found.warnings)
    # The spray can be followed only as long as every class can.
    ends = [
        (lifetime, StopReason.EVAPORATED) if lifetime > 0.0 else (end_time, reason)
        for lifetime, end_time, reason in zip(found.values["lifetime"], found.values["end_time"], reasons, strict=True)
    ]
    end, reason = min((end for end in ends if end[1] in ("critical", "time-limit")), default=max(ends))
    if reason == "critical":
        warnings.append("the spray ends where its first droplets reach their critical temperature")
    earliest = min(1e-2 * min(ends)[0] / (end or 1.0), 1e-2) or 1.0
    time = np.unique(np.append(0.0, end * np.geomspace(earliest, 1.0, 400)))
    z, area = np.empty((2, len(time), len(ends)))
    for i, ((t, *sizes), (own_end, own_reason)) in enumerate(zip(found.values["sizes"], ends, strict=True)):
        for history, values in zip((z, area), sizes, strict=True):
            last = 0.0 if own_reason == "evaporated" else values[-1]
            history[:, i] = np.interp(time, np.append(t, own_end), np.append(values, last))
    return time, z, area, {"stop_reason": reason, "warnings": warnings}


def _coupled(
    case: Case, bins: SizeClasses, options: RunOptions, loading: float, advance: Callable[[int], None]
) -> Histories:
    prepared = PreparedCase(case, {"droplet.diameter": bins.diameters})
    if not prepared.far_gas.steady:
        raise CaseError(
            "makes the gas follow the spray, so it cannot vary by itself. Give the gas as it starts", "loading"
        )
    run = LoadedSpray(prepared, options, max(loading, 1e-30) * bins.shares, advance)
    (z, area), gas = run.sizes(), run.gas()
    return gas.pop("time"), z, area, {**gas, "stop_reason": run.stop_reason, "warnings": run.warnings()}
