"""The laws by themselves: a sphere in a stream, on floats and arrays."""

from collections.abc import Callable
from typing import Any

import numpy as np

from spalding.basics import units
from spalding.basics.errors import warn
from spalding.basics.numerics import STANDARD_GRAVITY, Real, exprel, log1p
from spalding.correlations import deformation as shape
from spalding.correlations import transfer
from spalding.correlations.checks import checked, outside
from spalding.correlations.registry import Flow, Law, find_law
from spalding.correlations.stefan import thickening


def _strays(law: Law, flow: Flow) -> list[str]:
    return [
        message
        for name, span in law.valid.items()
        for message in outside(repr(law.name), name, getattr(flow, name), *span)
    ]


def actual_number(law: Law, flow: Flow, Pr: Real, B: Real) -> Real:
    """Nu or Sh with blowing, which is counted once whether or not the law has it built in."""
    return law.function(flow, Pr, B) if law.blowing else stefan_correction(law.function(flow, Pr), B)


def _transfer(name: Any, Re: Any, Pr: Any, B: Any) -> tuple[Real, list[str]]:
    law = find_law("transfer", name)
    Re, B = checked("Re", Re, inclusive=True), checked("B", B, low=-1.0)
    flow = Flow(Re + 0.0 * (Pr + B), Pr=Pr, Sc=Pr, B_M=B, B_H=B, B_T=B)
    return actual_number(law, flow, Pr, B), _strays(law, flow)


def nusselt(Re: Real, Pr: Real, *, law: str | Callable[..., Real] = "ranz-marshall", B: Real = 0.0) -> Real:
    """A sphere's actual Nusselt number at the transfer number B. At Re = 285 and Pr = 0.7 it is 11.0."""
    Nu, strays = _transfer(law, Re, checked("Pr", Pr), B)
    warn(strays)
    return Nu


def sherwood(Re: Real, Sc: Real, *, law: str | Callable[..., Real] = "ranz-marshall", B: Real = 0.0) -> Real:
    """A sphere's actual Sherwood number at the transfer number B: the same law, with Sc for Pr."""
    Sh, strays = _transfer(law, Re, checked("Sc", Sc), B)
    warn(strays)
    return Sh


def whitaker(Re: Real, Pr: Real, viscosity_ratio: Real = 1.0) -> Real:
    """Whitaker's (1972) Nusselt number as published: free-stream properties, and the ratio μ_∞/μ_surface.

    Nu = 2 + (0.4 Re^½ + 0.06 Re^⅔) Pr^0.4 (μ_∞/μ_s)^¼, for Re < 7.6e4.
    """
    flow = Flow(checked("Re", Re, inclusive=True), 1.0 / checked("viscosity_ratio", viscosity_ratio))
    warn(_strays(find_law("transfer", "whitaker"), flow))
    return transfer.whitaker(flow, checked("Pr", Pr))


def stefan_correction(Nu: Real, B: Real, *, film_thickening: bool = True) -> Real:
    """An evaporating sphere's actual Nu (or Sh) from a solid one's: [2 + (Nu − 2)/F(B)] ln(1 + B)/B."""
    Nu, L = checked("Nu", Nu), log1p(checked("B", B, low=-1.0))
    return (2.0 + (Nu - 2.0) / thickening(L) if film_thickening else Nu) / exprel(L)


def drag_coefficient(Re: Real, *, law: str | Callable[..., Real] = "standard") -> Real:
    """C_D of a sphere that does not evaporate, in a gas at its own temperature."""
    found, flow = find_law("drag", law), Flow(checked("Re", Re))
    warn(_strays(found, flow))
    return 24.0 * found.function(flow) / flow.Re


def terminal_velocity(
    diameter: Real,
    *,
    liquid_density: Real,
    gas_density: Real,
    gas_viscosity: Real,
    surface_tension: Real | None = None,
    law: str | Callable[..., Real] = "standard",
    gravity: Real = STANDARD_GRAVITY,
) -> Real:
    """The speed at which drag balances a drop's buoyant weight. With a surface tension, the drop deforms."""
    found = find_law("drag", law)
    d, rho, mu = (
        checked("diameter", diameter, units.LENGTH),
        checked("gas_density", gas_density, units.DENSITY),
        checked("gas_viscosity", gas_viscosity, units.VISCOSITY),
    )
    sigma = np.inf if surface_tension is None else checked("surface_tension", surface_tension, units.SURFACE_TENSION)
    excess = checked("liquid_density - gas_density", checked("liquid_density", liquid_density, units.DENSITY) - rho)
    stokes = excess * checked("gravity", gravity, units.ACCELERATION) * d * d / (18.0 * mu) + 0.0 / sigma
    checked("drag factor", found.function(Flow(rho * stokes * d / mu)))
    low, high = np.log(stokes) - 30.0, np.log(stokes) + 30.0
    for _ in range(60):  # bisection in ln u: drag rises with speed
        middle = 0.5 * (low + high)
        u = np.exp(middle)
        flow, We = Flow(rho * u * d / mu), rho * u * u * d / sigma
        too_fast = u * found.function(flow) * shape.deformation(We)[0] > stokes
        low, high = np.where(too_fast, low, middle), np.where(too_fast, middle, high)
    warn(_strays(found, flow) + outside("a drop that does not break up", "We", We, 0, shape.BREAK_UP_WEBER))
    return u
