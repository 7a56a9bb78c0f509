"""The ranges within which the laws, the properties and the model itself are known to hold."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from operator import attrgetter
from typing import Any, Literal

import numpy as np

from spalding.basics.numerics import Real, dot
from spalding.correlations.deformation import BREAK_UP_WEBER
from spalding.physics.exchange import Exchange, Physics
from spalding.physics.gas import saturation_ratio
from spalding.properties.liquids.activity import splits
from spalding.properties.liquids.curves import tabulated_range
from spalding.properties.liquids.liquid import PROPERTIES
from spalding.properties.liquids.mixture import MIX_WITH_WATER

Quantity = Callable[[Exchange], Real]

_TRACE = 0.01  # a component below this mass fraction is not held to its tables


@dataclass(frozen=True, kw_only=True)
class WarningRule:
    """A run warns if a value leaves `low` to `high`. The value is NaN where the rule does not apply.

    Of the rules that share a `cause`, only the first that is broken gives its warning.
    """

    message: str
    value: Quantity
    low: float = -math.inf
    high: float = math.inf
    when: Literal["start", "always", "midlife"] = "always"
    cause: str = ""
    figure: str = " (it reaches {:.4g})"

    @classmethod
    def always(cls, message: str) -> "WarningRule":
        return cls(message=message, value=lambda now: 1.0, high=0.0, when="start", figure="")

    def broken(self, now: Exchange) -> Any:
        value = self.value(now)
        return (value < self.low) | (value > self.high)


def in_range(name: str, value: Quantity, low: float, high: float, meaning: str, **rest: Any) -> WarningRule:
    """The rule that a named quantity should stay from `low` to `high`."""
    span = (
        f"below {low:.6g}"
        if high == math.inf
        else f"outside {low:.6g} to {high:.6g}"
        if low > 0
        else f"above {high:.6g}"
    )
    return WarningRule(message=f"{name} is {span}: {meaning}", value=value, low=low, high=high, **rest)


def on_average(
    physics: Physics, name: str, value: Quantity, side: str, bounds: Sequence[float], meaning: str, cause: str
) -> WarningRule:
    """The rule for a "low" or a "high" bound that each component has: a blend's is their mean by mole."""
    liquid, bound = physics.liquid, bounds[0]

    def ratio(now: Exchange) -> Real:
        return value(now) / dot(liquid.mole_fractions(now.droplet.surface_fractions), bounds)

    if len(bounds) > 1:
        name, bound = f"{name.partition(' (')[0]}, over the mean of its components' limits,", 1.0
    low, high = (bound, math.inf) if side == "low" else (0.0, bound)
    return in_range(name, ratio if len(bounds) > 1 else value, low, high, meaning, cause=cause)


def of_the_laws(physics: Physics) -> Iterator[WarningRule]:
    for law, flow in ((physics.drag, "flow"), (physics.transfer, "film.flow")):
        for name, span in law.valid.items():
            yield in_range(
                name, attrgetter(f"{flow}.{name}"), *span, f"the {law.kind} law {law.name!r} is extrapolated"
            )


def of_the_liquid(physics: Physics) -> Iterator[WarningRule]:
    components, subject = physics.liquid.components, physics.liquid.subject
    name, T = "the droplet's temperature (K)", attrgetter("surface.temperature")
    lows, highs = zip(*(c.temperature_range or (1.0, c.critical_temperature) for c in components))
    yield on_average(physics, name, T, "low", lows, f"{subject} is taken to supercool, not freeze", "freezing")
    if not physics.model.real_gas:
        yield on_average(
            physics, name, T, "high", highs, f"the properties of {subject} are less sure there", "real_gas"
        )
    if physics.liquid.activity and not {c.family for c in components} <= {"water", *MIX_WITH_WATER}:
        message = "the liquid would part into two phases, but is taken to stay as one"
        for when in ("start", "midlife"):
            yield WarningRule(message=message, value=partial(_parts, physics), high=0.0, when=when, figure="")
    if solids := physics.liquid.solids:
        yield in_range(name, T, 0, solids.decomposes, "the solute decomposes, and only its loss of water is modelled")
    for i, liquid in enumerate(components):
        for given in filter(None, (getattr(liquid, field) for field in PROPERTIES)):
            if span := tabulated_range(given.curve):
                part, value = ("film", attrgetter("film.temperature")) if given.of_vapour else ("droplet", T)
                meaning = f"the table of {liquid}'s {given.name} is extrapolated"
                yield in_range(f"the {part}'s temperature (K)", _where_present(i, value), *span, meaning)


def _parts(physics: Physics, now: Exchange) -> Real:
    droplet, liquid = now.droplet, physics.liquid
    return 1.0 * splits(liquid.activity, droplet.temperature, liquid.mole_fractions(droplet.fractions))


def _where_present(i: int, value: Quantity) -> Quantity:
    return lambda now: np.where(now.droplet.fractions[i] > _TRACE, value(now), np.nan)


def of_the_gas(physics: Physics) -> Iterator[WarningRule]:
    vapours, inert = physics.mixture.vapours, physics.mixture.inert
    for part, species in (("film", [*vapours, *inert]), ("gas", inert)):
        low, high = max(s.temperature_range[0] for s in species), min(s.temperature_range[1] for s in species)
        meaning = "Cantera's gas data are extrapolated" + (" (a bare number is in K)" if part == "gas" else "")
        T = attrgetter(f"{part}.temperature")
        yield in_range(f"the {part}'s temperature (K)", T, low, high, meaning, cause="gas data")

    def saturation(now: Exchange) -> Real:
        return saturation_ratio(physics.mixture, now.gas, now.surface.temperature)

    def supersaturation(now: Exchange) -> Real:
        return saturation_ratio(physics.mixture, now.gas, now.gas.temperature)

    if physics.mixture.holds_water:
        name, meaning = "the relative humidity that the composition gives", "so much water would be a fog"
        yield in_range(name, supersaturation, 0, 2, meaning, when="start")
    if physics.mixture.water_index is None and (physics.mixture.moist or physics.mixture.holds_water):
        cure = "give the liquid as a Blend with water at 0" if physics.model.water_uptake else "set water_uptake=True"
        message = f"the droplet is below the gas's dew point, and water would condense on it: if they mix, {cure}"
        yield WarningRule(message=message, value=saturation, high=1.0, when="midlife", figure="", cause="water_uptake")


def of_the_flow(physics: Physics) -> Iterator[WarningRule]:
    def weber(now: Exchange) -> Real:
        return physics.weber(now.gas, now.droplet, now.diameter)

    def mach(now: Exchange) -> Real:
        return now.droplet.slip_speed * (now.gas.density / (1.4 * now.gas.pressure)) ** 0.5

    if physics.liquid.has("surface_tension"):
        yield in_range(
            "the Weber number", weber, 0, BREAK_UP_WEBER, "a real droplet would break up", cause="deformation"
        )
    yield in_range("the slip's Mach number", mach, 0, 0.6, "the laws ignore compressibility")
    slip = "check its unit; a bare number is in"
    yield in_range("the starting diameter (m)", attrgetter("diameter"), 0, 0.01, f"{slip} m", when="start")
    yield in_range("the pressure (Pa)", attrgetter("gas.pressure"), 2000, math.inf, f"{slip} Pa", when="start")
