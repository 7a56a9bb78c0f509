"""The stream flattens the droplet, which gives it more drag and more surface."""

from dataclasses import replace
from typing import Any

from spalding.basics.numerics import Real
from spalding.case.prepared import PreparedCase
from spalding.correlations.deformation import deformation
from spalding.correlations.registry import Flow
from spalding.physics.effects.effect import Effect
from spalding.physics.exchange import Exchange, Physics
from spalding.physics.film import Film
from spalding.physics.gas import GasState
from spalding.physics.surface import DropletState


class Deformation(Effect):
    field, title = "deformation", "how the stream flattens the droplet"

    def shape(self, gas: GasState, droplet: DropletState, d: Real) -> tuple[Real, Real]:
        return deformation(self.weber(gas, droplet, d))

    def drag_flow(self, film: Film, d: Real) -> Flow:
        return replace(film.flow, Re=film.flow.Re * d / film.surface.diameter)

    @classmethod
    def applies(cls, case: PreparedCase) -> bool:
        return super().applies(case) and case.liquid.has("surface_tension")

    @staticmethod
    def may_matter(physics: Physics, now: Exchange) -> Any:
        return physics.weber(now.gas, now.droplet, now.diameter) > 3.0
