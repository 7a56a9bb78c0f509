"""The temperature at which a droplet of a given size, slip and composition would neither warm nor cool."""

import math

import numpy as np
from msgspec.structs import replace

from spalding.basics.numerics import Array, Real
from spalding.case.faults import NEAR_CRITICAL
from spalding.physics.exchange import Exchange
from spalding.solve.system import System

_PRECISION = 1e-5  # K, in Q_L over the film's conductance
_NEAR_AN_END = 1e-2  # K from an end of the liquid's range, at which the search gives up
_MOST_STEPS = 150
_TRUSTED_STEPS = 8  # after which every other step bisects, since secants creep beside the boiling point
_BOILS = 1.3e4  # what `Surface.boiling` comes to at the boiling point
_FEWEST = 200  # states that are worth making a smaller batch to be rid of


def at_temperature(system: System, T: Real) -> Exchange:
    """The starting state with the whole droplet at another temperature, and at the same diameter."""
    start, T = system.at_start, T if system.count else np.asarray(T).item()
    mass = start.droplet.mass * system.liquid.density(T, start.droplet.fractions) / start.density
    return system.physics.exchange(start.gas, replace(start.droplet, mass=mass, temperature=T, surface_temperature=T))


def _imbalance(system: System, T: Array) -> Array:
    """Q_L in kelvins, flattened where it is large. A boiling liquid is too hot even where it has no latent heat."""
    now = at_temperature(system, T)
    kelvins = np.atleast_1d(now.heat_to_liquid / system.at_start.heat_conductance)
    return np.asarray(200.0 * np.arcsinh(np.where(now.surface.boiling > _BOILS, -abs(kelvins), kelvins) / 200.0))


def wet_bulb_temperature(system: System) -> Array:
    """The lowest temperature at which Q_L = 0, for each droplet; NaN if there is none below the critical point.

    The latent heat vanishes at the critical point, so Q_L may be positive at both ends of the range and yet have a
    root. With no bracket to give SciPy, secant steps set out from a cool droplet, and go at most half way to an end.
    """
    start, ones = system.at_start, np.ones(system.count or 1)
    coldest = system.liquid.bounds[0]
    hottest = NEAR_CRITICAL * system.liquid.critical_temperature(start.droplet.fractions) * ones
    found = math.nan * ones
    droplets: Array = np.arange(len(ones))  # those that are still in the arrays
    low, high = -math.inf * ones, math.inf * ones  # known to be too cold, and too hot
    T = np.clip(start.gas.temperature, coldest, 0.65 * hottest)
    T_before, before = math.nan * ones, math.nan * ones
    going, bracketed = np.ones(len(ones), bool), np.zeros(len(ones), bool)
    for step in range(_MOST_STEPS):
        imbalance = _imbalance(system, T)
        low, high = np.where(imbalance > 0, T, low), np.where(imbalance > 0, high, T)
        bracketed = np.where(imbalance > 0, bracketed, imbalance <= 0)  # and not merely NaN at the hot end
        balanced = going & ((abs(imbalance) < _PRECISION) | (bracketed & (high - low < 1e-9)))
        found[droplets[balanced]] = T[balanced]
        going &= ~balanced & (low < hottest - _NEAR_AN_END) & (high > coldest + _NEAR_AN_END)
        if not going.any():
            break

        secant = T - imbalance * np.where(np.isnan(before), -0.15, (T - T_before) / (imbalance - before))
        least = np.where(np.isfinite(low), low, 0.5 * (T + coldest))
        most = np.where(np.isfinite(high), high, 0.5 * (T + hottest))
        trusted = step < _TRUSTED_STEPS or step % 2 == 0
        trial = np.where(trusted & (least < secant) & (secant < most), secant, 0.5 * (least + most))
        T_before, before, T = T, imbalance, np.where(going, trial, T)

        if going.sum() < 0.3 * len(going) - _FEWEST:
            system = system.take(np.flatnonzero(going))
            droplets, bracketed = droplets[going], bracketed[going]
            hottest, low, high, T, T_before, before = np.array([hottest, low, high, T, T_before, before])[:, going]
            going = going[going]
    return found
