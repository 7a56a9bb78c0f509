"""A closed, adiabatic, well-mixed parcel of gas at constant pressure, with classes of droplets in it.

Everything is for one kilogram of the starting gas. The gas has no equations of its own: its vapour, its momentum and
its temperature follow from what the droplets have lost and taken, so that mass and momentum are conserved exactly.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from spalding.basics.numerics import Array, Real, total
from spalding.basics.table import Table
from spalding.case.prepared import PreparedCase
from spalding.physics.exchange import Exchange
from spalding.physics.gas import GasState
from spalding.properties.gases.properties import TEMPERATURE_BOUNDS
from spalding.solve.options import RunOptions
from spalding.solve.system import Lumped, System


class Classes(System):
    """Droplets in a gas that they change. The rows that are only integrated hold what each takes from the gas.

    In place of its distance, a droplet has the kelvins by which it has cooled the gas; in place of its position, the
    momentum that gravity has given it.
    """

    def __init__(self, case: PreparedCase, options: RunOptions, count: int, enthalpies: list[Table]) -> None:
        super().__init__(case, options, count=count)
        self.enthalpies, self.heat_capacity = enthalpies, 1.0  # the gas's, in J/K
        self.surroundings = self.at_start.gas

    def take(self, index: Array) -> "Classes":
        return Classes(self.case.take(index), self.options, len(index), self.enthalpies)

    def gas(self, t: Real) -> GasState:
        return getattr(self, "surroundings", None) or super().gas(t)

    def slip(self, q: Lumped) -> list[Real]:
        return [u_gas - u for u_gas, u in zip(self.gas(0.0).velocity, self.velocity(q))]

    def exchange(self, q: Lumped) -> Exchange:
        return self.physics.exchange(self.gas(0.0), self.droplet(q))

    def warming(self, now: Exchange) -> list[Real]:
        """What takes a kilogram of each vapour from the surface's temperature to the gas's."""
        return [h(now.gas.temperature) - h(now.surface.temperature) for h in self.enthalpies]

    def rates(self, state: Array, q: Lumped, now: Exchange) -> Array:
        rates, rows = super().rates(state, q, now), self.layout
        taken = now.heat_from_gas + total(rate * h for rate, h in zip(now.film.rates, self.warming(now)))
        rates[rows.distance] = taken / self.heat_capacity
        weight = now.droplet.mass * (1.0 - now.gas.density / now.density)
        rates[rows.position] = np.outer(np.array(self.case.gravity), weight)
        return rates

    def speed_derivatives(self, q: Array, rates: Array, now: Exchange) -> list[Real]:
        return []


def vapour_enthalpies(case: PreparedCase) -> list[Table]:
    T = np.geomspace(*TEMPERATURE_BOUNDS, 1500)
    heat_capacities = case.film_properties(T, [0.0 * T for _ in case.mixture.vapours], 0.0).vapour_heat_capacities
    steps = [np.diff(T) * (c[1:] + c[:-1]) / 2 for c in map(np.asarray, heat_capacities)]
    return [Table(T.tolist(), [0.0, *np.cumsum(step).tolist()]) for step in steps]


@dataclass(frozen=True, kw_only=True)
class Departing:
    """Classes that are no longer integrated. Each goes the rest of its way at its last rate, z falling linearly."""

    since: Array
    duration: Array
    z: Array
    last_z: Array  # 0, or that of the dry particle
    area: Array  # d²/d0² for each unit of z
    masses: Array  # of each component (the first axis) that is yet to go, in the whole class
    cooling: Array  # the kelvins by which that will cool the gas
    index: Array

    def z_at(self, t: float) -> Array:
        return np.asarray(
            self.last_z + (self.z - self.last_z) * np.clip(1.0 - (t - self.since) / self.duration, 0.0, 1.0)
        )

    def left_at(self, t: float) -> Array:
        """The share of `masses` that is still liquid."""
        return np.asarray((self.z_at(t) ** 1.5 - self.last_z**1.5) / (self.z**1.5 - self.last_z**1.5 + 1e-300))

    def joined(self, other: "Departing") -> "Departing":
        return Departing(**{name: np.append(mine, getattr(other, name), axis=-1) for name, mine in vars(self).items()})


class Parcel:
    """`classes` are those that are still integrated, `index` says which they are, and `numbers` how many each has."""

    def __init__(self, case: PreparedCase, options: RunOptions, masses: Array) -> None:
        self.classes = classes = Classes(case, options, len(masses), vapour_enthalpies(case))
        self.index, self.numbers = np.arange(len(masses)), masses / classes.start_mass
        self._start, vapours = classes.surroundings, len(case.mixture.vapours)
        self._inert = 1.0 - total(self._start.vapours)
        # The whole parcel's mass of each vapour, as gas or as liquid, and its momentum.
        self._species = np.array(self._start.vapours) + masses.sum() * np.array(classes.liquid.start[:vapours])
        self._momentum = np.array(self._start.velocity) + masses.sum() * np.array(case.velocity)
        self._mass = 1.0 + masses.sum()
        self._temperature = float(self._start.temperature)  # less what the classes that are integrated have taken
        self._dust = 0.0  # the heat capacity of the dry particles, which go with the gas
        none = np.empty(0)
        self.departing = Departing(
            since=none,
            duration=none,
            z=none,
            last_z=none,
            area=none,
            masses=np.empty((vapours, 0)),
            cooling=none,
            index=none.astype(int),
        )
        self._residue = np.zeros(vapours)  # the liquid that they keep

    def gas(self, q: Array, t: float) -> Array:
        """The gas's temperature, the mass of each of its vapours, and its velocity."""
        classes, rows, numbers = self.classes, self.classes.layout, self.numbers
        masses, left = numbers * classes.start_mass * classes.z(q) ** 1.5, self.departing.left_at(t)
        fractions = classes.fractions(q, rows.fractions.mean)[: len(self._species)]
        liquid = [np.sum(masses * y) for y in fractions] + self.departing.masses @ left + self._residue
        momentum = self._momentum + q[rows.position] @ numbers - np.array(classes.velocity(q)) @ masses
        T = self._temperature - q[rows.distance] @ numbers + self.departing.cooling @ left
        return np.concatenate([[T], self._species - liquid, momentum / (self._mass - masses.sum())])

    def state_of(self, gas: Array) -> tuple[GasState, float]:
        """With its heat capacity, in J/K."""
        T, *rest = gas.tolist()
        vapours, velocity = rest[: len(self._species)], rest[len(self._species) :]
        mass, start, physics = self._inert + sum(vapours), self._start, self.classes.physics
        T, Y = min(max(T, TEMPERATURE_BOUNDS[0]), TEMPERATURE_BOUNDS[1]), [max(m, 0.0) / mass for m in vapours]
        heat_capacity = mass * physics.ideal_properties(T, Y, start.moisture).heat_capacity + self._dust
        return physics.gas_state(T, velocity, Y, start.moisture, start.inert_molar_mass), float(heat_capacity)

    def surround(self, gas: Array) -> None:
        self.classes.surroundings, self.classes.heat_capacity = self.state_of(gas)

    def let_go(self, leaving: Array, q: Array, now: Exchange, duration: Array, last_z: Array) -> None:
        """Stop integrating some classes. From now on they move with the gas."""
        classes, rows, vapours = self.classes, self.classes.layout, len(self._species)
        z, zero = np.asarray(classes.z(q)), np.zeros(len(leaving))
        masses = self.numbers * now.droplet.mass
        fractions = np.array([y + zero for y in now.droplet.fractions[:vapours]])
        going = masses * (1.0 - (last_z / z) ** 1.5) * fractions / fractions.sum(axis=0)
        heats = np.array([latent + h for latent, h in zip(now.surface.latent_heats, classes.warming(now))])
        cooling = (going * heats).sum(axis=0) / classes.heat_capacity
        dust = masses * (last_z / z) ** 1.5 * now.heat_capacity * leaving
        warming = np.sum(dust * (now.gas.temperature - now.droplet.temperature)) / (classes.heat_capacity + dust.sum())
        self._temperature -= (self.numbers * q[rows.distance] + cooling) @ leaving + warming
        self._momentum = self._momentum + q[rows.position] @ (self.numbers * leaving)
        self._residue, self._dust = self._residue + (masses * fractions - going) @ leaving, self._dust + dust.sum()
        parts: dict[str, Any] = {
            "since": q[rows.time],
            "duration": duration,
            "z": z,
            "last_z": last_z,
            "area": classes.area(q) / z,
            "masses": going,
            "cooling": cooling,
            "index": self.index,
        }
        self.departing = self.departing.joined(
            Departing(**{name: values[..., leaving] for name, values in parts.items()})
        )
        self.index, self.numbers = self.index[~leaving], self.numbers[~leaving]
        # With none left, one is kept with no droplets in it, so that the gas can still be found.
        self.classes = classes.take(np.flatnonzero(~leaving) if self.index.size else np.zeros(1, int))
        if not self.index.size:
            self.numbers = np.zeros(1)
