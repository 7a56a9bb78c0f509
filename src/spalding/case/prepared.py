"""A case made ready for the physics, as floats for one droplet or arrays for a batch."""

from collections.abc import Mapping
from contextlib import suppress
from copy import copy
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from spalding.basics.errors import CaseError, unknown
from spalding.basics.numerics import Array, Real, anywhere
from spalding.basics.spec import unchecked
from spalding.basics.table import Table
from spalding.case.fields import FunctionOfTime
from spalding.case.gas import amounts
from spalding.properties.gases.film import FilmProperties, film_properties
from spalding.properties.gases.mechanism import Mechanism
from spalding.properties.gases.mixture import Composition, gas_mixture, saturation_pressure
from spalding.properties.liquids.mixture import LiquidMixture, mixes_with_water
from spalding.properties.liquids.solution import Solution, make_up, solids

if TYPE_CHECKING:
    from spalding.case.case import Case


def _at(value: Any, t: Real) -> Any:
    return value(t) if callable(value) else value


class PreparedCase:
    """A case's liquid, its gas's species, and its vectors as lists of components in common axes.

    For a batch, `arrays` gives fields by their dotted names, with a last axis that runs over the droplets. They take
    the place of the case's own in `droplet`, `gas` and `model`. A vector's components are the first axis.
    """

    def __init__(self, case: "Case", arrays: Mapping[str, Array] | None = None) -> None:
        self.case, self.arrays = case, dict(arrays or {})
        of_liquid = self._arrays_within("droplet.liquid.")
        nested = ("droplet.liquid.", "droplet.solute", "gas.vapour_mass_fraction.")
        rest = {name: tuple(a) if a.ndim > 1 else a for name, a in self.arrays.items() if not name.startswith(nested)}
        case = unchecked(case, rest)
        self.droplet, self.gas, self.model = case.droplet, case.gas, case.model

        self.composition = Composition(
            amounts=amounts(self.gas.composition),
            by_mass=self.gas.basis == "mass",
            humid="gas.relative_humidity" in rest or self.gas.relative_humidity != 0,
            mechanism=None if self.gas.mechanism is None else Mechanism.open(self.gas.mechanism),
        )
        self.liquid = LiquidMixture(self.droplet.liquid, of_liquid)
        self.mixture, blended = gas_mixture(self.liquid.components, self.composition), not self.liquid.pure
        if self._takes_up_water():
            with suppress(CaseError):  # a gas of nothing but water, which must then stay the inert gas
                wet = LiquidMixture(self.droplet.liquid, of_liquid, with_water=True)
                self.liquid, self.mixture = wet, gas_mixture(wet.components, self.composition)
        if solutes := self.droplet.solute:
            fraction = self.arrays.get("droplet.solute", sum(w for _, w in solutes))
            self.liquid = Solution(self.liquid, solids(make_up(solutes)), fraction)
        self.added_vapours = self._added_vapours(self.gas.vapour_mass_fraction, blended)

        fields = (self.gas.temperature, self.gas.velocity, self.gas.relative_humidity, *self.added_vapours)
        self.tables = [field for field in fields if isinstance(field, Table)]
        self.functions = [field for field in fields if isinstance(field, FunctionOfTime)]

        gas_velocity = _at(self.gas.velocity, 0.0)
        vectors = {
            "droplet.velocity": self.droplet.velocity,
            "gas.velocity": tuple(gas_velocity.tolist()) if self._is_vector_table else gas_velocity,
            "gravity": 0.0 if case.gravity is None else case.gravity,
        }
        self.dimensions = max(len(value) if isinstance(value, tuple) else 1 for value in vectors.values())
        self.velocity, _, self.gravity = (self._components(value, field) for field, value in vectors.items())
        self.has_gravity = case.gravity is not None

    def take(self, index: Array) -> "PreparedCase":
        """Some droplets of a batch."""
        return PreparedCase(self.case, {name: values[..., index] for name, values in self.arrays.items()})

    def with_model(self, changes: Mapping[str, Any]) -> "PreparedCase":
        """With another choice of effects, which must leave the liquid and the gas as they are."""
        changed = copy(self)
        changed.model = unchecked(self.model, changes)
        return changed

    def _takes_up_water(self) -> bool:
        damp = self.mixture.water_index is None and (self.mixture.moist or self.mixture.holds_water)
        return damp and self.model.water_uptake and not self.model.real_gas and mixes_with_water(self.droplet.liquid)

    def _arrays_within(self, prefix: str) -> dict[str, Array]:
        return {name.removeprefix(prefix): values for name, values in self.arrays.items() if name.startswith(prefix)}

    def _added_vapours(self, given: Any, blended: bool) -> list[Any]:
        field = "gas.vapour_mass_fraction"
        added: list[Any] = [0.0] * len(self.mixture.vapours)
        if not isinstance(given, tuple):
            if blended and anywhere(given != 0):
                raise CaseError(f"for a blend, give it by name, as in {{{self.liquid.names[0]}: 0.05}}", field)
            return [given, *added[1:]]
        for name, value in given:
            if (i := self.mixture.vapour_index(name)) is None:
                raise CaseError(unknown("component", name, self.liquid.names, misspelt_only=True), field)
            added[i] = self._arrays_within(f"{field}.").get(name, value)
        return added

    @cached_property
    def _is_vector_table(self) -> bool:
        return isinstance(self.gas.velocity, Table) and isinstance(self.gas.velocity.values[0], tuple)

    def _components(self, value: Any, field: str) -> list[Real]:
        """Among vectors, a scalar may only be zero."""
        components = list(value) if isinstance(value, tuple) else [value]
        if len(components) == self.dimensions:
            return components
        if len(components) > 1 or anywhere(value != 0):
            raise CaseError(f"must have as many components as the case's other vectors ({self.dimensions})", field)
        return [0.0] * self.dimensions

    def gas_velocity(self, t: Real) -> list[Real]:
        velocity = self.gas.velocity
        if isinstance(velocity, FunctionOfTime) and isinstance(t, np.ndarray):
            return list(np.transpose([self.gas_velocity(time) for time in t.tolist()]))
        value = _at(velocity, t)
        if self._is_vector_table:
            return list(value) if value.ndim > 1 else value.tolist()
        return self._components(value, "gas.velocity")

    def vapour_content(self, t: Real) -> tuple[Real, Real, list[Real]]:
        """The gas's temperature, the mole fraction of water that its humidity gives, and the added vapours."""
        T, X_water = _at(self.gas.temperature, t), 0.0
        if self.composition.humid:
            X_water = _at(self.gas.relative_humidity, t) * saturation_pressure(T) / self.gas.pressure
        return T, X_water, [_at(value, t) for value in self.added_vapours]

    @cached_property
    def film_properties(self) -> FilmProperties:
        return film_properties(self.mixture)
