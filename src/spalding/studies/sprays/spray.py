"""A spray: droplets of many sizes, each alone in the gas or all changing it."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from scipy.optimize import brentq

from spalding.basics import units
from spalding.basics.errors import CaseError, warn, within
from spalding.basics.numerics import Array
from spalding.basics.spec import flag, plain
from spalding.case import Case, require_case
from spalding.case.prepared import PreparedCase
from spalding.files.tables import ColumnNames
from spalding.physics.declarations import StopReason
from spalding.solve.batch import Batch
from spalding.solve.options import RunOptions, checked_option
from spalding.solve.single import Run
from spalding.solve.spray import Histories, LoadedSpray
from spalding.solve.spray_targets import Targets
from spalding.solve.stopping import FAILED, REASONS
from spalding.studies.sprays.ducts import along_a_duct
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
    duct: bool = False,
    until: Mapping[str, float | str] | None = None,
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
    duct : bool, optional
        Whether that gas flows along a duct, from the case's `gas.velocity`, with each class at its own speed. The
        loading is then a ratio of flows, and gravity is positive along the flow.
    until : dict, optional
        Stop at the first of an `evaporated_fraction`; with a loading, a `gas_temperature`; and in a duct, a `distance`.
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
        The evaporated fraction, the Sauter mean diameter and, with a loading, the gas, against time and any distance.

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
    with within("duct"):
        duct = flag(duct)
    if duct and mass is None:
        raise CaseError("needs a loading. Give the flow of liquid over that of the gas, such as loading=0.05", "duct")
    if mass is not None and not PreparedCase(case).far_gas.steady:
        reason = "makes the gas follow the spray, so it cannot vary by itself. Give the gas as it starts"
        raise CaseError(reason, "loading")
    targets = Targets.checked(until, case, loaded=mass is not None, duct=duct)
    followed, notes = along_a_duct(case) if duct else (case, [])
    with showing("spray", len(bins.diameters), progress) as advance:
        if mass is None:
            time, z, area, rest = _independent(case, bins, options, targets, advance)
        else:
            stays = bool(case.droplet.solute) and case.model.mixing == "uniform"  # a class that has dried
            prepared = PreparedCase(
                followed.replace({"model.dry_particle": stays}), {"droplet.diameter": bins.diameters}
            )
            masses = max(mass, 1e-30) * bins.shares
            time, z, area, rest = LoadedSpray(prepared, options, targets, masses, duct, advance).histories()
    surfaces = bins.shares / bins.diameters  # each class's, for a unit of d²/d0²
    rest["warnings"] = (*bins.notes, *notes, *rest["warnings"], *targets.missed(rest["stop_reason"]))
    warn(rest["warnings"])
    return Spray(
        time=time,
        evaporated_fraction=(1.0 - z**1.5) @ bins.shares / (np.ones_like(z) @ bins.shares),
        sauter_mean_diameter=(area**1.5 @ bins.shares) / np.maximum(area @ surfaces, 1e-300),
        diameters=bins.diameters,
        mass_fractions=bins.shares,
        inputs={
            "case": plain(case),
            **bins.inputs,
            "loading": mass,
            "duct": duct,
            "until": targets.given or None,
            "t_end": options.t_end,
        },
        **rest,
    )


def _with_sizes(case: PreparedCase, options: RunOptions, count: int | None) -> Outcome:
    run = Batch(case, options, count) if count else Run(case.case, options)
    run.summary.values["sizes"] = np.fromiter(run.sizes(), object)
    return run.summary


def _independent(
    case: Case, bins: SizeClasses, options: RunOptions, targets: Targets, advance: Callable[[int], None]
) -> Histories:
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
    paths = [
        (np.append(t, own_end), *(np.append(x, 0.0 if own_reason == "evaporated" else x[-1]) for x in sizes))
        for (t, *sizes), (own_end, own_reason) in zip(found.values["sizes"], ends, strict=True)
    ]

    def history(end: float) -> tuple[Array, Array, Array]:
        earliest = min(1e-2 * min(ends)[0] / (end or 1.0), 1e-2) or 1.0
        time = np.unique(np.append(0.0, end * np.geomspace(earliest, 1.0, 400)))
        z, area = (np.transpose([np.interp(time, path[0], path[i]) for path in paths]) for i in (1, 2))
        return time, z, area

    def past_the_target(time: float) -> float:
        return targets.past({"mass_left": np.array([np.interp(time, t, z) for t, z, _ in paths]) ** 1.5 @ bins.shares})

    time, z, area = history(end)
    passed = [targets.past({"mass_left": mass}) >= 0.0 for mass in z**1.5 @ bins.shares]
    if any(passed):
        latest = time[passed.index(True)]
        end = brentq(past_the_target, 0.0, latest, xtol=1e-12 * latest) if past_the_target(latest) > 0.0 else latest
        (time, z, area), reason = history(end), StopReason.REACHED
    if reason == "critical":
        warnings.append("the spray ends where its first droplets reach their critical temperature")
    return time, z, area, {"stop_reason": reason, "warnings": warnings}
