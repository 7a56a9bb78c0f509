"""The engine's exchange at the start of a case, or of a batch, as named numbers and warnings."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from spalding.basics.errors import CaseError
from spalding.basics.numerics import Array, Real, total
from spalding.case.prepared import PreparedCase
from spalding.case.warnings import input_warnings
from spalding.physics.left_out import warning_rules
from spalding.physics.warnings import of_the_liquid
from spalding.solve.figures import one_for_each_cause
from spalding.solve.histories import quantities
from spalding.solve.options import RunOptions
from spalding.solve.system import System
from spalding.studies.rates.result import QUANTITIES
from spalding.studies.rates.wet_bulb import at_temperature, wet_bulb_temperature

Key = tuple[str, str | int | None]  # a quantity, with its species or its component if it has parts

_NO_WET_BULB = "there is no wet-bulb temperature below the critical point"


class States:
    """One state that has been checked, or `count` of them. `warnings` tells where each warning applies."""

    def __init__(self, case: PreparedCase, count: int | None = None) -> None:
        with np.errstate(all="ignore"):
            self._system = system = System(case, RunOptions(), count=count)
            self.values: dict[Key, Real] = dict(self._values())
            self.finite = np.isfinite(total(self.values.values()))
            try:
                wet_bulb, none = wet_bulb_temperature(system), _NO_WET_BULB
            except CaseError as error:  # a user's function need only answer at the state that was asked for
                if count:
                    raise
                wet_bulb, none = np.full(1, np.nan), f"the wet-bulb temperature could not be found: {error}"
            self.values["wet_bulb_temperature", None] = wet_bulb
            self.warnings = input_warnings(case) | self._out_of_range(wet_bulb) | {none: np.isnan(wet_bulb)}

    def _values(self) -> Iterator[tuple[Key, Real]]:
        system, now = self._system, self._system.at_start
        film, properties = now.film, now.film.properties
        density = system.physics.density(now.gas, film.temperature, film.vapours)
        whole = quantities(now) | {
            "surface_vapour_fraction": total(film.surface_vapours),
            "gas_density": now.gas.density,
            "film_vapour_fraction": total(film.vapours),
            "film_density": density,
            "film_viscosity": properties.viscosity,
            "film_conductivity": properties.conductivity,
            "film_heat_capacity": properties.heat_capacity,
            "film_diffusivity": properties.rho_D / density,
        }
        by_species = {
            "species_evaporation_rates": film.rates,
            "species_surface_vapour_fractions": film.surface_vapours,
            "vapour_heat_capacities": properties.vapour_heat_capacities,
        }
        yield from (((name, None), value) for name, value in whole.items() if name in QUANTITIES)
        for name, parts in by_species.items():
            yield from (((name, species), part) for species, part in zip(system.liquid.names, parts, strict=True))
        for i, slip in enumerate(now.droplet.slip):
            yield ("drag_force", i), now.droplet.mass * now.drag_rate * slip + 0.0  # so that none is −0

    def _out_of_range(self, wet_bulb: Array) -> dict[str, Any]:
        """Rules about a lifetime presume a droplet in balance, so those are judged at the wet-bulb temperature."""
        system, now = self._system, self._system.at_start
        balanced = at_temperature(system, np.where(np.isnan(wet_bulb), now.droplet.temperature, wet_bulb))
        # A film's growth is a matter of the droplet's past, of which a state says nothing.
        rules = [rule for rule in warning_rules(system.physics) if rule.cause != "unsteady_gas"]
        found = one_for_each_cause(rules, [r.broken(balanced if "lifetime" in r.figure else now) for r in rules])
        for rule in of_the_liquid(system.physics):
            if rule.when == "always":
                only_there = np.logical_and(rule.broken(balanced), np.logical_not(rule.broken(now)))
                found[f"at the wet-bulb temperature, {rule.message}"] = only_there
        return found
