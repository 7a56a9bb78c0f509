"""The properties of the gas in the film, and what the two ways of finding them have in common."""

from msgspec import Struct

from spalding.basics.numerics import Real
from spalding.properties.gases.mixture import GasMixture
from spalding.properties.liquids.curves import Curve

TEMPERATURE_BOUNDS = (80.0, 5000.0)  # K: beyond these Cantera's polynomials may not even be positive


class GasProperties(Struct, kw_only=True):
    """A gas's properties. While it is ideal, they do not depend on its pressure."""

    viscosity: Real
    conductivity: Real
    heat_capacity: Real
    vapour_heat_capacities: list[Real]
    vapour_rho_D: list[Real]  # of each vapour in the inert gas
    rho_D: Real  # of the vapours as one species: their 1/D add by their share of the vapour's moles


def users_curves(mixture: GasMixture, name: str) -> list[tuple[int, Curve]]:
    """The vapours for which a user's liquid gives a property in place of Cantera's, each with its curve."""
    given = (getattr(liquid, f"vapour_{name}") for liquid in mixture.liquids)
    return [(i, own.curve) for i, own in enumerate(given) if own]
