"""Figures of sweeps."""

from typing import Any

import numpy as np
from matplotlib import colormaps, ticker
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from spalding.basics import units
from spalding.basics.errors import CaseError, unknown
from spalding.basics.numerics import Array
from spalding.case.describing import conditions
from spalding.plots.canvas import (
    LINES,
    MARKERS,
    finish,
    labelled,
    literal,
    logarithmic,
    panels,
    require,
    shades,
    spans_decades,
)
from spalding.sweeps.axes import KINDS, axis_title
from spalding.sweeps.result import OUTPUTS, AlongAxes, Sweep, show

_MOST_LINES = 20


def _values_of(sweep: Sweep, quantity: str) -> Array:
    if quantity not in OUTPUTS:
        raise CaseError(unknown("quantity", quantity, OUTPUTS))
    return np.asarray(getattr(sweep, quantity))


def _along(panel: Axes, which: str, sweep: AlongAxes, name: str) -> Array:
    """An axis's values as they are drawn, with the panel's axis labelled for them."""
    values, axis = sweep.axes[name], getattr(panel, f"{which}axis")
    if values.dtype == object:
        axis.set_label_text(axis_title(name))
        if sum(map(len, set(values))) > 40:
            axis.set_tick_params(labelrotation=90)
        return np.array([literal(value) for value in values])
    return values / labelled(axis, axis_title(name), KINDS.get(name), values)


def x_axis(grid: AlongAxes, x: str | None) -> str:
    """The one that is named, or else the first that has several numbers, or else the first."""
    if x and x not in grid.axes:
        raise CaseError(unknown("axis", x, grid.axes), "x")
    numeric = (name for name, values in grid.axes.items() if values.dtype == float and len(values) > 1)
    return x or next(numeric, next(iter(grid.axes)))


def _by_line(grid: AlongAxes, x: str, values: Array) -> tuple[Array, Array]:
    """The values with a row for each line, and the numbers of the rows that are drawn."""
    rows = np.moveaxis(values, 0 if grid.paired else list(grid.axes).index(x), -1).reshape(-1, len(grid.axes[x]))
    return rows, np.unique(np.linspace(0, len(rows) - 1, _MOST_LINES).round().astype(int))


