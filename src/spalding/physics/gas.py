"""The far gas."""

from msgspec import Struct

from spalding.basics.numerics import Real
from spalding.properties.gases.mixture import GasMixture, saturation_pressure


class GasState(Struct, kw_only=True):
    """The gas far from the droplet, at one time."""

    temperature: Real
    pressure: Real
    velocity: list[Real]
    vapours: list[Real]  # mass fractions
    moisture: Real
    inert_molar_mass: Real
    molar_mass: Real
    density: Real
    viscosity: Real
    conductivity: Real


def saturation_ratio(mixture: GasMixture, gas: GasState, T: Real) -> Real:
    """The gas's water pressure over that of pure water at T. At the gas's temperature it is the relative humidity."""
    return mixture.water_in(gas.vapours, gas.moisture, gas.molar_mass) * gas.pressure / saturation_pressure(T)
