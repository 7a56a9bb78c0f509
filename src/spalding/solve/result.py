"""What a run gives back."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any

import numpy as np
from scipy.interpolate import PchipInterpolator

from spalding.basics import units
from spalding.basics.errors import CaseError, within
from spalding.basics.numerics import Array
from spalding.basics.report import Report, heading
from spalding.basics.sheet import Sheet
from spalding.basics.spec import build
from spalding.case import Case
from spalding.case.describing import liquid_name
from spalding.solve.figures import FIGURES
from spalding.solve.stopping import StopReason

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_LINEAR_POWERS = {"diameter": 2.0, "mass": 2 / 3}  # d² and m^⅔ are nearly linear in time, to the very end


@dataclass(frozen=True, eq=False, repr=False)
class History:
    """A droplet and its film against time, in SI. Time is the first axis; a vector's components are the second."""

    time: Annotated[Array, "s"]
    diameter: Annotated[Array, "m"]
    mass: Annotated[Array, "kg"]
    temperature: Annotated[Array, "K"]
    """The mean."""
    surface_temperature: Annotated[Array, "K"]
    centre_temperature: Annotated[Array, "K"]
    velocity: Annotated[Array, "m/s"]
    position: Annotated[Array, "m"]
    evaporation_rate: Annotated[Array, "kg/s"]
    """Negative while vapour condenses."""
    gas_temperature: Annotated[Array, "K"]
    gas_velocity: Annotated[Array, "m/s"]
    film_temperature: Annotated[Array, "K"]
    reynolds: Annotated[Array, ""]
    prandtl: Annotated[Array, ""]
    schmidt: Annotated[Array, ""]
    lewis: Annotated[Array, ""]
    mass_transfer_number: Annotated[Array, ""]
    """B_M"""
    heat_transfer_number: Annotated[Array, ""]
    """B_T"""
    nusselt: Annotated[Array, ""]
    """Nu*"""
    sherwood: Annotated[Array, ""]
    """Sh*"""
    heat_from_gas: Annotated[Array, "W"]
    heat_from_surroundings: Annotated[Array, "W"]
    """By radiation and along the fibre."""
    heat_of_evaporation: Annotated[Array, "W"]
    heat_to_liquid: Annotated[Array, "W"]
    """Q_L: what is left of the heat from the gas and the surroundings."""
    mass_fractions: Annotated[dict[str, Array], ""]
    surface_mass_fractions: Annotated[dict[str, Array], ""]
    species_evaporation_rates: Annotated[dict[str, Array], "kg/s"]
    temperature_profile: Annotated[Array, "K"]
    """At each of the result's `radii`."""

    def __repr__(self) -> str:
        return f"<History at {np.size(self.time)} times>" if np.ndim(self.time) else f"<History at {self.time:g} s>"


UNITS: dict[str, str] = {name: hint.__metadata__[0] for name, hint in History.__annotations__.items()}


def each_history(history: History, function: Callable[[Array], Any]) -> dict[str, Any]:
    """A history's fields, with a function applied to every array."""
    values = {name: getattr(history, name) for name in UNITS}
    return {
        name: {key: function(item) for key, item in value.items()} if isinstance(value, dict) else function(value)
        for name, value in values.items()
    }


@dataclass(frozen=True, eq=False, repr=False)
class Result(Report, History):
    """A run's histories, the figures that sum it up, and its inputs. A time that is never reached is NaN."""

    _kind = "result"

    lifetime: float
    wet_bulb_time: float
    relaxation_time: float
    evaporation_constant: float
    """The mean of −d(d²)/dt from d²/d0² = 0.6 to 0.15, in m²/s."""
    final_temperature: float
    distance: float
    """The length of the droplet's path."""
    penetration_length: float
    """The farthest that it gets from its start."""
    end_time: float
    final_diameter: float
    final_mass_fraction: float
    stop_reason: StopReason
    warnings: tuple[str, ...]
    radii: Array
    """r/R of each column of `temperature_profile`."""
    inputs: dict[str, Any]
    """The case and the options, as plain data."""
    _case: Case | None = None

    @property
    def case(self) -> Case:
        """The case. A loaded result makes it from `inputs`, which cannot be done if it held Python functions."""
        case: Case = self._case or build(Case, self.inputs["case"])
        return case

    def at(self, time: Any) -> History:
        """Everything at a time, or at an array of times, by monotone cubic interpolation."""
        with within("time"):
            t = units.to_si_array(time, units.TIME)
        if not np.all((t >= 0) & (t <= self.time[-1] * (1 + 1e-13))):
            raise CaseError(f"must be from 0 to {self.time[-1]:g} s, where the run ends", "time")

        values = each_history(self, lambda values: self._interpolated(values, t))
        for name, power in _LINEAR_POWERS.items():
            values[name] = np.abs(self._interpolated(getattr(self, name) ** power, t)) ** (1 / power)
        values["time"] = t[()]
        return History(**values)

    def _interpolated(self, values: Array, t: Array) -> Any:
        if len(self.time) == 1:
            return values[np.zeros(t.shape, int)]
        with np.errstate(over="ignore"):
            return PchipInterpolator(self.time, values)(t)[()]

    def plot(self, *quantities: str, **options: Any) -> "Figure":
        """Draw quantities against time: see `spalding.plots.history`."""
        from spalding import plots

        return plots.history(self, *quantities, **options)

    def _title(self) -> str:
        """The liquid and the conditions."""
        case = self.inputs["case"]
        return (
            f"{liquid_name(case['droplet'])}, {units.show(self.diameter[0], units.LENGTH)} at "
            f"{self.temperature[0]:.5g} K, in gas at {self.gas_temperature[0]:.5g} K and "
            f"{case['gas']['pressure'] / 1e5:.4g} bar"
        )

    def _sheets(self) -> Iterator[Sheet]:
        shown = [
            "lifetime",
            "wet_bulb_time",
            "relaxation_time",
            "evaporation_constant",
            "final_temperature",
            "distance",
        ]
        if self.final_diameter:
            shown += ["final_diameter", "final_mass_fraction"]
        rows = [("stop reason", f"{self.stop_reason}, at {units.show(self.end_time, units.TIME)}")]
        rows += [(FIGURES[name][0], units.show(getattr(self, name), FIGURES[name][1])) for name in shown]
        yield Sheet(self._title(), (), rows, [f"Warning: {warning}" for warning in self.warnings])

    def _document(self) -> dict[str, Any]:
        histories = each_history(self, lambda values: values)
        rest = {name: value for name, value in vars(self).items() if name not in (*histories, "_case")}
        return {**rest, "histories": histories}

    def _columns(self) -> dict[str, Any]:
        return {heading(title, unit): values for name, unit in UNITS.items() for title, values in self._parts(name)}

    def _parts(self, name: str) -> Iterator[tuple[str, Array]]:
        """A history as columns. What only repeats another, as a pure droplet's composition does, is left out."""
        value = getattr(self, name)
        if name == "surface_mass_fractions" and all(
            np.array_equal(y, self.mass_fractions[k]) for k, y in value.items()
        ):
            return
        if isinstance(value, dict):
            yield from ((f"{name}.{key}", item) for key, item in value.items() if len(value) > 1)
        elif name == "temperature_profile":
            yield from ((f"T(r/R={r:.4f})", T) for r, T in zip(self.radii, value.T, strict=True) if len(self.radii) > 1)
        elif value.ndim > 1:
            yield from zip((f"{name}_{axis}" for axis in "xyz"), value.T, strict=False)
        else:
            yield name, value
