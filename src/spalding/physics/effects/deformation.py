"""The stream flattens the droplet, which gives it more drag and more surface."""

from dataclasses import replace

from spalding.basics.numerics import Real
from spalding.case.prepared import GasState
from spalding.correlations.deformation import deformation
from spalding.correlations.registry import Flow
from spalding.physics.effects.effect import Effect
from spalding.physics.film import Film
from spalding.physics.surface import DropletState


class Deformation(Effect):
    field = "deformation"

    def shape(self, gas: GasState, droplet: DropletState, d: Real) -> tuple[Real, Real]:
        return deformation(self.weber(gas, droplet, d))

    def drag_flow(self, film: Film, d: Real) -> Flow:
        return replace(film.flow, Re=film.flow.Re * d / film.surface.diameter)
