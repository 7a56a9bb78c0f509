"""The figure of a liquid's properties."""

from typing import Any

from matplotlib.figure import Figure

from spalding.basics import units
from spalding.plots.canvas import finish, labelled, logarithmic, panels, require, spans_decades
from spalding.properties.liquids.liquid import LIQUID_PROPERTIES
from spalding.studies.property_table.result import PropertyTable

_UNITS = {"latent_heat": (1e3, "kJ/kg"), "viscosity": (1e-3, "mPa s"), "surface_tension": (1e-3, "mN/m")}


def property_table(table: PropertyTable, *, ax: Any = None) -> Figure:
    """Draw each of a liquid's properties against the temperature, with a dashed line at its boiling point.

    Parameters
    ----------
    table : PropertyTable
    ax : sequence of Axes, optional
        One for each property. By default a new figure is made.

    Returns
    -------
    Figure

    Examples
    --------
    >>> len(sp.plots.property_table(sp.property_table("water")).axes)
    7
    """
    require(table, PropertyTable)
    figure, axes = panels(
        len(table.properties), ax, f"{table.liquid}; {table._boiling()}", columns=4 if len(table.properties) > 4 else 2
    )
    T = table.temperature
    for panel, (name, values) in zip(axes, table.properties.items(), strict=True):
        scale, unit = _UNITS.get(name, (1.0, LIQUID_PROPERTIES[name].si))
        panel.plot(T / labelled(panel.xaxis, "temperature", units.TEMPERATURE, T), values / scale)
        panel.set_ylabel(f"{name.replace('_', ' ')} ({unit.replace('^3', '³')})")
        if name in ("vapour_pressure", "viscosity") and spans_decades(values):
            logarithmic(panel, "y")
        if T[0] <= table.boiling_point <= T[-1]:
            panel.axvline(table.boiling_point, color="0.4", linestyle="--", linewidth=0.9, label="boiling point")
        finish(panel, legend=name == "vapour_pressure")
    return figure
