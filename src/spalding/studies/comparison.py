"""A user's measurements laid over the simulation."""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from spalding.basics import units
from spalding.basics.errors import CaseError, brief, warn, within
from spalding.basics.numerics import Array
from spalding.basics.report import Report, Sheet, heading
from spalding.case import Case, require_case
from spalding.files.tables import (
    NAME_THE_COLUMNS,
    TIME,
    Column,
    ColumnNames,
    Headings,
    TableFile,
    column_names,
    each_of,
)
from spalding.solve.options import RunOptions
from spalding.solve.result import History, Result
from spalding.solve.single import Run

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Quantity:
    """Something that can be measured, from a history and the starting diameter. A `size` ends at zero."""

    label: str
    column: Column
    of: Callable[[History, float], Array]
    size: bool = True


def _velocity(history: History, d0: float) -> Array:
    u = history.velocity
    return u if u.ndim == np.ndim(history.time) else np.linalg.norm(u, axis=-1)


def _measured(kind: units.Kind, aliases: str) -> Column:
    return Column(kind, aliases, "droplet drop particle liquid measured exp mean avg equivalent")


QUANTITIES = {
    "d": Quantity("d", _measured(units.LENGTH, "diameter"), lambda h, d0: h.diameter),
    "d2": Quantity("d²", _measured(units.AREA, "diameter_squared squared_diameter"), lambda h, d0: h.diameter**2),
    "r": Quantity("r", _measured(units.LENGTH, "radius"), lambda h, d0: h.diameter / 2),
    "r2": Quantity("r²", _measured(units.AREA, "radius_squared"), lambda h, d0: h.diameter**2 / 4),
    "d/d0": Quantity("d/d₀", _measured(units.NUMBER, "r/r0"), lambda h, d0: h.diameter / d0),
    "d2/d02": Quantity("d²/d₀²", _measured(units.NUMBER, "(d/d0)^2 r2/r02"), lambda h, d0: (h.diameter / d0) ** 2),
    "temperature": Quantity("T", _measured(units.TEMPERATURE, "T temp"), lambda h, d0: h.temperature, False),
    "surface_temperature": Quantity(
        "surface T", _measured(units.TEMPERATURE, "T_surface surface_temp"), lambda h, d0: h.surface_temperature, False
    ),
    "velocity": Quantity("velocity", _measured(units.VELOCITY, "u v speed fall_velocity"), _velocity, False),
}
_COLUMNS = {
    "time": TIME,
    "t/d02": Column(units.TIME_PER_AREA),
    **{name: quantity.column for name, quantity in QUANTITIES.items()},
}


def computed_at(result: Result, name: str, time: Array) -> Array:
    """A quantity at any times. Past the end of the run it is NaN, unless the end says what it must be."""
    quantity, end = QUANTITIES[name], result.time[-1]
    values = quantity.of(result.at(np.minimum(time, end)), result.diameter[0])
    lasts = result.stop_reason == "equilibrium" or (result.stop_reason == "evaporated" and quantity.size)
    return np.where((time <= end) | lasts, values, np.nan)


@dataclass(frozen=True, eq=False)
class Series:
    """One measured quantity beside the computed one, in SI. Errors are computed minus measured."""

    time: Array
    measured: Array
    computed: Array

    @property
    def errors(self) -> dict[str, float]:
        """The rms, the mean and the largest, over the points that the run covers."""
        error = (self.computed - self.measured)[np.isfinite(self.computed)]
        if not error.size:
            return dict.fromkeys(("rms", "mean", "largest"), float("nan"))
        values = {"rms": np.sqrt(np.mean(error**2)), "mean": error.mean(), "largest": error[abs(error).argmax()]}
        return {name: float(value) for name, value in values.items()}


