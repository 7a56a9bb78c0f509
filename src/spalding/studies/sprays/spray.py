"""A spray: droplets of many sizes, each alone in the gas or all changing it."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from spalding.basics import units
from spalding.basics.errors import CaseError, brief, warn, within
from spalding.basics.numerics import Array, total
from spalding.basics.spec import plain
from spalding.case import Case, require_case
from spalding.case.prepared import PreparedCase
from spalding.files.tables import ColumnNames
from spalding.physics.gas import GasState, saturation_ratio
from spalding.properties.gases.mixture import GasMixture
from spalding.properties.liquids.liquid import get_liquid
from spalding.solve.options import RunOptions, checked_option
from spalding.solve.sprays.coupled import CoupledSpray
from spalding.solve.sprays.independent import independent_droplets
from spalding.studies.sprays.result import Spray
from spalding.studies.sprays.sizes import SizeClasses
from spalding.sweeps.progress import Progress, showing


def spray(
    case: Case,
    sizes: Any = None,
    *,
    loading: float | str | None = None,
    classes: int = 100,
    columns: ColumnNames = None,
    t_end: float | str | None = None,
    progress: Progress = None,
) -> Spray:
    """Evaporate droplets of many sizes: each alone in the case's gas or, with a `loading`, all changing it.

    Parameters
    ----------
    case : Case
        The liquid, how it starts, the gas and the model.
    sizes : RosinRammler, LogNormal, float or table, optional
        A distribution; one diameter, in m; or measured bins, as a file, a DataFrame or a dict with a column of
        diameter and one of mass_fraction or count. By default, the case's diameter.
    loading : float, optional
        Kilograms of liquid for each kilogram of gas, which is then a closed, adiabatic, well-mixed parcel at constant
        pressure. By default the gas stays as it is.
    classes : int, default 100
        The number of classes of equal mass that a distribution is divided into.
    columns : list of str, optional
        Headings for a table of bins that has none, or in place of its own.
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
    if not isinstance(classes, int | np.integer) or isinstance(classes, bool) or not 1 <= classes <= 10_000:
        raise CaseError(f"got {brief(classes)}, but needs a whole number from 1 to 10000", "classes")
    with within("sizes"):
        bins = SizeClasses(case.droplet.diameter if sizes is None else sizes, int(classes), columns)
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


Histories = tuple[
    Array, Array, Array, dict[str, Any]
]  # the time, each class's z and d²/d0², and more fields of a Spray


def _independent(case: Case, bins: SizeClasses, options: RunOptions, advance: Callable[[int], None]) -> Histories:
    droplets, warnings = independent_droplets(case, bins.diameters, options, advance)
    # The spray can be followed only as long as every class can.
    ends = [(float(droplet.time[-1]), droplet.reason) for droplet in droplets]
    end, reason = min((end for end in ends if end[1] in ("critical", "time-limit")), default=max(ends))
    if reason == "critical":
        warnings.append("the spray ends where its first droplets reach their critical temperature")
    earliest = min(1e-2 * min(ends)[0] / (end or 1.0), 1e-2) or 1.0
    time = np.unique(np.append(0.0, end * np.geomspace(earliest, 1.0, 400)))
    z = np.transpose([np.interp(time, droplet.time, droplet.z) for droplet in droplets])
    area = np.transpose([np.interp(time, droplet.time, droplet.area) for droplet in droplets])
    return time, z, area, {"stop_reason": reason, "warnings": warnings}


def _coupled(
    case: Case, bins: SizeClasses, options: RunOptions, loading: float, advance: Callable[[int], None]
) -> Histories:
    prepared = PreparedCase(case, {"droplet.diameter": bins.diameters})
    if prepared.tables or prepared.functions:
        raise CaseError(
            "makes the gas follow the spray, so it cannot vary by itself. Give the gas as it starts", "loading"
        )
    run = CoupledSpray(prepared, options, max(loading, 1e-30) * bins.shares, advance)
    gases = [moment.gas for moment in run.moments]
    velocity = np.array([gas.velocity for gas in gases])
    rest = {
        "gas_temperature": np.array([gas.temperature for gas in gases]),
        "vapour_mass_fraction": np.array([total(gas.vapours) for gas in gases]),
        "relative_humidity": np.array([_relative_humidity(prepared.mixture, gas) for gas in gases]),
        "gas_velocity": velocity if prepared.dimensions > 1 else velocity[:, 0],
        "stop_reason": run.stop_reason,
        "warnings": run.warnings,
    }
    time, z, area = (np.array([getattr(moment, name) for moment in run.moments]) for name in ("time", "z", "area"))
    return time, z, area, rest


def _relative_humidity(mixture: GasMixture, gas: GasState) -> float:
    if gas.temperature > get_liquid("water").critical_temperature:
        return math.nan
    return float(saturation_ratio(mixture, gas, gas.temperature))
