"""Peng and Robinson's equation of state for a vapour and its carrier.

With θ = a/(bRT), B = bp/(RT) and Λ = ln[(Z + (1 + √2)B)/(Z + (1 − √2)B)]/(2√2).
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import numpy as np

from spalding.basics.numerics import GAS_CONSTANT as R
from spalding.basics.numerics import Array, Real, cbrt, clip, log, maximum, minimum, where
from spalding.graph import held

CRITICAL_B = 0.07779607390388846
CRITICAL_THETA = 0.4572355289213822 / CRITICAL_B
_ROOT_2 = math.sqrt(2.0)


@dataclass(frozen=True)
class Fluid:
    TRACED = ("b", "_soave")

    critical_temperature: float
    critical_pressure: float
    acentric_factor: float
    molar_mass: float

    @cached_property
    def b(self) -> float:
        return CRITICAL_B * R * self.critical_temperature / self.critical_pressure

    @cached_property
    def _soave(self) -> tuple[float, float]:
        """√a = the first − the second × √T, by Soave's alpha with the κ(ω) of 1978."""
        w, T_c = self.acentric_factor, self.critical_temperature
        kappa = 0.37464 + w * (1.54226 - 0.26992 * w)
        if w > 0.491:
            kappa = 0.379642 + w * (1.48503 + w * (-0.164423 + 0.016666 * w))
        critical = math.sqrt(CRITICAL_THETA * self.b * R * T_c)
        return critical * (1.0 + kappa), critical * kappa / math.sqrt(T_c)

    def root_a(self, T: Real) -> tuple[Real, Real]:
        """√a, and T d√a/dT. Where √a would turn negative, far above the critical point, it stays at zero."""
        constant, slope = self._soave
        falling = slope * T**0.5
        return maximum(constant - falling, 1e-12), -0.5 * falling * (falling < constant)


def _largest_root(c2: Real, c1: Real, c0: Real) -> Real:
    """Of Z³ + c2 Z² + c1 Z + c0."""
    third = c2 / 3.0
    Q, S = third * third - c1 / 3.0, 0.5 * (third * c1 - c0) - third * third * third
    discriminant = S * S - Q * Q * Q
    root = maximum(discriminant, 0.0) ** 0.5
    Z = cbrt(S + root) + cbrt(S - root) - third
    # Three real roots: the largest is Q^½ w − c2/3, where w³ − 3w = 2c, so that (w − 1)² (w + 2) = 2 (1 + c).
    radius = maximum(Q, 1e-30) ** 0.5
    w: Real = 1.7
    for _ in range(10):
        w = 1.0 + (2.0 * (1.0 + clip(S / radius**3, -1.0, 1.0)) / (w + 2.0)) ** 0.5
    Z = held(where(discriminant < 0.0, radius * w - third, Z))  # the derivative is that of this last step alone
    return Z - (((Z + c2) * Z + c1) * Z + c0) / maximum((3.0 * Z + 2.0 * c2) * Z + c1, 1e-3)


def compressibility(theta: Real, B: Real, *, liquid: bool) -> Real:
    """The small root comes from Vieta's relations, since at low pressure the formula would lose all its digits."""
    c1, c0 = B * (theta - 2.0 - 3.0 * B), B * B * (1.0 + B - theta)
    Z = _largest_root(B - 1.0, c1, c0)
    if not liquid:
        return Z
    product = -c0 / Z
    whole = (c1 - product) / Z
    discriminant = whole * whole - 4.0 * product
    small = 2.0 * product / (whole + maximum(discriminant, 0.0) ** 0.5)
    return where((discriminant >= 0.0) & (small > B), minimum(small, Z), Z)


def _attraction(Z: Real, B: Real) -> Real:
    """Λ"""
    return log((Z + (1.0 + _ROOT_2) * B) / (Z + (1.0 - _ROOT_2) * B)) / (2.0 * _ROOT_2)


@cache
def _saturation() -> tuple[Any, Any]:
    """θ against ln B along the saturation curve, which every pure fluid shares, and ln B against θ."""
    from scipy.interpolate import CubicSpline

    ln_B = math.log(CRITICAL_B) - 120.0 * np.linspace(1.0, 0.0, 300)[:-1] ** 3 - 2e-3
    B, low, high = np.exp(ln_B), np.full_like(ln_B, CRITICAL_THETA), np.full_like(ln_B, 400.0)
    for _ in range(56):
        theta = 0.5 * (low + high)
        Z_L, Z_G = (compressibility(theta, B, liquid=liquid) for liquid in (True, False))
        ln_phi_L, ln_phi_G = (Z - log(Z - B) - theta * _attraction(Z, B) for Z in (Z_L, Z_G))
        condenses = np.where(Z_L == Z_G, Z_G < 3.95 * B, ln_phi_L < ln_phi_G)
        low, high = np.where(condenses, low, theta), np.where(condenses, theta, high)
    ln_B, theta = np.append(ln_B, math.log(CRITICAL_B)), np.append(theta, CRITICAL_THETA)
    return CubicSpline(ln_B, theta), CubicSpline(theta[::-1], ln_B[::-1])


