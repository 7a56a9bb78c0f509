"""A pure liquid at high pressure: gas dissolves in its surface, and neither it nor its film is ideal."""

import math
from collections.abc import Iterator
from functools import partial
from operator import attrgetter
from typing import Any

from msgspec.structs import replace

from spalding.basics.errors import CaseError
from spalding.basics.numerics import (
    GAS_CONSTANT,
    TINY,
    Real,
    absolute,
    anywhere,
    clip,
    dot,
    exp,
    expm1,
    exprel,
    log1p,
    maximum,
    minimum,
    total,
    where,
)
from spalding.case.faults import NEAR_CRITICAL
from spalding.case.prepared import PreparedCase
from spalding.physics.effects.effect import Effect
from spalding.physics.exchange import Exchange, Physics
from spalding.physics.film import Film
from spalding.physics.gas import GasState
from spalding.physics.surface import DropletState
from spalding.physics.warnings import WarningRule, on_average
from spalding.properties.dense.fluids import fluid_of, has_checked_k_ij, pair_of
from spalding.properties.dense.peng_robinson import Phase
from spalding.properties.dense.surface_table import SATURATED_UP_TO, SurfaceTable
from spalding.properties.dense.transport import DenseTransport
from spalding.properties.gases.properties import GasProperties
from spalding.properties.liquids.mixture import Fractions, LiquidMixture

_SHORT_OF_MIXING = 0.1  # K below the critical mixing temperature, at which a run stops
_DENSE_VAPOUR = 0.04  # 1 − Z of the vapour in the far gas, at which a lifetime is some 10 % off


class _CompressedLiquid(LiquidMixture):
    def __init__(self, saturated: LiquidMixture, table: SurfaceTable, supercritical: Any) -> None:
        vars(self).update(vars(saturated))
        self._table, T_c = table, saturated.critical_temperature([1.0])
        self._warmest = SATURATED_UP_TO * T_c
        self._last = where(supercritical, (table.end - _SHORT_OF_MIXING) / NEAR_CRITICAL, T_c)

    def density(self, T: Real, y: Fractions) -> Real:
        return super().density(minimum(T, self._warmest), y) * self._table.at(T)[3]

    def heat_capacity(self, T: Real, y: Fractions) -> Real:
        return super().heat_capacity(minimum(T, self._warmest), y) + self._table.at(T)[4]

    def critical_temperature(self, y: Fractions) -> Real:
        return self._last


class RealGas(Effect):
    """By Peng and Robinson's equation of state. The carrier dissolves in the surface only, with no net flux.

    Q_L = π d k Nu* (L_T/B_T)(T_∞ − T) − ṁ (Δh + g H). Δh takes the liquid into the gas at the surface, and H is the
    heat that the dense vapour takes up as it thins out, of which the share g comes out of the droplet's.
    """

    field, title = "real_gas", "the real gas"

    def __init__(self, case: PreparedCase, tolerance: float) -> None:
        super().__init__(case, tolerance)
        if case.arrays.keys() & {"model.k_ij", "droplet.liquid.vapour_pressure"}:
            raise CaseError("needs a table for each case, so it cannot run them as a batch", "model.real_gas")
        self._pair, p = pair_of(self.mixture, case.model.k_ij), case.gas.pressure
        self._table = SurfaceTable(self._pair, self.liquid.components[0], self.mixture.vapours[0], p)
        self._transport = DenseTransport(self._pair)
        self.liquid = _CompressedLiquid(self.liquid, self._table, p >= self._pair.vapour.critical_pressure)
        self._far: tuple[GasState, Real] | None = None

    def _phase(self, gas: GasState, T: Real, Y: list[Real]) -> tuple[Phase, Real]:
        """With its molar mass."""
        W = self.mixture.molar_mass(Y, gas.inert_molar_mass)
        return self._pair.phase(T, gas.pressure, clip(Y[0] * W / self.mixture.molar_masses[0], 0.0, 1.0)), W

    def gas_state(self, T: Real, velocity: list[Real], Y: list[Real], moisture: Real, W_inert: Real) -> GasState:
        gas = super().gas_state(T, velocity, Y, moisture, W_inert)
        dense, density = (self.properties(gas, T, Y), self.density(gas, T, Y))
        return replace(gas, density=density, viscosity=dense.viscosity, conductivity=dense.conductivity)

    def density(self, gas: GasState, T: Real, Y: list[Real]) -> Real:
        return super().density(gas, T, Y) / self._phase(gas, T, Y)[0].Z

    def properties(self, gas: GasState, T: Real, Y: list[Real]) -> GasProperties:
        """ρD and c_V stay the ideal gas's."""
        ideal, (phase, W) = super().properties(gas, T, Y), self._phase(gas, T, Y)
        molar_density = gas.pressure / (phase.Z * GAS_CONSTANT * T)
        mu, k = self._transport(T, molar_density, phase.x, ideal.viscosity, ideal.conductivity)
        c = ideal.heat_capacity + maximum(phase.residual_heat_capacity / W, -0.5 * ideal.heat_capacity)
        return replace(ideal, viscosity=mu, conductivity=k, heat_capacity=c)

    def equilibrium(self, gas: GasState, droplet: DropletState, d: Real) -> tuple[list[Real], list[Real]]:
        (X,), (h_vap,) = super().equilibrium(gas, droplet, d)
        enhancement, phase_change, *_ = self._table.at(droplet.surface_temperature)
        return [X * exp(enhancement)], [h_vap * phase_change]

    def heat_of_evaporation(self, film: Film, B_T: Real) -> Real:
        gas, B_M = film.gas, film.flow.B_M
        if self._far is None or self._far[0] is not gas:
            x = gas.vapours[0] * gas.molar_mass / self.mixture.molar_masses[0]
            far = self._pair.vapours_residual_enthalpy(gas.temperature, gas.pressure, x)
            self._far = (gas, far / self.mixture.molar_masses[0])
        H = self._far[1] - self._table.at(film.surface.temperature)[2]
        L_T = log1p(maximum(B_T, -1.0 + 1e-12))
        g = where(absolute(B_M) < 1e-7, 0.5, (exprel(log1p(B_M) - L_T) / exprel(-L_T) - 1.0) / (B_M + 1e-300))
        return super().heat_of_evaporation(film, B_T) + film.rates[0] * g * H

    @classmethod
    def applies(cls, case: PreparedCase) -> bool:
        return super().applies(case) and case.liquid.pure and bool(case.liquid.components[0].critical_pressure)

    @staticmethod
    def may_matter(physics: Physics, now: Exchange) -> bool:
        return False  # a trial would need a table, so it has signs instead

    @staticmethod
    def range(physics: Physics) -> Iterator[WarningRule]:
        if _is_polar(physics):
            yield _dense_vapour(physics, "")
        if physics.model.k_ij is None and not has_checked_k_ij(physics.mixture):
            k_ij = pair_of(physics.mixture, None).k_ij
            yield WarningRule.always(
                f"k_ij is checked only for alkanes in N2 or air, and {k_ij:g} is a guess here: give the model a k_ij"
            )

    @staticmethod
    def signs(physics: Physics) -> Iterator[WarningRule]:
        liquid = physics.liquid
        cure = "set real_gas=True in the model" if liquid.pure else "real_gas mends that, but only for a pure liquid"
        if all(halves := [(c.critical_pressure or 0.0) / 2 for c in liquid.components]):
            meaning = f"past half the critical pressure of {liquid.subject}, the gas is far from ideal; {cure}"
            yield on_average(
                physics, "the pressure (Pa)", attrgetter("gas.pressure"), "high", halves, meaning, "real_gas"
            )
            yield _dense_vapour(physics, cure)
            message = f"at this pressure the gas draws more vapour from the liquid than an ideal one would: {cure}"
            value, figure = partial(_shortening, physics), " (about {:+.0%} in lifetime)"
            yield WarningRule(message=message, value=value, low=-0.1, when="midlife", cause="real_gas", figure=figure)
        ends = [0.999 * c.critical_temperature for c in liquid.components]
        meaning = f"{liquid.subject} is at its critical point; {cure}"
        yield on_average(
            physics,
            "the droplet's temperature (K)",
            attrgetter("surface.temperature"),
            "high",
            ends,
            meaning,
            "real_gas",
        )


