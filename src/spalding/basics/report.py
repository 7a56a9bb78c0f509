"""What every kind of result can do: print itself, show in a notebook, and be saved."""

import os
from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any, ClassVar

from spalding.basics.sheet import Sheet


def heading(name: str, unit: str) -> str:
    """A column's name with its unit, as the CSV readers take it."""
    return f"{name} [{unit}]" if unit else name


class Report(ABC):
    _kind: ClassVar[str]

    @abstractmethod
    def _sheets(self) -> Iterator[Sheet]:
        """The summary."""

    @abstractmethod
    def _document(self) -> dict[str, Any]:
        """Everything, as plain data and arrays."""

    @abstractmethod
    def _columns(self) -> dict[str, Any]:
        """The main table, by heading."""

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a file: whole, or not at all.

        Parameters
        ----------
        path : str or path
            A .csv has the main table, and a .json or an .npz has everything.

        Examples
        --------
        >>> sp.simulate(case).save("decane.json")
        """
        from spalding.files.output import save

        save(self, path)

    def __repr__(self) -> str:
        return "\n\n".join(sheet.text() for sheet in self._sheets())

    def _repr_html_(self) -> str:
        return "".join(sheet.html() for sheet in self._sheets())
