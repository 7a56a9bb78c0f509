"""A table in a dict or a DataFrame, as columns of SI numbers."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from spalding.basics import units
from spalding.basics.errors import CaseError
from spalding.basics.numerics import Array
from spalding.files.tables.header import ColumnNames, column_names
from spalding.files.tables.headings import Column, Headings


class TableInMemory:
    """A dict or a DataFrame, read as a `TableFile` is. In an error, `path` stands where the name of a file would."""

    header_line = None

    def __init__(self, given: Any, known: Mapping[str, Column], columns: ColumnNames, path: str) -> None:
        self.path, self._known, keys = path, known, list(given)
        self.notes: list[str] = []
        self._lengths: set[int] = set()  # of the columns that have been read
        try:
            headings = list(map(str, keys)) if columns is None else column_names(columns)
            if len(headings) != len(keys):
                raise CaseError(f"names {len(headings)} columns, but the table has {len(keys)}", "columns")
            self.columns, self.others = Headings(known).read(headings, allow_others=columns is None)
        except CaseError as error:
            raise error.at(path) from None
        self._cells = {name: given[keys[heading.position]] for name, heading in self.columns.items()}

    def numbers(self, name: str, *, allow_missing: bool = False) -> Array:
        """A column in SI. A missing value, where it is allowed, is NaN."""
        _, unit, text = self.columns[name]
        try:
            values = units.to_si_array(self._cells[name], self._known[name].kind or units.NUMBER, unit)
            if not allow_missing and (missing := np.isnan(values)).any():
                raise CaseError(f"has no value in row {missing.argmax() + 1}, but needs a finite number")
        except CaseError as error:
            raise error.under(text).at(self.path) from None
        self._lengths.add(values.size)
        if values.ndim != 1 or len(self._lengths) > 1 or np.isinf(values).any():
            raise CaseError("needs lists of finite numbers, all of one length").at(self.path)
        return values
