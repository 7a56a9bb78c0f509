"""One droplet's trajectory as the histories of a result."""

import math
from typing import Any

import numpy as np

from spalding.basics.numerics import Real, total
from spalding.physics.exchange import Exchange
from spalding.solve.result import UNITS
from spalding.solve.trajectory import Trajectory


def quantities(now: Exchange) -> dict[str, Real]:
    """What an exchange has to show, under the names of the histories."""
    droplet, flow = now.droplet, now.flow
    return {
        "diameter": now.diameter,
        "mass": droplet.mass,
        "temperature": droplet.temperature,
        "surface_temperature": droplet.surface_temperature,
        "evaporation_rate": now.evaporation_rate,
        "gas_temperature": now.gas.temperature,
        "film_temperature": now.film.temperature,
        "reynolds": flow.Re,
        "prandtl": flow.Pr,
        "schmidt": flow.Sc,
        "lewis": flow.Sc / flow.Pr,
        "mass_transfer_number": flow.B_M,
        "heat_transfer_number": flow.B_T,
        "nusselt": now.Nu,
        "sherwood": now.film.Sh,
        "heat_from_gas": now.heat_from_gas,
        "heat_from_surroundings": now.heat_from_surroundings,
        "heat_of_evaporation": now.heat_of_evaporation,
        "heat_to_liquid": now.heat_to_liquid,
    }


def histories(trajectory: Trajectory, now: Exchange, lifetime: float) -> dict[str, Any]:
    """`now` is the exchange at every point of the trajectory."""
    system, q = trajectory.system, trajectory.points
    rows, names, zero = system.layout, system.liquid.names, np.zeros(q.shape[1])

    def vector(components: Any) -> Any:
        array = np.array([component + zero for component in components])
        return array.T if len(array) > 1 else array[0]

    profile = system.liquid.bounded(trajectory.states[rows.temperature.nodes])

    def by_name(parts: list[Real]) -> dict[str, Any]:
        """The solids come last, and are shared out among their names."""
        shares = system.liquid.solids.shares if system.liquid.solids else {}
        solids = parts[-1] if len(parts) > len(names) else 0.0
        return {name: part + zero for name, part in zip(names, parts)} | {
            n: s * solids + zero for n, s in shares.items()
        }

    def fractions(y: list[Real]) -> dict[str, Any]:
        kept = [np.maximum(y_i, 0.0) for y_i in y]
        return by_name([y_i / total(kept) for y_i in kept])

    whole = {
        "time": q[rows.time].copy(),
        **{name: values + zero for name, values in quantities(now).items()},
        "centre_temperature": np.asarray(profile)[0],
        "temperature_profile": np.transpose(profile),
        "velocity": vector(system.velocity(q)),
        "position": vector(q[rows.position]),
        "gas_velocity": vector(now.gas.velocity),
        "mass_fractions": fractions(now.droplet.fractions),
        "surface_mass_fractions": fractions(now.droplet.surface_fractions),
        "species_evaporation_rates": by_name(now.film.rates),
    }
    return whole if math.isnan(lifetime) else _to_nothing(whole, lifetime)


def _to_nothing(histories: dict[str, Any], lifetime: float) -> dict[str, Any]:
    """Add the moment of vanishing: what scales with the droplet is zero, and the rest keeps its last value."""

    def extended(name: str, values: Any) -> Any:
        if isinstance(values, dict):
            return {key: extended(name, item) for key, item in values.items()}
        gone = name in ("diameter", "reynolds") or UNITS[name] in ("kg", "kg/s", "W")
        return np.concatenate([values, np.zeros_like(values[-1:]) if gone else values[-1:]])

    whole = {name: extended(name, values) for name, values in histories.items()}
    whole["time"][-1] = max(lifetime, math.nextafter(whole["time"][-2], math.inf))
    whole["position"][-1] += whole["velocity"][-1] * (lifetime - whole["time"][-2])
    return whole
