"""A closed, adiabatic, well-mixed parcel of gas at constant pressure, seen from one class of the droplets in it.

Everything is for one kilogram of the starting gas. The gas has no rates of its own: its vapour, its momentum and its
temperature follow from totals of what the classes have lost and taken, so that mass and momentum are conserved exactly.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from spalding.basics.numerics import Real, absolute, clip, dot, maximum, minimum, total, where
from spalding.graph import at_start, unknown, unknowns
from spalding.physics.declarations import Declaration, Jump, LongestStep, Output, Total, Variable
from spalding.physics.droplet import Droplet
from spalding.physics.gas import gas_state, greatest_saturation, properties, saturation_ratio
from spalding.physics.model import Physics
from spalding.physics.states import Exchange, GasState
from spalding.physics.stopping import NEARLY_GONE, past_critical
from spalding.properties.gases.film import TEMPERATURE_BOUNDS
from spalding.properties.liquids.liquid import get_liquid

# A step cannot span the end of a class, so a class departs when z is down to this, with 7 % of its mass left. The
# more that a class counts, the later that is. It also waits while its rate is still likely to change.
_LAST_STRETCH = 0.17
_MANY = 40  # classes
_MOST_DOUBT = 3e-4  # the share of a class's mass that may leave at the wrong time, times the error in that time
_NEVER = 30.0  # that error, for a component that does not leave
_POINTS, _WEIGHTS = (part.tolist() for part in np.polynomial.legendre.leggauss(4))


@dataclass(frozen=True)
class Loading:
    mass: Real  # of each class
    whole: float  # of them all
    classes: float


class Parcel:
    """A class that is nearly gone *departs*: its state is frozen, and it goes the rest of its way at its last rate.

    From then on it moves with the gas. `pace` is the factor on the rates of the class's own variables.
    """

    def __init__(self, physics: Physics, loading: Loading, start: GasState) -> None:
        self._physics, self._loading = physics, loading
        # The totals: what the gas has gained, and what has joined it with the classes that have departed.
        self._vapours, self._momentum = unknowns(len(start.vapours)), unknowns(len(start.velocity))
        self._cooling, self._moving_mass, self._dust, self._departures, self._from_walls = unknowns(5)
        # The class's own: whether it has departed, and the share of its last stretch that is left.
        self._departed, self._left = unknowns(2)
        self.pace = 1.0 - self._departed
        self.finished = self._left <= 0.0

        mass, T = 1.0 + total(self._vapours), clip(start.temperature - self._cooling, *TEMPERATURE_BOUNDS)
        Y = [maximum(Y_0 + gained, 0.0) / mass for Y_0, gained in zip(start.vapours, self._vapours, strict=True)]
        u = [
            (u_0 + gained) / (1.0 + self._moving_mass)
            for u_0, gained in zip(start.velocity, self._momentum, strict=True)
        ]
        self.gas = gas_state(physics, T, start.pressure, u, Y, start.inert, start.inert_molar_mass)
        self._heat_capacity = mass * properties(physics, self.gas, T, Y, ask=False).heat_capacity + self._dust

    def _warming(self, now: Exchange) -> list[Real]:
        """The heat that takes a kilogram of each vapour from the surface's temperature to the gas's."""
        gas, T_s = now.gas, now.surface.temperature
        middle, half = 0.5 * (gas.temperature + T_s), 0.5 * (gas.temperature - T_s)
        found = [self._physics.film_properties.vapour_heat_capacities(middle + x * half) for x in _POINTS]
        thinning: list[Real] = [0.0] * len(gas.vapours)
        for effect in self._physics.effects:
            thinning = effect.heats_of_thinning(thinning, self._physics, now.film)
        return [half * dot(_WEIGHTS, c) + H for H, *c in zip(thinning, *found, strict=True)]

    def declare(self, droplet: Droplet, now: Exchange) -> Iterator[Declaration]:
        physics, state, z, mass = self._physics, now.droplet, droplet.size.z, self._loading.mass
        number, count = at_start(mass / droplet.start_mass), len(self._vapours)
        cooling, from_walls, impulse = unknown(), unknown(), unknowns(len(self._momentum))  # in K; in J; by gravity
        # These are set when the class departs: 1 over its time to go, its last size, the kelvins by which it cools
        # the gas for each kilogram that it loses, and the heat capacity of what it leaves.
        haste, last_z, per_mass, dust = held = unknowns(4)

        warming = self._warming(now)
        heats = [latent + h for latent, h in zip(now.surface.latent_heats, warming, strict=True)]
        taken = now.heat_to_liquid - now.heat_from_walls + dot(now.vapour.rates, heats)
        taken = number * taken / self._heat_capacity
        allowed = 50.0 * mass / self._loading.whole
        yield Variable(value=cooling, start=0.0, rate=self.pace * taken, scale=1.0, allowed=allowed)
        yield Variable(value=from_walls, start=0.0, rate=self.pace * number * now.heat_from_walls, scale=math.inf)
        weight = self.pace * number * state.mass * (1.0 - now.gas.density / state.density)
        for value, g in zip(impulse, physics.gravity or [0.0] * len(impulse), strict=True):
            yield Variable(value=value, start=0.0, rate=g * weight, scale=math.inf)
        yield Variable(value=self._left, start=1.0, rate=-haste, scale=math.inf)
        for value in (self._departed, *held):
            yield Variable(value=value, start=0.0, rate=0.0, scale=math.inf)

        true_z = last_z + (z - last_z) * maximum(self._left, 0.0)
        integrated = mass * droplet.size.mass_left
        since_departure = integrated - mass * true_z * true_z**0.5
        shares = [y / total(state.fractions[:count]) for y in state.fractions[:count]]
        for gained, y_0, y, share in zip(self._vapours, physics.liquid.start, state.fractions, shares, strict=False):
            yield Total(gained, mass * y_0 - integrated * y + since_departure * share)
        for gained, u_0, u, given in zip(self._momentum, physics.velocity, state.velocity, impulse, strict=True):
            yield Total(gained, mass * u_0 - self.pace * integrated * u + given)
        yield Total(self._moving_mass, mass - self.pace * integrated)
        yield Total(self._cooling, cooling + per_mass * since_departure)
        yield Total(self._dust, dust)
        yield Total(self._from_walls, from_walls)
        yield Total(self._departures, self._departed)

        falling = maximum(-now.shrinking * z, 1e-100)
        departs, end_z, longest = self._departure(droplet, now, falling)
        left_behind = mass * end_z**1.5 * now.heat_capacity
        to_gas = (now.gas.temperature - state.temperature) * left_behind / (self._heat_capacity + left_behind)
        changes = {
            self._departed: 1.0,
            self._left: z > end_z,
            haste: where(z > end_z, falling / (z - end_z), 0.0),
            last_z: end_z,
            per_mass: dot(shares, heats) / self._heat_capacity,
            dust: left_behind,
            cooling: cooling + to_gas,
        }
        yield Jump(departs & (self._departed < 0.5), changes)
        last_going = (self._departures > self._loading.classes - 0.5) & (self._left > 0.0)
        yield LongestStep(where(self._departed < 0.5, longest, where(last_going, 1.001 * self._left / haste, math.inf)))

        yield Output("size", "", true_z)
        yield Output("area", "", droplet.area * true_z / z)
        yield Output("vapour_mass_fraction", "", total(now.gas.vapours))
        yield Output("heat_from_walls", "J/kg", self._from_walls)
        yield Output("saturation", "", greatest_saturation(physics, now.gas))
        T, T_c = now.gas.temperature, get_liquid("water").critical_temperature
        yield Output("relative_humidity", "", where(T_c < T, math.nan, saturation_ratio(physics, now.gas, T)))

    def _departure(self, droplet: Droplet, now: Exchange, falling: Real) -> tuple[Any, Real, Real]:
        """Whether the class departs now, the size at which it then ends, and its longest step until it departs."""
        liquid, size, loading = self._physics.liquid, droplet.size, self._loading
        many = minimum(minimum(loading.classes - self._departures, loading.whole / loading.mass) / _MANY, 1.0)
        to_go = size.z / (falling * now.droplet.time + 1e-100)  # as a share of the time so far
        foreseen = (to_go < 0.5) & (size.mass_left * _doubt(now, to_go) < _MOST_DOUBT * many)
        critical = (size.mass_left < NEARLY_GONE) & (past_critical(self._physics, now) >= 0.0)
        spent = (size.z < _LAST_STRETCH * many) & foreseen | critical | (size.z < size.last)
        if not liquid.solids:
            return spent, 0.0, math.inf
        dry_z = (liquid.start[-1] / liquid.solids.driest) ** (2 / 3)
        dried = now.droplet.surface_fractions[-1] >= liquid.solids.driest
        longest = (size.z - (1.0 - 0.02 * many) * dry_z) / falling
        return spent | dried, maximum(dry_z, where(dried, size.z, 0.0)), longest


def _doubt(now: Exchange, to_go: Real) -> Real:
    """The mean error in when a droplet's liquid leaves, if it all goes at the present rate and in the present mix.

    That is right only if the temperature has levelled off, and each component leaves in step with its share.
    """
    m_dot, shares = now.evaporation_rate, now.droplet.fractions
    lags = [
        absolute(y * m_dot / maximum(rate, 1e-100) - 1.0)
        for y, rate in zip(shares, [*now.vapour.rates, 0.0], strict=False)
    ]
    heating = absolute(now.heat_to_liquid) / (absolute(now.heat_of_evaporation) + 1e-100)
    return to_go * heating + total(
        absolute(y) * minimum(to_go * lag, _NEVER) for y, lag in zip(shares, lags, strict=True)
    )