def _shortening(physics: Physics, now: Exchange) -> Real:
    """The change in lifetime that the second virial coefficients give, where diffusion and not heat sets the pace."""
    gas, surface, T = now.gas, now.surface, now.surface.temperature
    if not anywhere(gas.pressure > 2e5):
        return 0.0
    try:
        pair, fluids = pair_of(physics.mixture, None), [fluid_of(liquid) for liquid in physics.liquid.components]
    except CaseError:
        return 0.0
    whole, carrier = total(surface.vapours) + TINY, pair.carrier.root_a(T)[0]
    vapour = dot(surface.vapours, [fluid.root_a(T)[0] for fluid in fluids]) / whole
    ln_enhancement = gas.pressure * carrier * (2.0 * (1.0 - pair.k_ij) * vapour - carrier) / (GAS_CONSTANT * T) ** 2
    # How fast each side's rate changes with the temperature, the first by Clausius and Clapeyron.
    latent, W = (dot(surface.vapours, each) / whole for each in (surface.latent_heats, physics.mixture.molar_masses))
    diffusion = (
        now.film.conductance * latent * W / (GAS_CONSTANT * T * T) * total(now.film.surface_vapours) / (1.0 - whole)
    )
    heating = now.heat_conductance / (latent * (1.0 + now.flow.B_T) + TINY)
    return expm1(-ln_enhancement * heating / (heating + diffusion))


def _is_polar(physics: Physics) -> bool:
    return any(c.family not in (None, "hydrocarbon") for c in physics.liquid.components)


def _dense_vapour(physics: Physics, cure: str) -> WarningRule:
    if _is_polar(physics):
        cure = (
            "it conducts better than even real_gas allows, so give the liquid a vapour_conductivity for this pressure"
        )
    message, value = f"the vapour in the gas is far from ideal: {cure}", partial(_vapours_density, physics)
    return WarningRule(message=message, value=value, high=_DENSE_VAPOUR, when="midlife", cause="real_gas", figure="")


def _vapours_density(physics: Physics, now: Exchange) -> Real:
    """1 − Z of the far gas's vapour, roughly: the reduced pressure times Abbott's second virial coefficient."""
    gas, T = now.gas, now.film.temperature
    return total(
        Y
        * gas.molar_mass
        / c.molar_mass
        * gas.pressure
        / (c.critical_pressure or math.inf)
        * 0.42
        * (c.critical_temperature / T) ** 2.6
        for c, Y in zip(physics.liquid.components, gas.vapours)
    )
