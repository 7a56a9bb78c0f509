"""The gas along a droplet's path, from a table such as a probe of a CFD run."""

import difflib
import re
from functools import partial

import numpy as np

from spalding.basics import units
from spalding.basics.errors import CaseError, brief, warn
from spalding.basics.numerics import Array
from spalding.basics.paths import PathLike
from spalding.basics.table import Table
from spalding.case import MEASURES
from spalding.files.tables import NAME_THE_COLUMNS, TIME, Column, ColumnNames, TableFile, counted, each_of

_OF_THE_GAS = "gas air ambient static flow fluid local probe mean avg"
_COMPONENTS = [f"velocity_{axis}" for axis in "xyz"]
_COLUMNS = {
    "time": TIME,
    "temperature": Column(units.TEMPERATURE, "T temp gas_temperature T_gas T_g T_inf", _OF_THE_GAS),
    "velocity": Column(units.VELOCITY, "u vel speed gas_velocity u_gas u_g u_inf", f"{_OF_THE_GAS} magnitude mag"),
    **{
        f"velocity_{x}": Column(
            units.VELOCITY,
            f"u_{x} v_{x} {x}_velocity gas_velocity_{x} U:{i} velocity:{i} {u}_velocity {u}_vel {u * (i > 0)}",
            _OF_THE_GAS,
        )
        for i, (x, u) in enumerate(zip("xyz", "uvw", strict=True))
    },
    "relative_humidity": Column(units.NUMBER, "RH humidity", f"{_OF_THE_GAS} rel"),
    "vapour_mass_fraction": Column(units.NUMBER, "Y Y_vapour Y_fuel", f"{_OF_THE_GAS} fuel"),
}


def load_gas_history(path: PathLike, columns: ColumnNames = None) -> dict[str, Table]:
    """Read the fields of a `Gas` against time from a text table or a workbook.

    One `RangeWarning` tells of whatever is skipped, such as an unknown column or a row with a missing value.

    Parameters
    ----------
    path : path
        A table of time and any of temperature, velocity (or velocity_x, velocity_y and perhaps velocity_z),
        relative_humidity and vapour_mass_fraction. A column is in SI unless the file gives its unit.
    columns : list of str, or str, optional
        Headings for a file that has none, or in place of its own: a list such as ["t [ms]", "skip", "T"], or one
        text with commas. By default the file's are used.

    Returns
    -------
    dict of Table
        Each field against time, in SI, for `Gas(pressure=..., **history)`.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("probe.dat").write_text("0 400\\n2 900\\n")
    >>> sp.load_gas_history("probe.dat", columns="t [ms], T")["temperature"](1e-3)
    650.0
    """
    table = TableFile(path, _COLUMNS, columns, allow_others=True)
    note_on = partial(_skipped, table)
    try:
        fields = _fields(table)
    except CaseError as error:
        reason = ". But ".join([error.reason, *map(note_on, table.others[:3])]) + f". {NAME_THE_COLUMNS}"
        raise CaseError(reason, error.field).at(path, table.header_line) from None
    time = _checked_time(table)
    history = {field: _against_time(table, field, names, time) for field, names in fields.items()}
    used = {"time", *(name for names in fields.values() for name in names)}
    skipped = [*table.others, *(heading.text for name, heading in table.columns.items() if name not in used)]
    warn([f"{path}: {note}" for note in (*each_of(skipped, note_on), *table.notes)])
    return history


def _skipped(table: TableFile, heading: str) -> str:
    lacking = [name for name in _COLUMNS if name not in table.columns]
    near = difflib.get_close_matches(heading[:40].lower(), lacking, n=1)
    hint = " (a mass fraction is headed 'Y')" if heading == "y" else f" (Did you mean {near[0]!r}?)" if near else ""
    return f"the column {brief(heading)} is skipped{hint}"


def _fields(table: TableFile) -> dict[str, list[str]]:
    """The columns that give each field of the gas."""
    fields = {name: [name] for name in table.columns if name not in ("time", *_COMPONENTS)}
    if velocity := _velocity(table):
        fields["velocity"] = velocity
    if "time" not in table.columns or not fields or len(table.lines) < 2:
        raise CaseError(f"needs two or more rows of time and at least one of: {', '.join(list(_COLUMNS)[1:])}")
    if (vapour := table.columns.get("vapour_mass_fraction")) and "mol" in vapour.unit:
        raise CaseError("is a mole fraction, but the mass fraction is needed", (vapour.text,))
    return fields


def _velocity(table: TableFile) -> list[str]:
    """The columns of the velocity. Components come before a magnitude, and u is one of them only beside v."""
    present = [name for name in ("velocity", *_COMPONENTS) if name in table.columns]
    components = [name for name in present if name != "velocity"]
    symbols = [re.split(r"[\s\[(]|_(?![xyz0-2])|-", table.columns[name].text.lower())[0] for name in present]
    if components in (_COMPONENTS[:2], _COMPONENTS):
        return components
    if components and symbols not in (["u"], ["v"], ["u", "v"], ["u", "v", "w"]):
        raise CaseError("give either velocity, or velocity_x, velocity_y and perhaps velocity_z")
    return present


def _checked_time(table: TableFile) -> Array:
    time = table.numbers("time", allow_missing=True)
    rows = np.flatnonzero(~np.isnan(time))
    if (backward := np.diff(time[rows]) <= 0).any():
        raise table.fault("time", rows[backward.argmax() + 1], "must be later than in the row above")
    return time


def _against_time(table: TableFile, field: str, names: list[str], time: Array) -> Table:
    """One field, from the rows that have a value for it."""
    measure = MEASURES[f"gas.{field}"]
    columns = {name: np.asarray(measure.tidied(table.numbers(name, allow_missing=True))) for name in names}
    for name, column in columns.items():
        if (refused := ~measure.accepts(column) & ~np.isnan(column)).any():
            row = int(refused.argmax())
            raise table.fault(name, row, f"got {column[row]:g}, but {measure.demand}")
    values = np.column_stack(list(columns.values()))
    whole = ~(np.isnan(time) | np.isnan(values).any(axis=1))
    if whole.sum() < 2:
        for name, column in {"time": time, **columns}.items():
            table.require(name, column)
    if not whole.all():
        lines = [table.lines[row] for row in np.flatnonzero(~whole)]
        table.notes.append(counted(lines, f"left out of {field} for a missing value"))
    return Table(time[whole].tolist(), (values if len(names) > 1 else values[:, 0])[whole].tolist())
