"""The inside of the droplet: its temperature and its composition, each uniform or diffusing through a sphere."""

import math
from functools import cache

import numpy as np

from spalding.basics.numerics import Array, Real, cbrt, clip, exprel, log, tanh
from spalding.case import Model
from spalding.physics.exchange import Exchange
from spalding.properties.liquids.mixture import LiquidMixture


class Shells:
    """Finite volumes about nodes at fixed r/R, from the centre to the surface.

    Each shell holds a fixed share of the mass, so as the droplet evaporates, liquid flows outward through the
    shells' faces. Nodes run down the first axis of an array.
    """

    def __init__(self, radii: Array) -> None:
        self.radii = radii
        faces = 0.5 * (radii[1:] + radii[:-1])
        self.within = faces**3  # the share of the mass
        self.shares = np.diff(self.within, prepend=0.0, append=1.0)
        self.conductances = 2.0 * math.pi * faces**2 / np.diff(radii)  # area over distance, for d = 1

    def like(self, nodes: Array) -> tuple[Array, Array, Array]:
        """`within`, `shares` and `conductances`, shaped to go with one droplet's nodes or a batch's."""
        if nodes.ndim == 1:
            return self.within, self.shares, self.conductances
        return self.within[:, None], self.shares[:, None], self.conductances[:, None]


@cache
def thermal_shells(nodes: int) -> Shells:
    """They lie closest at the surface."""
    s = np.linspace(0.0, 1.0, nodes)
    return Shells(s * (1.0 + 0.8 * s * (1.0 - s)))


@cache
def mixing_shells(nodes: int) -> Shells:
    """Species diffuse so slowly that they change within a far thinner skin."""
    return Shells(np.sin(np.linspace(0.0, math.pi / 2, nodes)))


def circulation(liquid: LiquidMixture, now: Exchange, diffusivity: Real) -> Real:
    """χ: the factor on a diffusivity that stands for the circulation which the stream drives inside the droplet."""
    droplet = now.droplet
    viscosity_ratio = now.film.properties.viscosity / liquid.viscosity(droplet.temperature, droplet.fractions)
    Re_C_F = 12.69 * cbrt(now.flow.Re) / (1.0 + now.flow.B_M)
    U_s = droplet.slip_speed * viscosity_ratio * Re_C_F / 32.0
    Pe = U_s * now.diameter / diffusivity
    return 1.86 + 0.86 * tanh(2.245 / math.log(10.0) * log(Pe / 30.0 + 1e-30))


class Interior:
    def __init__(self, model: Model, liquid: LiquidMixture) -> None:
        self._model, self._liquid = model, liquid
        self.thermal_shells = None if model.interior == "uniform" else thermal_shells(model.interior_nodes)
        self.mixing_shells = None if model.mixing == "uniform" or liquid.pure else mixing_shells(model.interior_nodes)

    def conduction(self, T: Array, now: Exchange) -> Real:
        """dT/dt at each node.

        The heat capacity is each shell's own, which conserves enthalpy; the density and the conductivity are
        those at the mean temperature.
        """
        liquid, droplet = self._liquid, now.droplet
        assert self.thermal_shells
        within, shares, conductances = self.thermal_shells.like(T)
        k = liquid.conductivity(droplet.temperature, droplet.fractions)
        if self._model.interior == "effective":
            k = k * circulation(liquid, now, k / (now.density * now.heat_capacity))
        rise, c = T[1:] - T[:-1], np.asarray(liquid.heat_capacity(liquid.bounded(T), droplet.fractions))
        conducted = (k * now.diameter) * conductances * rise
        carried = (0.25 * now.evaporation_rate) * within * (c[1:] + c[:-1]) * rise
        heat = np.empty_like(T)
        heat[:-1], heat[-1] = conducted - carried, now.heat_to_liquid
        heat[1:] -= conducted + carried
        return heat / (droplet.mass * c * shares)

    def mixing(self, now: Exchange) -> list[Real]:
        """How fast each liquid's share of the liquid changes in a well-mixed droplet, any solids aside."""
        y, rates = now.droplet.fractions, now.film.rates
        liquid = 1.0 - y[-1] if len(y) > len(rates) else 1.0
        m_dot, per_mass = now.evaporation_rate / liquid, 1.0 / (now.droplet.mass * liquid)
        return [(y_i * m_dot - rate) * per_mass for y_i, rate in zip(y, rates)]

    def diffusion(self, y: Array, now: Exchange) -> Array:
        """dy/dt of each component (the first axis) at each node (the second).

        One diffusivity for all keeps their sum at 1. The flux through a face is that of the exact steady profile
        between its nodes, which stays smooth however fast the surface recedes.
        """
        liquid, droplet, m_dot = self._liquid, now.droplet, now.evaporation_rate
        assert self.mixing_shells
        within, shares, conductances = self.mixing_shells.like(y[0])
        D = liquid.diffusivity(droplet.temperature, droplet.fractions)
        if self._model.mixing == "effective":
            D = D * circulation(liquid, now, D)
        outflow, conductance = m_dot * within, (now.density * D * now.diameter) * conductances
        against = conductance / exprel(clip(outflow / conductance, -1e30, 500.0))
        rise, gain = y[:, 1:] - y[:, :-1], np.empty_like(y)
        gain[:, :-1], gain[:, -1] = against * rise, m_dot * y[:, -1]
        gain[: len(now.film.rates), -1] -= now.film.rates
        gain[:, 1:] -= (against + outflow) * rise
        return gain / (droplet.mass * shares)
