"""A table of sizes, as each bin's diameter and mass."""

from typing import Any

import numpy as np

from spalding.basics.errors import CaseError, brief
from spalding.basics.numerics import Array
from spalding.files.sizes.bins import deciding, from_cumulative, from_shares, looks_cumulative
from spalding.files.sizes.headings import COLUMNS, Amount, amount
from spalding.files.sizes.layout import plain_columns, plain_table
from spalding.files.tables import AnyTable, ColumnNames, each_of, read_table
from spalding.files.tables.header import column_names
from spalding.files.tables.source import Source, read_source


def read_sizes(given: Any, columns: ColumnNames, record: int | None) -> tuple[Array, Array, list[str]]:
    """The diameters of the bins that hold anything, rising; their masses, to any scale; and what to tell the user."""
    table = _table(given, columns)
    try:
        name, meaning = _record(table, record)
        sizes, values = _in_order(table, name, meaning)
        diameters, amounts = _bins(sizes, values, meaning, table.columns[name].text, table.notes)
    except CaseError as error:
        raise error.at(table.path) from None
    diameters, amounts = diameters[amounts > 0], amounts[amounts > 0]
    if (diameters <= 0).any():
        reason = "has an amount at a diameter of zero or less. Give the middle of each bin, or head its edges 'lower'"
        raise CaseError(reason).at(table.path)
    skipped = each_of(table.others, lambda other: f"the column {brief(other)} of the sizes is skipped")
    power = 3 if meaning.power is None else meaning.power
    return diameters, amounts / amounts.max() * diameters ** (3 - power), [*table.notes, *skipped]


def _table(given: Any, columns: ColumnNames) -> AnyTable:
    try:
        plain = plain_columns(given) if hasattr(given, "keys") else read_source(given)
    except CaseError as error:
        raise error.at(given) from None
    if isinstance(plain, Source):
        plain, width = plain_table(plain)
        if columns is not None and (names := column_names(columns)) and names[-1] != "...":
            columns = names + names[-1:] * (width - len(names))  # one name does for all the records
    return read_table(plain, COLUMNS, columns)


def _record(table: AnyTable, record: int | None) -> tuple[str, Amount]:
    """The column of amounts to use. Of different kinds, volume comes before number, and a bin's own before a sum."""
    meanings = {
        name: meaning
        for name, heading in table.columns.items()
        if name not in COLUMNS and (meaning := amount(heading.text))
    }
    if not meanings or len(meanings) == len(table.columns):
        unread = f". Columns that are not known: {brief(', '.join(table.others))}" * bool(table.others)
        cure = "Name them as in columns='d [um], skip, volume' (--columns in the command)"
        raise CaseError(f"needs a column of diameter, and one of mass_fraction (or volume) or of count{unread}. {cure}")
    best = max(meanings.values(), key=lambda m: (-1 if m.power is None else m.power, m.form in ("share", "in bin")))
    records = [name for name, meaning in meanings.items() if meaning == best]
    table.others += [table.columns[name].text for name, meaning in meanings.items() if meaning != best]
    if (record is None and len(records) > 1) or (record or 1) > len(records):
        count = f"{len(records)} record{'s' * (len(records) > 1)}"
        raise CaseError(f"has {count}. Choose one with record=, from 1 to {len(records)} (--record in the command)")
    name = records[(record or 1) - 1]
    if best.power is None:
        cure = deciding(f"volume {best.form}", f"number {best.form}")
        doubt = f"{brief(table.columns[name].text)} could be by volume or by number"
        if not best.is_cumulative:
            raise CaseError(f"{doubt}. {cure}")
        table.notes.append(f"{doubt}, and is read as by volume. {cure}")
    return name, best


def _sizes(table: AnyTable) -> dict[str, Array]:
    """The columns of sizes, by what they are. Ranges give a lower and an upper one."""
    names = [name for name in table.columns if name in COLUMNS]
    for name in names:
        if ranges := table.ranges(name):
            table.others += [table.columns[other].text for other in names if other != name]
            return dict(zip(("lower", "upper"), ranges, strict=True))
    if names == ["range"]:
        return {"diameter": table.numbers("range")}
    table.others += [table.columns[name].text for name in names if name == "range"]
    both = {"lower", "upper"} <= set(names)
    return {
        name: table.numbers(name, allow_missing=both and name in ("lower", "upper"))
        for name in names
        if name != "range"
    }


def _in_order(table: AnyTable, name: str, meaning: Amount) -> tuple[dict[str, Array], Array]:
    """The sizes and the amounts, from small to large."""
    sizes, values = _sizes(table), table.numbers(name, allow_missing=True)
    blank = np.flatnonzero(np.isnan(values)).tolist()
    if (
        len(sizes) == 1
        and "middle" not in sizes
        and not meaning.is_cumulative
        and len(values) > 2
        and blank in ([0], [len(values) - 1])
    ):
        ((role, edges),) = sizes.items()
        if role == "diameter":
            table.notes.append("the sizes are one more than their amounts, and so are read as the edges of the bins")
        sizes = {"lower": np.minimum(edges[:-1], edges[1:]), "upper": np.maximum(edges[:-1], edges[1:])}
        values = np.delete(values, blank)
    table.require(name, values)
    if (values < 0).any() or not values.any():
        raise CaseError("needs a diameter and an amount in every row. No amount may be negative, nor all of them zero")
    if meaning.power == 0 and len(values) > 2 and np.array_equal(values, np.arange(len(values)) + 1):
        table.notes.append("the sizes' counts look like row numbers, but each is read as a number of droplets")
    order = np.argsort(np.nan_to_num(sizes.get("lower", next(iter(sizes.values())))), kind="stable")
    return {role: column[order] for role, column in sizes.items()}, values[order]


def _bins(
    sizes: dict[str, Array], values: Array, meaning: Amount, heading: str, notes: list[str]
) -> tuple[Array, Array]:
    """Each bin's middle, and its own amount."""
    are_shares = meaning.power != 0 or "%" in heading or "percent" in heading.lower() or values.max() <= 1
    if meaning.is_cumulative:
        bins, amounts = from_cumulative(sizes, values, meaning.form, are_shares, notes)
        return bins.closed(amounts).middles, amounts
    if meaning.form == "share" and are_shares and looks_cumulative(values):
        weight = "number" if meaning.power == 0 else "volume"
        cure = deciding(f"cumulative {weight}", f"{weight} in bin")
        raise CaseError(f"{brief(heading)} looks cumulative. Is it, or is each the share of its own bin? {cure}")
    middles = sizes.get("middle", sizes.get("diameter"))
    if meaning.form in ("share", "in bin"):
        if "%" in heading and abs(values.sum() - 1) > 0.02:
            notes.append(
                f"{brief(heading)} adds up to {100 * values.sum():.3g} %, and is scaled to 100 %. "
                + "If it is cumulative, say so in its heading or with columns="
            )
        if middles is not None:
            if not np.diff(middles).all():
                notes.append("some sizes are in more than one row, and their amounts are added up")
            return middles, values
    bins = from_shares(sizes, notes).closed(values)
    widths = {"per log": np.log(bins.upper / bins.lower), "per size": bins.upper - bins.lower}
    return bins.middles if middles is None else middles, values * widths.get(meaning.form, 1.0)
