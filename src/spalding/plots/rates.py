"""The figures of the rates at one state, and at many."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from spalding.basics import units
from spalding.basics.errors import CaseError, unknown
from spalding.case.describing import conditions
from spalding.plots.canvas import finish, labelled, literal, panels, require
from spalding.plots.sweeps import draw_lines, x_axis
from spalding.studies.rates.result import QUANTITIES, Rates
from spalding.sweeps.axes import axis_title

_SOURCE_TERMS = ("evaporation_rate", "heat_to_liquid", "drag_force", "wet_bulb_temperature")
_HEAT_FLOWS = ("heat_from_gas", "heat_from_surroundings", "heat_of_evaporation", "heat_to_liquid")


def rates(result: Rates, quantity: str | None = None, *, x: str | None = None, ax: Any = None) -> Figure:
    """Draw one state's flows of heat and vapour as bars, or many states' rates against an axis.

    A grid has a line for each value of its other axes, up to twenty, and a table of states is drawn as points.

    Parameters
    ----------
    result : Rates
    quantity : str, optional
        One to draw alone. By default the evaporation rate, Q_L, the drag (a vector's magnitude) and the wet bulb.
    x : str, optional
        The axis to draw against; by default the first that is numeric.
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
    x = x_axis(result, x)
    if quantity and quantity not in QUANTITIES:
        raise CaseError(unknown("quantity", quantity, QUANTITIES), "quantity")
    names = (quantity,) if quantity else _SOURCE_TERMS
    figure, axes = panels(len(names), ax, conditions(result.inputs["case"], result.axes))
    for panel, name in zip(axes, names, strict=True):
        title = _curves(panel, result, name, x)
        finish(panel, legend=panel is axes[:2][-1], title=title, beside=True)
    return figure


def _bars(result: Rates, ax: Any) -> Figure:
    figure, (heat, mass) = panels(2, ax, conditions(result.inputs["case"]))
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
    values = result._scalar(name)
    kind = units.MASS_RATE if name == "evaporation_rate" else units.Kind(name, (QUANTITIES[name].replace("^3", "³"),))
    return draw_lines(panel, result, x, values / labelled(panel.yaxis, axis_title(name), kind, values))[0]
