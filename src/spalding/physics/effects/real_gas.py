"""A pure liquid at high pressure: gas dissolves in its surface, and neither it nor its film is ideal."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, Self

from spalding.basics.errors import CaseError
from spalding.basics.numerics import (
    GAS_CONSTANT,
    TINY,
    Real,
    absolute,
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
from spalding.physics.declarations import Range
from spalding.physics.model import Effect, Equilibrium, Physics
from spalding.physics.ranges import always, foresees_life, on_average
from spalding.physics.states import Carrier, DropletState, Exchange, Film, MassTransfer
from spalding.properties.dense.fluids import fluid_of, has_checked_k_ij, pair_of
from spalding.properties.dense.peng_robinson import Fluid, Pair, Phase
from spalding.properties.dense.surface_table import SATURATED_UP_TO, SurfaceTable
from spalding.properties.dense.transport import DenseTransport
from spalding.properties.gases.film import GasProperties
from spalding.properties.gases.mixture import GasMixture
from spalding.properties.liquids.families import family_of
from spalding.properties.liquids.mixture import Fractions, LiquidMixture

_SHORT_OF_MIXING = 0.1  # K below the critical mixing temperature, at which a run stops
_DENSE_VAPOUR = 0.04  # 1 − Z of the vapour in the far gas, at which a lifetime is some 10 % off


class _CompressedLiquid(LiquidMixture):
    TRACED = (*LiquidMixture.TRACED, "table", "_warmest", "_last")

    def __init__(self, saturated: LiquidMixture, table: SurfaceTable, supercritical: Any) -> None:
        vars(self).update(vars(saturated))
        self.table, T_c = table, saturated.critical_temperature([1.0])
        self._warmest = SATURATED_UP_TO * T_c
        self._last = where(supercritical, (table.end - _SHORT_OF_MIXING) / NEAR_CRITICAL, T_c)

    def density(self, T: Real, y: Fractions) -> Real:
        return super().density(minimum(T, self._warmest), y) * self.table.at(T)[3]

    def heat_capacity(self, T: Real, y: Fractions) -> Real:
        return super().heat_capacity(minimum(T, self._warmest), y) + self.table.at(T)[4]

    def critical_temperature(self, y: Fractions) -> Real:
        return self._last


@dataclass(frozen=True)
class RealGas(Effect):
    """By Peng and Robinson's equation of state. The carrier dissolves in the surface only, with no net flux.

    Q_L = π d k Nu* (L_T/B_T)(T_∞ − T) − ṁ (Δh + g H). Δh takes the liquid into the gas at the surface, and H is the
    heat that the dense vapour takes up as it thins out, of which the share g comes out of the droplet's.
    """

    field, title = "real_gas", "the real gas"
    TRACED = ("pair", "transport")
    tried = False  # a trial would need a table, so it has signs instead

    pair: Pair
    transport: DenseTransport
    compressed: _CompressedLiquid

    @classmethod
    def is_left_out(cls, case: PreparedCase) -> bool:
        return super().is_left_out(case) and case.liquid.pure and bool(case.liquid.components[0].critical_pressure)

    @classmethod
    def of(cls, case: PreparedCase) -> Self:
        if case.arrays.keys() & {"model.k_ij", "droplet.liquid.vapour_pressure"}:
            raise CaseError("needs a table for each case, so it cannot run them as a batch", "model.real_gas")
        pair, p = pair_of(case.mixture, case.model.k_ij), case.gas.pressure
        table = SurfaceTable(pair, case.liquid.components[0], case.mixture.vapours[0], p)
        return cls(
            pair, DenseTransport(pair), _CompressedLiquid(case.liquid, table, p >= pair.vapour.critical_pressure)
        )

    @classmethod
    def ranges(cls, case: PreparedCase) -> Iterator[Range]:
        if not cls.is_on(case):
            yield from _signs(case)
            return
        if _is_polar(case):
            yield _dense_vapour(case, "")
        if case.model.k_ij is None and not has_checked_k_ij(case.mixture):
            guess = f"{pair_of(case.mixture, None).k_ij:g} is a guess here"
            yield always(f"k_ij is checked only for alkanes in N2 or air, and {guess}: give the model a k_ij")

    def liquid(self, liquid: LiquidMixture) -> LiquidMixture:
        return self.compressed

    def _phase(self, physics: Physics, gas: Carrier, T: Real, Y: list[Real]) -> tuple[Phase, Real]:
        """With its molar mass."""
        W = physics.mixture.molar_mass(Y, gas.inert_molar_mass)
        return self.pair.phase(T, gas.pressure, clip(Y[0] * W / physics.mixture.molar_masses[0], 0.0, 1.0)), W

    def gas_density(self, density: Real, physics: Physics, gas: Carrier, T: Real, Y: list[Real]) -> Real:
        return density / self._phase(physics, gas, T, Y)[0].Z

    def gas_properties(
        self, properties: GasProperties, physics: Physics, gas: Carrier, T: Real, Y: list[Real]
    ) -> GasProperties:
        """ρD and c_V stay the ideal gas's."""
        phase, W = self._phase(physics, gas, T, Y)
        molar_density, c = gas.pressure / (phase.Z * GAS_CONSTANT * T), properties.heat_capacity
        mu, k = self.transport(T, molar_density, phase.x, properties.viscosity, properties.conductivity)
        c = c + maximum(phase.residual_heat_capacity / W, -0.5 * c)
        return replace(properties, viscosity=mu, conductivity=k, heat_capacity=c)

    def _surface(self, physics: Any, T: Real) -> list[Real]:
        return physics.liquid.table.at(T)

    def equilibrium(self, equilibrium: Equilibrium, physics: Physics, droplet: DropletState) -> Equilibrium:
        (X,), (h_vap,) = equilibrium
        enhancement, phase_change, *_ = self._surface(physics, droplet.surface_temperature)
        return [X * exp(enhancement)], [h_vap * phase_change]

    def heat_of_evaporation(self, heat: Real, physics: Physics, film: Film, vapour: MassTransfer, B_T: Real) -> Real:
        gas, W = film.gas, physics.mixture.molar_masses[0]
        far = self.pair.vapours_residual_enthalpy(gas.temperature, gas.pressure, gas.vapours[0] * gas.molar_mass / W)
        H = far / W - self._surface(physics, film.surface.temperature)[2]
        L_T, slight = log1p(maximum(B_T, -1.0 + 1e-12)), absolute(film.flow.B_M) < 1e-5
        B_M = where(slight, 1.0, film.flow.B_M)
        g = where(slight, 0.5, (exprel(log1p(B_M) - L_T) / exprel(-L_T) - 1.0) / B_M)
        return heat + vapour.rates[0] * g * H


