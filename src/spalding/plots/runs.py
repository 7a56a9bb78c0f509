"""Figures of single runs."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from spalding.basics import units
from spalding.basics.errors import CaseError, unknown
from spalding.basics.numerics import Array
from spalding.case.describing import conditions
from spalding.physics.declarations import StopReason
from spalding.plots.canvas import LINES, finish, labelled, literal, markers, next_style, panels, require, shades
from spalding.solve.result import HISTORIES, Result

_QUANTITIES = ["d2/d02", "path", *(name for name in HISTORIES if name != "temperature_profile")]
_NAMES = {"d2/d02": "d²/d₀²", "mass_fractions": "liquid mass fraction", "species_evaporation_rates": "evaporation rate"}
_STOP_MARKERS = dict(zip(StopReason, "os8XDv^", strict=True))


def _lines(result: Result, quantity: str) -> Iterator[tuple[str, Array]]:
    """The curves of one quantity, each with what sets it apart from the others."""
    value = (result.diameter / result.diameter[0]) ** 2 if quantity == "d2/d02" else getattr(result, quantity)
    if value is None:
        raise CaseError(f"this run has no {quantity}. Draw another quantity")
    if isinstance(value, dict):
        yield from value.items()
    elif value.ndim > 1:
        yield from zip("xyz", value.T, strict=False)
    elif quantity == "temperature" and len(result.radii) > 1:
        yield from (("mean", value), ("surface", result.surface_temperature), ("centre", result.centre_temperature))
    else:
        yield "", value


def _moves_in_a_plane(result: Result) -> bool:
    return result.position.ndim > 1 and bool(result.position.any())


def _usual_quantities(results: Collection[Result], ax: Any) -> list[str]:
    """Those with something to show, unless the given axes have room for the others."""
    quantities = ["d2/d02", "temperature", "velocity", "evaporation_rate"]
    if any(len(result.mass_fractions) > 1 for result in results):
        quantities += ["mass_fractions", "species_evaporation_rates"]
    if ax is not None and np.size(ax) == len(quantities):
        return quantities
    shown = [q for q in quantities if any(np.any(v) for result in results for _, v in _lines(result, q))]
    if all(sum(map(np.any, result.species_evaporation_rates.values())) < 2 for result in results):
        shown = [q for q in shown if q != "species_evaporation_rates"]  # it would repeat the whole rate
    if any(result.gas_pressure is not None and np.ptp(result.gas_pressure) for result in results):
        shown += ["gas_temperature", "gas_pressure"]
    return shown + ["path"] * all(map(_moves_in_a_plane, results))


def _points(panel: Axes, results: Mapping[Any, Result], quantity: str) -> dict[Any, dict[str, tuple[Array, Array]]]:
    """Each result's curves as they are drawn, with the panel's axes labelled for them."""
    if quantity == "path":
        if any(result.position.ndim == 1 for result in results.values()):
            raise CaseError("a path needs a case with vectors, such as velocity=[10, 0]. Draw 'position' instead")
        paths = {name: np.pad(r.position, ((0, 0), (0, 3 - r.position.shape[1]))) for name, r in results.items()}
        i, j = sorted(np.argsort(-np.ptp(np.vstack(list(paths.values())), axis=0), kind="stable")[:2])
        x = labelled(panel.xaxis, "xyz"[i], units.LENGTH, *paths.values())
        y = labelled(panel.yaxis, "xyz"[j], units.LENGTH, *paths.values())
        return {name: {"": (path[:, i] / x, path[:, j] / y)} for name, path in paths.items()}
    lines = {name: dict(_lines(result, quantity)) for name, result in results.items()}
    label, kind = HISTORIES.get(quantity, ("", units.NUMBER))
    clock = (
        "crank_angle"
        if all(r.crank_angle is not None for r in results.values()) and quantity != "crank_angle"
        else "time"
    )
    times = {name: getattr(result, clock) for name, result in results.items()}
    x = labelled(panel.xaxis, *HISTORIES[clock], *times.values())
    everything = (values for parts in lines.values() for values in parts.values())
    y = labelled(panel.yaxis, _NAMES.get(quantity, label), kind, *everything)
    return {name: {part: (times[name] / x, v / y) for part, v in lines[name].items()} for name in lines}


def _history_panel(panel: Axes, results: Mapping[Any, Result], quantity: str, *, keyed: bool) -> None:
    """One result's curves differ in colour; among several, each result has its own colour and its own marker."""
    points = _points(panel, results, quantity)
    parted = any(len(parts) > 1 for parts in points.values())
    for n, (name, parts) in enumerate(points.items()):
        colour, reason = None, results[name].stop_reason
        for i, (part, (x, y)) in enumerate(parts.items()):
            style = next_style(panel)
            if parted and len(results) > 1:
                style = {"color": colour, "linestyle": LINES[i % len(LINES)], **markers(n)}
            (line,) = panel.plot(x, y, label=literal(", ".join(filter(None, (str(name), part)))), **style)
            colour = line.get_color()
            if reason != StopReason.EVAPORATED:
                label, mark = f"stopped: {reason}" * keyed, _STOP_MARKERS[reason]
                panel.scatter(x[-1], y[-1], 45, facecolors="w", marker=mark, edgecolors="k", zorder=3, label=label)
    finish(panel, legend=keyed or parted)


