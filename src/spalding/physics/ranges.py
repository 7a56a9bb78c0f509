"""The ranges within which the laws, the properties and the model itself are known to hold."""

import math
from collections.abc import Callable, Iterator, Sequence
from operator import attrgetter
from typing import Any

from spalding.basics.numerics import Real, absolute, dot, total, where
from spalding.case.prepared import PreparedCase
from spalding.correlations.deformation import BREAK_UP_WEBER
from spalding.correlations.registry import Law
from spalding.physics.declarations import Range
from spalding.physics.gas import saturation_ratio
from spalding.physics.model import Physics
from spalding.physics.states import Exchange
from spalding.physics.surface import weber
from spalding.properties.liquids.curves import tabulated_range
from spalding.properties.liquids.liquid import PROPERTIES

_TRACE = 0.01  # a component below this mass fraction is not held to its tables


def _attribute(physics: Physics, now: Exchange, path: str) -> Real:
    return attrgetter(path)(now)


def _one(physics: Physics, now: Exchange) -> Real:
    return 1.0


def foresees_life(physics: Physics, now: Exchange) -> Any:
    """Whether a state tells of the droplet's life. One that is still warming or cooling at its start does not."""
    balanced = absolute(now.heat_to_liquid) < 0.5 * absolute(now.heat_of_evaporation)
    return balanced | (now.droplet.diameter < 0.8 * physics.diameter)


def always(message: str) -> Range:
    """A warning that every run of the case gives."""
    return Range(message=message, value=_one, high=0.0, when="start", detail="")


def in_range(name: str, value: str | Callable[..., Real], low: float, high: float, meaning: str, **rest: Any) -> Range:
    """A named quantity should stay from `low` to `high`. It is an attribute of the exchange, or a function of it."""
    span = (
        f"below {low:.6g}"
        if high == math.inf
        else f"outside {low:.6g} to {high:.6g}"
        if low > 0
        else f"above {high:.6g}"
    )
    if isinstance(value, str):
        value, rest["arguments"] = _attribute, (value,)
    return Range(message=f"{name} is {span}: {meaning}", value=value, low=low, high=high, **rest)


def _while_wet(physics: Physics, now: Exchange, path: str) -> Real:
    """What bounds a liquid does not bound a dry particle."""
    value, liquid = _attribute(physics, now, path), physics.liquid
    return where(liquid.wetness(now.droplet.fractions) > 0.0, value, math.nan) if liquid.solids else value


def _over_the_mean(physics: Physics, now: Exchange, path: str, bounds: list[Real]) -> Real:
    return _while_wet(physics, now, path) / dot(physics.liquid.mole_fractions(now.droplet.surface_fractions), bounds)


def on_average(name: str, path: str, side: str, bounds: Sequence[float], meaning: str, cause: str) -> Range:
    """The range for a "low" or a "high" bound that each component has: a blend's is their mean by mole."""
    bound = bounds[0] if len(bounds) == 1 else 1.0
    low, high = (bound, math.inf) if side == "low" else (0.0, bound)
    if len(bounds) == 1:
        return in_range(name, _while_wet, low, high, meaning, cause=cause, arguments=(path,))
    return Range(
        message=f"{name.partition(' (')[0]} is too {side} for this blend: {meaning}",
        value=_over_the_mean,
        arguments=(path, list(bounds)),
        low=low,
        high=high,
        cause=cause,
        detail=" (it reaches {:.3g} times the limit)",
    )


def of_the_laws(drag: Law, transfer: Law) -> Iterator[Range]:
    for law, flow in ((drag, "flow"), (transfer, "film.flow")):
        for name, span in law.valid.items():
            yield in_range(name, f"{flow}.{name}", *span, f"the {law.kind} law {law.name!r} is extrapolated")


