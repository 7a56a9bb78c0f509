"""The far gas."""

from msgspec import Struct

from spalding.basics.numerics import Real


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
