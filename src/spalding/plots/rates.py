"""The figures of the rates at one state, and at many."""

from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from spalding.basics import units
from spalding.basics.errors import CaseError, unknown
from spalding.plots.canvas import MARKERS, finish, labelled, literal, logarithmic, panels, require, spans_decades
from spalding.plots.sweeps import axis_title
from spalding.studies.rates.result import QUANTITIES, Rates
from spalding.sweeps.axes import KINDS
from spalding.sweeps.result import show

_SOURCE_TERMS = ("evaporation_rate", "heat_to_liquid", "drag_force", "wet_bulb_temperature")
_HEAT_FLOWS = ("heat_from_gas", "heat_from_surroundings", "heat_of_evaporation", "heat_to_liquid")


def rates(result: Rates, quantity: str | None = None, *, x: str | None = None, ax: Any = None) -> Figure:
    """Draw one state's flows of heat and vapour as bars, or many states' rates against an axis.

    A grid has a line for each value of its other axes, up to eight, and a table of states is drawn as points.

    Parameters
    ----------
    result : Rates
    quantity : str, optional
        One to draw alone. By default the evaporation rate, Q_L, the drag (a vector's magnitude) and the wet bulb.
    x : str, optional
        The axis to draw against; by default the first.
    ax : Axes or a sequence of them, optional
        Two for one state, and one for each quantity for many. By default a new figure is made.

    Returns
    -------
    Figure

    Examples
    --------
    >>> len(sp.plots.rates(sp.rates(case, {"gas.velocity": [0, 5, 10]}), "sherwood").axes)
    1
    """
    require(result, Rates)
    if not result.axes:
        if quantity or x:
            raise CaseError("needs many states. Give `rates` some axes", "quantity" if quantity else "x")
        return _bars(result, ax)
    x = x or next(iter(result.axes))
    if x not in result.axes:
        raise CaseError(unknown("axis", x, result.axes), "x")
    if quantity and quantity not in QUANTITIES:
        raise CaseError(unknown("quantity", quantity, QUANTITIES), "quantity")
    names = (quantity,) if quantity else _SOURCE_TERMS
    figure, axes = panels(len(names), ax)
    for panel, name in zip(axes, names, strict=True):
        title = _curves(panel, result, name, x)
        finish(panel, legend=panel is axes[:2][-1], title=title, beside=True)
    return figure


def _bars(result: Rates, ax: Any) -> Figure:
    figure, (heat, mass) = panels(2, ax)
    flows = {axis_title(name).removeprefix("heat "): getattr(result, name) for name in _HEAT_FLOWS}
    vapours = result.species_evaporation_rates
    scale = labelled(mass.xaxis, "evaporation rate", units.MASS_RATE, list(vapours.values()))
    heat.set_xlabel("heat (W)")
    for panel, values in ((heat, flows), (mass, {name: rate / scale for name, rate in vapours.items()})):
        bars = panel.barh(list(map(literal, values)), np.array(list(values.values())), height=0.6)
        panel.bar_label(bars, fmt="%.3g", padding=2, fontsize="small")
        panel.axvline(0, color="k", linewidth=0.8)
        panel.use_sticky_edges = False
        panel.margins(x=0.3)
        panel.locator_params(axis="x", nbins=4)
        middle, half = (len(values) - 1) / 2, max(len(values), len(flows)) / 2
        panel.set_ylim(middle + half, middle - half)
        finish(panel)
    return figure


def _curves(panel: Axes, result: Rates, name: str, x: str) -> str:
    """Draw a quantity against an axis. Returns the title of the legend."""
    others = [] if result.paired else [axis for axis in result.axes if axis != x]
    values = np.moveaxis(result._scalar(name), 0 if result.paired else list(result.axes).index(x), -1)
    kind = units.MASS_RATE if name == "evaporation_rate" else units.Kind(name, (QUANTITIES[name].replace("^3", "³"),))
    values = values / labelled(panel.yaxis, axis_title(name), kind, values)
    along, numeric = result.axes[x], result.axes[x].dtype != object
    scale = labelled(panel.xaxis, axis_title(x), KINDS.get(x) if numeric else None, along)
    along = along / scale if numeric else np.array([literal(label) for label in along])
    order = np.argsort(along) if numeric else slice(None)
    count, joined = values.size // len(along), numeric and not result.paired
    chosen = np.unique(np.linspace(0, count - 1, len(MARKERS)).round().astype(int))
    for line, marker, style in zip(chosen, MARKERS, cycle(("-", "--", "-.", ":"))):
        index = np.unravel_index(line, values.shape[:-1])
        panel.plot(
            along[order],
            values[index][order],
            linestyle=style if joined else "none",
            marker=marker,
            markersize=4 if joined or len(along) < 200 else 1,
            markevery=max(len(along) // 8, 1) if joined else 1,
            label=literal(", ".join(show(axis, result.axes[axis][i]) for axis, i in zip(others, index, strict=True))),
            rasterized=len(along) > 5000,
        )
    if numeric and spans_decades(along):
        logarithmic(panel, "x")
    if spans_decades(np.sqrt(np.maximum(values, 0.0))):  # two decades, so that the axis has two labels at least
        logarithmic(panel, "y")
    return ",\n".join(map(axis_title, others)) + f" ({len(chosen)} of {count})" * (len(chosen) < count)