def of_the_liquid(case: PreparedCase) -> Iterator[Range]:
    liquid, components, subject = case.liquid, case.liquid.components, case.liquid.subject
    name, T = "the droplet's temperature (K)", "surface.temperature"
    lows, highs = zip(*(c.temperature_range or (1.0, c.critical_temperature) for c in components), strict=True)
    yield on_average(name, T, "low", lows, f"{subject} is taken to supercool, not freeze", "freezing")
    if not case.model.real_gas:
        yield on_average(name, T, "high", highs, f"the properties of {subject} are less sure there", "real_gas")
    resolved = (case.model.interior, case.model.mixing) != ("uniform", "uniform")
    if resolved and not case.model.flashing and (not liquid.pure or case.far_gas.pressure_varies):
        meaning = "the droplet may boil from within, which is not modelled"
        yield in_range(
            "the vapour pressure inside the liquid, over the gas's pressure,", _inner_pressure, 0, 1.05, meaning
        )
    if liquid.solids:
        meaning = "the solute decomposes, and only its loss of water is modelled"
        yield in_range(name, T, 0, liquid.solids.decomposes, meaning)
    for i, component in enumerate(components):
        for given in filter(None, (getattr(component, field) for field in PROPERTIES)):
            if span := tabulated_range(given.curve):
                part, path = ("film", "film.temperature") if given.of_vapour else ("droplet", T)
                meaning = f"the table of {component}'s {given.name} is extrapolated"
                yield in_range(f"the {part}'s temperature (K)", _where_present, *span, meaning, arguments=(i, path))


def _inner_pressure(physics: Physics, now: Exchange) -> Real:
    return total(physics.liquid.partial_pressures(now.droplet.temperature, now.droplet.fractions)) / now.gas.pressure


def _where_present(physics: Physics, now: Exchange, component: int, path: str) -> Real:
    return where(now.droplet.fractions[component] > _TRACE, _attribute(physics, now, path), math.nan)


def _saturation(physics: Physics, now: Exchange, path: str) -> Real:
    return saturation_ratio(physics, now.gas, _attribute(physics, now, path))


def _inert_saturation(physics: Physics, now: Exchange) -> Real:
    inert = physics.mixture.water_index is None or physics.water_repelled > 0.01
    return where(inert, _saturation(physics, now, "surface.temperature"), 0.0)


def of_the_gas(case: PreparedCase) -> Iterator[Range]:
    mixture = case.mixture
    for part, species in (("film", [*mixture.vapours, *mixture.inert]), ("gas", mixture.inert)):
        low, high = max(s.temperature_range[0] for s in species), min(s.temperature_range[1] for s in species)
        meaning = "Cantera's gas data are extrapolated" + (" (a bare number is in K)" if part == "gas" else "")
        yield in_range(f"the {part}'s temperature (K)", f"{part}.temperature", low, high, meaning, cause="gas data")
    if mixture.holds_water:
        name, meaning = "the relative humidity that the composition gives", "so much water would be a fog"
        yield in_range(name, _saturation, 0, 2, meaning, when="start", arguments=("gas.temperature",))
    if mixture.moist or (mixture.water_index is None and mixture.holds_water):
        cure = "give the liquid as a Blend with water at 0" if case.model.water_uptake else "set water_uptake=True"
        yield Range(
            message=f"the droplet is below the gas's dew point, and water would condense on it: if they mix, {cure}",
            value=_inert_saturation,
            high=1.0,
            when="midlife",
            detail="",
            cause="water_uptake",
        )


def _weber(physics: Physics, now: Exchange) -> Real:
    return weber(physics, now.gas, now.droplet)


def _mach(physics: Physics, now: Exchange) -> Real:
    return now.droplet.slip_speed * (now.gas.density / (1.4 * now.gas.pressure)) ** 0.5


def _crank_angle(physics: Physics, now: Exchange) -> Real:
    assert physics.gas.crank
    return physics.gas.crank.angle(now.droplet.time)


def of_the_flow(case: PreparedCase) -> Iterator[Range]:
    if case.liquid.has("surface_tension"):
        meaning = "a real droplet would break up"
        yield in_range("the Weber number", _weber, 0, BREAK_UP_WEBER, meaning, cause="deformation")
    yield in_range("the slip's Mach number", _mach, 0, 0.6, "the laws ignore compressibility")
    cure = "check its unit; a bare number is in"
    yield in_range("the starting diameter (m)", "droplet.diameter", 0, 0.01, f"{cure} m", when="start")
    if case.far_gas.motored:
        message = "the crank is over 180° from top dead centre, where a real cylinder's valves are open"
        yield Range(
            message=message, value=_crank_angle, low=-180.0 - 1e-6, high=180.0 + 1e-6, detail=" (it reaches {:.0f}°)"
        )
    yield in_range("the pressure (Pa)", "gas.pressure", 2000, math.inf, f"{cure} Pa", when="start")
