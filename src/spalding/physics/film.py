"""Abramzon and Sirignano's film: how fast vapour leaves the surface, and how much heat reaches it."""

import math
from collections.abc import Callable
from operator import truediv

from msgspec import Struct, field

from spalding.basics.numerics import (
    GAS_CONSTANT,
    TINY,
    Real,
    absolute,
    anywhere,
    clip,
    dot,
    expm1,
    exprel,
    fixed_point,
    log1p,
    maximum,
    minimum,
    total,
)
from spalding.case.prepared import PreparedCase
from spalding.correlations.registry import Flow, find_law
from spalding.correlations.stefan import thickening
from spalding.physics.gas import GasState
from spalding.physics.surface import Surface
from spalding.properties.gases.properties import GasProperties

# Blowing corrections keep the value that they have at |ln(1 + B)| = 10, far outside what they were fitted to.
_MOST_BLOWING = 10.0
_LEAST_LATENT_HEAT = 1e3  # J/kg, in B_H: a real gas's falls to zero near the critical mixing point


class Film(Struct, kw_only=True):
    """The gas between a surface and the far gas, and the vapour that crosses it."""

    gas: GasState
    surface: Surface
    surface_vapours: list[Real]  # mass fractions
    temperature: Real
    vapours: list[Real]  # mass fractions
    properties: GasProperties
    flow: Flow
    Sh: Real = math.nan  # Sh*
    conductance: Real = math.nan  # π d ρD Sh*, in kg/s
    rates: list[Real] = field(default_factory=list)  # of evaporation, for each vapour, in kg/s


