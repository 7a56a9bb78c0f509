"""A table in a dict or a DataFrame, as columns of SI numbers."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from spalding.basics import units
from spalding.basics.errors import CaseError, within
from spalding.basics.numerics import Array
from spalding.files.tables.header import ColumnNames, column_names
from spalding.files.tables.headings import Column, Headings


class TableInMemory:
    """A dict or a DataFrame, read as a `TableFile` is. In an error, `path` stands where the name of a file would."""

    header_line = None

    def __init__(self, given: Any, known: Mapping[str, Column], columns: ColumnNames, path: str) -> None:
        self.path, keys = path, list(given)
        self.notes: list[str] = []
        self._values: dict[str, Array] = {}
        try:
            headings = list(map(str, keys)) if columns is None else column_names(columns)
            if len(headings) != len(keys):
                raise CaseError(f"names {len(headings)} columns, but the table has {len(keys)}", "columns")
            self.columns, self.others = Headings(known).read(headings, allow_others=columns is None)
            for name, (position, unit, text) in self.columns.items():
                with within(text):
                    kind = known[name].kind or units.NUMBER
                    self._values[name] = units.to_si_array(given[keys[position]], kind, unit)
            read = self._values.values()
            if len({v.shape for v in read}) > 1 or any(v.ndim != 1 or np.isinf(v).any() for v in read):
                raise CaseError("needs lists of finite numbers, all of one length")
        except CaseError as error:
            raise error.at(path) from None

    def numbers(self, name: str, *, allow_missing: bool = False) -> Array:
        """A column in SI. A missing value, where it is allowed, is NaN."""
        if not allow_missing and (missing := np.isnan(self._values[name])).any():
            reason = f"has no value in row {missing.argmax() + 1}, but needs a finite number"
            raise CaseError(reason, (self.columns[name].text,)).at(self.path)
        return self._values[name]
