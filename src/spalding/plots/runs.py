"""Figures of single runs."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from spalding.basics import units
from spalding.basics.errors import CaseError, unknown
from spalding.basics.numerics import Array
from spalding.plots.canvas import finish, labelled, literal, panels, require, shades
from spalding.solve.result import UNITS, Result

_UNITS = {"d2/d02": ""} | {name: unit for name, unit in UNITS.items() if name != "temperature_profile"}
_KINDS = {kind.si: kind for kind in (units.LENGTH, units.TIME, units.MASS_RATE)}
_NAMES = {"d2/d02": "d²/d₀²", "mass_fractions": "liquid mass fraction", "species_evaporation_rates": "evaporation rate"}
_STYLES = ("-", "--", ":", "-.")


def _lines(result: Result, quantity: str) -> Iterator[tuple[str, Array]]:
    """The curves of one quantity, each with what sets it apart from the others."""
    value = (result.diameter / result.diameter[0]) ** 2 if quantity == "d2/d02" else getattr(result, quantity)
    if isinstance(value, dict):
        yield from value.items()
    elif value.ndim > 1:
        yield from zip("xyz", value.T, strict=False)
    elif quantity == "temperature" and len(result.radii) > 1:
        yield from (("mean", value), ("surface", result.surface_temperature), ("centre", result.centre_temperature))
    else:
        yield "", value


def history(results: Result | Sequence[Result] | Mapping[Any, Result], *quantities: str, ax: Any = None) -> Figure:
    """Quantities against time, a panel each, for one result, a list of them, or a dict of them by label.

    A quantity is "d2/d02" or the name of any history. The default is d²/d0², temperature, velocity and
    evaporation rate and, for a blend, its composition and each species' rate.
    """
    named: dict[Any, Any] = dict(results) if isinstance(results, Mapping) else {"": results}
    if isinstance(results, list | tuple):
        named = {f"run {i + 1}": result for i, result in enumerate(results)}
    if not named:
        raise CaseError("needs at least one result", "results")
    for result in named.values():
        require(result, Result)
    if not quantities:
        quantities = ("d2/d02", "temperature", "velocity", "evaporation_rate")
        if any(len(result.mass_fractions) > 1 for result in named.values()):
            quantities += ("mass_fractions", "species_evaporation_rates")
    for quantity in quantities:
        if not isinstance(quantity, str) or quantity not in _UNITS:
            raise CaseError(unknown("quantity", quantity, _UNITS))
    figure, axes = panels(len(quantities), ax)
    for panel, quantity in zip(axes, quantities, strict=True):
        lines = {name: dict(_lines(result, quantity)) for name, result in named.items()}
        unit, title = _UNITS[quantity], _NAMES.get(quantity, quantity.replace("_", " "))
        kind = _KINDS.get(unit, units.Kind(title, (unit,)))
        x = labelled(panel.xaxis, "time", units.TIME, *(result.time for result in named.values()))
        y = labelled(panel.yaxis, title, kind, *(v for parts in lines.values() for v in parts.values()))
        for name, parts in lines.items():
            colour = None  # one result's curves differ in colour; among several, each result has its own
            for i, (part, values) in enumerate(parts.items()):
                label = literal(", ".join(filter(None, (str(name), part))))
                style: dict[str, Any] = {"color": colour, "linestyle": _STYLES[i % 4]} if len(named) > 1 else {}
                colour = panel.plot(
                    named[name].time / x, values / y, marker="o" * (len(values) == 1), label=label, **style
                )[0].get_color()
        finish(panel, legend=panel is axes[0] or any(len(parts) > 1 for parts in lines.values()))
    return figure


def profile(result: Result, times: Sequence[float | str] | None = None, *, ax: Any = None) -> Figure:
    """The temperature from the centre to the surface, by default at six times up to the wet-bulb time."""
    require(result, Result)
    figure, (panel,) = panels(1, ax)
    at = result.at(
        result.wet_bulb_time * np.array([0.02, 0.1, 0.2, 0.35, 0.6, 1.0])
        if times is None
        else units.entries(times, "times")
    )
    radii = result.radii if len(result.radii) > 1 else np.array([0.0, 1.0])
    for time, T, colour in zip(at.time, at.temperature_profile, shades(len(at.time)), strict=True):
        panel.plot(radii, T + 0 * radii, color=colour, label=units.show(float(f"{time:.2g}"), units.TIME))
    panel.set(xlabel="r/R", ylabel="temperature (K)", xlim=(0, 1))
    finish(panel)
    panel.legend(frameon=False, fontsize="small", loc="center left", bbox_to_anchor=(1, 0.5), reverse=True)
    return figure
