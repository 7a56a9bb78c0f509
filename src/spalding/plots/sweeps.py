"""Figures of sweeps and sprays."""

from typing import Any

import numpy as np
from matplotlib import colormaps, ticker
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from spalding.basics import units
from spalding.basics.errors import CaseError, unknown
from spalding.basics.numerics import Array
from spalding.plots.canvas import finish, labelled, literal, logarithmic, panels, require, shades, spans_decades
from spalding.solve.figures import FIGURES
from spalding.sweeps.axes import KINDS
from spalding.sweeps.result import Sweep, show

_MOST_LINES = 20


def axis_title(name: str) -> str:
    return name.removeprefix("model.").replace(".", " ").replace("_", " ")


def _figure_of(sweep: Sweep, quantity: str) -> Array:
    if quantity not in FIGURES:
        raise CaseError(unknown("quantity", quantity, FIGURES))
    return np.asarray(getattr(sweep, quantity))


def _along(panel: Axes, which: str, sweep: Sweep, name: str) -> Array:
    """An axis's values as they are drawn, with the panel's axis labelled for them."""
    values, axis = sweep.axes[name], getattr(panel, f"{which}axis")
    if values.dtype == object:
        axis.set_label_text(axis_title(name))
        if sum(map(len, set(values))) > 40:
            axis.set_tick_params(labelrotation=90)
        return np.array([literal(value) for value in values])
    return values / labelled(axis, axis_title(name), KINDS.get(name), values)


def curves(sweep: Sweep, quantity: str = "lifetime", *, x: str | None = None, ax: Any = None) -> Figure:
    """A figure against one axis (the first, unless named), with a line for each value of the others.

    At most twenty lines are drawn, and the legend says if there are more. A paired sweep is drawn as points.
    """
    require(sweep, Sweep)
    x = x or next(iter(sweep.axes))
    if x not in sweep.axes:
        raise CaseError(unknown("axis", x, sweep.axes), "x")
    values, others = (_figure_of(sweep, quantity), [] if sweep.paired else [name for name in sweep.axes if name != x])
    figure, (panel,) = panels(1, ax)
    along = _along(panel, "x", sweep, x)
    numeric = along.dtype == float
    values = np.moveaxis(values, 0 if sweep.paired else list(sweep.axes).index(x), -1)
    values = values / labelled(panel.yaxis, *FIGURES[quantity], values)
    order = np.argsort(along) if numeric else slice(None)
    count = values.size // len(along)
    chosen = np.unique(np.linspace(0, count - 1, _MOST_LINES).round().astype(int))
    graded = len(others) == 1 and sweep.axes[others[0]].dtype == float
    for n, (line, colour) in enumerate(zip(chosen, shades(len(chosen)), strict=True)):
        index = np.unravel_index(line, values.shape[:-1])
        panel.plot(
            along[order],
            values[index][order],
            linestyle="-" if numeric and not sweep.paired else "none",
            marker="o" if len(along) <= 12 or not numeric else "." if sweep.paired else "",
            markersize=4,
            color=colour if graded else colormaps["tab20"](n) if count > 10 else None,
            label=literal(", ".join(show(name, sweep.axes[name][i]) for name, i in zip(others, index, strict=True))),
            rasterized=len(along) > 5000,
        )
    if numeric and spans_decades(along):
        logarithmic(panel, "x")
    if spans_decades(values):
        logarithmic(panel, "y")
    title = ", ".join(map(axis_title, others)) + f" ({len(chosen)} of {count})" * (len(chosen) < count)
    finish(panel, legend=True, title=title, beside=count > 8)
    return figure


def contours(sweep: Sweep, quantity: str = "lifetime", *, ax: Any = None) -> Figure:
    """A map of a figure over a sweep's two numeric axes. It is blank where the figure is NaN."""
    require(sweep, Sweep)
    values = _figure_of(sweep, quantity)
    if values.ndim != 2 or min(values.shape) < 2 or any(axis.dtype != float for axis in sweep.axes.values()):
        raise CaseError("a contour map needs a grid of two numeric axes, with two or more values on each")
    if not np.isfinite(values).any():
        raise CaseError(f"no case has a {FIGURES[quantity][0]}, so there is nothing to map")
    figure, (panel,) = panels(1, ax)
    x, y = (_along(panel, which, sweep, name) for which, name in zip("xy", sweep.axes, strict=True))
    scale, unit = units.readable(float(np.nanmedian(values)), FIGURES[quantity][1])
    z = np.ma.masked_invalid(values[np.ix_(x.argsort(), y.argsort())].T / scale)
    levels: Any = 10
    if in_logs := spans_decades(values):
        ticks = np.outer(10.0 ** np.arange(-15, 25), (1, 2, 5) if z.max() < 1e5 * z.min() else (1,)).ravel()
        levels = np.log(ticks[np.searchsorted(ticks, z.min(), "right") - 1 : np.searchsorted(ticks, z.max()) + 1])
    filled = panel.contourf(np.sort(x), np.sort(y), np.ma.log(z) if in_logs else z, levels)
    panel.contour(filled, colors="white", linewidths=0.4)
    label = f"{FIGURES[quantity][0]} ({unit})"
    plain = ticker.FuncFormatter(lambda level, _: f"{np.exp(level) if in_logs else level:g}")
    figure.colorbar(filled, ax=panel, label=label, ticks=filled.levels, format=plain)
    for which, along in (("x", x), ("y", y)):
        if spans_decades(along):
            logarithmic(panel, which)
    return figure