def draw_lines(panel: Axes, grid: AlongAxes, x: str, values: Array) -> tuple[str, dict[int, Line2D]]:
    """Values against one axis, with a line for each value of the others. Gives the legend's title, and the lines."""
    others = {} if grid.paired else {name: axis for name, axis in grid.axes.items() if name != x}
    along, (rows, chosen), lines = _along(panel, "x", grid, x), _by_line(grid, x, values), {}
    numeric = along.dtype == float
    order, joined = np.argsort(along) if numeric else slice(None), numeric and not grid.paired
    graded = [axis.dtype for axis in others.values()] == [float]
    for n, (row, colour) in enumerate(zip(chosen.tolist(), shades(len(chosen)), strict=True)):
        index = np.unravel_index(row, [len(axis) for axis in others.values()]) if others else ()
        label = ", ".join(show(name, axis[i]) for (name, axis), i in zip(others.items(), index, strict=True))
        known, turn = np.isfinite(rows[row]), len(panel.lines)
        (lines[row],) = panel.plot(
            along[order],
            rows[row][order],
            linestyle=LINES[turn % len(LINES)] if joined else "none",
            marker=MARKERS[turn % len(MARKERS)],
            markersize=4 if joined or len(along) < 200 else 1.5,
            markevery=max(known.sum() // 8, 1) if joined else 1,
            color=colour if graded else colormaps["tab20"](n) if len(rows) > 10 else None,
            label=literal(label) * bool(known.any()),
            rasterized=len(along) > 5000,
        )
    if numeric and spans_decades(along):
        logarithmic(panel, "x")
    if spans_decades(values):
        logarithmic(panel, "y")
    return ",\n".join(map(axis_title, others)) + f" ({len(chosen)} of {len(rows)})" * (len(chosen) < len(rows)), lines


def _mark_the_missing(panel: Axes, lines: dict[int, Line2D], reasons: Array, name: str) -> None:
    """Crosses above the curves: a row of them, in its colour, for each line that has gaps. `reasons` is by line."""
    gaps = {row: line for row, line in lines.items() if not np.isfinite(line.get_ydata()).all()}
    found: set[str] = set()
    for n, (row, line) in enumerate(gaps.items()):
        missing = ~np.isfinite(line.get_ydata())
        x, height = np.asarray(line.get_xdata())[missing], 0.97 - 0.03 * n
        found.update(reasons[row])
        marks = panel.scatter(
            x, np.full(len(x), height), 16, color=line.get_color(), marker="x", transform=panel.get_xaxis_transform()
        )
        panel.update_datalim(np.c_[panel.convert_xunits(x), np.ones(len(x))], updatey=False)
    if gaps:
        marks.set_label(f"no {name}: {', '.join(sorted(found - {''}))}")
        scale, room = panel.yaxis.get_transform(), 0.03 * len(gaps)
        panel.autoscale_view()
        low, high = scale.transform(np.array(panel.get_ylim()))
        panel.set_ylim(top=scale.inverted().transform(np.array([low + (high - low) / (1 - room)]))[0])


def curves(sweep: Sweep, quantity: str = "lifetime", *, x: str | None = None, ax: Any = None) -> Figure:
    """Draw a quantity of a sweep against one axis, with a line for each value of the others.

    Cases with no value of it are crosses along the top. At most twenty lines are drawn, and the legend says if there
    are more. A paired sweep is drawn as points.

    Parameters
    ----------
    sweep : Sweep
    quantity : str, default "lifetime"
        Any of the sweep's numbers.
    x : str, optional
        The axis to draw against. By default the first that is numeric.
    ax : Axes, optional
        By default a new figure is made.

    Returns
    -------
    Figure

    Examples
    --------
    >>> grid = sp.sweep(case, {"droplet.liquid": ["water", "ethanol"], "droplet.diameter": [2e-5, 1e-4]})
    >>> sp.plots.curves(grid).axes[0].get_xlabel()
    'droplet diameter (µm)'
    """
    require(sweep, Sweep)
    x, values = x_axis(sweep, x), _values_of(sweep, quantity)
    figure, (panel,) = panels(1, ax, conditions(sweep.inputs["case"], sweep.axes))
    title, lines = draw_lines(panel, sweep, x, values / labelled(panel.yaxis, *OUTPUTS[quantity], values))
    reasons, _ = _by_line(sweep, x, np.where(np.isfinite(values), "", sweep.stop_reason))
    _mark_the_missing(panel, lines, reasons, OUTPUTS[quantity].label)
    finish(panel, legend=True, title=title)
    return figure


def contours(sweep: Sweep, quantity: str = "lifetime", *, ax: Any = None) -> Figure:
    """Draw a map of a quantity over a sweep's two numeric axes. It is blank where the quantity is NaN.

    Parameters
    ----------
    sweep : Sweep
    quantity : str, default "lifetime"
        Any of the sweep's numbers.
    ax : Axes, optional
        By default a new figure is made.

    Returns
    -------
    Figure

    Examples
    --------
    >>> grid = sp.sweep(case, {"droplet.diameter": [5e-5, 1e-4], "gas.temperature": [900, 1500]})
    >>> sp.plots.contours(grid).axes[1].get_ylabel()
    'lifetime (ms)'
    """
    require(sweep, Sweep)
    values = _values_of(sweep, quantity)
    if values.ndim != 2 or min(values.shape) < 2 or any(axis.dtype != float for axis in sweep.axes.values()):
        raise CaseError("a contour map needs a grid of two numeric axes, with two or more values on each")
    if not np.isfinite(values).any():
        raise CaseError(f"no case has a {OUTPUTS[quantity].label}, so there is nothing to map")
    figure, (panel,) = panels(1, ax, conditions(sweep.inputs["case"], sweep.axes))
    x, y = (_along(panel, which, sweep, name) for which, name in zip("xy", sweep.axes, strict=True))
    scale, unit = units.readable(float(np.nanmedian(values)), OUTPUTS[quantity].kind)
    z = np.ma.masked_invalid(values[np.ix_(x.argsort(), y.argsort())].T / scale)
    levels: Any = 10
    if in_logs := spans_decades(values):
        ticks = np.outer(10.0 ** np.arange(-15, 25), (1, 2, 5) if z.max() < 1e5 * z.min() else (1,)).ravel()
        levels = np.log(ticks[np.searchsorted(ticks, z.min(), "right") - 1 : np.searchsorted(ticks, z.max()) + 1])
    filled = panel.contourf(np.sort(x), np.sort(y), np.ma.log(z) if in_logs else z, levels, alpha=0.65)
    lines = panel.contour(filled, colors="k", linewidths=0.5, linestyles="solid")
    label = f"{OUTPUTS[quantity].label} ({unit})"
    plain = ticker.FuncFormatter(lambda level, _: f"{np.exp(level) if in_logs else level:g}")
    figure.colorbar(filled, ax=panel, label=label, ticks=filled.levels, format=plain)
    for which, along in (("x", x), ("y", y)):
        if spans_decades(along):
            logarithmic(panel, which)
    panel.clabel(lines, fmt=plain, fontsize="small")
    return figure
