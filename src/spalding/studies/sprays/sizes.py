"""The sizes in a spray: a distribution, one size, or measured bins."""

import math
import os
from collections.abc import Mapping
from typing import Annotated, Any

import numpy as np
from scipy.special import ndtri

from spalding.basics import units
from spalding.basics.errors import CaseError, brief, unknown, within
from spalding.basics.numerics import Array
from spalding.basics.spec import Spec, build, plain
from spalding.case import MEASURES
from spalding.case.fields import Number
from spalding.files.tables import Column, ColumnNames, read_table
from spalding.properties.shipped import simplified

_DIAMETER = MEASURES["droplet.diameter"]
_COLUMNS = {
    "diameter": Column(units.LENGTH, "d size bin_centre bin_center", "droplet drop particle bin mean"),
    "mass_fraction": Column(units.NUMBER, "mass volume volume_fraction %mass %volume %volume_in"),
    "count": Column(units.NUMBER, "n counts number number_fraction %number"),
}


class _Distribution(Spec):
    diameter: Annotated[float, _DIAMETER]

    def __init__(self, /, *, sauter_mean: Any = None, **fields: Any) -> None:
        if sauter_mean is not None:
            if "diameter" in fields:
                raise CaseError("give diameter or sauter_mean, not both", "sauter_mean")
            with within("sauter_mean"):
                mean = _DIAMETER(sauter_mean)
            if not (ratio := type(self)(diameter=mean, **fields)._sauter_ratio()):
                raise CaseError("must be above 1 for there to be a Sauter mean", "spread")
            fields["diameter"] = mean / ratio
        super().__init__(**fields)

    def _sauter_ratio(self) -> float:
        raise NotImplementedError

    def _quantile_ratio(self, fraction: Array) -> Array:
        raise NotImplementedError

    @property
    def sauter_mean(self) -> float:
        """The Sauter mean diameter, Σd³/Σd², in m. It is 0 for a Rosin-Rammler spread of 1 or less.

        Examples
        --------
        >>> round(sp.RosinRammler(diameter="100 um", spread=2).sauter_mean * 1e6, 1)
        56.4
        """
        return self.diameter * self._sauter_ratio()

    def quantile(self, fraction: Any) -> Array:
        """The diameter below which lies a fraction of the mass.

        Parameters
        ----------
        fraction : float or sequence
            Between 0 and 1.

        Returns
        -------
        ndarray
            In m, in the shape of `fraction`.

        Examples
        --------
        >>> (sp.RosinRammler(diameter="100 um", spread=2).quantile([0.1, 0.5, 0.9]) * 1e6).round().tolist()
        [32.0, 83.0, 152.0]
        """
        with within("fraction"):
            share = units.to_si_array(fraction, units.NUMBER)
            if not np.all((share >= 0) & (share <= 1)):
                raise CaseError("must be from 0 to 1. 50 % is 0.5", "fraction")
            return np.asarray(self.diameter * self._quantile_ratio(share))


class RosinRammler(_Distribution):
    """The mass fraction in droplets larger than d is exp(−(d/diameter)^spread).

    Parameters
    ----------
    diameter : float
        In m: 63.2 % of the mass is in smaller droplets.
    sauter_mean : float
        In m, in place of `diameter`.
    spread : float
        The larger it is, the more alike the droplets are. Sprays have from 1.5 to 4.

    Examples
    --------
    >>> round(sp.RosinRammler(sauter_mean="40 um", spread=2).diameter * 1e6, 1)
    70.9
    """

    spread: Annotated[float, Number(units.NUMBER, 0.5, 1000.0)]

    def _sauter_ratio(self) -> float:
        return 1.0 / math.gamma(1.0 - 1.0 / self.spread) if self.spread > 1.0 else 0.0

    def _quantile_ratio(self, fraction: Array) -> Array:
        return np.asarray((-np.log1p(-fraction)) ** (1.0 / self.spread))


class LogNormal(_Distribution):
    """ln d is normal by mass.

    Parameters
    ----------
    diameter : float
        The mass median, in m.
    sauter_mean : float
        In m, in place of `diameter`.
    spread : float
        The geometric standard deviation, from 1 to 10.

    Examples
    --------
    >>> round(sp.LogNormal(diameter="60 um", spread=1.5).sauter_mean * 1e6, 1)
    55.3
    """

    spread: Annotated[float, Number(units.NUMBER, 1.0, 10.0)]

    def _sauter_ratio(self) -> float:
        return math.exp(-0.5 * math.log(self.spread) ** 2)

    def _quantile_ratio(self, fraction: Array) -> Array:
        return np.asarray(self.spread ** ndtri(fraction))


