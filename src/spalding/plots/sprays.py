"""The figure of a spray."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from spalding.basics import units
from spalding.case.describing import conditions
from spalding.plots.canvas import finish, labelled, literal, next_style, panels, require
from spalding.studies.sprays.result import Spray


def _vapour_curve(result: Spray, ax: Any) -> tuple[str, None, Any]:
    """What the given axes already show; or else the humidity if the spray raises it, and the vapour if not."""
    humidity = np.asarray(result.relative_humidity)
    curves = {"relative humidity": humidity, "vapour mass fraction": result.vapour_mass_fraction}
    name = getattr(np.ravel(ax)[-1], "get_ylabel", str)()
    if name not in curves:
        raised = np.isfinite(humidity).all() and humidity[-1] > 1.001 * humidity[0]
        name = "relative humidity" if raised else "vapour mass fraction"
    return name, None, curves[name]


def spray(result: Spray, *, label: str | None = None, ax: Any = None) -> Figure:
    """The evaporated share of a spray and, if it changes its gas, its size and the gas too.

    They are drawn against time or, in a duct, against distance.

    Parameters
    ----------
    result : Spray
    label : str, optional
        For the legend, where several sprays share the axes.
    ax : Axes or sequence of Axes, optional
        One for the evaporated share alone, or four.

    Returns
    -------
    Figure

    Examples
    --------
    >>> figure = sp.plots.spray(sp.spray(case, "20 um"))
    """
    require(result, Spray)
    curves: list[tuple[str, units.Kind | None, Any]] = [("evaporated mass fraction", None, result.evaporated_fraction)]
    if result.relative_humidity is not None and (ax is None or np.size(ax) > 1):
        curves += [
            ("Sauter mean diameter", units.LENGTH, result.sauter_mean_diameter),
            ("gas temperature", units.TEMPERATURE, result.gas_temperature),
            _vapour_curve(result, ax),
        ]
    # Equilibrium is approached for far longer than anything can be seen to change.
    changing = abs(result.evaporated_fraction - result.evaporated_fraction[-1]) >= 1e-3 * np.ptp(
        result.evaporated_fraction
    )
    settles = result.stop_reason in ("equilibrium", "dried")
    shown = result.time <= (1.3 * result.time[changing].max() if settles else np.inf)
    along = ("time", units.TIME, result.time[shown])
    if result.distance is not None:
        along = ("distance", units.LENGTH, result.distance[shown])
    title = f"{result._title()}\n{conditions(result.inputs['case'], ['droplet.liquid', 'droplet.diameter'])}"
    figure, axes = panels(len(curves), ax, title)
    for panel, (name, kind, values) in zip(axes, curves, strict=True):
        x, y = labelled(panel.xaxis, *along), labelled(panel.yaxis, name, kind, values)
        panel.plot(along[-1] / x, values[shown] / y, label=label and literal(label), **next_style(panel))
        finish(panel, legend=panel is axes[0])
    return figure