@lru_cache(maxsize=64)
def _fluids(mixture: GasMixture) -> tuple[Pair, list[Fluid]]:
    return pair_of(mixture, None), [fluid_of(liquid) for liquid in mixture.liquids]


def _signs(case: PreparedCase) -> Iterator[Range]:
    """That the gas is too dense to be ideal."""
    liquid = case.liquid
    cure = "set real_gas=True in the model" if liquid.pure else "real_gas mends that, but only for a pure liquid"
    if all(halves := [(c.critical_pressure or 0.0) / 2 for c in liquid.components]):
        meaning = f"past half the critical pressure of {liquid.subject}, the gas is far from ideal; {cure}"
        yield on_average("the pressure (Pa)", "gas.pressure", "high", halves, meaning, "real_gas")
        yield _dense_vapour(case, cure)
        with suppress(CaseError):  # the critical point of some species is not known
            yield Range(
                message=f"at this pressure the gas draws more vapour from the liquid than an ideal one would: {cure}",
                value=_shortening,
                arguments=_fluids(case.mixture),
                low=-0.1,
                when="midlife",
                cause="real_gas",
                detail="",
                trial={"real_gas": True},
            )
    ends = [0.999 * c.critical_temperature for c in liquid.components]
    meaning = f"{liquid.subject} is at its critical point; {cure}"
    yield on_average("the droplet's temperature (K)", "surface.temperature", "high", ends, meaning, "real_gas")


def _shortening(physics: Physics, now: Exchange, pair: Pair, fluids: list[Fluid]) -> Real:
    """The change in lifetime that the second virial coefficients give, where diffusion and not heat sets the pace."""
    gas, surface, T = now.gas, now.surface, now.surface.temperature
    whole, carrier = total(surface.vapours) + TINY, pair.carrier.root_a(T)[0]
    vapour = dot(surface.vapours, [fluid.root_a(T)[0] for fluid in fluids]) / whole
    ln_enhancement = gas.pressure * carrier * (2.0 * (1.0 - pair.k_ij) * vapour - carrier) / (GAS_CONSTANT * T) ** 2
    # How fast each side's rate changes with the temperature, the first by Clausius and Clapeyron.
    latent, W = (dot(surface.vapours, each) / whole for each in (surface.latent_heats, physics.mixture.molar_masses))
    clapeyron = latent * W / (GAS_CONSTANT * T * T)
    diffusion = now.vapour.conductance * clapeyron * total(now.film.surface_vapours) / (1.0 - whole)
    heating = now.heat.conductance / (latent * (1.0 + now.flow.B_T) + TINY)
    change = expm1(-ln_enhancement * heating / (heating + diffusion))
    return where((gas.pressure > 2e5) & foresees_life(physics, now), change, 0.0)


def _is_polar(case: PreparedCase) -> bool:
    return any(family_of(c) not in (None, "hydrocarbon") for c in case.liquid.components)


def _dense_vapour(case: PreparedCase, cure: str) -> Range:
    if _is_polar(case):
        cure = (
            "it conducts better than even real_gas allows, so give the liquid a vapour_conductivity for this pressure"
        )
    critical = [(c.critical_temperature, c.critical_pressure or math.inf) for c in case.liquid.components]
    return Range(
        message=f"the vapour in the gas is far from ideal: {cure}",
        value=_vapours_density,
        arguments=(critical,),
        high=_DENSE_VAPOUR,
        when="midlife",
        cause="real_gas",
        detail="",
    )


def _vapours_density(physics: Physics, now: Exchange, critical: list[tuple[Real, Real]]) -> Real:
    """1 − Z of the far gas's vapour, roughly: the reduced pressure times Abbott's second virial coefficient."""
    gas, T = now.gas, now.film.temperature
    pressures = [
        Y * gas.molar_mass / W * gas.pressure for Y, W in zip(gas.vapours, physics.mixture.molar_masses, strict=True)
    ]
    return dot(pressures, [0.42 * (T_c / T) ** 2.6 / p_c for T_c, p_c in critical])