def root_a_for(fluid: Fluid, vapour_pressure: Callable[[Real], Real], T: Array) -> Array:
    """The √a with which a fluid boils at exactly its vapour pressure. Soave's alpha can be 20 % off in it."""
    B = fluid.b * np.maximum(vapour_pressure(T), 1e-40) / (R * T)
    return np.asarray(np.sqrt(fluid.b * R * T * _saturation()[0](np.minimum(np.log(B), math.log(CRITICAL_B)))))


def saturation_pressure(fluid: Fluid, T: Array) -> Array:
    """With Soave's alpha."""
    theta = fluid.root_a(T)[0] ** 2 / (fluid.b * R * T)
    return np.asarray(np.exp(_saturation()[1](np.clip(theta, CRITICAL_THETA, 190.0))) * R * T / fluid.b)


@dataclass(frozen=True, kw_only=True)
class Phase:
    """A mixture in one state. `x` is the vapour's mole fraction; each pair is the vapour's, then the carrier's."""

    T: Real
    x: Real
    a: Real
    b: Real
    mean_a: tuple[Real, Real]  # ā_i = Σ_j x_j a_ij
    Ta_T: Real  # T ∂a/∂T
    T2a_TT: Real  # T² ∂²a/∂T²
    B: Real
    Z: Real

    @property
    def residual_heat_capacity(self) -> Real:
        """At constant pressure, in J/(mol K)."""
        Z, B, per_a = self.Z, self.B, self.B / (self.b * R * self.T)
        repulsion, attraction = 1.0 / (Z - B), 1.0 / (Z * Z + 2.0 * B * Z - B * B)
        by_T = repulsion - self.Ta_T * per_a * attraction
        by_volume = repulsion**2 - 2.0 * self.a * per_a * (Z + B) * attraction**2
        at_constant_volume = self.T2a_TT * _attraction(Z, B) / (self.b * self.T)
        return at_constant_volume + R * (by_T * by_T / maximum(by_volume, 0.02 * repulsion**2) - 1.0)


@dataclass(frozen=True)
class Pair:
    vapour: Fluid
    carrier: Fluid
    k_ij: float

    def phase(self, T: Real, p: Real, x: Real, *, liquid: bool = False, root_a: Real | None = None) -> Phase:
        """`root_a` takes the place of the vapour's √a, for fugacities alone."""
        (r_V, d_V), (r_N, d_N) = self.vapour.root_a(T), self.carrier.root_a(T)
        r_V, kept = r_V if root_a is None else root_a, 1.0 - self.k_ij
        v, n, dv, dn = x * r_V, (1.0 - x) * r_N, x * d_V, (1.0 - x) * d_N
        mean_v, mean_n = v + kept * n, kept * v + n
        a, b = v * mean_v + n * mean_n, x * self.vapour.b + (1.0 - x) * self.carrier.b
        Ta_T, B = 2.0 * (dv * mean_v + dn * mean_n), b * p / (R * T)
        return Phase(
            T=T,
            x=x,
            a=a,
            b=b,
            mean_a=(r_V * mean_v, r_N * mean_n),
            Ta_T=Ta_T,
            T2a_TT=2.0 * (dv * dv + dn * dn + 2.0 * kept * dv * dn) - 0.5 * Ta_T,
            B=B,
            Z=compressibility(a / (b * R * T), B, liquid=liquid),
        )

    def ln_fugacity_coefficients(self, phase: Phase) -> list[Real]:
        Z, B = phase.Z, phase.B
        repulsion, per_a = log(Z - B), _attraction(Z, B) / (phase.b * R * phase.T)
        return [
            fluid.b / phase.b * (Z - 1.0 + phase.a * per_a) - repulsion - 2.0 * mean_a * per_a
            for fluid, mean_a in zip((self.vapour, self.carrier), phase.mean_a, strict=True)
        ]

    def vapours_residual_enthalpy(
        self, T: Real, p: Real, x: Real, *, liquid: bool = False, root_a: Callable[[Any], Real] | None = None
    ) -> Real:
        """Its partial one, −RT² ∂ln φ/∂T, in J/mol. `root_a` gives √a against T, in place of Soave's."""
        warmer, cooler = (
            self.ln_fugacity_coefficients(self.phase(t, p, x, liquid=liquid, root_a=root_a(t) if root_a else None))[0]
            for t in (T * (1.0 + 1e-7), T * (1.0 - 1e-7))
        )
        return -R * T * (warmer - cooler) / 2e-7
