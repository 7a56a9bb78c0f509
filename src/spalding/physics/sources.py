"""What a droplet that is uniform within exchanges with a gas, as the named numbers that a CFD code needs."""

import math
from collections.abc import Iterator
from typing import Any

from spalding.basics.numerics import Real, total
from spalding.physics.exchange import exchange, outputs
from spalding.physics.gas import density
from spalding.physics.liquid import liquid_density
from spalding.physics.model import Physics
from spalding.physics.states import DropletState, Exchange, GasState

Key = tuple[str, Any]  # a quantity, with its species or its component if it has parts, and otherwise None

TOLERANCE = 1e-9  # as `physics_of` takes it: at one state, what is iterated is found to the last digits
UNITS = {
    **dict.fromkeys(("evaporation_rate", "species_evaporation_rates"), "kg/s"),
    **dict.fromkeys(("heat_from_gas", "heat_from_surroundings", "heat_of_evaporation", "heat_to_liquid"), "W"),
    **dict.fromkeys(("gas_density", "film_density"), "kg/m^3"),
    **dict.fromkeys(("film_heat_capacity", "vapour_heat_capacities"), "J/(kg K)"),
    "drag_force": "N",
    "mass": "kg",
    "film_temperature": "K",
    "film_viscosity": "Pa s",
    "film_conductivity": "W/(m K)",
    "film_diffusivity": "m^2/s",
}
_OF_THE_STATE = (
    "diameter",
    "temperature",
    "surface_temperature",
    "velocity",
    "gas_temperature",
    "gas_pressure",
    "gas_velocity",
)


def at_the_start(physics: Physics, gas: GasState, T: Real) -> Exchange:
    """With the whole droplet at a temperature."""
    y = physics.liquid.start
    rho = liquid_density(physics, gas, T, y)
    droplet = DropletState(
        time=0.0,
        diameter=physics.diameter,
        mass=math.pi / 6.0 * physics.diameter**3 * rho,
        density=rho,
        temperature=T,
        surface_temperature=T,
        fractions=y,
        surface_fractions=y,
        velocity=physics.velocity,
        slip=[u_gas - u for u_gas, u in zip(gas.velocity, physics.velocity, strict=True)],
    )
    return exchange(physics, gas, droplet)


def source_terms(physics: Physics, now: Exchange) -> Iterator[tuple[Key, Real]]:
    film, found = now.film, now.film.properties
    rho = density(physics, now.gas, film.temperature, film.vapours)
    whole = {output.name: output.value for output in outputs(now) if output.name not in _OF_THE_STATE} | {
        "surface_vapour_fraction": total(film.surface_vapours),
        "gas_density": now.gas.density,
        "film_vapour_fraction": total(film.vapours),
        "film_density": rho,
        "film_viscosity": found.viscosity,
        "film_conductivity": found.conductivity,
        "film_heat_capacity": found.heat_capacity,
        "film_diffusivity": found.rho_D / rho,
    }
    in_parts = {
        "species_evaporation_rates": now.vapour.rates,
        "species_surface_vapour_fractions": film.surface_vapours,
        "vapour_heat_capacities": found.vapour_heat_capacities,
        "drag_force": [now.droplet.mass * now.drag_rate * slip for slip in now.droplet.slip],
    }
    whole = {"evaporation_rate": now.evaporation_rate} | whole  # so that it leads
    yield from (((name, None), value) for name, value in whole.items() if not isinstance(value, tuple))
    yield from (((name, i), part) for name, parts in in_parts.items() for i, part in enumerate(parts))
