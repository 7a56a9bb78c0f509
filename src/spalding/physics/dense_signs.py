"""The signs by which a run in an ideal gas knows that its gas is too dense for that."""

import math
from collections.abc import Iterator
from contextlib import suppress

from spalding.basics.errors import CaseError
from spalding.basics.numerics import GAS_CONSTANT, TINY, Real, dot, expm1, total, where
from spalding.case.prepared import PreparedCase
from spalding.physics.declarations import Range
from spalding.physics.model import Physics
from spalding.physics.ranges import foresees_life, on_average
from spalding.physics.states import Exchange
from spalding.properties.dense.fluids import Fluids, fluids_of
from spalding.properties.liquids.families import family_of

_DENSE_VAPOUR = 0.04  # 1 − Z of the vapour in the far gas, at which a lifetime is some 10 % off


def signs(case: PreparedCase) -> Iterator[Range]:
    liquid = case.liquid
    cure = "real_gas mends that, but not with a solute" if liquid.solids else "set real_gas=True in the model"
    if all(halves := [(c.critical_pressure or 0.0) / 2 for c in liquid.components]):
        meaning = f"past half the critical pressure of {liquid.subject}, the gas is far from ideal; {cure}"
        yield on_average("the pressure (Pa)", "gas.pressure", "high", halves, meaning, "real_gas")
        yield dense_vapour(case, cure)
        with suppress(CaseError):  # the critical point of some species is not known
            yield Range(
                message=f"at this pressure the gas draws more vapour from the liquid than an ideal one would: {cure}",
                value=_shortening,
                arguments=(fluids_of(case.mixture),),
                low=-0.1,
                when="midlife",
                cause="real_gas",
                detail="",
                trial={"real_gas": True},
            )
    ends = [0.999 * c.critical_temperature for c in liquid.components]
    meaning = f"{liquid.subject} is at its critical point; {cure}"
    yield on_average("the droplet's temperature (K)", "surface.temperature", "high", ends, meaning, "real_gas")


def _shortening(physics: Physics, now: Exchange, fluids: Fluids) -> Real:
    """The change in lifetime that the second virial coefficients give, where diffusion and not heat sets the pace."""
    gas, surface, T = now.gas, now.surface, now.surface.temperature
    whole, carrier = total(surface.vapours) + TINY, fluids.carrier(T, gas.pressure, gas.inert).root
    pairs = zip(fluids.components, fluids.k, strict=True)
    attractions = [(1.0 - fluids.with_carrier(k, gas.inert)) * fluid.soave(T, gas.pressure).root for fluid, k in pairs]
    ln_enhancement = carrier * (2.0 * dot(surface.vapours, attractions) / whole - carrier)
    # How fast each side's rate changes with the temperature, the first by Clausius and Clapeyron.
    latent, W = (dot(surface.vapours, each) / whole for each in (surface.latent_heats, physics.mixture.molar_masses))
    clapeyron = latent * W / (GAS_CONSTANT * T * T)
    diffusion = now.vapour.conductance * clapeyron * total(now.film.surface_vapours) / (1.0 - whole)
    heating = now.heat.conductance / (latent * (1.0 + now.flow.B_T) + TINY)
    change = expm1(-ln_enhancement * heating / (heating + diffusion))
    return where((gas.pressure > 2e5) & foresees_life(physics, now), change, 0.0)


def is_polar(case: PreparedCase) -> bool:
    return any(family_of(c) not in (None, "hydrocarbon") for c in case.own)


def dense_vapour(case: PreparedCase, cure: str) -> Range:
    if is_polar(case):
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