@dataclass(frozen=True, eq=False, repr=False)
class Comparison(Report):
    """A run, and a Series for each measured quantity."""

    _kind = "comparison"

    result: Result
    series: dict[str, Series]
    warnings: tuple[str, ...]

    @property
    def errors(self) -> dict[str, dict[str, float]]:
        """For each quantity, its "rms", "mean" and "largest" error, as in errors["d2/d02"]["rms"]."""
        return {name: series.errors for name, series in self.series.items()}

    def plot(self, **options: Any) -> "Figure":
        """Draw the measurements over the simulation: see `spalding.plots.comparison`."""
        from spalding import plots

        return plots.comparison(self, **options)

    def _document(self) -> dict[str, Any]:
        series = {name: vars(item) for name, item in self.series.items()}
        return {"errors": self.errors, "series": series, "warnings": self.warnings, "result": self.result._document()}

    def _columns(self) -> dict[str, Any]:
        names = [heading(name, _kind(name).si) for name, item in self.series.items() for _ in item.time]
        parts = {"time [s]": "time", "measured": "measured", "computed": "computed"}
        joined = {
            title: np.concatenate([getattr(s, part) for s in self.series.values()]) for title, part in parts.items()
        }
        return {"quantity": names, **joined}

    def _sheets(self) -> Iterator[Sheet]:
        rows = [
            [
                QUANTITIES[name].label,
                str(np.isfinite(item.computed).sum()),
                *(units.show(e, _kind(name)) for e in item.errors.values()),
            ]
            for name, item in self.series.items()
        ]
        header = ("quantity", "points", "rms error", "mean error", "largest error")
        yield Sheet("Computed minus measured", header, rows, [f"Warning: {warning}" for warning in self.warnings])


def _kind(name: str) -> units.Kind:
    kind = QUANTITIES[name].column.kind
    assert kind
    return kind


def _not_compared(title: str) -> str:
    return f"the column {brief(title)} is not compared"


def _clock(columns: Collection[str], others: list[str]) -> str:
    """The column that gives the time, once there is known to be something to compare."""
    clocks = [name for name in ("time", "t/d02") if name in columns]
    if not clocks or not QUANTITIES.keys() & columns:
        needs = f"needs a column of time or t/d02, and one or more of: {', '.join(QUANTITIES)}"
        raise CaseError(". But ".join([needs, *map(_not_compared, others[:3])]) + f". {NAME_THE_COLUMNS}")
    return clocks[0]


def _from_mapping(given: Any, columns: ColumnNames) -> tuple[dict[str, Array], str, list[str]]:
    """The columns of a dict or a DataFrame in SI, the name of the clock among them, and notes for the user."""
    keys = list(given)
    headings = list(map(str, keys)) if columns is None else column_names(columns)
    if len(headings) != len(keys):
        raise CaseError(f"names {len(headings)} columns, but the measurements have {len(keys)}", "columns")
    known, others = Headings(_COLUMNS).read(headings, allow_others=columns is None)
    clock, values = _clock(known, others), {}
    for name, (position, unit, title) in known.items():
        with within(title):
            values[name] = units.to_si_array(given[keys[position]], _COLUMNS[name].kind or units.NUMBER, unit)
    if any(v.shape != values[clock].shape or v.ndim != 1 or np.isinf(v).any() for v in values.values()):
        raise CaseError("needs lists of finite numbers, all of one length")
    return values, clock, each_of(others, _not_compared)


def _from_file(table: TableFile) -> tuple[dict[str, Array], str, list[str]]:
    """The same from a file."""
    clock = _clock(table.columns, table.others)
    values = {name: table.numbers(name, allow_missing=True) for name in table.columns}
    return values, clock, [*each_of(table.others, _not_compared), *table.notes]


def _usable(time: Array, measured: dict[str, Array]) -> tuple[Array, list[str]]:
    """Which rows can be compared, and a count of those that cannot."""
    skipped = {
        "have no time": np.isnan(time),
        "are before time 0, the droplet's start,": time < 0,
        "have no measured value": (time >= 0) & np.isnan(list(measured.values())).all(axis=0),
    }
    if not (time >= 0).any():
        raise CaseError("needs times counted from 0 at the droplet's start")
    notes = [f"{rows.sum()} of {len(time)} rows {why} and are skipped" for why, rows in skipped.items() if rows.any()]
    return ~np.any(list(skipped.values()), axis=0), notes


