"""The droplet's surface: its size, and the vapour that is in equilibrium with it."""

from msgspec import Struct

from spalding.basics.numerics import Real, anywhere, exp, maximum, minimum, total
from spalding.case.prepared import PreparedCase
from spalding.physics.gas import GasState

NEARLY_BOILING = 1.0 - 1e-3  # the most vapour, by mole, that the surface's gas may hold


class DropletState(Struct, kw_only=True):
    """A droplet at one time. Its temperature and its mass fractions are the means, unless they are the surface's."""

    time: Real
    mass: Real
    temperature: Real
    surface_temperature: Real
    fractions: list[Real]
    surface_fractions: list[Real]
    slip: list[Real]  # u_∞ − u
    slip_speed: Real


class Surface(Struct, kw_only=True):
    """What the film sees of the droplet."""

    droplet: DropletState
    diameter: Real  # of the sphere with the same area
    drag_factor: Real  # on that of a sphere
    temperature: Real
    vapours: list[Real]  # mole fractions, at equilibrium
    latent_heats: list[Real]
    boiling: Real  # evaporation beyond what diffusion carries, in the units of ln(1 + B_M)


class SurfaceEquilibrium:
    def __init__(self, case: PreparedCase) -> None:
        self.liquid = case.liquid

    def shape(self, gas: GasState, droplet: DropletState, d: Real) -> tuple[Real, Real]:
        """The factors on a sphere's drag, and on its diameter for heat and mass transfer."""
        return 1.0, 1.0

    def equilibrium(self, gas: GasState, droplet: DropletState, d: Real) -> tuple[list[Real], list[Real]]:
        """Each vapour's mole fraction at the surface, and its latent heat."""
        T = droplet.surface_temperature
        pressures = self.liquid.partial_pressures(T, droplet.surface_fractions)
        return [p / gas.pressure for p in pressures], self.liquid.latent_heats(T)

    def surface(self, gas: GasState, droplet: DropletState, d: Real) -> Surface:
        more_drag, more_area = self.shape(gas, droplet, d)
        X, latent_heats = self.equilibrium(gas, droplet, d)
        X, boiling = _below_boiling(X)
        return Surface(
            droplet=droplet,
            diameter=d * more_area,
            drag_factor=more_drag,
            temperature=droplet.surface_temperature,
            vapours=X,
            latent_heats=latent_heats,
            boiling=boiling,
        )

    def weber(self, gas: GasState, droplet: DropletState, d: Real) -> Real:
        sigma = self.liquid.surface_tension(droplet.surface_temperature, droplet.surface_fractions)
        return gas.density * droplet.slip_speed**2 * d / maximum(sigma, 1e-12)


def _below_boiling(X: list[Real]) -> tuple[list[Real], Real]:
    """The surface's vapour fractions, kept below 1, and the evaporation added on the verge of boiling.

    Diffusion alone needs ln(1 − X) → −∞ to carry off heat that blowing cannot shield, such as a fibre's.
    Within about 0.03 K of the boiling point, that logarithm is continued by a steep exponential.
    """
    whole = total(X)
    if not anywhere(whole > NEARLY_BOILING):
        return X, 0.0
    beyond = 12.0 * maximum(whole - NEARLY_BOILING, 0.0) / (1.0 - NEARLY_BOILING)
    curved = minimum(beyond, 12.0)  # past the boiling point, where only trial steps go, it is straight
    scale = NEARLY_BOILING / maximum(whole, NEARLY_BOILING)
    return [x * scale for x in X], (exp(curved) * (1.0 + beyond - curved) - 1.0) / 12.0