class FilmTheory:
    def __init__(self, case: PreparedCase, tolerance: float) -> None:
        """What is iterated is found to a thousandth of the integrator's `tolerance`."""
        self.model, self.mixture, self.precision = case.model, case.mixture, max(1e-3 * tolerance, 1e-12)
        self.transfer = find_law("transfer", case.model.transfer)
        self._weight, self._thickens = case.model.film_weight, case.model.film_thickening
        self.ideal_properties = case.film_properties

    def properties(self, gas: GasState, T: Real, Y: list[Real]) -> GasProperties:
        """Of the gas somewhere in the film."""
        return self.ideal_properties(T, Y, gas.moisture)

    def density(self, gas: GasState, T: Real, Y: list[Real]) -> Real:
        """Of the gas somewhere in the film."""
        return gas.pressure * self.mixture.molar_mass(Y, gas.inert_molar_mass) / (GAS_CONSTANT * T)

    def stirred(self, film: Film, Pr: Real, Nu0: Real) -> Real:
        """A solid sphere's Nu, or Sh for Sc, given what the transfer law makes it in a steady stream."""
        return Nu0

    def modified(self, film: Film, Pr: Real, molar_mass: Real) -> Callable[[Real], Real]:
        """Nu*, or Sh* for Sc, as a function of L = ln(1 + B). The molar mass is that of what crosses the film."""
        law, flow = self.transfer.function, film.flow
        if self.transfer.blowing:
            steady = law(flow, Pr, 0.0 * flow.Re)
            gain = self.stirred(film, Pr, steady) / steady

            def built_in(L: Real) -> Real:
                L = clip(L, -_MOST_BLOWING, _MOST_BLOWING)
                return gain * law(flow, Pr, expm1(L)) * exprel(L)

            return built_in
        solid = self.stirred(film, Pr, law(flow, Pr))
        convective = solid - 2.0
        if not self._thickens or (type(convective) is float and not convective):
            return lambda L: solid
        return lambda L: 2.0 + convective / thickening(clip(L, -_MOST_BLOWING, _MOST_BLOWING))

    def film(self, gas: GasState, surface: Surface) -> Film:
        return self.mass_transfer(gas, surface, surface.vapours)

    def mass_transfer(self, gas: GasState, surface: Surface, X_s: list[Real]) -> Film:
        """The film over a surface with the vapour mole fractions X_s."""
        molar_masses, weight = self.mixture.molar_masses, self._weight
        inert = (1.0 - total(X_s)) * gas.inert_molar_mass
        whole = dot(X_s, molar_masses) + inert
        Y_s, Y_f = [], []
        excess: Real = 0.0
        for X, W, Y_inf in zip(X_s, molar_masses, gas.vapours):
            Y_s.append(Y := X * W / whole)
            Y_f.append(Y + weight * (Y_inf - Y))
            excess += Y - Y_inf
        T_f = surface.temperature + weight * (gas.temperature - surface.temperature)
        properties = self.properties(gas, T_f, Y_f)
        flow = self.flow(gas, surface, properties, Y_s, excess * whole / inert)
        film = Film(
            gas=gas,
            surface=surface,
            surface_vapours=Y_s,
            temperature=T_f,
            vapours=Y_f,
            properties=properties,
            flow=flow,
        )
        return self.with_rates(film)

    def flow(self, gas: GasState, surface: Surface, film: GasProperties, Y_s: list[Real], B_M: Real) -> Flow:
        mu, c_V, h_vap = film.viscosity, film.vapour_heat_capacities, surface.latent_heats
        if len(Y_s) == 1:
            per_kelvin = c_V[0] / maximum(h_vap[0], _LEAST_LATENT_HEAT)
        else:
            shares = [absolute(Y) + 1e-100 for Y in Y_s]
            per_kelvin = dot(shares, c_V) / (dot(shares, h_vap) + 1e-110)
        Re = gas.density * surface.droplet.slip_speed * surface.diameter / mu
        Pr, Sc = mu * film.heat_capacity / film.conductivity, mu / film.rho_D
        B_H, B_T, Re_b = per_kelvin * (gas.temperature - surface.temperature), math.nan, math.nan
        return Flow(Re, mu / gas.viscosity, Pr, Sc, B_M, B_H, B_T, Re_b)

    def with_rates(self, film: Film) -> Film:
        """Fill in Sh* and the rates of evaporation, each with its part of what boils off."""
        Y_s, boiling, L_M = film.surface_vapours, film.surface.boiling, log1p(film.flow.B_M)
        molar_masses, perimeter = self.mixture.molar_masses, math.pi * film.surface.diameter
        film.Sh = self.modified(film, film.flow.Sc, molar_masses[0] if len(Y_s) == 1 else self._mean_molar_mass(Y_s))(
            L_M
        )
        film.conductance = conductance = perimeter * film.properties.rho_D * film.Sh
        m_dot = conductance * L_M
        film.rates = [m_dot]
        if len(Y_s) > 1:
            # The vapours as one species give the Stefan flow, which each then crosses by its own diffusivity.
            film.rates, mu = [], film.properties.viscosity
            for Y, Y_inf, rho_D, W in zip(Y_s, film.gas.vapours, film.properties.vapour_rho_D, molar_masses):
                own = perimeter * rho_D * self.modified(film, mu / rho_D, W)(L_M)
                film.rates.append(m_dot * Y + own * (Y - Y_inf) / exprel(minimum(m_dot / own, 500.0)))
        if anywhere(boiling > 0.0):
            boiled = conductance * boiling / (total(Y_s) + TINY)
            film.rates = [rate + boiled * Y for rate, Y in zip(film.rates, Y_s)]
        return film

    def _mean_molar_mass(self, Y: list[Real]) -> Real:
        masses = [absolute(Y_i) + 1e-100 for Y_i in Y]
        return total(masses) / total(map(truediv, masses, self.mixture.molar_masses))

    def heat_transfer(self, film: Film) -> tuple[Real, Real, Real]:
        """Nu*, B_T, and the heat that reaches the surface against the leaving vapour, in W.

        Σ ṁ_i c_V,i = π d k Nu* ln(1 + B_T) and Nu* depends on B_T, so the two are iterated. For one vapour
        this is B_T = (1 + B_M)^φ − 1.
        """
        conductance = math.pi * film.surface.diameter * film.properties.conductivity
        blowing = dot(film.rates, film.properties.vapour_heat_capacities) / conductance
        modified = self.modified(film, film.flow.Pr, film.gas.molar_mass)
        Nu = fixed_point(lambda guess: modified(blowing / guess), film.Sh, self.precision)
        L_T = clip(blowing / Nu, -1e30, 100.0) + TINY
        B_T = expm1(L_T)
        return Nu, B_T, conductance * Nu * L_T / B_T * (film.gas.temperature - film.surface.temperature)
