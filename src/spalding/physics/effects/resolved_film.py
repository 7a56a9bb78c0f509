"""A film whose properties are averaged over its own profiles, in place of the one-third rule."""

from msgspec.structs import replace

from spalding.basics.numerics import Real, clip, exprel, log1p, maximum
from spalding.case.prepared import PreparedCase
from spalding.physics.effects.effect import Effect
from spalding.physics.film import Film
from spalding.physics.gas import GasState
from spalding.physics.surface import Surface
from spalding.properties.gases.properties import GasProperties

_NODES = (0.5 - 12**-0.5, 0.5 + 12**-0.5)  # Gauss's two, in 1 − R/r


def _profile(L: Real, s: float) -> Real:
    """The share of the way from the surface to the far gas, with blowing: expm1(L s)/expm1(L)."""
    return s * exprel(L * s) / exprel(L)


def _mean(a: Real, b: Real) -> Real:
    return 0.5 * (a + b)


class ResolvedFilm(Effect):
    """A first pass by the reference state gives the profiles of T and Y, and two nodes on them give the properties."""

    field, value, title = "film", "resolved", "how the film's properties change across it"

    def mass_transfer(self, gas: GasState, surface: Surface, X_s: list[Real]) -> Film:
        first = super().mass_transfer(gas, surface, X_s)
        L_M = log1p(first.flow.B_M)
        L_T = clip(log1p(maximum(self.heat_transfer(first)[1], -1.0 + 1e-9)), -50.0, 50.0)
        T_s, rise, Y_s = surface.temperature, gas.temperature - surface.temperature, first.surface_vapours
        thetas = [_profile(L_T, s) for s in _NODES]
        shares = [_profile(L_M, s) for s in _NODES]
        vapours = [[Y + share * (Y_inf - Y) for Y, Y_inf in zip(Y_s, gas.vapours)] for share in shares]
        inner, outer = (self.properties(gas, T_s + theta * rise, Y) for theta, Y in zip(thetas, vapours))

        # The vapour's heat capacity is a mean from the surface to each node, weighted by 1 − exp(−L_T s).
        near, far = (s * exprel(-L_T * s) for s in _NODES)
        T_V = T_s + 0.5 * rise * (near * thetas[0] + far * thetas[1]) / (near + far)
        properties = GasProperties(
            viscosity=_mean(inner.viscosity, outer.viscosity),
            conductivity=_mean(inner.conductivity, outer.conductivity),
            heat_capacity=_mean(inner.heat_capacity, outer.heat_capacity),
            vapour_heat_capacities=self.ideal_properties(T_V, vapours[0], gas.moisture).vapour_heat_capacities,
            vapour_rho_D=list(map(_mean, inner.vapour_rho_D, outer.vapour_rho_D)),
            rho_D=_mean(inner.rho_D, outer.rho_D),
        )
        film = replace(
            first,
            temperature=T_s + _mean(*thetas) * rise,
            vapours=list(map(_mean, *vapours)),
            properties=properties,
            flow=self.flow(gas, surface, properties, Y_s, first.flow.B_M),
        )
        return self.with_rates(film)

    @classmethod
    def applies(cls, case: PreparedCase) -> bool:
        return not cls.is_on(case.model)