def _series(result: Result, name: str, time: Array, measured: Array) -> Series:
    known = ~np.isnan(measured)
    if not known.any():
        raise CaseError("has no values", (name,))
    if name == "velocity" and result.velocity.ndim > 1 and (measured < 0).any():
        raise CaseError("is the speed in a case with vectors, so it cannot be negative", (name,))
    series = Series(time[known], measured[known], computed_at(result, name, time[known]))
    largest, expected = abs(series.measured).max(), abs(QUANTITIES[name].of(result, result.diameter[0])).max()
    kind = _kind(name)
    in_celsius = kind is units.TEMPERATURE and largest < 0.6 * result.temperature.min()
    if in_celsius or (QUANTITIES[name].size and largest > 30 * expected):
        raise CaseError(
            f"goes up to {largest:g} {kind.si} where the droplet has {expected:.3g}. "
            f"Put its unit in the heading, as in '{name} [{kind.units[1]}]'",
            (name,),
        )
    return series


@contextmanager
def _located(source: object, line: int | None) -> Iterator[None]:
    try:
        yield
    except CaseError as error:
        raise error.at(source, line) from None


def compare(
    case: Case, measurements: Any, *, columns: ColumnNames = None, t_end: float | str | None = None
) -> Comparison:
    """Simulate a case, and hold it against measurements.

    Unknown columns, missing values and rows before time 0 are skipped. One `RangeWarning` tells of the columns and
    rows, and the comparison keeps the same notes as its `warnings`.

    Parameters
    ----------
    case
        The droplet and its gas.
    measurements
        A text table, a workbook, a DataFrame or a dict. Its columns are time or t/d02, and any of d, d2, r, r2, d/d0,
        d2/d02, temperature, surface_temperature and velocity (the speed, where the case has vectors). A column is in
        SI unless it has a unit: in its heading, as "t [ms]" has, or in its values, as a Pint quantity has.
    columns
        Headings for a table that has none, or in place of its own: a list such as ["t [ms]", "skip", "d/d0"], or one
        text with commas. By default the table's are used.
    t_end
        When to stop, in s or with a unit. By default the run goes on to its own end.

    Returns
    -------
    Comparison
        The run, and each quantity's `series` and `errors` (computed minus measured, in SI).

    Examples
    --------
    >>> import spalding as sp
    >>> droplet = sp.Droplet(liquid="water", diameter="100 um", temperature=300)
    >>> case = sp.Case(droplet=droplet, gas=sp.Gas(temperature=400))
    >>> comparison = compare(case, {"t [ms]": [0], "d/d0": [0.98]})
    >>> round(comparison.errors["d/d0"]["mean"], 3)
    0.02
    """
    require_case(case)
    options = RunOptions.checked(t_end=t_end)
    table = None if hasattr(measurements, "keys") else TableFile(measurements, _COLUMNS, columns, allow_others=True)
    place = (measurements, table.header_line) if table else ("measurements", None)
    with _located(*place):
        values, clock, notes = _from_file(table) if table else _from_mapping(measurements, columns)
        time = values[clock] * (1.0 if clock == "time" else case.droplet.diameter**2)
        measured = {name: column for name, column in values.items() if name in QUANTITIES}
        rows, skipped = _usable(time, measured)
    time, notes = time[rows], notes + skipped
    result = Run(case, options).result()
    with _located(*place):
        series = {name: _series(result, name, time, column[rows]) for name, column in measured.items()}
    for name, item in series.items():
        if name != "velocity" and (negative := int((item.measured < 0).sum())):
            notes.append(f"{name} is below zero in {negative} rows. If that marks a missing value, write NaN")
    if result.stop_reason != "equilibrium" and (late := int((time > result.time[-1]).sum())):
        notes.append(f"{late} of {len(time)} rows are after the run's end at {units.show(result.time[-1], units.TIME)}")
    if 0 < time.max() < 1e-3 * result.lifetime or time.max() > 10 * result.lifetime:
        notes.append("the measured times are far from the lifetime: check their unit; a bare number is SI")
    warn([*result.warnings, *notes])
    return Comparison(result, series, (*result.warnings, *notes))
