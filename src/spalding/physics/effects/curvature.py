"""Kelvin's effect: a curved surface has a higher vapour pressure than a flat one."""

from typing import Any

from spalding.basics.numerics import GAS_CONSTANT, Real, exp, maximum
from spalding.case.prepared import PreparedCase
from spalding.physics.effects.effect import Effect
from spalding.physics.exchange import Exchange, Physics
from spalding.physics.gas import GasState
from spalding.physics.surface import DropletState

_SMALLEST = 1e-9  # m: a few molecules have no surface tension, so below this the factor stays as it is


class Curvature(Effect):
    """Each vapour pressure is multiplied by exp(4 σ W/(ρ_L R T d))."""

    field, title, over_life = "curvature", "the curvature of so small a surface", 1.3

    def equilibrium(self, gas: GasState, droplet: DropletState, d: Real) -> tuple[list[Real], list[Real]]:
        X, latent_heats = super().equilibrium(gas, droplet, d)
        T, y = droplet.surface_temperature, droplet.surface_fractions
        per_mass = (
            4.0
            * self.liquid.surface_tension(T, y)
            / (self.liquid.density(T, y) * GAS_CONSTANT * T * maximum(d, _SMALLEST))
        )
        return [x * exp(per_mass * W) for x, W in zip(X, self.mixture.molar_masses)], latent_heats

    @classmethod
    def applies(cls, case: PreparedCase) -> bool:
        return super().applies(case) and case.liquid.has("surface_tension")

    @staticmethod
    def may_matter(physics: Physics, now: Exchange) -> Any:
        return now.diameter < 1e-5