_DISTRIBUTIONS = {"rosin-rammler": RosinRammler, "log-normal": LogNormal}


class SizeClasses:
    """A spray's diameters, rising, and each one's share of the mass. `inputs` says what they were made from."""

    def __init__(self, sizes: Any, count: int, columns: ColumnNames = None) -> None:
        self.notes: list[str] = []
        if isinstance(sizes, Mapping) and "spread" in sizes:
            sizes = _distribution(dict(sizes))
        if isinstance(sizes, _Distribution):
            self.diameters, shares = sizes.quantile((np.arange(count) + 0.5) / count), np.ones(count)
            self.inputs = {type(sizes).__name__: plain(sizes)}
        elif (
            hasattr(sizes, "keys")
            or isinstance(sizes, os.PathLike)
            or (isinstance(sizes, str) and not _is_a_length(sizes))
        ):
            self.diameters, shares = self._bins(sizes, columns)
            self.inputs = {"bins": plain({"diameter": self.diameters, "mass_fraction": shares / shares.sum()})}
        else:
            self.diameters, shares = np.array([_DIAMETER(sizes)]), np.ones(1)
            self.inputs = {"diameter": self.diameters.item()}
        for extreme in (self.diameters[0], self.diameters[-1]):
            _DIAMETER(extreme)
        self.shares = shares / shares.sum()

    def _bins(self, given: Any, columns: ColumnNames) -> tuple[Array, Array]:
        table = read_table(given, _COLUMNS, columns)
        read, others = {name: table.numbers(name) for name in table.columns}, table.others
        self.notes += [*table.notes, *(f"the column {brief(other)} of the sizes is skipped" for other in others)]
        try:
            return self._by_mass(read)
        except CaseError as error:
            unread = f". Columns that are not known: {brief(', '.join(others))}" if others and len(read) < 2 else ""
            raise CaseError(error.reason + unread).at(table.path) from None

    def _by_mass(self, read: dict[str, Array]) -> tuple[Array, Array]:
        if "diameter" not in read or len(read) < 2:
            raise CaseError("needs a column of diameter, and one of mass_fraction (or volume) or of count")
        if len(read) > 2:
            self.notes.append("the sizes have both a mass_fraction and a count: the count is skipped")
        d, amounts = read["diameter"], read["mass_fraction" if "mass_fraction" in read else "count"]
        if (amounts < 0).any() or not amounts.any():
            raise CaseError(
                "needs a diameter and an amount in every row. No amount may be negative, nor all of them zero"
            )
        if (d[amounts > 0] <= 0).any():
            raise CaseError("has an amount at a diameter of zero or less. Give the middle of each bin, not its edge")
        order = np.argsort(d)
        if "mass_fraction" in read and _is_cumulative(amounts[order]):
            self.notes.append("the sizes' fractions look cumulative, but each is read as the share of its own bin")
        elif "mass_fraction" not in read and len(d) > 2 and np.array_equal(amounts, np.arange(len(d)) + 1):
            self.notes.append("the sizes' counts look like row numbers, but each is read as a number of droplets")
        masses = amounts if "mass_fraction" in read else amounts * d**3
        order = order[masses[order] > 0]
        return d[order], masses[order]


def _is_cumulative(fractions: Array) -> bool:
    """Whether fractions, in order of size, rise to the whole or fall from it, and so add up to more."""
    steps, largest = np.diff(fractions), fractions.max()
    whole = any(math.isclose(largest, total, rel_tol=0.01) for total in (1.0, 100.0))
    one_way = (steps >= 0).all() or (steps <= 0).all()
    return bool(whole and one_way and steps.any() and fractions.sum() > 1.02 * largest)


def _is_a_length(text: str) -> bool:
    """Rather than the name of a file."""
    return units.split(text) is not None and not os.path.isfile(text)  # noqa: PTH113  (it never raises)


def _distribution(fields: dict[str, Any]) -> _Distribution:
    name = fields.pop("distribution", "rosin-rammler")
    for known, kind in _DISTRIBUTIONS.items():
        if simplified(str(name)) == simplified(known):
            made: _Distribution = build(kind, fields)
            return made
    raise CaseError(unknown("distribution", name, _DISTRIBUTIONS), "distribution")