def _title(results: Iterable[Result]) -> str:
    """What they have in common."""
    first, *others = (result.inputs["case"] for result in results)
    fields = [(part, name) for part in ("droplet", "gas") for name in first[part]]
    return conditions(first, [f"{p}.{n}" for p, n in fields if any(o[p].get(n) != first[p][n] for o in others)])


def history(results: Result | Sequence[Result] | Mapping[Any, Result], *quantities: str, ax: Any = None) -> Figure:
    """Draw quantities against time, or an engine's crank angle. A run that did not evaporate is marked where it stops.

    Parameters
    ----------
    results : Result, or a list of them, or a dict of them by label
    *quantities : str
        "d2/d02", "path", or the name of any history. By default d²/d0², the temperature, the velocity and the
        evaporation rate, with a blend's composition and the path of a case with vectors. An empty panel is left out.
    ax : sequence of Axes, optional
        One for each quantity. By default a new figure is made.

    Returns
    -------
    Figure

    Examples
    --------
    >>> runs = {u: sp.simulate(case.replace({"gas.velocity": u})) for u in (0, 15)}
    >>> sp.plots.history(runs, "diameter").axes[0].get_ylabel()
    'diameter (µm)'
    """
    named: dict[Any, Any] = dict(results) if isinstance(results, Mapping) else {"": results}
    if isinstance(results, list | tuple):
        named = {f"run {i + 1}": result for i, result in enumerate(results)}
    if not named:
        raise CaseError("needs at least one result", "results")
    for result in named.values():
        require(result, Result)
    shown = quantities or _usual_quantities(named.values(), ax)
    for quantity in shown:
        if not isinstance(quantity, str) or quantity not in _QUANTITIES:
            raise CaseError(unknown("quantity", quantity, _QUANTITIES))
    figure, axes = panels(len(shown), ax, _title(named.values()))
    for panel, quantity in zip(axes, shown, strict=True):
        _history_panel(panel, named, quantity, keyed=panel is axes[0])
    return figure


def profile(result: Result, times: Sequence[float | str] | None = None, *, ax: Any = None) -> Figure:
    """Draw the temperature from the centre to the surface.

    Parameters
    ----------
    result : Result
    times : sequence of float, optional
        In s. By default six, up to the wet-bulb time.
    ax : Axes, optional
        By default a new figure is made.

    Returns
    -------
    Figure

    Examples
    --------
    >>> result = sp.simulate(case.replace({"model.interior": "conduction"}))
    >>> len(sp.plots.profile(result, ["1 ms", "2 ms"]).axes[0].lines)
    2
    """
    require(result, Result)
    figure, (panel,) = panels(1, ax, _title([result]))
    usual = np.fmin(result.wet_bulb_time, result.time[-1]) * np.array([0.02, 0.1, 0.2, 0.35, 0.6, 1.0])
    at = result.at(usual if times is None else units.entries(times, "times"))
    radii = result.radii if len(result.radii) > 1 else np.array([0.0, 1.0])
    for time, T, colour in zip(at.time, at.temperature_profile, shades(len(at.time)), strict=True):
        label = units.show(float(f"{time:.2g}"), units.TIME)
        panel.plot(radii, T + 0 * radii, color=colour, label=label, **next_style(panel))
    panel.set(xlabel="r/R", ylabel="temperature (K)", xlim=(0, 1))
    finish(panel)
    panel.legend(frameon=False, fontsize="small", loc="center left", bbox_to_anchor=(1, 0.5), reverse=True)
    return figure
