"""What `spray` gives back."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Annotated, Any

import numpy as np

from spalding.basics import units
from spalding.basics.numerics import Array
from spalding.basics.record import UNKNOWN
from spalding.basics.report import Report
from spalding.basics.sheet import Sheet
from spalding.case.describing import liquid_name
from spalding.physics.declarations import StopReason
from spalding.solve.options import checked_option


@dataclass(frozen=True, eq=False, repr=False)
class Spray(Report):
    """A spray against time, in SI.

    Attributes
    ----------
    time, evaporated_fraction : array
        In s, and the share of the spray's mass that has evaporated by then.
    sauter_mean_diameter : array
        Σd³/Σd² of the droplets that are left, in m; 0 when none is.
    gas_temperature, vapour_mass_fraction, relative_humidity, gas_velocity : array or None
        The gas in K, its share of the droplets' vapours, its humidity (NaN above water's critical temperature) and
        its velocity in m/s. They are None unless the spray was given a `loading`.
    heat_from_walls : array or None
        Likewise, the heat that walls with a temperature of their own have given the droplets, in J for each kg of gas.
    diameters, mass_fractions : array
        Each class's diameter at the start, in m, and its share of the mass.
    stop_reason : StopReason
    warnings : tuple of str
    inputs : dict
        The case, the sizes, the loading and t_end, as plain data.

    Examples
    --------
    >>> spray = sp.spray(case, "50 um", loading=0.05)
    >>> str(spray.stop_reason), round(float(spray.gas_temperature[-1]), -1)
    ('evaporated', 1350.0)
    """

    _kind = "spray"
    _drawn_by = "spray"

    time: Annotated[Array, "s"]
    evaporated_fraction: Annotated[Array, ""]
    sauter_mean_diameter: Annotated[Array, "m"] = field(default=UNKNOWN, kw_only=True)
    gas_temperature: Annotated[Array | None, "K"] = field(default=None, kw_only=True)
    vapour_mass_fraction: Annotated[Array | None, ""] = field(default=None, kw_only=True)
    relative_humidity: Annotated[Array | None, ""] = field(default=None, kw_only=True)
    gas_velocity: Annotated[Array | None, "m/s"] = field(default=None, kw_only=True)
    heat_from_walls: Annotated[Array | None, "J/kg"] = field(default=None, kw_only=True)
    diameters: Array
    mass_fractions: Array = field(default=UNKNOWN, kw_only=True)
    stop_reason: StopReason = field(default=UNKNOWN, kw_only=True)
    warnings: tuple[str, ...]
    inputs: dict[str, Any]

    def __post_init__(self) -> None:
        self._default("sauter_mean_diameter", lambda: np.full(np.shape(self.time), np.nan))
        self._default("mass_fractions", lambda: np.ones(np.shape(self.diameters)) / np.size(self.diameters))
        self._default(
            "stop_reason", lambda: StopReason("evaporated" if self.evaporated_fraction[-1] > 1 - 1e-6 else "time-limit")
        )

    def time_to(self, fraction: float | str) -> float:
        """When a fraction of the mass has first evaporated.

        Parameters
        ----------
        fraction : float
            From 0 to 1, or a text such as "90 %".

        Returns
        -------
        float
            In s; NaN if that much never evaporates before the run ends.

        Examples
        --------
        >>> round(sp.spray(case).time_to("50 %"), 3)
        0.004
        """
        fraction = checked_option("fraction", fraction, units.NUMBER, 0.0, 1.0)
        reached = np.maximum.accumulate(self.evaporated_fraction)
        i = int(np.searchsorted(reached, fraction))
        if i == len(reached):
            return math.nan
        around = slice(max(i - 1, 0), i + 1)
        return float(np.interp(fraction, reached[around], self.time[around]))

    def _title(self) -> str:
        smallest, largest = (units.show(d, units.LENGTH) for d in self.diameters[[0, -1]])
        sizes = f"{len(self.diameters)} classes from {smallest} to {largest}" if len(self.diameters) > 1 else smallest
        loading = f", {self.inputs['loading']:.3g} kg per kg of gas" if self.inputs.get("loading") else ""
        liquid = f"{liquid_name(self.inputs['case']['droplet'])}, " if "case" in self.inputs else ""
        return f"A spray of {liquid}{sizes}{loading}"

    def _sheets(self) -> Iterator[Sheet]:
        rows = [
            (f"{share} % evaporated", units.show(self.time_to(share / 100), units.TIME)) for share in (10, 50, 90, 99)
        ]
        rows.append(("stop reason", f"{self.stop_reason}, at {units.show(self.time[-1], units.TIME)}"))
        rows.append(("evaporated by then", f"{100 * self.evaporated_fraction[-1]:.1f} %"))
        for label, values, form in (
            ("gas temperature", self.gas_temperature, "{:.1f} K"),
            ("vapour mass fraction", self.vapour_mass_fraction, "{:.3g}"),
            ("relative humidity", self.relative_humidity, "{:.1%}"),
        ):
            if values is not None and values[-1] > 0:
                start, end = ("-" if math.isnan(value) else form.format(value) for value in values[[0, -1]])
                rows.append((label, f"{start} to {end}".replace("%", " %")))
        yield Sheet(self._title(), (), rows, self._warning_lines())
